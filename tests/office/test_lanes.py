"""Jobs that need much memory take turns, but none waits for ever."""

import inspect
import threading
from unittest import mock

from django.conf import settings

from commission.celery import app
from office.lanes import Lane, needing_much_memory


def another_job():
    has_run = threading.Event()

    def run():
        with needing_much_memory():
            has_run.set()

    threading.Thread(target=run, daemon=True).start()
    return has_run


def test_a_second_job_waits_for_the_first():
    with needing_much_memory():
        has_run = another_job()
        assert not has_run.wait(0.3)
    assert has_run.wait(30)


def test_it_goes_ahead_when_it_has_waited_long_enough():
    with mock.patch("office.lanes.LONGEST_WAIT_FOR_MEMORY", 0.1), needing_much_memory():
        assert another_job().wait(30)


def test_every_lane_can_have_a_connection_at_once():
    app.loader.import_default_modules()
    held = [each for task in app.tasks.values() for each in inspect.getclosurevars(task.run).nonlocals.values()]
    lanes = [each for each in held if isinstance(each, Lane)]
    the_mailer_and_the_workers_own_thread = 2
    assert lanes
    assert (
        len(lanes) + the_mailer_and_the_workers_own_thread
        <= settings.DATABASES["default"]["OPTIONS"]["pool"]["max_size"]
    )
