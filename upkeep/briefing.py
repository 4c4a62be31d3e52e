"""Collects a plant's recent history for an inspector. The plant's page and a round's pack both show it."""

from datetime import date, timedelta
from functools import cached_property

from django.db.models import Q, QuerySet

from crossings.models import Plant
from crossings.roster import Roster
from office.dates import add_months
from office.models import Document, User
from oversight.models import MonthlyReport
from oversight.visibility import accidents_for, monthly_reports_for
from permits.filed_tables import tables_under
from permits.models import Event, Milestone, Permit, Version, Visit
from permits.visibility import versions_for, visits_for
from upkeep.models import Apparatus, Defect, DueTest, Severity, SignalFailure
from upkeep.models.apparatus import MOST_PRESSING_FIRST
from upkeep.periodic.due import tests_standing
from upkeep.places import at_plant
from upkeep.visibility import defects_for, failures_for, own_rows

RECENT_MONTHS = 3
RECENT_FOR_ACCIDENTS = timedelta(days=2 * 365)
MOST_SHOWN = 10


def first_recent_day(on: date) -> date:
    month = on.replace(day=1)
    return add_months(month, -RECENT_MONTHS) if month.year > 1 else month


def recent_months(on: date) -> Q:
    """The whole months before a day."""
    return Q(month__gte=first_recent_day(on), month__lt=on.replace(day=1))


def gravest_first(defects: QuerySet) -> list[Defect]:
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
        return self.plant.permits.filter(issued_on__lte=self.on).newest_first().first()

    @cached_property
    def open_defects(self) -> list[Defect]:
        return gravest_first(
            defects_for(self.reader, self.roster).named().open_on(self.on).filter(at_plant(self.plant))
        )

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
        here = Q(permit__plant=self.plant) | Q(case__plant=self.plant)
        visits = visits_for(self.reader, self.roster).filter(here, visited_on__lte=self.on)
        return list(visits.named().order_by("-visited_on", "-pk")[:MOST_SHOWN])

    @cached_property
    def reports(self) -> list[MonthlyReport]:
        reports = monthly_reports_for(self.reader, self.roster).current()
        reports = reports.filter(recent_months(self.on), plant=self.plant, filed_on__lte=self.on)
        return list(reports.select_related("railroad").order_by("-month", "pk"))

    @cached_property
    def accidents(self) -> list:
        here = accidents_for(self.reader, self.roster).filter(crossing__in=self.plant.permits.values("crossings"))
        first = self.on - min(RECENT_FOR_ACCIDENTS, self.on - date.min)
        return list(here.counted().filter(day__range=(first, self.on)).order_by("-day")[:MOST_SHOWN])

    @cached_property
    def approval(self) -> Milestone | None:
        """The last approval of a plan that came to a permit."""
        approvals = Milestone.objects.filter(
            event=Event.APPROVED,
            case__permit__plant=self.plant,
            on__lte=self.on,
            version__in=versions_for(self.reader, self.roster),
        )
        return approvals.select_related("version__filing__case").order_by("on", "pk").last()

    @cached_property
    def plan_papers(self) -> list[Document]:
        papers = self.approval.version.papers.select_related("document") if self.approval else []
        return list(dict.fromkeys(paper.document for paper in papers))

    @cached_property
    def sheet(self) -> Version | None:
        """The filing whose tables the plant is held to. A permit that was only carried on has none of its own."""
        issued = self.plant.permits.filter(issued_on__lte=self.on, change="").newest_first().first()
        sheet = tables_under(issued) if issued else None
        return sheet if sheet and versions_for(self.reader, self.roster).filter(pk=sheet.pk).exists() else None
