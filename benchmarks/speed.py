"""The office at scale, beside the last release: `python -m benchmarks.speed [FOLDER]`.

The release generates two offices in FOLDER. They are copied for each run, so a second run can use them again.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from benchmarks.crowd import Crowd
from benchmarks.memory import megabytes, watching
from benchmarks.pages import MOST_TIMES_THE_REGISTER, REGISTER_PAGE, print_timings, time_pages
from benchmarks.peers import compare
from benchmarks.servers import MANAGE, ROOT, Reader, Server, manage, serving

RELEASE = "14e0aef"
LARGE = 10
SMALL = 1
IMPORTED_ROWS = 50_000
TURNS = 4
SECONDS_A_TURN = 15
ALL_REPORTS = "/export/monthly-reports.csv"
DOWNLOADS = (ALL_REPORTS, "/export/crossings.xlsx", "/annual-report.pdf", "/annual-report.xlsx")
BACK_UP_NOW = """from commission import models, tasks
models.BackupRun.objects.all().delete(); tasks.back_up_when_due.delay()"""
IS_BACKED_UP = "from commission.safekeeping.nightly import last_good; print(last_good() is not None)"
HOLDERS = """from permits.models import Holder
for each in Holder.objects.values_list('permit__plant__tower', 'railroad__code'): print(*each, sep=',')"""


def released(scratch: Path) -> list[str]:
    """The release's `manage.py`."""
    source = scratch / "release"
    if not source.exists():
        source.mkdir(parents=True)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
        subprocess.run(["tar", "--extract", "--directory", source], input=archive, check=True)
    return [sys.executable, str(source / "manage.py")]


def fresh_office(scratch: Path, tenths: int, name: str) -> Path:
    made = scratch / str(tenths)
    folder = scratch / name
    if not made.exists():
        generate = f"from benchmarks.generate import main; main({tenths})"
        command = [*released(scratch), "shell", "-v0", "-c", generate, "--data", str(made)]
        subprocess.run(command, cwd=scratch, check=True)  # Celery puts the working folder first on Python's path.
    shutil.rmtree(folder, ignore_errors=True)
    return Path(shutil.copytree(made, folder))


def upgraded_office(scratch: Path, tenths: int) -> Path:
    folder = fresh_office(scratch, tenths, f"upgraded-{tenths}")
    manage(folder, "prepare")
    manage(folder, "shell", "-v0", "-c", "from benchmarks.generate_casework import main; main()")
    return folder


@contextmanager
def started(command: list[str], folder: Path) -> Iterator[Server]:
    with serving([*command, "start", "--data", folder, "--port", "PORT"], "/healthz") as office:
        time.sleep(20)  # For the worker's first sweeps.
        yield office


def download(reader: Reader, path: str, pid: int) -> tuple[float, float]:
    """Its seconds, and the most megabytes seen meanwhile."""
    with watching(pid, 0.5) as readings:
        began = time.perf_counter()
        reader.get(reader.address + path).raise_for_status()
        return time.perf_counter() - began, max(readings)


def import_seconds(folder: Path, kind: str) -> float:
    """Of the whole command, in the large office."""
    if kind == "crossings":
        table = [
            "Location,Railroads",
            *(f"Practice Siding {at},R{at % 10}/R{10 + at % 7}" for at in range(IMPORTED_ROWS)),
        ]
    else:
        plants = manage(folder, "shell", "-v0", "-c", HOLDERS).split()
        months = [f"1903-{month:02}" for month in range(8, 13)]
        table = ["Tower,Railroad,Month,Condition,Failures,Towermen,How worked,Maintained by,Filed,Signed by"]
        table += [
            f"{pair},{month},good,0,2,always,The road,1904-01-05,Its manager" for pair in plants for month in months
        ]
    return time_import(folder, kind, "\n".join(table))


