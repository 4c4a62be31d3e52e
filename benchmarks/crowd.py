"""Fifty people reading and filing at once, with no pause between requests."""

import itertools
import re
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from random import Random

from benchmarks.servers import Reader, p95

PEOPLE = 50
SECONDS = 60
READS = ["/desk/", "/crossings/?standing=ordered", "/plants/", "/crossings/3/", "/cases/", "/reports/", "/inbox/"]
# The office questions a second accident at one crossing on one day. The officer ticks "this is right".
DOUBTS = re.compile(r'name="despite" value="([^"]+)"')


def _work(number: int, person: Reader, until: float) -> tuple[list[float], list[str], list[str]]:
    """An officer reads three pages, then reports an accident on its form. Gives the times, errors and reports."""
    random = Random(number)
    address = person.address
    crossings = [each["id"] for each in person.get(f"{address}/api/v1/crossings/?railroad=R{number}").json()["results"]]
    times: list[float] = []
    errors: list[str] = []
    acknowledged: list[str] = []

    def ask(path: str, answers: dict[str, str] | None = None) -> str:
        began = time.perf_counter()
        response = person.request("POST" if answers else "GET", address + path, data=answers, allow_redirects=False)
        times.append((time.perf_counter() - began) * 1000)
        if answers and "despite" not in answers and (doubts := DOUBTS.search(response.text)):
            return ask(path, {**answers, "despite": doubts[1]})
        if response.status_code != (302 if answers else 200):
            errors.append(f"{response.status_code} {path}")
        elif answers:
            acknowledged.append(answers["account"])
        return response.text

    for turn in itertools.takewhile(lambda _: time.monotonic() < until, itertools.count()):
        for path in random.sample(READS, 3):
            ask(path)
        form = f"/crossings/{random.choice(crossings)}/accident/"
        moment = datetime(1909, 2, 1) + timedelta(minutes=turn)
        ticket = re.search(r'name="ticket" value="([^"]+)"', ask(form))
        facts = {
            "occurred_on": str(moment.date()),
            "occurred_at": f"{moment:%H:%M}",
            "account": f"Crowd {number} {turn} {until}",
        }
        ask(form, {"ticket": ticket[1] if ticket else "", **facts})
    return times, errors, acknowledged


def crowd(address: str, seconds: float = SECONDS) -> str:
    people = [Reader(address, f"officer-r{number}") for number in range(PEOPLE)]
    began = time.monotonic()
    until = began + seconds
    with ThreadPoolExecutor(PEOPLE) as pool:
        results = list(pool.map(_work, range(PEOPLE), people, [until] * PEOPLE))
    taken = time.monotonic() - began
    times = [each for result in results for each in result[0]]
    errors, acknowledged = ([each for result in results for each in result[at]] for at in (1, 2))
    stored = Reader(address, "clerk").get(f"{address}/export/accident-reports.csv").text
    wrong = sum(stored.count(f",{account},") != 1 for account in acknowledged)
    return (
        f"{len(times) / taken:.1f} requests a second, "
        f"median {statistics.median(times):.0f} ms, p95 {p95(times):.0f} ms; "
        f"{len(errors)} errors {errors[:3] or ''}; {len(acknowledged)} reports acknowledged, {wrong} lost or doubled"
    )
