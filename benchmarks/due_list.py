"""The due list, and the other pages of an office of today: `python -m benchmarks.due_list [FOLDER]`.

The two offices are generated in FOLDER, so a second run can use them again.
"""

import shutil
import sys
import tempfile
from contextlib import AbstractContextManager
from pathlib import Path

from benchmarks.pages import TODAYS_PAGES, print_timings, time_pages
from benchmarks.servers import MANAGE, Server, manage, serving
from benchmarks.speed import IMPORTED_ROWS, time_import

WRITE_A_TABLE = f"from benchmarks.generate_today import print_new_tests; print_new_tests({IMPORTED_ROWS})"


def started(scratch: Path, tenths: int) -> AbstractContextManager[Server]:
    folder = scratch / f"today-{tenths}"
    if not folder.exists():
        print(manage(folder, "shell", "-v0", "-c", f"from benchmarks.generate_today import main; main({tenths})"))
    return serving([*MANAGE, "start", "--data", folder, "--port", "PORT"], "/health/worker/")


def import_seconds(office: Path) -> float:
    """Of the whole command, in a copy of the office."""
    with tempfile.TemporaryDirectory(dir=office.parent) as temporary:
        folder = shutil.copytree(office, Path(temporary) / "office")
        return time_import(folder, "test-records", manage(folder, "shell", "-v0", "-c", WRITE_A_TABLE))


def main(scratch: Path) -> None:
    with started(scratch, 1) as small, started(scratch, 10) as large:
        print_timings(time_pages(small.address, large.address, TODAYS_PAGES))
    print(f"Import of {IMPORTED_ROWS:,} test records: {import_seconds(scratch / 'today-10'):.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
