"""Real processes are killed under a real office. What it acknowledged survives, whole, and its notices go out."""

import itertools
import signal
import socket
import threading
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta

import psutil
import psycopg
import pytest
import requests

from tests.faults.parts import MAKE_PEOPLE, Remote
from tests.support.files import picture, upload
from tests.support.pages import Form, problems, submit, text_of
from tests.support.running import RunningOffice, environment, manage, wait_for

NUMBERS = itertools.count()  # Each report is of another minute.
CRASH = {"occurred_on": "1903-12-30", "occurred_at": "10:00"}
REPORT_PAGE = "/crossings/19/accident/"


class Scene:
    def __init__(self, place, mail):
        self.folder, self.mail, self.acknowledged = place / "office", mail, []
        self.start()
        self.manage("shell", "-c", MAKE_PEOPLE)

    def start(self):
        self.office = RunningOffice(self.folder, EMAIL_URL=self.mail.url).__enter__()

    def manage(self, *arguments):
        return manage(environment(), *arguments, "--data", self.folder)

    def person(self, mailbox="officer-ign"):
        return Remote(mailbox, self.office.address)

    def processes(self, words):
        return [process for process, command in self.office.commands().items() if words in command]

    def report(self, person):
        moment = datetime(1903, 12, 1) + timedelta(minutes=next(NUMBERS))
        account = f"Practice at {moment}"
        with suppress(requests.RequestException):
            if (
                person.post(
                    "/api/v1/accident-reports/",
                    json={
                        "occurred_on": str(moment.date()),
                        "occurred_at": str(moment.time()),
                        "crossing": 19,
                        "account": account,
                    },
                ).status_code
                == 201
            ):
                self.acknowledged.append(account)

    def more_are_acknowledged(self):
        before = len(self.acknowledged)
        wait_for(lambda: len(self.acknowledged) > before + 5)

    @contextmanager
    def busy(self):
        stop = threading.Event()

        def work(person):
            while not stop.wait(0.05):
                self.report(person)

        threads = [threading.Thread(target=work, args=[self.person()]) for _ in range(3)]
        for thread in threads:
            thread.start()
        try:
            self.more_are_acknowledged()
            yield
        finally:
            stop.set()
            for thread in threads:
                thread.join()

    def check(self):
        sql = self.office.sql
        wait_for(lambda: sql("SELECT count(*) FROM office_notice WHERE mailed_at IS NULL") == [(0,)])
        stored = [account for (account,) in sql("SELECT account FROM oversight_accidentreport")]
        assert len(stored) == len(set(stored))
        assert set(self.acknowledged) <= set(stored)
        # Seven people are told of each: two clerks, two inspectors, and three of the railroads'.
        told = sql(
            "SELECT count(n.id) FROM office_docketentry e LEFT JOIN office_notice n ON n.entry_id = e.id "
            "WHERE act = 'report_accident' GROUP BY e.id"
        )
        assert told == [(7,)] * len(stored)
        assert {each for (each,) in sql("SELECT message_id::text FROM office_notice")} == set(self.mail.ids)
        assert "are sound" in self.manage("verify")


@pytest.fixture(scope="module")
def running(place, mail):
    scene = Scene(place, mail)
    yield scene
    scene.office.stop()


@pytest.fixture
def scene(running):
    running.mail.mood = "take"
    yield running
    running.mail.mood = "take"


def test_the_worker_is_killed_while_it_mails(scene):
    scene.mail.mood = "hang"
    scene.report(scene.person())
    wait_for(lambda: scene.mail.is_hanging)
    [worker] = scene.processes("celery worker")
    worker.kill()
    scene.mail.mood = "take"
    scene.check()
    assert len(scene.acknowledged) == 1


def test_the_worker_is_killed_while_it_enters_an_import(scene):
    clerk, sql = scene.person("clerk"), scene.office.sql
    table = "Location,Railroads\n" + "".join(f"Practice siding {at},H. & T. C. / T. & P.\n" for at in range(2500))
    submit(clerk, "/import/", kind="crossings", file=upload("sidings.csv", table.encode()))
    wait_for(lambda: "2,500 new" in text_of(clerk.get("/import/1/")))
    with scene.office.connect() as obstacle:  # Stops it after the crossings are written, and before their railroads.
        obstacle.execute("LOCK crossings_party IN SHARE MODE")
        submit(clerk, "/import/1/", confirm="")
        wait_for(lambda: sql("SELECT FROM pg_locks WHERE NOT granted"))
        scene.processes("celery worker")[0].kill()
    assert sql("SELECT count(*) FROM crossings_crossing") == [(69,)]
    wait_for(lambda: "All of it was entered in the register" in text_of(clerk.get("/import/1/")))
    assert sql("SELECT count(*) FROM crossings_crossing") == [(2569,)]
    scene.check()


