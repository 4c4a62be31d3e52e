"""Permission querysets for reports. A railroad sees its own, the Commission all, and the public counts."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db.models import CharField, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Concat

from crossings.models import Edition, Railroad
from crossings.roster import Roster
from office.calendar import check_date, jurisdiction
from office.models import DocketEntry, Document, User
from office.refusals import Refusal
from oversight.models import Accident, AccidentReport, MonthlyReport, ProtectionCase
from oversight.models.accidents import AccidentQuerySet
from oversight.models.reports import MonthlyReportQuerySet
from permits.visibility import crossings_of


def own_railroads(user: User, roster: Roster) -> list[int]:
    """A person's railroads, with those that they have taken over."""
    return roster.with_predecessors(road.pk for road in user.railroads.all()) if user.is_of_railroad else []


def _own_reports(user: User, roster: Roster, day: str) -> Q:
    """A company that was taken over keeps what it filed before then. What its successor filed for it is not its own."""
    own = Q(pk__in=[])
    for railroad in user.railroads.all() if user.is_of_railroad else []:
        its = Q(railroad__in=roster.with_predecessors([railroad.pk]))
        if roster.operator(railroad.pk) != railroad:
            its &= Q(**{f"{day}__lt": railroad.succeeded_on})
        own |= its
    return own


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
    return reports if user.is_of_commission else reports.filter(_own_reports(user, roster, "filed_on"))


def accidents_for(user: User, roster: Roster) -> AccidentQuerySet:
    accidents = Accident.objects.all()
    return accidents if user.is_of_commission else accidents.filter(crossing__in=crossings_of(user, roster))


def accident_reports_for(user: User, roster: Roster) -> QuerySet[AccidentReport]:
    """Another party knows that there was an accident, but not what this road said of it, or who was hurt."""
    if user.is_of_commission:
        return AccidentReport.objects.all()
    # A report is added to in place, so it is as new as its last entry in the docket.
    subject = Concat(Value("accidentreport:"), OuterRef("pk"), output_field=CharField())
    entries = DocketEntry.objects.filter(subjects__contains=[subject]).order_by("-effective_on")
    reports = AccidentReport.objects.alias(last_changed_on=Subquery(entries.values("effective_on")[:1]))
    return reports.filter(_own_reports(user, roster, "last_changed_on"))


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
