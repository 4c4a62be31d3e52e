"""A backup that is told to stop clears up after itself."""

import signal
import subprocess

from tests.support.running import MANAGE, ROOT, RunningOffice, environment, wait_for


def test_sigterm_leaves_no_partial_file(place):
    target = place / "backups"
    target.mkdir()
    with RunningOffice(place / "office", "--empty") as office, office.connect() as obstacle:
        obstacle.execute("LOCK office_document")
        command = [*MANAGE, "backup", target / "office.zip", "--data", place / "office"]
        with subprocess.Popen(command, cwd=ROOT, env=environment()) as backup:
            wait_for(lambda: list(target.iterdir()))
            backup.terminate()
    assert (backup.returncode, list(target.iterdir())) == (128 + signal.SIGTERM, [])
