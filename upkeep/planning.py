"""The plants in service, with what tells an inspector where to go next."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from django.db.models import (
    Max,
    QuerySet,
)

from crossings.models import Plant
from office.prepared import prepared
from office.related import by_id
from oversight.models import MonthlyReport
from oversight.reported_months import plant_ids_reported_on
from permits.models import Permit, Visit
from upkeep.briefing import first_recent_day
from upkeep.models import Defect, Severity, SignalFailure

LONG_UNVISITED_DAYS = 365

UNSAFE = ("Unsafe defect", "stop")
TROUBLED = ("Defects or failures", "caution")
UNVISITED = ("No visit on record within a year", "waiting")
VISITED = ("Visited within a year", "clear")
NEEDS = (UNSAFE, TROUBLED, UNVISITED, VISITED)


@dataclass(frozen=True)
class Candidate:
    """A plant that could be visited."""

    plant: Plant
    need: tuple[str, str]  # The strongest reason to go, with its tone.
    last_visit: date | None
    open_defects: int
    failures: int | None  # None with no report.


class Reasons:
    """The reasons to visit each plant, by its id. Asked plant by plant, a large office's would take seconds."""

    def __init__(self, on: date) -> None:
        self.on = on
        self.since = first_recent_day(on)
        defects = _open_defects(on)
        self.open_defects = Counter(pk for *plants, _ in defects for pk in plants if pk)
        self.unsafe = Counter(
            pk for *plants, severity in defects for pk in plants if pk and severity == Severity.UNSAFE
        )
        self.failures = _failures(on) | Counter(_signal_failures(self.since, on))  # One may be counted in both.
        self.last_visits = _last_visits(on)

    def ranked(self, plant_ids: list[int]) -> list[int]:
        """The most in need of a visit first. Those in like need keep their order."""
        troubled = self.open_defects.keys() | self.failures.keys()
        by_last_visit = self.by_last_visit(plant_ids)
        worst_first = sorted(
            (pk for pk in by_last_visit if pk in troubled),
            key=lambda pk: (-self.unsafe[pk], -self.open_defects[pk], -self.failures[pk]),
        )
        return worst_first + [pk for pk in by_last_visit if pk not in troubled]

    def by_last_visit(self, plant_ids: list[int]) -> list[int]:
        """A plant with no visit on record has gone longest without one."""
        visits = self.last_visits
        visited = sorted((pk for pk in plant_ids if pk in visits), key=visits.__getitem__)
        return [pk for pk in plant_ids if pk not in visits] + visited

    def known_failures(self, plant_ids: list[int]) -> dict[int, int]:
        """Without the plants on which nothing was reported."""
        known = {*plant_ids_reported_on(plant_ids, self.since, self.on), *self.failures}
        return {pk: self.failures[pk] for pk in plant_ids if pk in known}

    def need_of(self, pk: int) -> tuple[str, str]:
        if pk in self.unsafe:
            return UNSAFE
        if pk in self.open_defects or pk in self.failures:
            return TROUBLED
        if pk not in self.last_visits or (self.on - self.last_visits[pk]).days > LONG_UNVISITED_DAYS:
            return UNVISITED
        return VISITED

    def candidates(self, plant_ids: list[int]) -> list[Candidate]:
        plants = by_id(Plant, plant_ids)
        failures = self.known_failures(plant_ids)
        return [
            Candidate(plants[pk], self.need_of(pk), self.last_visits.get(pk), self.open_defects[pk], failures.get(pk))
            for pk in plant_ids
            if pk in plants
        ]


def plants_in_service(on: date) -> QuerySet[Plant]:
    return Plant.objects.filter(pk__in=Permit.objects.in_force(on).values("plant")).order_by("tower", "pk")


@prepared
def _open_defects(on: date) -> QuerySet:
    return Defect.objects.open_on(on).order_by().values_list("plant", "plant__merged_into", "severity")


@prepared
def _last_visits_through(on: date, *, through: str) -> QuerySet:
    return Visit.objects.filter(visited_on__lte=on).order_by().values_list(through).annotate(Max("visited_on"))


def _last_visits(on: date) -> dict[int, date]:
    last: dict[int, date] = {}
    for through in ("permit__plant", "case__plant"):
        for plant, day in _last_visits_through(on, through=through):
            if plant:
                last[plant] = max(day, last.get(plant, day))
    return last


@prepared
def _highest_failures(first_month: date, before: date) -> QuerySet:
    """Railroads that share a plant report the same failures, so each month counts its highest."""
    reports = MonthlyReport.objects.current().filter(month__gte=first_month, month__lt=before, failures__gt=0)
    return reports.order_by().values_list("plant", "month").annotate(Max("failures"))


def _failures(on: date) -> Counter[int]:
    totals: Counter[int] = Counter()
    for plant, _, highest in _highest_failures(first_recent_day(on), on.replace(day=1)):
        totals[plant] += highest
    return totals


@prepared
def _signal_failures(first_day: date, on: date) -> QuerySet:
    return SignalFailure.objects.filter(occurred_on__range=(first_day, on)).values_list("plant", flat=True)
