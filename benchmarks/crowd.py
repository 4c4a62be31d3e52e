"""Fifty people reading and filing at once, with no pause between requests."""

import re
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from random import Random

from benchmarks.servers import Reader, p95

PEOPLE = 50
READS = ["/desk/", "/crossings/?standing=ordered", "/plants/", "/crossings/3/", "/cases/", "/reports/", "/inbox/"]
# The office questions a second accident at one crossing on one day. The officer ticks "this is right".
DOUBTS = re.compile(r'name="despite" value="([^"]+)"')
TICKET = re.compile(r'name="ticket" value="([^"]+)"')


class Officer:
    """Reads three pages, then reports an accident on its form, over and over."""

    def __init__(self, address: str, number: int) -> None:
        self.number = number
        self.reader = Reader(address, f"officer-r{number}")
        self.random = Random(number)
        listed = self.reader.get(f"{address}/api/v1/crossings/?railroad=R{number}").json()["results"]
        self.crossings = [each["id"] for each in listed]
        self.reader.close()
        self.moment = datetime(1909, 2, 1)
        self.times: list[float] = []
        self.errors: list[str] = []
        self.acknowledged: list[str] = []

    def work(self, until: float) -> None:
        while time.monotonic() < until:
            for path in self.random.sample(READS, 3):
                self._ask(path)
            self._report_an_accident()
        self.reader.close()  # Or the server may close the idle connection just as the next turn begins.

    def _report_an_accident(self) -> None:
        self.moment += timedelta(minutes=1)
        form = f"/crossings/{self.random.choice(self.crossings)}/accident/"
        ticket = TICKET.search(self._ask(form))
        answers = {
            "ticket": ticket[1] if ticket else "",
            "occurred_on": str(self.moment.date()),
            "occurred_at": f"{self.moment:%H:%M}",
            "account": f"Crowd {self.number} {self.moment}",
        }
        self._ask(form, answers)

    def _ask(self, path: str, answers: dict[str, str] | None = None) -> str:
        method = "POST" if answers else "GET"
        began = time.perf_counter()
        response = self.reader.request(method, self.reader.address + path, data=answers, allow_redirects=False)
        self.times.append((time.perf_counter() - began) * 1000)
        if answers and "despite" not in answers and (doubts := DOUBTS.search(response.text)):
            return self._ask(path, {**answers, "despite": doubts[1]})
        if response.status_code != (302 if answers else 200):
            self.errors.append(f"{response.status_code} {path}")
        elif answers:
            self.acknowledged.append(answers["account"])
        return response.text


class Crowd:
    def __init__(self, address: str) -> None:
        self.address = address
        self.officers = [Officer(address, number) for number in range(PEOPLE)]
        self.seconds = 0.0

    def work(self, seconds: float) -> None:
        began = time.monotonic()
        with ThreadPoolExecutor(PEOPLE) as pool:
            list(pool.map(lambda officer: officer.work(began + seconds), self.officers))
        self.seconds += time.monotonic() - began

    def summary(self) -> str:
        """Of all its work so far. Each report that was acknowledged must be stored exactly once."""
        times = [each for officer in self.officers for each in officer.times]
        errors = [each for officer in self.officers for each in officer.errors]
        acknowledged = [each for officer in self.officers for each in officer.acknowledged]
        stored = Reader(self.address, "clerk").get(f"{self.address}/export/accident-reports.csv").text
        wrong = sum(stored.count(f",{account},") != 1 for account in acknowledged)
        return (
            f"{len(times) / self.seconds:.1f} requests a second, "
            f"median {statistics.median(times):.0f} ms, p95 {p95(times):.0f} ms; "
            f"{len(errors)} errors {errors[:3] or ''}; "
            f"{len(acknowledged)} reports acknowledged, {wrong} lost or doubled"
        )
