"""What a real worker does by itself: long files, proofs beside them, and the nightly backup."""

import csv
import io
import subprocess
import urllib.request

import pytest

from tests.faults.parts import MAKE_PEOPLE, Remote
from tests.faults.servers import program
from tests.support.files import pdf_text, upload
from tests.support.pages import submit, text_of
from tests.support.plans import crossing_plan, toml_of
from tests.support.running import RunningOffice, environment, manage, run, wait_for

RING_THE_BACKUP = (
    "from django.conf import settings; from commission.celery import app;"
    "[app.send_task(each['task']) for name, each in settings.CELERY_BEAT_SCHEDULE.items() if 'back up' in name]"
)


def new_key(path):
    subprocess.run([program("age-keygen"), "-o", path], check=True, capture_output=True)
    return subprocess.run([program("age-keygen"), "-y", path], capture_output=True, text=True).stdout.strip()


@pytest.fixture(scope="module")
def office(place):
    sidings = "".join(f"Siding {at},H. & T. C. / T. & P.\n" for at in range(1200))
    (place / "sidings.csv").write_text(f"Location,Railroads\n{sidings}")
    with RunningOffice(place / "office", BACKUP_PUBLIC_KEYS=new_key(place / "key.txt")) as running:
        running.settings = environment(COMMISSION_DATA=str(running.folder.root))
        manage(running.settings, "shell", "-c", MAKE_PEOPLE)
        manage(running.settings, "import_table", "crossings", place / "sidings.csv")
        yield running


def test_a_program_that_follows_redirects_gets_the_long_file(office):
    with urllib.request.urlopen(f"{office.address}/export/crossings.csv") as answer:
        assert "/downloads/" in answer.url
        rows = list(csv.DictReader(io.StringIO(answer.read().decode("utf-8-sig"))))
    assert len(rows) == office.api("crossings/")["count"] > 1200
    assert "694" in pdf_text(urllib.request.urlopen(f"{office.address}/annual-report.pdf").read())


def test_a_long_file_that_hangs_holds_up_neither_a_proof_nor_the_mail(office):
    officer = Remote("officer-ign", office.address)
    submit(officer, "/crossings/19/apply/")
    tables = toml_of(crossing_plan()).replace(b'"A"', b'"IGN"').replace(b'"B"', b'"MKT"')
    with office.connect() as obstacle:
        obstacle.execute("LOCK crossings_orderline_crossed")  # The annual report reads it.
        waiting_room = officer.get("/annual-report.xlsx").url
        wait_for(lambda: office.sql("SELECT FROM pg_locks WHERE NOT granted"))
        mailed = len(office.mail())
        submit(officer, "/cases/1/tables/", tables_file=upload("plan.toml", tables))
        submit(
            Remote("administrator", office.address), "/people/invite/", name="N", email="n@example.com", role="clerk"
        )
        wait_for(lambda: office.sql("SELECT verdict FROM permits_proof") == [("proved",)])
        wait_for(lambda: len(office.mail()) > mailed)
        assert office.sql("SELECT FROM downloads_preparedfile WHERE state = 'waiting'")
    assert officer.get(waiting_room).content.startswith(b"PK")


def test_the_nightly_backup_is_tried_encrypted_shown_and_can_be_restored(office, place):
    administrator = Remote("administrator", office.address)
    manage(office.settings, "shell", "-c", RING_THE_BACKUP)
    finished = "SELECT trouble FROM commission_backuprun WHERE finished_at IS NOT NULL"
    assert wait_for(lambda: office.sql(finished)) == [("",)]
    (backup,) = (office.folder.backups / "nightly").iterdir()
    assert not office.folder.trial.exists()
    assert {path.stat().st_mode & 0o077 for path in office.folder.root.iterdir() if path.is_dir()} == {0}
    assert f"{backup.name} · " in text_of(administrator.get("/desk/"))
    assert administrator.get("/health/backup/").status_code == 200

    opened = subprocess.run([program("age"), "-d", "-i", place / "key.txt", backup], capture_output=True, check=True)
    assert opened.stdout.startswith(b"PK"), "The age program itself opens it."
    restore = ("restore", backup, "--data", place / "restored")
    new_key(place / "other.txt")
    assert "is encrypted. Name the file of its private key" in run(*restore)[1]
    assert "That key does not open" in run(*restore, "--key", place / "other.txt")[1]
    assert "does not hold a private key" in run(*restore, "--key", place / "sidings.csv")[1]
    assert "Restored" in run(*restore, "--key", place / "key.txt")[1]


def test_a_backup_that_fails_its_trial_is_kept_and_is_not_called_good(office):
    manage(office.settings, "shell", "-c", DAMAGE)
    status, said = run("nightly_backup", "--data", office.folder.root)
    assert (status, "The trial restore failed" in said, "“lost.pdf” is missing" in said) == (1, True, True)
    assert len(list((office.folder.backups / "nightly").glob("unproved-*"))) == 1
    assert "The trial restore failed" in text_of(Remote("administrator", office.address).get("/desk/"))


DAMAGE = """from office.models import *
Document.objects.create(sha256='a' * 64, name='lost.pdf', media_type='application/pdf', size=1, added_by_id=1)"""
