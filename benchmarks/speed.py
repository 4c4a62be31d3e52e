"""The office at scale, beside the last release: `python -m benchmarks.speed [FOLDER]`.

The release generates two offices in FOLDER. They are copied for each run, so a second run can use them again.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.crowd import crowd
from benchmarks.memory import megabytes, watching
from benchmarks.pages import REGISTER_PAGE, Timings, print_timings, time_pages
from benchmarks.peers import compare
from benchmarks.servers import MANAGE, ROOT, Reader, Server, manage, serving

RELEASE = "14e0aef"
LARGE = 10
SMALL = 1
DOWNLOADS = ("/export/monthly-reports.csv", "/export/crossings.xlsx", "/annual-report.pdf", "/annual-report.xlsx")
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


def fresh_office(scratch: Path, tenths: int) -> Path:
    made = scratch / str(tenths)
    folder = scratch / "running"
    if not made.exists():
        generate = f"from benchmarks.generate import main; main({tenths})"
        subprocess.run([*released(scratch), "shell", "-v0", "-c", generate, "--data", made], check=True)
    shutil.rmtree(folder, ignore_errors=True)
    return Path(shutil.copytree(made, folder))


def upgraded_office(scratch: Path, tenths: int) -> Path:
    folder = fresh_office(scratch, tenths)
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


def import_seconds(folder: Path, tenths: int, kind: str) -> float:
    """Of the whole command, for 5,000 new rows to each tenth."""
    if kind == "crossings":
        table = [
            "Location,Railroads",
            *(f"Practice Siding {at},R{at % 10}/R{10 + at % 7}" for at in range(5000 * tenths)),
        ]
    else:
        plants = manage(folder, "shell", "-v0", "-c", HOLDERS).split()
        months = [f"1903-{month:02}" for month in range(8, 13)]
        table = ["Tower,Railroad,Month,Condition,Failures,Towermen,How worked,Maintained by,Filed,Signed by"]
        table += [
            f"{pair},{month},good,0,2,always,The road,1904-01-05,Its manager" for pair in plants for month in months
        ]
    path = folder / "table.csv"
    path.write_text("\n".join(table))
    began = time.perf_counter()
    said = manage(folder, "import_table", kind, path)
    assert said.startswith(f"{5000 * tenths:,} new"), said
    return time.perf_counter() - began


def under_load(office: Server, downloads: tuple[str, ...]) -> None:
    with watching(office.pid, 3) as readings:
        print(f"  Fifty at once: {crowd(office.address)}; {max(readings):.0f} MB at most")
    clerk = Reader(office.address, "clerk")
    for path in downloads:
        print("  {}: {:.1f} s, {:.0f} MB at most".format(path, *download(clerk, path, office.pid)))


def measure(scratch: Path, tenths: int) -> Timings:
    folder = upgraded_office(scratch, tenths)
    with started(MANAGE, folder) as office:
        idle = megabytes(office.pid)
        pages = time_pages(office.address)
        print(f"{tenths}/10: {idle:.0f} MB idle after starting, {megabytes(office.pid):.0f} MB after every page")
        if tenths == LARGE:
            for name, medians in compare(office.address, folder, scratch).items():
                print("  {}: ours {:.1f} ms, Datasette {:.1f} ms, Django admin {:.1f} ms".format(name, *medians))
            under_load(office, DOWNLOADS)
            for kind in ("monthly-reports", "crossings"):
                print(f"  Import of {kind}: {import_seconds(folder, tenths, kind):.1f} s")
    return pages


def main(scratch: Path) -> None:
    with started(released(scratch), fresh_office(scratch, LARGE)) as office:
        print(f"Release {RELEASE}")
        under_load(office, DOWNLOADS[:1])
    large = measure(scratch, LARGE)
    print_timings(measure(scratch, SMALL), large)
    slowest = max(large, key=lambda page: large[page][0])
    print(
        f"The slowest page, {slowest}, takes {large[slowest][0] / large[REGISTER_PAGE][0]:.1f} times the register page."
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
