"""A new office's tables are made by a quicker way than Django's own, and must come out the same."""

import subprocess

from commission.embedded.server import BINARIES
from commission.folders import DataFolder
from tests.support.running import MANAGE, environment, run

MAKE = "from commission.safekeeping.new_tables import create_tables; create_tables()"
WAIT = "from django.db import connection; connection.cursor(); print('up', flush=True); input()"


def schema_of(folder):
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": environment(), "text": True}
    with subprocess.Popen([*MANAGE, "shell", "-v0", "-c", WAIT, "--data", folder], **options) as holder:
        assert holder.stdout.readline() == "up\n"
        dump = [BINARIES / "pg_dump", "--schema-only", "--host", DataFolder(folder).socket, "--username", "postgres"]
        lines = subprocess.run(dump, check=True, capture_output=True, text=True).stdout.splitlines()
        holder.communicate("\n")
    return [line for line in lines if "restrict " not in line]  # That line has a random key.


def test_they_are_those_that_migrate_makes(place):
    assert run("migrate", "--data", place / "usual")[0] == 0
    assert run("shell", "-c", MAKE, "--data", place / "quick")[0] == 0
    usual = schema_of(place / "usual")
    assert "CREATE TABLE public.permits_permit (" in usual
    assert schema_of(place / "quick") == usual
