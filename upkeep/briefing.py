"""Collects a plant's recent history for an inspector. The plant's page and a round's pack both show it."""

from collections.abc import Callable, Iterable
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet

from crossings.models import Plant
from crossings.roster import Roster
from office.access import keep_visible
from office.dates import add_months
from office.models import Document, User
from office.prepared import first, prepared
from office.related import related
from oversight.models import Accident, MonthlyReport
from oversight.visibility import accidents_for, monthly_reports_for
from permits.filed_tables import tables_under
from permits.models import Case, Event, Milestone, Permit, Version, Visit
from permits.visibility import versions_for, visits_for
from upkeep.models import Apparatus, Defect, DueTest, Severity, SignalFailure
from upkeep.models.apparatus import MOST_PRESSING_FIRST
from upkeep.periodic.due import tests_standing
from upkeep.places import at_plant, plant_ids_within
from upkeep.visibility import defects_for, failures_for, own_rows

RECENT_MONTHS = 3
RECENT_FOR_ACCIDENTS = timedelta(days=2 * 365)
MOST_SHOWN = 10


def first_recent_day(on: date) -> date:
    month = on.replace(day=1)
    return add_months(month, -RECENT_MONTHS) if month.year > 1 else month


def gravest_first(defects: Iterable[Defect]) -> list[Defect]:
    return sorted(defects, key=lambda defect: (Severity.values.index(defect.severity), defect.pk))


class Briefing:
    """As one person may read it, on one day."""

    def __init__(self, plant: Plant, reader: User, roster: Roster, on: date) -> None:
        self.plant = plant
        self.reader = reader
        self.roster = roster
        self.on = on

    @cached_property
    def permit(self) -> Permit | None:
        return first(self._permits)

    @cached_property
    def open_defects(self) -> list[Defect]:
        return gravest_first(self._visible(_open_defects(plant_ids_within(self.plant), self.on), defects_for))

    @cached_property
    def has_apparatus(self) -> bool:
        return own_rows(Apparatus.objects.filter(at_plant(self.plant)), self.reader, self.roster).exists()

    @cached_property
    def tests_wanting(self) -> list[DueTest]:
        """Those that are overdue, or stand failed."""
        due = tests_standing(self.on).filter(at_plant(self.plant), Q(due_on__lt=self.on) | Q(has_failed=True))
        due = own_rows(due, self.reader, self.roster).select_related("piece", "railroad")
        return list(due.order_by(*MOST_PRESSING_FIRST))

    @cached_property
    def tests_unknown(self) -> int:
        due = tests_standing(self.on).filter(at_plant(self.plant), due_on=None, has_failed=False)
        return own_rows(due, self.reader, self.roster).count()

    @cached_property
    def failures(self) -> list[SignalFailure]:
        failures = failures_for(self.reader, self.roster).filter(at_plant(self.plant), reported_on__lte=self.on)
        return list(failures.order_by("-occurred_on")[:MOST_SHOWN])

    @cached_property
    def visits(self) -> list[Visit]:
        return self._visible(_visits(self.plant.pk, self.on), visits_for)[:MOST_SHOWN]

    @cached_property
    def reports(self) -> list[MonthlyReport]:
        reports = _reports(self.plant.pk, first_recent_day(self.on), self.on.replace(day=1), self.on)
        return self._visible(reports, monthly_reports_for)

    @cached_property
    def accidents(self) -> list:
        since = self.on - min(RECENT_FOR_ACCIDENTS, self.on - date.min)
        return self._visible(_accidents(self.plant.pk, since, self.on), accidents_for)[:MOST_SHOWN]

    @cached_property
    def approval(self) -> Milestone | None:
        """The last approval of a plan that came to a permit."""
        approvals = _approvals(self.plant.pk, self.on)
        versions = self._visible([each.version for each in approvals], versions_for)
        return next((each for each in approvals if each.version in versions), None)

    @cached_property
    def plan_papers(self) -> list[Document]:
        papers = self.approval.version.papers.select_related("document") if self.approval else []
        return list(dict.fromkeys(paper.document for paper in papers))

    @cached_property
    def sheet(self) -> Version | None:
        """The filing whose tables the plant is held to. A permit that was only carried on has none of its own."""
        issued = next((permit for permit in self._permits if not permit.change), None)
        sheet = tables_under(issued) if issued else None
        return first(self._visible([sheet] if sheet else [], versions_for))

    @cached_property
    def _permits(self) -> list[Permit]:
        """Those issued by the day, newest first."""
        permits = [permit for permit in related(self.plant, "permits") if permit.issued_on <= self.on]
        return sorted(permits, key=lambda permit: (permit.issued_on, permit.number), reverse=True)

    def _visible(self, rows: list[Any], visible_for: Callable[[User, Roster], QuerySet]) -> list[Any]:
        return keep_visible(rows, self.reader, lambda: visible_for(self.reader, self.roster))


@prepared
def _open_defects(plant_ids: list[int], on: date) -> QuerySet[Defect]:
    return Defect.objects.named().open_on(on).filter(plant__in=plant_ids)


@prepared
def _visits(plant: int, on: date) -> QuerySet[Visit]:
    under_permits = Q(permit__in=Permit.objects.filter(plant=plant))
    in_cases = Q(case__in=Case.objects.filter(plant=plant))
    return Visit.objects.filter(under_permits | in_cases, visited_on__lte=on).named().order_by("-visited_on", "-pk")


@prepared
def _reports(plant: int, first_month: date, before: date, on: date) -> QuerySet[MonthlyReport]:
    reports = MonthlyReport.objects.current().filter(plant=plant, month__gte=first_month, month__lt=before)
    return reports.filter(filed_on__lte=on).select_related("railroad").order_by("-month", "pk")


@prepared
def _accidents(plant: int, since: date, on: date) -> QuerySet:
    here = Accident.objects.filter(crossing__in=Permit.objects.filter(plant=plant).values("crossings"))
    return here.counted().filter(day__gte=since, day__lte=on).order_by("-day")


@prepared
def _approvals(plant: int, on: date) -> QuerySet[Milestone]:
    approvals = Milestone.objects.filter(event=Event.APPROVED, case__permit__plant=plant, on__lte=on)
    return approvals.select_related("version__filing__case").order_by("-on", "-pk")
