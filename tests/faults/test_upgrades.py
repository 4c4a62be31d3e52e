"""A data folder that release 0.1.0 made and ran, started under this one."""

import shutil
import signal
import subprocess
import sys
import tomllib
import urllib.request

import psycopg
import pytest

from commission.folders import DataFolder
from tests.support.files import pdf_text
from tests.support.running import MANAGE, RELEASES, ROOT, RunningOffice, environment, run, wait_for

COMMIT = tomllib.loads((RELEASES[0].parent / "commits.toml").read_text())["0.1.0"]
HOLD = "from django.db import connection; connection.cursor(); print('up', flush=True); input()"
COLUMNS = """SELECT table_name, string_agg(quote_ident(column_name), ', ' ORDER BY ordinal_position)
    FROM information_schema.columns WHERE table_schema = 'public' AND table_name NOT LIKE 'kombu%' GROUP BY 1"""


def rows_of(office, shape):
    """As JSON, in which a number is the same however many decimal places its column has."""
    query = "SELECT to_jsonb(kept) FROM (SELECT {} FROM {}) kept"
    return {table: set(map(repr, office.sql(query.format(columns, table)))) for table, columns in shape.items()}


def files_of(folder):
    return {
        path.relative_to(folder): path.read_bytes()
        for path in [*folder.glob("documents/*/*"), *folder.glob("private/secret-key")]
    }


class Released:
    """Its folder holds all that the release's demo backup does, and what running that release adds."""

    def __init__(self, place):
        source, self.folder = place / "release", place / "released"
        source.mkdir()
        archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "--extract", "--directory", source], input=archive, check=True)
        self.command = [sys.executable, str(source / "manage.py")]
        restore = [*self.command, "restore", RELEASES[0], "--data", self.folder]
        subprocess.run(restore, cwd=source, env=environment(), check=True)
        with RunningOffice(self.folder, "--demo", command=self.command) as office:
            wait_for(lambda: not office.sql("SELECT FROM office_notice WHERE mailed_at IS NULL"))
            self.shape = dict(office.sql(COLUMNS))
            self.rows = rows_of(office, self.shape)
        self.files = files_of(self.folder)
        assert len(self.rows["permits_permit"]) > 30
        assert len(self.files) > 3

    def copy(self, name):
        return shutil.copytree(self.folder, self.folder.with_name(name))

    def check_all_is_kept(self, office):
        now = rows_of(office, self.shape)
        assert {table: rows - now[table] for table, rows in self.rows.items() if rows - now[table]} == {}
        assert files_of(office.folder.root).items() >= self.files.items()
        assert "Tower 901" in pdf_text(urllib.request.urlopen(f"{office.address}/permits/31/edition-1.pdf").read())


@pytest.fixture(scope="module")
def released(place):
    return Released(place)


def test_it_starts_with_everything_in_it(released):
    folder = released.copy("upgraded")
    with RunningOffice(folder, "--demo") as office:
        assert "Migrating" in office.output
        released.check_all_is_kept(office)
        assert run("verify", "--data", folder)[0] == 0
        # Without statistics on the new column, PostgreSQL takes nearly every crossing to be struck out.
        unstruck = "SELECT null_frac FROM pg_stats WHERE tablename = 'crossings_crossing' AND attname = 'struck_by_id'"
        assert office.sql(unstruck) == [(1.0,)]


def test_ctrl_c_during_the_backup_before_an_upgrade_leaves_no_half_of_it(released):
    folder = released.copy("interrupted")
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": environment(), "text": True}
    with subprocess.Popen([*released.command, "shell", "-v0", "-c", HOLD, "--data", folder], **options) as holder:
        assert holder.stdout.readline() == "up\n"
        with psycopg.connect(host=str(DataFolder(folder).socket), user="postgres") as obstacle:
            obstacle.execute("LOCK permits_proof")  # The backup must read it.
            upgrade = RunningOffice(folder, "--demo")
            wait_for(lambda: upgrade.sql("SELECT FROM pg_locks WHERE NOT granted"))
            assert len(list(folder.glob("backups/.partial-*"))) == 1
            assert upgrade.stop(signal.SIGINT) == 0
        holder.communicate("\n")
    assert list(folder.glob("backups/.partial-*")) == []


def test_a_migration_that_is_killed_halfway_loses_nothing(released):
    folder = released.copy("killed")
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": environment(), "text": True}
    with subprocess.Popen([*released.command, "shell", "-v0", "-c", HOLD, "--data", folder], **options) as holder:
        assert holder.stdout.readline() == "up\n"
        with psycopg.connect(host=str(DataFolder(folder).socket), user="postgres") as obstacle:
            obstacle.execute("LOCK permits_proof IN ACCESS SHARE MODE")  # A late migration alters it.
            upgrade = RunningOffice(folder, "--demo")
            ((migrating,),) = wait_for(lambda: upgrade.sql("SELECT pid FROM pg_locks WHERE NOT granted"))
            altered = f"SELECT count(*) FROM pg_locks WHERE pid = {migrating} AND granted AND mode LIKE 'AccessEx%'"
            assert upgrade.sql(altered)[0][0] > 20, "It is well under way."
            upgrade.stop(signal.SIGKILL)
        assert dict(upgrade.sql(COLUMNS)) == released.shape
        holder.communicate("\n")
    for command in (released.command, MANAGE):  # The old release can still run it, and the new one tries again.
        with RunningOffice(folder, "--demo", command=command) as office:
            released.check_all_is_kept(office)
