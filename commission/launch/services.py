"""The web server, and the worker with its beat, as child processes that end with their parent."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings

from commission.folders import PACKAGE, DataFolder
from commission.launch.claims import HOST

PR_SET_PDEATHSIG = 1
PR_SET_CHILD_SUBREAPER = 36
SECONDS_TO_STOP = 8


@dataclass
class Service:
    name: str
    arguments: list[str]
    log: Path
    process: subprocess.Popen[bytes] | None = None

    def start(self, environment: dict[str, str]) -> None:
        self.kill()
        with nullcontext(sys.stdout.buffer) if settings.LOG_TO_STDOUT else self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", *self.arguments],
                cwd=PACKAGE.parent,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,  # Ctrl-C reaches the launcher alone, which stops things in order.
                preexec_fn=end_with_parent,
            )

    @property
    def where_it_logs(self) -> str:
        return "the lines above" if settings.LOG_TO_STDOUT else str(self.log)

    @property
    def running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def kill(self) -> None:
        """End the process and whatever it forked."""
        if self.process is not None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None


def office_services(folder: DataFolder, port: int) -> list[Service]:
    gunicorn = (
        "gunicorn commission.wsgi --preload --workers=2 --threads=8 --keep-alive=65 --graceful-timeout=5 "
        "--no-control-socket"
    )
    worker = (
        "celery --app=commission.celery worker --pool=solo --without-gossip --without-mingle --without-heartbeat "
        "--loglevel=WARNING --include=commission.beat"
    )
    return [
        Service("web server", [*gunicorn.split(), f"--bind={HOST}:{port}"], folder.logs / "web.log"),
        Service("worker", worker.split(), folder.logs / "worker.log"),
    ]


def stop_all(services: list[Service]) -> None:
    processes = [service.process for service in services if service.process is not None]
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + SECONDS_TO_STOP
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(0, deadline - time.monotonic()))
    for service in services:
        service.kill()


def adopt_orphans() -> None:
    """Become the parent of the detached database, so that it is collected even where no init process would."""
    _prctl(PR_SET_CHILD_SUBREAPER, 1)


def collect_orphans() -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def end_with_parent() -> None:
    _prctl(PR_SET_PDEATHSIG, signal.SIGTERM)


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, value, 0, 0, 0)
