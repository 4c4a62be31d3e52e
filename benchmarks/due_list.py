"""The due list, and the other pages of an office of today: `python -m benchmarks.due_list [FOLDER]`.

The two offices are generated in FOLDER, so a second run can use them again.
"""

import sys
import tempfile
from contextlib import AbstractContextManager
from pathlib import Path

from benchmarks.pages import TODAYS_PAGES, print_timings, time_pages
from benchmarks.servers import MANAGE, Server, manage, serving


def started(scratch: Path, tenths: int) -> AbstractContextManager[Server]:
    folder = scratch / f"today-{tenths}"
    if not folder.exists():
        print(manage(folder, "shell", "-v0", "-c", f"from benchmarks.generate_today import main; main({tenths})"))
    return serving([*MANAGE, "start", "--data", folder, "--port", "PORT"], "/health/worker/")


def main(scratch: Path) -> None:
    with started(scratch, 1) as small, started(scratch, 10) as large:
        print_timings(time_pages(small.address, large.address, TODAYS_PAGES))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
