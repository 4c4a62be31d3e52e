"""The plants in service, with what tells an inspector where to go next."""

import json
from collections import Counter
from collections.abc import Mapping
from datetime import date

from django.db.models import (
    Case,
    DateField,
    Field,
    Func,
    IntegerField,
    JSONField,
    Max,
    QuerySet,
    TextField,
    Value,
    When,
)
from django.db.models.functions import Cast, Coalesce

from crossings.models import Plant
from office.prepared import prepared
from office.sql import any_of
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


def plants_to_visit(on: date) -> QuerySet:
    """Adds `last_visit`, `open_defects`, `unsafe_defects` and `failures`, which is null with no report.

    Each is gathered for all plants at once. Asked plant by plant, they take seconds in a large office.
    """
    defects = _open_defects(on)
    open_defects = Counter(pk for *plants, _ in defects for pk in plants if pk)
    unsafe = Counter(pk for *plants, severity in defects for pk in plants if pk and severity == Severity.UNSAFE)
    failures = _failures(on) | Counter(_signal_failures(first_recent_day(on), on))  # One may be counted in both.
    none_if_reported = Case(When(pk__in=plant_ids_reported_on(first_recent_day(on), on), then=0))
    return Plant.objects.filter(pk__in=Permit.objects.in_force(on).values("plant")).annotate(
        last_visit=_looked_up(_last_visits(on), DateField()),
        open_defects=Coalesce(_looked_up(open_defects, IntegerField()), 0),
        unsafe_defects=Coalesce(_looked_up(unsafe, IntegerField()), 0),
        failures=Coalesce(_looked_up(failures, IntegerField()), none_if_reported),
    )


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


def _looked_up(by_plant: Mapping[int, object], kind: Field) -> Case:
    """The plant's value in the mapping, or null. Most plants are in none, and the list of ids says so sooner."""
    mapping = Cast(Value(json.dumps(by_plant, default=str)), JSONField())
    value = Func(mapping, Cast("pk", TextField()), template="(%(expressions)s)", arg_joiner=" ->> ", output_field=kind)
    return Case(When(pk__in=any_of(by_plant), then=Cast(value, kind)))


def need_of(plant: Plant, on: date) -> tuple[str, str]:
    """The strongest reason to visit a plant from `plants_to_visit`, with its tone."""
    found = vars(plant)
    if found["unsafe_defects"]:
        return UNSAFE
    if found["open_defects"] or found["failures"]:
        return TROUBLED
    if found["last_visit"] is None or (on - found["last_visit"]).days > LONG_UNVISITED_DAYS:
        return UNVISITED
    return VISITED