def time_import(folder: Path, kind: str, table: str) -> float:
    path = folder / "table.csv"
    path.write_text(table)
    began = time.perf_counter()
    said = manage(folder, "import_table", kind, path)
    assert said.startswith(f"{IMPORTED_ROWS:,} new"), said
    return time.perf_counter() - began


def beside_a_small_office(office: Server, scratch: Path) -> None:
    with started(MANAGE, upgraded_office(scratch, SMALL)) as small_office:
        timings = time_pages(small_office.address, office.address)
    print_timings(timings)
    slowest = max(timings, key=lambda page: timings[page].median)
    ratio = timings[slowest].median / timings[REGISTER_PAGE].median
    verdict = " MISSED" if ratio > MOST_TIMES_THE_REGISTER else ""
    print(f"The slowest page, {slowest}, takes {ratio:.1f} times the register's.{verdict}")


def beside_the_release(office: Server, ours: Crowd, scratch: Path) -> None:
    with started(released(scratch), fresh_office(scratch, LARGE, "as-released")) as release:
        theirs = Crowd(release.address)
        for _ in range(TURNS):
            for crowd in (theirs, ours):
                crowd.work(SECONDS_A_TURN)
        for name, server, crowd in ((f"Release {RELEASE}", release, theirs), ("This release", office, ours)):
            seconds, _ = download(Reader(server.address, "clerk"), ALL_REPORTS, server.pid)
            print(f"{name}\n  Fifty at once: {crowd.summary()}\n  {ALL_REPORTS}: {seconds:.1f} s")


def alone(office: Server, crowd: Crowd) -> None:
    """Memory is measured with no other office running, which would take a share of the libraries' pages."""
    with watching(office.pid, 3) as readings:
        crowd.work(SECONDS_A_TURN)
    print(f"Fifty at once: {max(readings):.0f} MB at most")
    clerk = Reader(office.address, "clerk")
    for path in DOWNLOADS:
        print("{}: {:.1f} s, {:.0f} MB at most".format(path, *download(clerk, path, office.pid)))


def back_up(folder: Path, our_own_megabytes: float) -> None:
    """Left to itself, the office would make its first backup in the middle of some other measurement."""
    with watching(os.getpid(), 1) as readings:
        began = time.perf_counter()
        manage(folder, "nightly_backup")
        seconds = time.perf_counter() - began
    print(f"The nightly backup and its trial: {seconds:.0f} s, {max(readings) - our_own_megabytes:.0f} MB at most")


def all_at_once(office: Server, folder: Path) -> None:
    """The worker sets annual reports, one after another, for as long as it takes over a nightly backup."""
    clerk = Reader(office.address, "clerk")
    with watching(office.pid, 0.5) as readings:
        manage(folder, "shell", "-v0", "-c", BACK_UP_NOW)
        for day in count(1):
            clerk.get(f"{office.address}/annual-report.pdf?as_of=1908-12-{day:02}").raise_for_status()
            if manage(folder, "shell", "-v0", "-c", IS_BACKED_UP).strip() == "True":
                break
    print(f"Annual reports during the nightly backup: {max(readings):.0f} MB at most")


def main(scratch: Path) -> None:
    folder = upgraded_office(scratch, LARGE)
    our_own_megabytes = megabytes(os.getpid())
    with started(MANAGE, folder) as office:
        print(f"{megabytes(office.pid):.0f} MB idle after starting")
        back_up(folder, our_own_megabytes)
        beside_a_small_office(office, scratch)
        print(f"{megabytes(office.pid):.0f} MB after every page")
        for name, medians in compare(office.address, folder, scratch).items():
            print("{}: ours {:.1f} ms, Datasette {:.1f} ms, Django admin {:.1f} ms".format(name, *medians))
        crowd = Crowd(office.address)
        beside_the_release(office, crowd, scratch)
        alone(office, crowd)
        all_at_once(office, folder)
        for kind in ("monthly-reports", "crossings"):
            print(f"Import of {kind}: {import_seconds(folder, kind):.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