def test_the_worker_is_killed_while_it_takes_an_import_back(scene):
    clerk, sql = scene.person("clerk"), scene.office.sql
    standing = "SELECT count(*) FROM crossings_crossing WHERE location ~ 'Practice spur' AND struck_by_id IS NULL"
    table = "Location,Railroads\n" + "".join(f"Practice spur {at},H. & T. C. / T. & P.\n" for at in range(300))
    (path := scene.folder.parent / "spurs.csv").write_text(table)
    scene.manage("import_table", "crossings", path)
    [(entry,)] = sql("SELECT max(id) FROM office_docketentry")
    submit(clerk, f"/docket/{entry}/take-back/")
    wait_for(lambda: "292 more of the same kind" in text_of(clerk.get("/revisions/1/")))
    with scene.office.connect() as obstacle:  # Stops it after the crossings are struck, at their derived rows.
        obstacle.execute("LOCK permits_standingperiod IN SHARE MODE")
        submit(clerk, "/revisions/1/", reason="The wrong file")
        wait_for(lambda: sql("SELECT FROM pg_locks WHERE NOT granted"))
        scene.processes("celery worker")[0].kill()
    assert sql(standing) == [(300,)]
    wait_for(lambda: "Take this back" in text_of(clerk.get("/revisions/1/")))
    assert sql(standing) == [(0,)]
    assert sql("SELECT count(*) FROM office_docketentry WHERE act = 'take_back'") == [(1,)]
    scene.check()


def test_mail_is_refused(scene):
    scene.mail.mood, administrator = "refuse", scene.person("administrator")
    scene.report(scene.person())
    wait_for(lambda: "7 messages refused" in text_of(administrator.get("/desk/")))
    assert "Not today" in text_of(administrator.get("/office/mail/"))
    assert "Accident" in text_of(scene.person("clerk").get("/inbox/"))
    scene.mail.mood = "take"
    scene.check()
    assert "Mail is not going out" not in text_of(administrator.get("/desk/"))


def test_the_web_server_is_killed_during_an_upload(scene):
    officer, sql = scene.person(), scene.office.sql
    form, answers = Form(officer, REPORT_PAGE), {**CRASH, "account": "With a photograph"}
    whole = officer.session.prepare_request(
        requests.Request(
            "POST",
            scene.office.address + REPORT_PAGE,
            data=form.values | answers,
            files={"photographs": ("a.png", b"x" * 30_000_000)},
        )
    )
    with socket.create_connection(("127.0.0.1", scene.office.port)) as line:
        headers = "".join(f"{name}: {value}\r\n" for name, value in whole.headers.items())
        # More than the socket holds, so this returns only once the server is reading it.
        line.sendall(
            f"POST {REPORT_PAGE} HTTP/1.1\r\nHost: 127.0.0.1\r\n{headers}\r\n".encode() + whole.body[:25_000_000]
        )
        for process in scene.processes("gunicorn"):
            process.kill()
    wait_for(lambda: "The web server stopped" in scene.office.output and scene.office.is_healthy())
    assert sql("SELECT count(*) FROM office_document") == [(0,)]
    assert form.send(**answers, photographs=upload("a.png", picture())).status_code == 302
    scene.acknowledged.append("With a photograph")
    scene.check()


def test_a_document_cannot_be_written(scene):
    """The kernel refuses the web server's writes part of the way through, as it does on a full disk."""
    form, answers = (
        Form(scene.person(), REPORT_PAGE),
        {**CRASH, "occurred_on": "1903-12-31", "account": "On a full disk"},
    )
    photograph, servers = picture(shade=7), scene.processes("gunicorn")
    message = Form(form.client, "/plants/15/messages/")
    before = sorted(scene.office.folder.documents.rglob("*/*"))
    for process in servers:
        process.rlimit(psutil.RLIMIT_FSIZE, (len(photograph) // 2, psutil.RLIM_INFINITY))
    filed = form.client.get(form.send(**answers, photographs=upload("b.png", photograph)).url)
    refused = message.send(text="The tower", documents=upload("b.png", photograph))
    for process in servers:
        process.rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY, psutil.RLIM_INFINITY))
    assert "“b.png” could not be stored" in problems(refused)
    assert "“b.png” could not be stored" in text_of(filed), "An accident's report goes without it."
    assert sorted(scene.office.folder.documents.rglob("*/*")) == before
    assert message.after(refused).send(documents=upload("b.png", photograph)).status_code == 302
    scene.acknowledged.append("On a full disk")
    scene.check()


def test_postgresql_is_killed(scene):
    with scene.busy():
        for process in scene.processes("postgres"):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        wait_for(lambda: "PostgreSQL stopped, and was started again" in scene.office.output)
        scene.more_are_acknowledged()
    scene.check()


def test_a_backup_made_meanwhile_is_consistent(scene, place):
    with scene.busy():
        so_far = list(scene.acknowledged)
        scene.manage("backup", place / "busy.zip")
    manage(environment(), "restore", place / "busy.zip", "--data", place / "copy")
    counts = (
        "from oversight.models import *; from office.models import *; "
        "print(AccidentReport.objects.count(), Notice.objects.filter(entry__act='report_accident').count() / 7)"
    )
    reports, told = map(float, manage(environment(), "shell", "-v0", "-c", counts, "--data", place / "copy").split())
    assert reports == told >= len(so_far)
    assert "are sound" in manage(environment(), "verify", "--data", place / "copy")


def test_the_launcher_is_killed_and_started_again(scene):
    with scene.busy():
        scene.office.stop(signal.SIGKILL)
    scene.start()
    scene.report(scene.person())
    scene.check()
    processes = scene.office.processes()
    scene.office.stop()
    assert [each for each in processes if each.is_running() and each.status() != psutil.STATUS_ZOMBIE] == []
    with pytest.raises(psycopg.OperationalError):
        scene.office.connect()
