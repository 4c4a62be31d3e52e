"""The office at scale: `python -m benchmarks.speed [FOLDER]`. It takes about twelve minutes.

The two offices are generated in FOLDER, and copied for each run, so a second run can use them again.
"""

import shutil
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.crowd import crowd
from benchmarks.pages import target, time_pages
from benchmarks.peers import compare
from benchmarks.servers import MANAGE, Reader, manage, serving

LARGE, SMALL = 10, 1
DOWNLOADS = ("/export/monthly-reports.csv", "/export/crossings.xlsx", "/annual-report.pdf", "/annual-report.xlsx")


def megabytes(pid: int) -> float:
    """Proportional set size, which counts shared memory once, of the launcher and all under it, PostgreSQL too."""
    launcher = psutil.Process(pid)
    total = 0
    for each in (launcher, *launcher.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += each.memory_full_info().pss
    return total / 1e6


def download(reader: Reader, path: str, pid: int) -> tuple[float, float]:
    """Its seconds, and the most megabytes seen meanwhile."""
    with ThreadPoolExecutor(1) as pool:
        taking, peak = pool.submit(reader.milliseconds, path), megabytes(pid)
        while wait([taking], timeout=0.2).not_done:
            peak = max(peak, megabytes(pid))
    return taking.result() / 1000, peak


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
    (path := folder / "table.csv").write_text("\n".join(table))
    began = time.perf_counter()
    said = manage(folder, "import_table", kind, path)
    assert said.startswith(f"{5000 * tenths:,} new"), said
    return time.perf_counter() - began


HOLDERS = """from permits.models import Holder
for each in Holder.objects.values_list('permit__plant__tower', 'railroad__code'): print(*each, sep=',')"""


def measure(scratch: Path, tenths: int) -> tuple[dict[tuple[str, str], tuple[float, float]], dict[str, float]]:
    made, folder = scratch / str(tenths), scratch / "running"
    if not made.exists():
        print(manage(made, "shell", "-v0", "-c", f"from benchmarks.generate import main; main({tenths})"))
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(made, folder)
    with serving([*MANAGE, "start", "--data", folder, "--port", "PORT"], "/healthz") as office:
        time.sleep(20)
        idle = megabytes(office.pid)
        pages, clerk = time_pages(office.address), Reader(office.address, "clerk")
        print(f"{tenths}/10: {idle:.0f} MB idle after starting, {megabytes(office.pid):.0f} MB after every page")
        if tenths == LARGE:
            for name, medians in compare(office.address, folder, scratch).items():
                print("{}: ours {:.1f} ms, Datasette {:.1f} ms, Django admin {:.1f} ms".format(name, *medians))
            print("Fifty at once:", crowd(office.address))
        jobs = {}
        for path in DOWNLOADS:
            jobs[path], peak = download(clerk, path, office.pid)
            print(f"{tenths}/10: {peak:.0f} MB at most during {path}, {megabytes(office.pid):.0f} MB after")
        jobs |= {f"import {kind}": import_seconds(folder, tenths, kind) for kind in ("monthly-reports", "crossings")}
    return pages, jobs


def main(scratch: Path) -> None:
    (small_pages, small_jobs), (pages, jobs) = measure(scratch, SMALL), measure(scratch, LARGE)
    print(f"\n{'Page':58}median    p95  ten times the data")
    for (account, path), (median, slow) in pages.items():
        ratio = median / small_pages[account, path][0]
        missed = " MISSED p95" * (slow >= target(path)) + " MISSED ratio" * (ratio > 2)
        print(f"{f'{path} {account}':56}{median:8.0f}{slow:7.0f}{ratio:7.1f}x{missed}")
    for name, seconds in jobs.items():
        print(f"{name:56}{small_jobs[name]:7.1f} s{seconds:7.1f} s{seconds / small_jobs[name]:7.1f}x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
