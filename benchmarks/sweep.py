"""Every link, sort and search on the benchmark's pages, timed: `python -m benchmarks.sweep [FOLDER]`.

It finds pages that grow with the data, or are slow, and that `benchmarks.speed` does not ask for. Each is timed
roughly, and any that comes near a target is timed again as that benchmark would.
"""

import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from html import unescape
from pathlib import Path

from benchmarks import due_list
from benchmarks.pages import (
    MOST_GROWTH,
    MOST_TIMES_THE_REGISTER,
    PAGES,
    REGISTER_PAGE,
    TODAYS_PAGES,
    Page,
    Timing,
    time_pages,
)
from benchmarks.servers import MANAGE, Reader, Server
from benchmarks.speed import LARGE, SMALL, started, upgraded_office

ROUGH_RUNS = 6
SEARCHES = ("Town+123", "Atlantis", "1")  # They find a few towns, nothing, and half of all the towns.
NEAR = 0.9  # Of a target.
LINK = re.compile(r'href="([^"#]+)')
NOT_A_PAGE = re.compile(r"\.\w+(\?|$)|/(static|export|documents|sign-out)/|/inbox/\d")


def links_on(reader: Reader, path: str, past_day: str) -> Iterator[str]:
    page = reader.get(reader.address + path).text
    is_plain = "?" not in path
    days = ["", f"&as_of={past_day}"] if 'id="id_as_of"' in page else [""]
    if is_plain and 'id="id_q"' in page:
        yield from (f"{path}?q={words}" for words in SEARCHES)
    for link in map(unescape, LINK.findall(page)):
        if link.startswith("?sort=") and is_plain:
            yield from (path + sort + day for sort in (link, link.replace("sort=", "sort=-")) for day in days)
        elif link.startswith("/") and not NOT_A_PAGE.search(link):
            yield link


def linked_pages(small: str, large: str, pages: Sequence[Page], past_day: str) -> list[Page]:
    """One of each kind, if both offices have it. The public's pages are read as a clerk, who is shown more links."""
    starts = [(account or "clerk", path) for account, path in pages if "as_of" not in path and "/api/" not in path]
    readers = {account: [Reader(small, account), Reader(large, account)] for account in dict(starts)}
    by_kind: dict[Page, Page] = {}
    for account, path in starts:
        for link in (*links_on(readers[account][0], path, past_day), *(f"/search/?q={each}" for each in SEARCHES)):
            kind = link if "?q=" in link else re.sub(r"=[^&]*\d[^&]*|R?\d+", "", link)
            by_kind.setdefault((account, kind), (account, link))
    return [
        (account, path)
        for account, path in by_kind.values()
        if all(each.get(each.address + path, allow_redirects=False).status_code == 200 for each in readers[account])
    ]


def misses(timings: dict[Page, Timing], share: float = 1) -> dict[Page, Timing]:
    slowest = share * MOST_TIMES_THE_REGISTER * timings[REGISTER_PAGE].median
    return {page: its for page, its in timings.items() if its.growth > share * MOST_GROWTH or its.median > slowest}


def sweep(small: Server, large: Server, starts: Sequence[Page], past_day: str) -> None:
    pages = linked_pages(small.address, large.address, starts, past_day)
    roughly = time_pages(small.address, large.address, [REGISTER_PAGE, *pages], runs=ROUGH_RUNS)
    near = [page for page in misses(roughly, NEAR) if page != REGISTER_PAGE]
    timings = time_pages(small.address, large.address, [REGISTER_PAGE, *near])
    register = timings[REGISTER_PAGE].median
    print(f"Of {len(pages)} pages, {len(near)} were timed again. The register page took {register:.0f} ms. These miss:")
    for (account, path), timing in misses(timings).items():
        times = timing.median / register
        print(f"{f'{path} {account}':60}{timing.median:6.0f} ms{times:6.1f} registers, grows {timing.growth:.2f}x")


def main(scratch: Path) -> None:
    with (
        started(MANAGE, upgraded_office(scratch, SMALL)) as small,
        started(MANAGE, upgraded_office(scratch, LARGE)) as large,
    ):
        sweep(small, large, PAGES, "1903-06-01")
    with due_list.started(scratch, SMALL) as small, due_list.started(scratch, LARGE) as large:
        sweep(small, large, TODAYS_PAGES, "2025-06-01")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
