"""Every list, record page and desk, with the account that reads it."""

import statistics

from benchmarks.servers import Reader, p95

RUNS = 20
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
    ("inspector", "/desk/"),
    *(("administrator", path) for path in ("/desk/", "/people/")),
]


def target(path: str) -> int:
    """In milliseconds. The compliance summaries and the report grid have longer."""
    return 250 if path.split("?")[0] in (*SUMMARIES.split(), "/compliance/referrals/", "/reports/") else 100


def time_pages(address: str) -> dict[tuple[str, str], tuple[float, float]]:
    """Each page's median and 95th percentile, one request at a time."""
    readers, found = {account: Reader(address, account) for account in dict(PAGES)}, {}
    for account, path in PAGES:
        times = [readers[account].milliseconds(path) for _ in range(RUNS + 2)][2:]
        found[account, path] = statistics.median(times), p95(times)
    return found
