"""A whole office, started as an operator starts it."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

import psutil
import psycopg

from commission.folders import DataFolder

ROOT = Path(__file__).parents[2]
MANAGE = [sys.executable, str(ROOT / "manage.py")]
PATIENCE = 180
RELEASES = sorted((ROOT / "tests" / "data" / "releases").glob("*.zip"))


@contextmanager
def scratch_folder():
    """Outside pytest's own folder, which the database's system user cannot enter."""
    folder = Path(tempfile.mkdtemp(prefix="commission-test-"))
    try:
        yield folder
    finally:
        shutil.rmtree(folder)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "Waited in vain."
        time.sleep(0.1)
    return result


def environment(**more):
    """A plain shell's, in a time zone where it is about noon, so that the day cannot turn during a test."""
    plain = {name: value for name, value in os.environ.items() if not name.startswith(("DJANGO", "COMMISSION"))}
    return {**plain, "TIME_ZONE": f"Etc/GMT{datetime.now(UTC).hour - 12:+d}", **more}


def _finished(environment, *arguments):
    return subprocess.run([*MANAGE, *map(str, arguments)], env=environment, cwd=ROOT, capture_output=True, text=True)


def manage(environment, *arguments):
    done = _finished(environment, *arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def run(*arguments):
    return run_with(environment(), *arguments)


def run_with(environment, *arguments):
    done = _finished(environment, *arguments)
    assert "Traceback" not in done.stderr, done.stderr
    return done.returncode, done.stdout + done.stderr


def refusal(*options, **settings):
    """The one line with which a start is refused."""
    done = _finished(environment(**settings), "start", *options)
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    return line


def answers(address):
    with suppress(OSError), urllib.request.urlopen(f"{address}/healthz", timeout=10):
        return True
    return False


class RunningOffice:
    def __init__(self, folder, *options, command=MANAGE, **settings):
        self.folder, self.port = DataFolder(folder), free_port()
        self.address = f"http://127.0.0.1:{self.port}"
        self._log = folder.parent / f"start-{self.port}.log"
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*command, "start", "--data", str(folder), "--port", str(self.port), *options],
                cwd=folder.parent,
                env=environment(**settings),
                stdout=log,
                stderr=log,
            )

    def __enter__(self):
        try:
            wait_for(lambda: "Ctrl-C" in self.output or self.process.poll() is not None)
            assert self.process.poll() is None, self.output
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *error):
        self.stop()

    @property
    def output(self):
        return self._log.read_text()

    @property
    def setup_link(self):
        found = re.search(r"http\S+/setup/\S+", self.output)
        return found and found[0]

    def processes(self):
        """The launcher's descendants and the database's, however that was started."""
        postmaster = psutil.Process(int((self.folder.database / "postmaster.pid").read_text().split()[0]))
        launcher = psutil.Process(self.process.pid)
        return {postmaster, *postmaster.children(), *launcher.children(recursive=True)}

    def commands(self):
        """The command line of each of its processes. The database's come and go."""
        found = {}
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                found[process] = " ".join(process.cmdline())
        return found

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.wait(PATIENCE)

    def api(self, path):
        with urllib.request.urlopen(f"{self.address}/api/v1/{path}") as response:
            return json.load(response)

    def is_healthy(self):
        return answers(self.address)

    def connect(self):
        return psycopg.connect(host=str(self.folder.socket), port=5432, user="postgres", dbname="postgres")

    def sql(self, query):
        with self.connect() as database:
            return database.execute(query).fetchall()

    def tables(self):
        """All but the broker's and the worker's heartbeat, which are no part of the record."""
        query = "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename NOT LIKE 'kombu%'"
        return [table for (table,) in self.sql(query) if table != "commission_heartbeat"]

    def mail(self):
        return [text for path in sorted(self.folder.mail.glob("*.eml")) if (text := path.read_text())]
