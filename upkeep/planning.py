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
from oversight.duties import plant_ids_reported_on
from oversight.models import MonthlyReport
from permits.models import Permit, Visit
from upkeep.briefing import first_recent_day, recent_months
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
    defects = list(Defect.objects.open_on(on).values_list("plant", "plant__merged_into", "severity"))
    open_defects = Counter(pk for *plants, _ in defects for pk in plants if pk)
    unsafe = Counter(pk for *plants, severity in defects for pk in plants if pk and severity == Severity.UNSAFE)
    reports = MonthlyReport.objects.filter(recent_months(on))
    failures = _failures(reports.current()) | _signal_failures(on)  # The higher, since one may be counted in both.
    none_if_reported = Case(When(pk__in=plant_ids_reported_on(first_recent_day(on), on), then=0))
    return Plant.objects.filter(pk__in=Permit.objects.in_force(on).values("plant")).annotate(
        last_visit=_looked_up(_last_visits(on), DateField()),
        open_defects=Coalesce(_looked_up(open_defects, IntegerField()), 0),
        unsafe_defects=Coalesce(_looked_up(unsafe, IntegerField()), 0),
        failures=Coalesce(_looked_up(failures, IntegerField()), none_if_reported),
    )


def _last_visits(on: date) -> dict[int, date]:
    visits = Visit.objects.filter(visited_on__lte=on).order_by()
    last: dict[int, date] = {}
    for through in ("permit__plant", "case__plant"):
        for plant, day in visits.values_list(through).annotate(Max("visited_on")):
            if plant:
                last[plant] = max(day, last.get(plant, day))
    return last


def _failures(reports: QuerySet[MonthlyReport]) -> Counter[int]:
    """Railroads that share a plant report the same failures, so each month counts its highest."""
    totals: Counter[int] = Counter()
    months = reports.filter(failures__gt=0).order_by().values_list("plant", "month")
    for plant, _, highest in months.annotate(Max("failures")):
        totals[plant] += highest
    return totals


def _signal_failures(on: date) -> Counter[int]:
    recent = SignalFailure.objects.filter(occurred_on__range=(first_recent_day(on), on))
    return Counter(recent.values_list("plant", flat=True))


def _looked_up(by_plant: Mapping[int, object], kind: Field) -> Cast:
    """The plant's value in the mapping, or null."""
    mapping = Cast(Value(json.dumps(by_plant, default=str)), JSONField())
    value = Func(mapping, Cast("pk", TextField()), function="jsonb_extract_path_text", output_field=TextField())
    return Cast(value, kind)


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
