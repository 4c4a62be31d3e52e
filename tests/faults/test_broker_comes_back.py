"""PostgreSQL is the broker too. Whoever calls the worker must get through again after it is killed and restarted."""

import signal
import time
from contextlib import suppress
from urllib.parse import urlencode

import psutil
import psycopg
import pytest
from celery import Celery
from celery.utils.imports import symbol_by_name
from django.conf import settings

from commission.embedded.server import Server
from commission.folders import DataFolder
from office import doorbell
from tests.support.running import RunningOffice, wait_for


def kill_postgresql(folder):
    postmaster = psutil.Process(int((folder.database / "postmaster.pid").read_text().split()[0]))
    processes = [postmaster, *postmaster.children()]
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    return processes


def do_nothing():
    pass


class Broker:
    """A real server, and a Celery application with one task that uses it."""

    def __init__(self, root):
        self.folder = DataFolder(root)
        self.server = Server(self.folder, before_release=lambda: None)
        self.server.hold()
        self.address = {"host": str(self.folder.socket), "port": 5432, "user": "postgres", "dbname": "postgres"}
        self.app = Celery(broker=f"sqla+postgresql+psycopg:///?{urlencode(self.address)}", set_as_current=False)
        self.task = self.app.task(name="practice", shared=False)(do_nothing)
        self.app.conf.beat_schedule = {"practice": {"task": "practice", "schedule": 60}}

    def kill(self):
        psutil.wait_procs(kill_postgresql(self.folder))

    def messages(self):
        with psycopg.connect(**self.address) as database:
            return database.execute("SELECT count(*) FROM kombu_message").fetchone()[0]


@pytest.fixture(scope="module")
def broker(place):
    broker = Broker(place / "broker")
    yield broker
    broker.server.release()


def as_beat(broker):
    scheduler = symbol_by_name(settings.CELERY_BEAT_SCHEDULER)(broker.app)
    return lambda: scheduler.apply_entry(scheduler.schedule["practice"], producer=scheduler.producer)


def as_a_page(broker):
    return doorbell._Enqueue(broker.task)._call


@pytest.mark.parametrize("caller", [as_beat, as_a_page])
@pytest.mark.parametrize("calls_while_down", [0, 1, 3])
def test_calls_get_through_again(broker, caller, calls_while_down):
    call = caller(broker)
    call()
    broker.kill()
    for _ in range(calls_while_down):
        call()
    broker.server.revive()
    call()  # It may be spent on finding out that a connection is dead.
    before = broker.messages()
    call()
    call()
    assert broker.messages() == before + 2


def has_beat_failed(office):
    return "Couldn't apply scheduled task" in (office.folder.logs / "worker.log").read_text()


def test_the_worker_is_heard_from_again_in_a_whole_office(place):
    with RunningOffice(place / "office", "--empty") as office:

        def heard_at():
            with suppress(psycopg.OperationalError):
                return office.sql("SELECT heard_at FROM commission_heartbeat")

        wait_for(heard_at)
        office.process.send_signal(signal.SIGSTOP)  # So that the database stays down until beat has met the fault.
        try:
            kill_postgresql(office.folder)
            long_enough = time.monotonic() + 60  # Six of its turns. The kill may have ended the worker, and its beat.
            wait_for(lambda: has_beat_failed(office) or time.monotonic() > long_enough)
        finally:
            office.process.send_signal(signal.SIGCONT)
        before = wait_for(heard_at)
        wait_for(lambda: heard_at() not in (None, before))
