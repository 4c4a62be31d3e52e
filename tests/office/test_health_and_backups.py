"""When a backup is due and kept, and what the desk and the health address say."""

import re
import shutil
from datetime import datetime, timedelta
from unittest import mock

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from commission import health
from commission.folders import DataFolder
from commission.models import BackupRun, Heartbeat
from commission.safekeeping import nightly, retention
from office.models import Notice, Office
from tests.support.cast import TODAY
from tests.support.pages import text_of

GB = 1024**3


def ran(hours_ago, trouble=""):
    at = timezone.now() - timedelta(hours=hours_ago)
    return BackupRun.objects.create(started_at=at, finished_at=at, name="nightly.zip", size=2048, trouble=trouble)


def disk_with(free, used):
    return mock.patch.object(shutil, "disk_usage", return_value=mock.Mock(free=free * GB, used=used * GB))


def statuses(client):
    answer = client.get("/health/")
    return answer.status_code, {name: part["status"] for name, part in answer.json().items()}


def test_a_year_of_nights_leaves_a_week_and_six_months():
    kept = {"before-migrating.zip", "nightly-mine.zip"}
    for day in range(365):
        night = datetime(2026, 1, 1, 2) + timedelta(day)
        kept.add(retention.name_of(night, is_proved=True, is_encrypted=False))
        kept -= set(retention.expired(kept))
    days = ["0731", "0831", "0930", "1031", "1130", *(f"12{day}" for day in range(25, 32))]
    assert kept == {"before-migrating.zip", "nightly-mine.zip", *(f"nightly-2026{day}-020000.zip" for day in days)}


def test_neither_failures_nor_many_in_one_day_push_out_a_good_one():
    good = [f"nightly-202603{day:02}-020000.zip.age" for day in range(1, 7)]
    again = [f"nightly-20260307-{hour}0000.zip" for hour in range(10, 20)]
    bad = [f"unproved-202604{day}-020000.zip" for day in range(10, 30)]
    assert retention.expired(good + again + bad) == again[:-1] + bad[:-2]


@pytest.mark.parametrize(
    ("clock", "hours_ago", "trouble", "is_due"),
    [
        (1, 23, "", False),
        (2, 24, "", True),
        (14, 11, "", False),
        (9, 72, "", True),
        (4, 2, "x", False),
        (5, 3, "x", True),
    ],
)
def test_when_one_is_due(db, clock, hours_ago, trouble, is_due):
    with mock.patch.object(timezone, "now", return_value=timezone.localtime().replace(hour=clock, minute=5)):
        assert nightly.is_due()
        ran(hours_ago, trouble)
        assert nightly.is_due() == is_due


def test_a_backup_never_fills_the_disk(db):
    with disk_with(free=0.2, used=50):
        run = nightly.back_up_now()
    assert ("has no room for a backup" in run.trouble, run.name, nightly.last_good()) == (True, "", None)


def test_a_private_key_given_as_the_public_one_is_refused_and_not_repeated(db, settings):
    settings.BACKUP_PUBLIC_KEYS = ["AGE-SECRET-KEY-1XYZ"]
    trouble = nightly.back_up_now().trouble
    assert ("begin with age1" in trouble, "1XYZ" in trouble) == (True, False)


def test_the_desk_shows_the_last_good_one_and_warns(as_, cast):
    def desk():
        return text_of(as_(cast.administrator).get("/desk/"))

    with disk_with(free=50, used=50):
        assert "None yet" in desk()
        ran(40)
        assert "The last good backup is out of date" in desk()
        ran(5)
        assert "2.0 KB · not encrypted · restored on trial" in desk()
        assert "need attention" not in desk()
    with disk_with(free=4, used=96):
        assert re.search("The disk is nearly full ?4% is free", desk())


def test_each_part_is_reported_by_itself(client, cast, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    well = dict.fromkeys(("database", "worker", "mail", "backup", "disk"), "ok")
    Notice.objects.update(mailed_at=timezone.now())
    with disk_with(free=50, used=50):
        assert statuses(client) == (503, well | {"worker": "failing", "backup": "pending"})
        health.note_heartbeat()
        ran(3)
        assert statuses(client) == (200, well)
        Notice.objects.create(
            recipient=cast.clerk, dated=TODAY, subject="S", attempts=1, last_error="mail.internal said no"
        )
        Heartbeat.objects.update(heard_at=timezone.now() - timedelta(minutes=3))
        assert statuses(client) == (503, well | {"worker": "failing", "mail": "failing"})
        assert [client.get(f"/health/{name}/").status_code for name in ("mail", "backup", "other")] == [503, 200, 404]
        assert b"internal" not in client.get("/health/").content
        with mock.patch.object(Office.objects, "exists", side_effect=OperationalError):
            assert statuses(client)[1] == dict.fromkeys(well, "unknown") | {"database": "failing", "disk": "ok"}


def test_a_first_backup_is_pending_until_it_fails_or_is_overdue(client, db):
    def status():
        answer = client.get("/health/backup/")
        return answer.status_code, answer.json()["backup"]["status"]

    assert status() == (200, "pending")
    with mock.patch.object(timezone, "now", return_value=timezone.now() + timedelta(hours=37)):
        assert status() == (503, "failing")
    ran(0, trouble="No room")
    assert status() == (503, "failing")


@pytest.mark.parametrize("path", ["/healthz", "/health/", "/health/mail/"])
@pytest.mark.parametrize("requires_the_provider", [False, True])
def test_someone_signed_in_is_told_that_the_database_is_down(as_, cast, settings, path, requires_the_provider):
    def refuse(*query):
        raise OperationalError("The server is down")

    settings.OIDC_REQUIRED_FOR_STAFF = requires_the_provider
    client = as_(cast.administrator)
    with connection.execute_wrapper(refuse):
        assert client.get(path).status_code == 503


@pytest.mark.parametrize(("given", "is_kept"), [("0123456789abcdef", True), ("two words\x1b", False), ("", False)])
def test_only_a_plausible_request_id_is_taken_from_a_caller(client, db, given, is_kept):
    answered = client.get("/healthz", headers={"X-Request-ID": given})["X-Request-ID"]
    assert (answered == given, answered.isalnum()) == (is_kept, True)


def test_a_folder_of_backups_that_cannot_be_closed_is_still_used(tmp_path):
    folder = DataFolder(tmp_path)
    with mock.patch("pathlib.Path.chmod", side_effect=PermissionError):
        folder.close_backups()
    assert folder.backups.is_dir()
