"""The memory of a running office: its launcher and every process under it, PostgreSQL's too."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil


def megabytes(pid: int) -> float:
    """Proportional set size, which counts shared memory once."""
    launcher = psutil.Process(pid)
    total = 0
    for each in (launcher, *launcher.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += each.memory_full_info().pss
    return total / 1e6


@contextmanager
def watching(pid: int, seconds_between: float) -> Iterator[list[float]]:
    """The readings, in a list that grows until the context ends."""
    readings = [megabytes(pid)]
    is_over = threading.Event()

    def watch() -> None:
        while not is_over.wait(seconds_between):
            readings.append(megabytes(pid))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield readings
    finally:
        is_over.set()
        watcher.join()
