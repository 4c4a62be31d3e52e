"""Taking back the longest import, and restoring it: `python -m benchmarks.revisions [FOLDER]`.

It goes through the pages as a clerk would, in the large office of `benchmarks.speed`.
"""

import re
import statistics
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.crowd import TICKET
from benchmarks.memory import watching
from benchmarks.pages import REGISTER_PAGE, RUNS
from benchmarks.servers import MANAGE, Reader, manage
from benchmarks.speed import LARGE, import_seconds, started, upgraded_office
from mistakes.budget import ROWS_IN_A_REQUEST

TAKE_BACK = re.compile(r'href="(/docket/\d+/take-back/)"')
ROWS_OF_A_CROSSING = 3  # With its two parties.


def latest_entry(clerk: Reader) -> str:
    return str(TAKE_BACK.findall(clerk.get(f"{clerk.address}/docket/").text)[0])


def send(clerk: Reader, url: str, **answers: str) -> str:
    """Gives the address that the form leads to."""
    (ticket,) = TICKET.findall(clerk.get(url).text)
    return clerk.post(url, {"ticket": ticket, **answers}).url


def seconds_until(clerk: Reader, url: str, words: str) -> float:
    began = time.perf_counter()
    while "data-refresh" in (page := clerk.get(url).text):
        time.sleep(0.25)
    assert words in page, page
    return time.perf_counter() - began


def times_the_register(clerk: Reader, path: str) -> float:
    return statistics.median(clerk.milliseconds(path) / clerk.milliseconds(REGISTER_PAGE[1]) for _ in range(RUNS))


def take_back_the_latest(clerk: Reader, name: str, pid: int) -> None:
    path = latest_entry(clerk)
    print(f"{name}: its first page takes {times_the_register(clerk, path):.1f} times the register's")
    with watching(pid, 0.5) as readings:
        url = send(clerk, clerk.address + path)
        previewed = seconds_until(clerk, url, "What will change")
        send(clerk, url, reason="For practice")
        done = seconds_until(clerk, url, "Take this back")
    print(f"  Previewed in {previewed:.0f} s, done in {done:.0f} s, {max(readings):.0f} MB at most")


def longest_in_a_request(clerk: Reader, folder: Path) -> None:
    rows = [f"Practice Spur {at},R1/R2" for at in range(ROWS_IN_A_REQUEST // ROWS_OF_A_CROSSING)]
    (folder / "spurs.csv").write_text("\n".join(["Location,Railroads", *rows]))
    manage(folder, "import_table", "crossings", folder / "spurs.csv")
    for name in ("Taking back", "Restoring"):
        path = latest_entry(clerk)
        assert "What will change" in clerk.get(clerk.address + path).text
        print(f"{name} {len(rows)} crossings: the preview takes {times_the_register(clerk, path):.1f} registers")
        send(clerk, clerk.address + path, reason="For practice")


def main(scratch: Path) -> None:
    folder = upgraded_office(scratch, LARGE)
    manage(folder, "nightly_backup")  # Or it would be made in the middle.
    with started(MANAGE, folder) as office:
        clerk = Reader(office.address, "clerk")
        longest_in_a_request(clerk, folder)
        for kind in ("monthly-reports", "crossings"):
            print(f"Import of {kind}: {import_seconds(folder, kind):.1f} s")
            for name in ("Taking it back", "Restoring it"):
                take_back_the_latest(clerk, name, office.pid)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
