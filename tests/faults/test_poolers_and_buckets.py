"""Behind Debian's PgBouncer, and with a bucket that is new, wrong or gone."""

import subprocess
import sys

import pytest

from tests.support.running import RELEASES, ROOT, environment, free_port, manage, refusal, run_with

IGNORE_OPTIONS = "ignore_startup_parameters = options"


@pytest.fixture(scope="module")
def pgbouncer(servers):
    servers.postgresql()
    return servers.pgbouncer


@pytest.mark.parametrize("more", [[], [IGNORE_OPTIONS], [IGNORE_OPTIONS, "server_round_robin = 1"]], ids=str)
def test_start_refuses_transaction_mode(pgbouncer, place, more):
    url = pgbouncer("pool_mode = transaction", *more)
    said = refusal("--data", place / "pooled", "--port", free_port(), DATABASE_URL=url)
    assert ("PgBouncer" in said, "pool_mode = session" in said) == (True, True)


def test_so_do_a_web_server_and_a_worker_that_are_run_by_themselves(pgbouncer, place):
    url = pgbouncer("pool_mode = transaction", IGNORE_OPTIONS)
    settings = environment(DATABASE_URL=url, COMMISSION_DATA=str(place / "pooled"))
    for command in (
        f"gunicorn commission.wsgi --preload -b 127.0.0.1:{free_port()}",
        "celery -A commission.celery worker",
    ):
        done = subprocess.run(
            [sys.executable, "-m", *command.split()], env=settings, cwd=ROOT, capture_output=True, text=True, timeout=90
        )
        assert (done.returncode, "transaction mode" in done.stderr) == (1, True), done.stderr


def test_session_mode_works(pgbouncer, place):
    url = pgbouncer("pool_mode = session", IGNORE_OPTIONS)
    settings = environment(DATABASE_URL=url, COMMISSION_DATA=str(place / "pooled"))
    manage(settings, "prepare", "--empty")
    assert "are sound" in manage(settings, "verify")


def test_one_setting_moves_an_offices_documents_and_an_outage_is_not_taken_for_their_loss(servers, place):
    bucket, folder = servers.bucket(), place / "moving"
    manage(environment(COMMISSION_DATA=str(folder)), "restore", RELEASES[0])
    documents = {f"office/{path.relative_to(folder)}" for path in folder.glob("documents/*/*")}

    wrong = environment(COMMISSION_DATA=str(folder), STORAGE_URL=bucket.url.replace("@register", "@registre"))
    assert "Check STORAGE_URL" in run_with(wrong, "prepare")[1]
    settings = environment(COMMISSION_DATA=str(folder), STORAGE_URL=bucket.url)
    assert f"Copying {len(documents)} documents" in run_with(settings, "prepare")[1]
    assert set(bucket.keys) == documents != set()
    assert "Copying" not in run_with(settings, "prepare")[1]
    assert "are sound" in manage(settings, "verify")

    bucket.process.kill()
    status, said = run_with(settings, "verify")
    assert (status, "the bucket cannot be used" in said, "missing" in said, "secret" in said) == (1, True, False, False)


@pytest.mark.parametrize("url", ["https://bucket", "s3://key:se/cret@bucket", "s3://key:secret@bucket?endpont=x"])
def test_an_address_that_cannot_be_read_is_refused_and_not_repeated(place, url):
    said = refusal("--data", place / "unused", STORAGE_URL=url)
    assert ("STORAGE_URL cannot be read" in said, url in said) == (True, False)
