"""The due list, and the other pages of an office of today: `python -m benchmarks.due_list [FOLDER]`.

The two offices are generated in FOLDER, so a second run can use them again.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.pages import TODAYS_PAGES, Timings, print_timings, time_pages
from benchmarks.servers import MANAGE, manage, serving


def measure(scratch: Path, tenths: int) -> Timings:
    folder = scratch / f"today-{tenths}"
    if not folder.exists():
        print(manage(folder, "shell", "-v0", "-c", f"from benchmarks.generate_today import main; main({tenths})"))
    with serving([*MANAGE, "start", "--data", folder, "--port", "PORT"], "/health/worker/") as office:
        return time_pages(office.address, TODAYS_PAGES)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        place = Path(sys.argv[1] if sys.argv[1:] else temporary).resolve()
        print_timings(measure(place, 1), measure(place, 10))
