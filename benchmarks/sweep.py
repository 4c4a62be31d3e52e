"""Every link and sort on the benchmark's pages, timed roughly: `python -m benchmarks.sweep [FOLDER]`.

It finds pages that grow with the data, or are slow, and that `benchmarks.speed` does not ask for.
"""

import re
import sys
import tempfile
from collections.abc import Iterator
from html import unescape
from pathlib import Path

from benchmarks.pages import MOST_GROWTH, PAGES, REGISTER_PAGE, Page, time_pages
from benchmarks.servers import MANAGE, Reader
from benchmarks.speed import LARGE, SMALL, started, upgraded_office

RUNS = 8
MOST_TIMES_THE_REGISTER = 3
LINK = re.compile(r'href="([^"#]+)')
NOT_A_PAGE = re.compile(r"\.\w+(\?|$)|/(static|export|documents|sign-out)/|/inbox/\d")


def links_on(reader: Reader, path: str) -> Iterator[str]:
    for link in map(unescape, LINK.findall(reader.get(reader.address + path).text)):
        if link.startswith("?sort=") and "?" not in path:
            yield from (path + link, path + link.replace("sort=", "sort=-"))
        elif link.startswith("/") and not NOT_A_PAGE.search(link):
            yield link


def linked_pages(small: str, large: str) -> list[Page]:
    """One of each kind, if both offices have it. The public's pages are read as a clerk, who is shown more links."""
    starts = [(account or "clerk", path) for account, path in PAGES if "as_of" not in path and "/api/" not in path]
    readers = {account: [Reader(small, account), Reader(large, account)] for account in dict(starts)}
    by_kind: dict[Page, Page] = {}
    for account, path in starts:
        for link in links_on(readers[account][0], path):
            by_kind.setdefault((account, re.sub(r"=[^&]*\d[^&]*|R?\d+", "", link)), (account, link))
    return [
        (account, path)
        for account, path in by_kind.values()
        if all(each.get(each.address + path, allow_redirects=False).status_code == 200 for each in readers[account])
    ]


def main(scratch: Path) -> None:
    with (
        started(MANAGE, upgraded_office(scratch, SMALL)) as small,
        started(MANAGE, upgraded_office(scratch, LARGE)) as large,
    ):
        pages = linked_pages(small.address, large.address)
        timings = time_pages(small.address, large.address, [REGISTER_PAGE, *pages], runs=RUNS)
    register = timings.pop(REGISTER_PAGE).median
    print(f"Of {len(pages)} pages, these miss a target. The register page took {register:.0f} ms.")
    for (account, path), timing in timings.items():
        times = timing.median / register
        if timing.growth > MOST_GROWTH or times > MOST_TIMES_THE_REGISTER:
            print(f"{f'{path} {account}':60}{timing.median:6.0f} ms{times:6.1f} registers, grows {timing.growth:.2f}x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary).resolve())
