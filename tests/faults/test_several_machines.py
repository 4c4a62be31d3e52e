"""The arrangement of docs/servers.md on loopback: the system's PostgreSQL and Redis, two web servers, two workers."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psycopg
import pytest

from tests.faults.parts import MAKE_PEOPLE, Remote
from tests.support.files import pdf, pdf_text, upload
from tests.support.pages import submit, text_of
from tests.support.running import ROOT, answers, environment, free_port, manage, wait_for


class Arrangement:
    def __init__(self, place, mail, stack):
        self.place, self.mail, self.stack = place, mail, stack
        self.database = self.start_postgresql(max(Path("/usr/lib/postgresql").glob("*/bin")))
        self.redis_port, ports = free_port(), [free_port(), free_port()]
        self.start_redis()
        self.addresses = [f"http://127.0.0.1:{port}" for port in ports]
        self.environment = environment(
            COMMISSION_DATA=str(place / "shared"),
            DATABASE_URL=self.database,
            CELERY_BROKER_URL=f"redis://127.0.0.1:{self.redis_port}/0",
            EMAIL_URL=mail.url,
            SITE_URL=self.addresses[0],
        )

        # The office begins on the embedded database, and a backup moves it.
        embedded = environment(COMMISSION_DATA=str(place / "embedded"))
        manage(embedded, "prepare")
        manage(embedded, "shell", "-c", MAKE_PEOPLE)
        manage(embedded, "backup", place / "moving.zip")
        manage(self.environment, "restore", place / "moving.zip")
        assert "The office is ready" in manage(self.environment, "prepare")

        celery = [sys.executable, "-m", "celery", "--app=commission.celery"]
        for port in ports:
            self.run(
                [
                    sys.executable,
                    "-m",
                    "gunicorn",
                    "commission.wsgi",
                    "--threads=4",
                    "--no-control-socket",
                    f"--bind=127.0.0.1:{port}",
                ]
            )
            self.run([*celery, "worker", "--concurrency=1"])
        self.run([*celery, "beat", "--scheduler=celery.beat:Scheduler"])
        wait_for(lambda: all(map(answers, self.addresses)))

    def run(self, command, **options):
        log = self.stack.enter_context((self.place / "log").open("a"))
        options = {"cwd": ROOT, "env": getattr(self, "environment", None), **options}
        process = self.stack.enter_context(subprocess.Popen(command, stdout=log, stderr=log, **options))
        self.stack.callback(process.terminate)
        return process

    def start_postgresql(self, binaries):
        """The office's role owns its database, and is no superuser."""
        folder, port = self.place / "postgres", free_port()
        folder.mkdir()
        owner = {"cwd": "/", **({"user": "postgres"} if os.geteuid() == 0 else {})}
        if "user" in owner:
            self.place.chmod(0o711)
            shutil.chown(folder, "postgres")
        subprocess.run(
            [binaries / "initdb", "-A", "trust", "-U", "postgres", "-E", "UTF8", "--locale=C.UTF-8", folder],
            check=True,
            **owner,
        )
        self.run([binaries / "postgres", "-D", folder, "-p", str(port), "-h", "127.0.0.1", "-k", ""], **owner)
        wait_for(
            lambda: subprocess.run([binaries / "pg_isready", "-q", "-h", "127.0.0.1", "-p", str(port)]).returncode == 0
        )
        with psycopg.connect(f"postgres://postgres@127.0.0.1:{port}", autocommit=True) as database:
            database.execute("CREATE ROLE commission LOGIN")
            database.execute("CREATE DATABASE commission OWNER commission")
        return f"postgres://commission@127.0.0.1:{port}/commission"

    def start_redis(self):
        self.redis = self.run(
            ["redis-server", "--port", str(self.redis_port), "--bind", "127.0.0.1", "--save", ""], cwd=self.place
        )

    def sql(self, query):
        with psycopg.connect(self.database) as database:
            return database.execute(query).fetchall()

    def person(self, mailbox):
        return Remote(mailbox, *self.addresses)

    def check_each_notice_is_mailed_once(self):
        wait_for(lambda: self.sql("SELECT count(*) FROM office_notice WHERE mailed_at IS NULL") == [(0,)])
        assert sorted(self.mail.ids) == sorted(
            each for (each,) in self.sql("SELECT message_id::text FROM office_notice")
        )


@pytest.fixture(scope="module")
def office(place, mail):
    if not (shutil.which("redis-server") and list(Path("/usr/lib/postgresql").glob("*/bin/postgres"))):
        absence = "Debian's postgresql and redis-server are not installed."
        pytest.fail(absence) if os.environ.get("REQUIRE_SERVERS") else pytest.skip(absence)
    with ExitStack() as stack:
        yield Arrangement(place, mail, stack)


def test_a_case_is_taken_through_across_both_web_servers(office):
    first, second, clerk, inspector = map(office.person, ("officer-ign", "officer-mkt", "clerk", "inspector"))

    def file(start, **particulars):
        submit(first, f"/crossings/19/{start}/")
        page = submit(first, "/cases/1/particulars/", scale="100", **particulars)
        for path in set(re.findall(r'href="(/cases/1/papers/[^"]+)"', page.content.decode())):
            submit(first, path, documents=upload("paper.pdf", pdf(path)))
        for officer in (first, second):
            submit(officer, "/cases/1/sign/", read="on")
        submit(second, "/cases/1/file/")

    file("apply")
    submit(clerk, "/cases/1/approve/")
    file("petition", machine="mechanical", functions="14", levers="12", installed_by="The builder")
    submit(clerk, "/cases/1/inspection/set/", on="1 January 1904", at="10:00", inspector="2")
    submit(
        inspector,
        "/cases/1/inspection/log/",
        attended="No one",
        follows_plan="yes",
        works_safely="yes",
        staff_competent="yes",
    )
    assert "Permit 31 is issued for tower 31" in text_of(submit(clerk, "/cases/1/issue/"))
    for _ in office.addresses:
        assert "Tower 31, Taylor" in pdf_text(second.get("/permits/31/edition-1.pdf").content)
    office.check_each_notice_is_mailed_once()
    assert "are sound" in manage(office.environment, "verify")


def test_the_broker_is_stopped(office):
    clerk = office.person("clerk")
    office.redis.kill()
    office.redis.wait()
    assert "It was cancelled" in text_of(submit(clerk, "/permits/15/cancel/", grounds="Practice."))
    assert office.sql("SELECT count(*) FROM office_notice WHERE mailed_at IS NULL") != [(0,)]
    office.start_redis()
    office.check_each_notice_is_mailed_once()
