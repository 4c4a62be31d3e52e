"""Other people's servers, each started on a loopback port of its own and stopped with the stack."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import boto3
import psycopg
import pytest

from tests.support.running import ROOT, free_port, wait_for

SEARCHED = f"{os.environ['PATH']}:/usr/sbin:" + ":".join(map(str, sorted(Path("/usr/lib/postgresql").glob("*/bin"))))


def program(name):
    if found := shutil.which(name, path=SEARCHED):
        return found
    absence = f"Debian's {name} is not installed."
    pytest.fail(absence) if os.environ.get("REQUIRE_SERVERS") else pytest.skip(absence)


def require_programs(*names):
    for name in names:
        program(name)


def is_listening(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
        return True
    return False


class Bucket:
    def __init__(self, port, process):
        endpoint = f"http://127.0.0.1:{port}"
        self.process = process
        self.url = f"s3://practice:a%2Fsecret@register/office?endpoint={endpoint}&region=us-east-1"
        keys = {"aws_access_key_id": "practice", "aws_secret_access_key": "a/secret"}
        self.client = boto3.client("s3", endpoint_url=endpoint, region_name="us-east-1", **keys)
        self.client.create_bucket(Bucket="register")

    @property
    def keys(self):
        return [each["Key"] for each in self.client.list_objects_v2(Bucket="register").get("Contents", [])]


class Servers:
    def __init__(self, place, stack):
        self.place, self.stack = place, stack

    def run(self, command, *, port=None, **options):
        log = self.stack.enter_context((self.place / "log").open("a"))
        process = subprocess.Popen(command, stdout=log, stderr=log, **{"cwd": ROOT, **options})
        self.stack.enter_context(process)
        self.stack.callback(process.terminate)
        if port:
            wait_for(lambda: is_listening(port) or process.poll() is not None)
            assert process.poll() is None, (self.place / "log").read_text()
        return process

    def _as_postgres(self, folder):
        """Neither PostgreSQL nor PgBouncer will run as root."""
        folder.mkdir()
        if os.geteuid() != 0:
            return {"cwd": "/"}
        self.place.chmod(0o711)
        shutil.chown(folder, "postgres")
        return {"cwd": "/", "user": "postgres"}

    def postgresql(self):
        """The office's role owns its database, and is no superuser."""
        folder, port = self.place / "postgres", free_port()
        owner = self._as_postgres(folder)
        initdb = [program("initdb"), "-A", "trust", "-U", "postgres", "-E", "UTF8", "--locale=C.UTF-8", folder]
        subprocess.run(initdb, check=True, **owner)
        self.run([program("postgres"), "-D", folder, "-p", str(port), "-h", "127.0.0.1", "-k", ""], **owner)
        is_ready = [program("pg_isready"), "-q", "-h", "127.0.0.1", "-p", str(port)]
        wait_for(lambda: subprocess.run(is_ready).returncode == 0)
        with psycopg.connect(f"postgres://postgres@127.0.0.1:{port}", autocommit=True) as database:
            database.execute("CREATE ROLE commission LOGIN")
            database.execute("CREATE DATABASE commission OWNER commission")
        self.database_port = port
        return f"postgres://commission@127.0.0.1:{port}/commission"

    def pgbouncer(self, *settings):
        port = free_port()
        folder = self.place / f"pgbouncer-{port}"
        owner = self._as_postgres(folder)
        (folder / "users").write_text('"commission" ""\n')
        lines = ["[databases]", f"commission = host=127.0.0.1 port={self.database_port}", "[pgbouncer]"]
        lines += ["listen_addr = 127.0.0.1", f"listen_port = {port}", "unix_socket_dir =", "auth_type = trust"]
        (folder / "ini").write_text("\n".join([*lines, f"auth_file = {folder}/users", *settings, ""]))
        self.run([program("pgbouncer"), folder / "ini"], port=port, **owner)
        return f"postgres://commission@127.0.0.1:{port}/commission"

    def bucket(self):
        port = free_port()
        command = [sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", str(port)]
        return Bucket(port, self.run(command, port=port))
