"""`manage.py start`, with real processes."""

import signal
import socket
import urllib.request

import pytest

from permits.stages import Stage
from tests.support.running import RunningOffice, free_port, refusal


def contents(office):
    return {table: office.sql(f"SELECT t::text FROM {table} t ORDER BY 1") for table in office.tables()}


def test_a_demo_starts_stops_clean_and_starts_again_unchanged(place):
    folder = place / "demo"
    with RunningOffice(folder, "--demo", DATABASE_URL="postgres://the-real-office.invalid/records") as office:
        assert f"{office.address}/" in office.output
        assert office.setup_link is None
        assert urllib.request.urlopen(f"{office.address}/healthz").status == 200
        assert "7 March 1904" in urllib.request.urlopen(office.address).read().decode()

        cases = office.sql(
            "SELECT stage, is_practice, location FROM permits_case JOIN crossings_crossing x ON x.id = crossing_id"
        )
        assert {stage for stage, _, _ in cases} == set(Stage.values) - {"new"}
        assert all(
            practice and not place.startswith(("Taylor", "Fort Worth", "Bay City")) for _, practice, place in cases
        )
        assert office.sql('SELECT DISTINCT extract(year FROM "on")::int FROM permits_milestone') == [(1904,)]
        assert office.sql("SELECT count(*) FROM office_user WHERE role = 'officer'") == [
            (office.api("railroads/")["count"],)
        ]
        assert office.api("plants/?as_of=1903-12-31")["count"] == 30

        assert f"already running on {folder}, at {office.address}" in refusal(
            "--demo", "--data", folder, "--port", free_port()
        )
        before, processes = contents(office), office.processes()
        commands = " ".join(office.commands().values())
        assert all(part in commands for part in ("postgres", "gunicorn", "worker", "beat"))
        assert office.stop(signal.SIGINT) == 0
        assert [process for process in processes if process.is_running()] == []

    with RunningOffice(folder, "--demo") as office:
        assert contents(office) == before
    assert "holds a demo" in refusal("--data", folder, "--port", free_port())


def test_it_takes_the_settings_that_its_flags_name(place):
    (place / "own_settings.py").write_text("raise SystemExit('These settings were read.')")
    flags = ("--pythonpath", place, "--settings", "own_settings")
    assert refusal("--data", place / "office", "--port", 0, *flags) == "These settings were read."


def test_a_busy_port_is_refused_before_any_folder_is_made(place):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert f"Port {port} is already in use" in refusal("--data", place / "office", "--port", port)
    assert not (place / "office").exists()


@pytest.mark.parametrize("trouble", ["folder", "database"])
def test_what_cannot_be_reached_is_named(place, trouble):
    if trouble == "folder":
        (place / "file").touch()
        assert "Cannot keep data in" in refusal("--data", place / "file", "--port", free_port())
    else:
        url = f"postgres://someone@127.0.0.1:{free_port()}/records"
        assert "Cannot reach the database" in refusal("--data", place, "--port", free_port(), DATABASE_URL=url)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"SITE_URL": "register.example.org"}, "must begin with https://"),
        ({"TIME_ZONE": "America/Chicgo"}, "no time zone"),
        ({"SITE_URL": "https://register.example.org:https"}, "SITE_URL must begin"),
        ({"PROOF_SECONDS": "30s"}, "PROOF_SECONDS cannot be read. It is 30s. Write a number"),
        ({"PROOF_SECONDS": "nan"}, "PROOF_SECONDS cannot be read"),
        ({"STRANGER_ALLOWANCE": "1.5"}, "STRANGER_ALLOWANCE cannot be read. It is 1.5. Write a whole number"),
        ({"LOG_TO_STDOUT": "ye"}, "LOG_TO_STDOUT cannot be read. It is ye. Write yes or no"),
        ({"OIDC_ISSUER": "127.0.0.1"}, "OIDC_ISSUER must begin"),
        ({"DATABASE_URL": "hunter2"}, "DATABASE_URL cannot be read"),
        ({"DATABASE_URL": "mysql://a:hunter2@127.0.0.1/b"}, "DATABASE_URL cannot be read"),
        ({"DATABASE_URL": "postgres://a:hunter2/2@127.0.0.1/b"}, "DATABASE_URL cannot be read"),
        ({"EMAIL_URL": "127.0.0.1:587"}, "EMAIL_URL cannot be read"),
        ({"EMAIL_URL": "smtp://a:hunter2/2@127.0.0.1"}, "EMAIL_URL cannot be read"),
        ({"EMAIL_FROM": "The register"}, "EMAIL_FROM cannot be read"),
        ({"EMAIL_OAUTH_TOKEN_URL": "https://127.0.0.1/token"}, "needs EMAIL_OAUTH_CLIENT_ID"),
        ({"CELERY_BROKER_URL": "reddis://:hunter2@127.0.0.1"}, "CELERY_BROKER_URL cannot be read"),
        ({"CELERY_BROKER_URL": "redis://:hunter2/2@127.0.0.1"}, "CELERY_BROKER_URL cannot be read"),
        ({"STORAGE_URL": "s3://a:[hunter2@bucket"}, "STORAGE_URL cannot be read"),
        ({"BACKUP_URL": "~no-such-user/backups"}, "BACKUP_URL cannot be read"),
    ],
)
def test_a_mistyped_setting_is_refused_in_one_line(place, setting, words):
    line = refusal("--data", place / "office", "--port", 0, **setting)  # With no port, it cannot start by mistake.
    assert (words in line, "hunter2" in line) == (True, False), line
