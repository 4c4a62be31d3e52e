"""The arrangement of docs/servers.md on loopback: the system's PostgreSQL and Redis, two web servers, two workers.

It runs twice: with a shared folder, and with a bucket and a folder for each machine.
"""

import re
import sys
from contextlib import ExitStack

import psycopg
import pytest

from tests.faults.parts import MAKE_PEOPLE, Remote
from tests.faults.servers import Servers, require_programs
from tests.support.files import pdf, pdf_text, upload
from tests.support.pages import submit, text_of
from tests.support.running import answers, environment, free_port, manage, run_with, scratch_folder, wait_for


class Arrangement:
    def __init__(self, place, mail, stack, store):
        self.place, self.mail, self.servers = place, mail, Servers(place, stack)
        self.database = self.servers.postgresql()
        self.bucket = self.servers.bucket() if store == "bucket" else None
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
        if self.bucket:
            self.environment |= {"STORAGE_URL": self.bucket.url, "BACKUP_URL": self.bucket.url, "SECRET_KEY": "k" * 50}
        # The office begins on the embedded database, and a backup moves it.
        embedded = environment(COMMISSION_DATA=str(place / "embedded"))
        manage(embedded, "prepare")
        manage(embedded, "shell", "-c", MAKE_PEOPLE)
        manage(embedded, "backup", place / "moving.zip")
        manage(self.environment, "restore", place / "moving.zip")
        assert "The office is ready" in manage(self.environment, "prepare")

        celery = [sys.executable, "-m", "celery", "--app=commission.celery"]
        for port in ports:
            machine = self.environment | ({"COMMISSION_DATA": str(place / f"machine-{port}")} if self.bucket else {})
            self.run(
                [
                    sys.executable,
                    "-m",
                    "gunicorn",
                    "commission.wsgi",
                    "--threads=4",
                    "--no-control-socket",
                    f"--bind=127.0.0.1:{port}",
                ],
                env=machine,
            )
            self.run([*celery, "worker", "--concurrency=1"], env=machine)
        self.run([*celery, "beat"], env=self.environment)
        wait_for(lambda: all(map(answers, self.addresses)))

    def run(self, command, **options):
        return self.servers.run(command, **options)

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


@pytest.fixture(scope="module", params=["folder", "bucket"])
def office(request, mail):
    require_programs("redis-server")
    mail.taken.clear()
    with scratch_folder() as place, ExitStack() as stack:
        yield Arrangement(place, mail, stack, request.param)


def test_a_case_is_taken_through_across_both_web_servers(office):
    first, second, clerk, inspector = map(office.person, ("officer-ign", "officer-mkt", "clerk", "inspector"))

    def file(start, **particulars):
        submit(first, f"/crossings/19/{start}/")
        slots = re.findall(r"#field-(paper-[\w-]+)", first.get("/cases/1/").content.decode())
        papers = {slot: upload("paper.pdf", pdf(slot)) for slot in slots}
        submit(first, "/cases/1/draft/", scale="100", **particulars, **papers)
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


def test_a_backup_holds_the_documents_and_verify_misses_one(office):
    assert "restored it on trial" in manage(office.environment, "nightly_backup")
    ((sha256,),) = office.sql("SELECT sha256 FROM office_document ORDER BY id DESC LIMIT 1")
    name = f"documents/{sha256[:2]}/{sha256}"
    if office.bucket:
        assert not list(office.place.glob("*/documents/*/*")), "No machine's folder holds a document."
        assert len([key for key in office.bucket.keys if key.startswith("office/nightly/nightly-")]) == 1
        office.bucket.client.delete_object(Bucket="register", Key=f"office/{name}")
    else:
        (office.place / "shared" / name).unlink()
    status, said = run_with(office.environment, "verify")
    assert (status, f"is missing: {name}" in said) == (1, True)
