"""Who may see which report. A railroad sees its own; the Commission sees all; the public sees counts."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from crossings.models import Edition, Railroad
from crossings.roster import Roster
from office.calendar import check_date, jurisdiction
from office.models import Document, User
from office.refusals import Refusal
from oversight.models import Accident, AccidentReport, MonthlyReport, ProtectionCase
from oversight.models.accidents import AccidentQuerySet
from oversight.models.reports import MonthlyReportQuerySet
from permits.visibility import crossings_of


def own_railroads(user: User, roster: Roster) -> list[int]:
    """A person's railroads, with those that they have taken over."""
    return roster.with_predecessors(road.pk for road in user.railroads.all()) if user.is_of_railroad else []


def check_acts_for(user: User, railroad: Railroad, roster: Roster) -> None:
    """A clerk enters any railroad's paper. Its own people act for it, or once it is taken over, its successor's."""
    if not user.is_clerk and roster.operator(railroad.pk) not in user.railroads.all():
        raise PermissionDenied(f"Only the people of the {roster.operator(railroad.pk)} may report for it.")


def check_filing_date(user: User, on: date, roster: Roster) -> None:
    if not user.is_clerk and on != roster.on:
        raise Refusal("A railroad's act bears today's date. Only a clerk may date one back.")
    check_date(on, earliest=[jurisdiction()])


def monthly_reports_for(user: User, roster: Roster) -> MonthlyReportQuerySet:
    reports = MonthlyReport.objects.all()
    return reports if user.is_of_commission else reports.filter(railroad__in=own_railroads(user, roster))


def accidents_for(user: User, roster: Roster) -> AccidentQuerySet:
    accidents = Accident.objects.all()
    return accidents if user.is_of_commission else accidents.filter(crossing__in=crossings_of(user, roster))


def accident_reports_for(user: User, roster: Roster) -> QuerySet[AccidentReport]:
    """Another party knows that there was an accident, but not what this road said of it, or who was hurt."""
    reports = AccidentReport.objects.all()
    return reports if user.is_of_commission else reports.filter(railroad__in=own_railroads(user, roster))


def protection_cases_for(user: User, roster: Roster) -> QuerySet[ProtectionCase]:
    cases = ProtectionCase.objects.all()
    return cases if user.is_of_commission else cases.filter(crossing__in=crossings_of(user, roster))


def editions_for(user: User, roster: Roster) -> QuerySet[Edition]:
    """Anyone may read what an edition says. These are the ones whose booklet a person may open."""
    own = Q(railroad__in=own_railroads(user, roster)) | Q(crossing__in=crossings_of(user, roster))
    return Edition.objects.all() if user.is_of_commission else Edition.objects.filter(own)


def documents_for(user: User, roster: Roster) -> QuerySet[Document]:
    accidents = accident_reports_for(user, roster)
    return Document.objects.filter(
        Q(monthly_reports__in=monthly_reports_for(user, roster))
        | Q(protection_cases__in=protection_cases_for(user, roster))
        | Q(editions__in=editions_for(user, roster))
        | Q(accidents_shown__in=accidents)
        | Q(accidents_reported__in=accidents)
    ).distinct()
