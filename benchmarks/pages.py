"""Every list, record page and desk, with the account that reads it."""

import statistics
from collections.abc import Sequence

from benchmarks.servers import Reader, p95

WARM_UP = 2
RUNS = 30
MOST_GROWTH = 1.5
AS_OF = "as_of=1903-06-01"
DATED = """/ /crossings/ /crossings/?standing=ordered /crossings/?railroad=R7 /crossings/?q=Town+12
    /crossings/?sort=tower /crossings/?page=15 /plants/ /plants/?sort=-levers /permits/ /orders/ /railroads/ /hearings/
    /accidents/ /crossings/3/ /plants/20/ /permits/20/ /orders/1/ /railroads/R7/ /api/v1/crossings/ /api/v1/plants/"""
SUMMARIES = "/compliance/ /compliance/railroads/ /compliance/crossings/"
PAGES = [
    *(("", path + tail) for path in f"{DATED} {SUMMARIES}".split() for tail in ("", "&?"["?" not in path] + AS_OF)),
    *(("", path) for path in ("/search/?q=Town+12", "/instructions/", "/check/20/")),
    *(("clerk", path) for path in ("/desk/", "/inbox/", "/cases/", "/cases/3/", "/visits/", "/visits/1/", "/docket/")),
    *(("clerk", path) for path in ("/accidents/", "/accidents/1/", "/reports/1/", "/crossings/3/", "/plants/20/")),
    *(("clerk", path) for path in ("/orders/traffic/", "/compliance/conformity/", "/compliance/referrals/")),
    *(("clerk", path) for path in ("/reports/", "/reports/?state=missing", "/reports/?as_of=1906-06-01")),
    *(("officer-r7", path) for path in ("/desk/", "/cases/", "/visits/", "/reports/")),
    *(
        ("clerk", path)
        for path in ("/messages/", "/requests/", "/cases/workload/", "/letters/", "/defects/", "/defects/1/")
    ),
    *(("inspector", path) for path in ("/desk/", "/rounds/plan/", "/rounds/1/", "/plants/20/")),
    *(("administrator", path) for path in ("/desk/", "/people/")),
]
REGISTER_PAGE = ("", "/crossings/?railroad=R7")

# In an office of today. Railroad R7 is a usual one, and R0 maintains a quarter of all the apparatus.
DUE_LISTS = ("/tests/", "/tests/?state=overdue", "/tests/?state=due", "/tests/?page=3", "/tests/?as_of=2025-06-01")
TODAYS_PAGES = [
    *((account, path) for account in ("officer-r7", "officer-r0", "clerk") for path in (*DUE_LISTS, "/desk/")),
    *(("clerk", path) for path in ("/tests/records/", "/tests/apparatus/", "/plants/20/tests/", "/plants/20/")),
]
Timings = dict[tuple[str, str], tuple[float, float]]


def target(path: str) -> int:
    """In milliseconds. The compliance summaries, the report grid and the due list have longer."""
    slow = (*SUMMARIES.split(), "/compliance/referrals/", "/reports/", "/tests/")
    return 250 if path.split("?")[0] in slow else 100


def time_pages(addresses: Sequence[str], pages: Sequence[tuple[str, str]] = PAGES) -> list[Timings]:
    """For each office, each page's median and 95th percentile.

    One request is made at a time. The pages and the offices take turns, so that a busy moment slows them alike.
    """
    readers = {account: [Reader(address, account) for address in addresses] for account in dict(pages)}
    times: dict[tuple[str, str], list[list[float]]] = {page: [] for page in pages}
    for _ in range(WARM_UP + RUNS):
        for account, path in pages:
            times[account, path].append([reader.milliseconds(path) for reader in readers[account]])
    found: list[Timings] = [{} for _ in addresses]
    for page, rounds in times.items():
        for timings, its in zip(found, zip(*rounds[WARM_UP:], strict=True), strict=True):
            timings[page] = statistics.median(its), p95(its)
    return found


def print_timings(small: Timings, large: Timings) -> None:
    print(f"\n{'Page':58}median    p95  ten times the data")
    for (account, path), (median, slow) in large.items():
        ratio = median / small[account, path][0]
        missed = ["p95"] if slow >= target(path) else []
        if ratio > MOST_GROWTH:
            missed.append("growth")
        verdict = f" MISSED {' and '.join(missed)}" if missed else ""
        print(f"{f'{path} {account}':56}{median:8.0f}{slow:7.0f}{ratio:7.1f}x{verdict}")
