"""A mail server that says nothing holds up no other work, and imports that race enter their rows once."""

import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.faults.parts import MAKE_PEOPLE, Remote
from tests.support.files import upload
from tests.support.pages import Form, submit, text_of
from tests.support.plans import crossing_plan, toml_of
from tests.support.running import MANAGE, PATIENCE, RunningOffice, environment, manage, wait_for


@pytest.fixture(scope="module")
def silent_server():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        yield server


@pytest.fixture(scope="module")
def office(place, silent_server):
    with RunningOffice(place / "office", EMAIL_URL=f"smtp://127.0.0.1:{silent_server.getsockname()[1]}") as running:
        manage(environment(), "shell", "-c", MAKE_PEOPLE, "--data", running.folder.root)
        yield running


def test_a_silent_mail_server_holds_up_neither_a_proof_nor_an_inbox(office, silent_server):
    officer = Remote("officer-ign", office.address)
    submit(officer, "/crossings/19/apply/")
    line, _ = silent_server.accept()
    tables = toml_of(crossing_plan()).replace(b'"A"', b'"IGN"').replace(b'"B"', b'"MKT"')

    def proved():
        """Half a greeting each time, so that the sender never gives up, however long the proof takes."""
        line.sendall(b"2")
        return office.sql("SELECT verdict FROM permits_proof") == [("proved",)]

    with line:
        submit(officer, "/cases/1/tables/", tables_file=upload("plan.toml", tables))
        wait_for(proved)
        for mailbox in ("officer-ign", "officer-mkt", "staff-ign"):
            assert Remote(mailbox, office.address).post("/inbox/read/").status_code == 302
        assert office.sql("SELECT count(*), max(attempts) FROM office_notice WHERE entry_id IS NOT NULL") == [(3, 0)]
    wait_for(lambda: office.sql("SELECT FROM office_notice WHERE attempts = 1 AND refused_at IS NULL"))


def sidings(name, count):
    return ("Location,Railroads\n" + "".join(f"{name} {at},H. & T. C. / T. & P.\n" for at in range(count))).encode()


def entered(office, name):
    return office.sql(f"SELECT count(*) FROM crossings_crossing WHERE location LIKE '{name} %'")[0][0]


@pytest.mark.parametrize(("name", "count"), [("Short", 800), ("Long", 2500)], ids=["in the page", "in the worker"])
def test_two_clerks_confirm_the_same_table_at_once(office, name, count):
    forms = []
    for mailbox in ("clerk", "second-clerk"):
        clerk = Remote(mailbox, office.address)
        preview = Form(clerk, "/import/").send(kind="crossings", file=upload("a.csv", sidings(name, count))).url
        wait_for(lambda clerk=clerk, preview=preview: f"{count:,} new" in text_of(clerk.get(preview)))
        forms.append(Form(clerk, preview))
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda form: form.send(confirm=""), forms))
    wait_for(lambda: not office.sql("SELECT FROM commission_import WHERE state = 'entering'"))
    assert entered(office, name) == count
    pages = [text_of(form.client.get(form.url)) for form in forms]
    assert sorted("The register changed after the preview" in page for page in pages) == [False, True]


def test_two_commands_import_the_same_table_at_once(office, place):
    (place / "a.csv").write_bytes(sidings("Command", 800))
    command = [*MANAGE, "import_table", "crossings", place / "a.csv", "--data", office.folder.root]
    with office.connect() as obstacle:  # Holds the first as it writes, until the second is waiting too.
        obstacle.execute("LOCK crossings_party IN SHARE MODE")
        clerks = ["clerk@example.com", "second-clerk@example.com"]
        runs = [subprocess.Popen([*command, "--as", each], env=environment()) for each in clerks]
        wait_for(lambda: len(office.sql("SELECT FROM pg_locks WHERE NOT granted")) == 2)
    assert [run.wait(PATIENCE) for run in runs] == [0, 0]
    assert entered(office, "Command") == 800
