"""The due list in a large office of today: `python -m benchmarks.due_list [FOLDER]`.

The office is generated in FOLDER, so a second run can use it again.
"""

import statistics
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from benchmarks.servers import MANAGE, Reader, manage, p95, serving

RUNS = 40
TARGET_MS = 250
A_YEAR_AGO = date.today() - timedelta(365)
DUE_LISTS = ("/tests/", "/tests/?state=overdue", "/tests/?state=due", "/tests/?page=15", f"/tests/?as_of={A_YEAR_AGO}")
OTHER_PAGES = ("/desk/", "/tests/records/", "/tests/apparatus/", "/plants/20/tests/")
READERS = {"officer-r7": "a usual railroad", "officer-r0": "the largest railroad", "clerk": "the office"}


def main(folder: Path) -> None:
    if not folder.exists():
        print(manage(folder, "shell", "-v0", "-c", "from benchmarks.generate_today import main; main(10)"))
    with serving([*MANAGE, "start", "--data", folder, "--port", "PORT"], "/healthz") as office:
        print(f"{'Page':58}median    p95")
        for account, whose in READERS.items():
            reader = Reader(office.address, account)
            for path in (*DUE_LISTS, *OTHER_PAGES):
                times = [reader.milliseconds(path) for _ in range(RUNS + 2)][2:]
                is_missed = path in DUE_LISTS and p95(times) >= TARGET_MS
                verdict = " MISSED" if is_missed else ""
                print(f"{f'{path} for {whose}':56}{statistics.median(times):8.0f}{p95(times):7.0f}{verdict}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve() / "today")
