"""The plants in service, with what tells an inspector where to go next."""

from datetime import date

from django.db.models import F, Func, IntegerField, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Greatest

from crossings.models import Plant
from oversight.models import MonthlyReport
from permits.models import Permit, Visit
from upkeep.briefing import recent_months
from upkeep.models import Defect, Severity

LONG_UNVISITED_DAYS = 365

UNSAFE = ("Unsafe defect", "stop")
TROUBLED = ("Defects or failures", "caution")
UNVISITED = ("No visit on record within a year", "waiting")
VISITED = ("Visited within a year", "clear")
NEEDS = (UNSAFE, TROUBLED, UNVISITED, VISITED)


def _over(rows: QuerySet, function: str, field: str = "pk") -> Subquery:
    return Subquery(rows.order_by().values(figure=Func(F(field), function=function)))


def plants_to_visit(on: date) -> QuerySet:
    """Adds `last_visit`, `open_defects`, `unsafe_defects` and `failures`.

    Railroads that share a plant report the same failures, so each month counts its highest. With no report it is null.
    """
    visits = Visit.objects.filter(visited_on__lte=on)
    defects = Defect.objects.open_on(on).filter(Q(plant=OuterRef("pk")) | Q(plant__merged_into=OuterRef("pk")))
    reports = MonthlyReport.objects.current().filter(recent_months(on), plant=OuterRef("pk"))
    highest_of_each_month = reports.order_by("month", "-failures").distinct("month").values("failures")
    return Plant.objects.filter(pk__in=Permit.objects.in_force(on).values("plant")).annotate(
        last_visit=Greatest(
            _over(visits.filter(permit__plant=OuterRef("pk")), "MAX", "visited_on"),
            _over(visits.filter(case__plant=OuterRef("pk")), "MAX", "visited_on"),
        ),
        open_defects=_over(defects, "COUNT"),
        unsafe_defects=_over(defects.filter(severity=Severity.UNSAFE), "COUNT"),
        failures=SumOfFailures(highest_of_each_month),
    )


class SumOfFailures(Subquery):
    template = "(SELECT sum(failures)::integer FROM (%(subquery)s) months)"
    output_field = IntegerField()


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
