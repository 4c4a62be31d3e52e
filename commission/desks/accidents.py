"""Desk trays for accidents, and for plants reported unsafe."""

from datetime import date, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet

from commission.desks.trays import Item, Tray
from crossings.roster import Roster
from office.dates import long_date, long_month
from office.grouping import group_by
from office.models import User
from office.prepared import among, prepared
from office.routes import path_to
from oversight.models import Accident, AccidentReport, Condition, MonthlyReport
from oversight.visibility import own_railroads
from permits.acts.inspections import when
from permits.models import Permit, Visit
from permits.visibility import crossing_ids_for

A_DAY = timedelta(1)


def for_clerks(user: User, roster: Roster) -> list[Tray]:
    undecided = _undecided(None, None)
    days = _days_of_accidents_at([each.crossing_id for each in undecided]) if undecided else []
    by_crossing = group_by(days, lambda row: row[1])

    def doubt(accident: Accident) -> str:
        day = accident.day  # type: ignore[attr-defined]
        there = by_crossing.get(accident.crossing_id, [])
        twins = (pk for pk, _, other in there if pk != accident.pk and abs(other - day) <= A_DAY)
        return "".join(f" · perhaps the same as accident {pk}" for pk in twins)

    awaited = _inspections_awaited()
    return [
        Tray("Accidents to follow up", [_item(each, "Read and decide", doubt(each)) for each in undecided]),
        Tray("Plants reported unsafe", _unsafe(roster), is_grave=True),
        Tray(
            "Inspections after accidents",
            [Item(str(each), each.get_absolute_url(), f"{when(each)}, {each.inspector_name}") for each in awaited],
            needs_me=False,
        ),
    ]


def for_inspectors(user: User, roster: Roster) -> list[Tray]:
    return [
        Tray("Plants reported unsafe", _unsafe(roster, action="Log a visit"), is_grave=True),
        Tray("Accidents before the clerks", [_item(each) for each in _undecided(None, None)], needs_me=False),
    ]


def for_railroads(user: User, roster: Roster) -> list[Tray]:
    if not any(roster.operator(road.pk) == road for road in user.railroads.all()):
        return []
    ours = own_railroads(user, roster)
    unfinished = [
        Item(
            str(report.accident),
            report.accident.get_absolute_url(),
            f"{long_date(report.occurred_on)} · "
            + ("details still to give" if report.unanswered else "awaits an officer’s signature"),
            "Complete the report",
            path_to("complete-accident-report", report.pk),
        )
        for report in _unsigned_reports(ours)
    ]
    theirs = _undecided(crossing_ids_for(user, roster), ours)
    return [
        Tray("Accident reports to complete", unfinished),
        Tray("Accidents that another road has reported", [_item(each, "Add your report") for each in theirs]),
    ]


@prepared
def _undecided(crossing_ids: list[int] | None, not_reported_by: list[int] | None) -> QuerySet:
    no_inspection = Q(inspection=None) | Q(inspection__called_off=True, inspection__permit__ending="")
    accidents = Accident.objects.filter(among("crossing", crossing_ids), no_inspection, closed_because="")
    if not_reported_by is not None:
        theirs = AccidentReport.objects.filter(accident=OuterRef("pk"), railroad__in=not_reported_by)
        accidents = accidents.filter(~Exists(theirs))
    return accidents.counted().select_related("crossing").order_by("pk")


@prepared
def _days_of_accidents_at(crossing_ids: list[int]) -> QuerySet:
    return Accident.objects.counted().filter(crossing__in=crossing_ids).values_list("pk", "crossing", "day")


@prepared
def _inspections_awaited() -> QuerySet[Visit]:
    return Visit.objects.awaited().filter(case=None).named().order_by("set_for")


@prepared
def _unsigned_reports(railroad_ids: list[int]) -> QuerySet[AccidentReport]:
    reports = AccidentReport.objects.filter(railroad__in=railroad_ids, signer="", source="")
    return reports.select_related("accident__crossing")


@prepared
def _reports_of_unsafe_plants(on: date) -> QuerySet[MonthlyReport]:
    """A report stays here until the plant is visited, or loses its permit, or the report is amended."""
    visited = Visit.objects.filter(permit__plant=OuterRef("plant"), visited_on__gte=OuterRef("filed_on"))
    visited = visited.filter(Q(visited_on__gt=OuterRef("filed_on")) | Q(logged_at__gt=OuterRef("recorded_at")))
    in_service = Permit.objects.in_force(on).filter(plant=OuterRef("plant"), issued_on__lte=OuterRef("filed_on"))
    reports = MonthlyReport.objects.current().filter(~Exists(visited), Exists(in_service), condition=Condition.UNSAFE)
    return reports.select_related("plant", "railroad").order_by("filed_on", "pk")


def _item(accident: Accident, action: str = "", more: str = "") -> Item:
    facts = vars(accident)
    toll = ", ".join(f"{facts[how]} {how}" for how in ("killed", "injured") if facts[how] is not None)
    url = accident.get_absolute_url()
    return Item(str(accident), url, f"{long_date(facts['day'])} · {toll or 'toll not yet known'}{more}", action, url)


def _unsafe(roster: Roster, action: str = "") -> list[Item]:
    return [
        Item(
            f"{report.plant}, {report.plant.location}",
            report.get_absolute_url(),
            f"{report.railroad.abbreviation}, {long_month(report.month)} · {report.failure_details}",
            action,
            path_to("log-visit", report.plant.address),
        )
        for report in _reports_of_unsafe_plants(roster.on)
    ]
