"""Every list, record page and desk, with the account that reads it."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.servers import Reader, p95

WARM_UP = 2
RUNS = 40
MOST_GROWTH = 1.5
MOST_TIMES_THE_REGISTER = 3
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
    *(("administrator", path) for path in ("/desk/", "/people/", "/people/invite/")),
    *(("clerk", path) for path in ("/crossings/add/", "/orders/1/lines/add/", "/crossings/3/join/")),
    *(("", path) for path in ("/crossings/?page=200", "/crossings/?sort=standing", "/plants/?sort=location")),
    ("", "/compliance/crossings/?sort=crossing"),
]
REGISTER_PAGE = ("", "/crossings/?railroad=R7")

# In an office of today. Railroad R7 is a usual one, and R0 maintains a quarter of all the apparatus.
DUE_LISTS = ("/tests/", "/tests/?state=overdue", "/tests/?state=due", "/tests/?page=3", "/tests/?as_of=2025-06-01")
TODAYS_PAGES = [
    *((account, path) for account in ("officer-r7", "officer-r0", "clerk") for path in (*DUE_LISTS, "/desk/")),
    *(("clerk", path) for path in ("/tests/records/", "/tests/apparatus/", "/plants/20/tests/", "/plants/20/")),
    *(("clerk", path) for path in ("/tests/records/?result=failed", "/tests/apparatus/?sort=name")),
    *(("clerk", path) for path in ("/tests/?sort=last_passed_on", "/tests/?sort=railroad", "/tests/?q=Town+123")),
    *(("officer-r7", path) for path in ("/tests/records/", "/tests/apparatus/")),
    ("inspector", "/desk/"),
]
Page = tuple[str, str]


@dataclass(frozen=True)
class Timing:
    """Of one page, in milliseconds. The two offices were asked in pairs, one straight after the other."""

    small: Sequence[float]
    large: Sequence[float]

    @property
    def median(self) -> float:
        return statistics.median(self.large)

    @property
    def growth(self) -> float:
        """Taken pair by pair, because the host's speed changes from one minute to the next."""
        return statistics.median(large / small for small, large in zip(self.small, self.large, strict=True))


def target(path: str) -> int:
    """In milliseconds. The compliance summaries, the report grid and the due list have longer."""
    slow = (*SUMMARIES.split(), "/compliance/referrals/", "/reports/", "/tests/")
    return 250 if path.split("?")[0] in slow else 100


def time_pages(small: str, large: str, pages: Sequence[Page] = PAGES, *, runs: int = RUNS) -> dict[Page, Timing]:
    """At the two offices' addresses. One request is made at a time, and the pages take turns."""
    readers = {account: [Reader(small, account), Reader(large, account)] for account in dict(pages)}
    times: dict[Page, list[list[float]]] = {page: [] for page in pages}
    for run in range(WARM_UP + runs):
        way = -1 if run % 2 else 1  # Each office is asked first as often as the other.
        for account, path in pages:
            times[account, path].append([reader.milliseconds(path) for reader in readers[account][::way]][::way])
    return {page: Timing(*zip(*pairs[WARM_UP:], strict=True)) for page, pairs in times.items()}


def print_timings(timings: dict[Page, Timing]) -> None:
    print(f"\n{'Page':58}median    p95  ten times the data  (by medians)")
    for (account, path), timing in timings.items():
        slow = p95(timing.large)
        missed = ["p95"] if slow >= target(path) else []
        if timing.growth > MOST_GROWTH:
            missed.append("growth")
        verdict = f" MISSED {' and '.join(missed)}" if missed else ""
        growth = f"{timing.growth:7.2f}x  ({timing.median / statistics.median(timing.small):.2f}x)"
        print(f"{f'{path} {account}':56}{timing.median:8.0f}{slow:7.0f}{growth}{verdict}")
