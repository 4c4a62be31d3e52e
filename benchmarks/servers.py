"""Starting servers on loopback, and asking them for pages."""

import os
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import requests

ROOT = Path(__file__).resolve().parents[1]
MANAGE = [sys.executable, str(ROOT / "manage.py")]
PASSWORD = "levers and derails"  # Of every account in a generated office.


@dataclass(frozen=True)
class Server:
    address: str
    pid: int


def manage(folder: Path, *arguments: object) -> str:
    command = [*MANAGE, *map(str, arguments), "--data", str(folder)]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


@contextmanager
def serving(command: Sequence[object], probe: str, **environment: str) -> Iterator[Server]:
    """PORT in the command stands for a free one."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    words = [str(each).replace("PORT", str(port)) for each in command]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(words, cwd=ROOT, env=os.environ | environment, stdout=quiet, stderr=quiet) as process:
        try:
            server = Server(f"http://127.0.0.1:{port}", process.pid)
            while not _answers(server.address + probe):
                if process.poll() is not None:
                    raise SystemExit(f"This did not start: {' '.join(words)}")
                time.sleep(0.2)
            yield server
        finally:
            process.terminate()


def _answers(url: str) -> bool:
    with suppress(requests.ConnectionError):
        return Reader("").get(url).ok
    return False


class Reader(requests.Session):
    def __init__(self, address: str, account: str = "") -> None:
        super().__init__()
        self.address = address
        self.trust_env = False
        if account:
            self.get(f"{address}/sign-in/")
            answers = {"username": f"{account}@example.com", "password": PASSWORD}
            self.headers["X-CSRFToken"] = str(self.cookies["csrftoken"])
            assert self.post(f"{address}/sign-in/", answers, allow_redirects=False).is_redirect, account
            self.headers["X-CSRFToken"] = str(self.cookies["csrftoken"])

    def milliseconds(self, path: str) -> float:
        began = time.perf_counter()
        response = self.get(self.address + path, allow_redirects=False)
        assert response.status_code == 200, (path, response.status_code)
        return (time.perf_counter() - began) * 1000


def p95(times: Sequence[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1]
