"""Mistakes in monthly reports, accidents and petitions for protection."""

from collections.abc import Iterator

from mistakes.obstacles import Obstacle
from office.records import Record
from oversight.charges import rival_of
from oversight.models import Accident, AccidentReport, MonthlyReport, ProtectionCase, Referral


def name_report(report: MonthlyReport) -> str:
    return str(report) if report.revision == 1 else f"{report}, amendment {report.revision - 1}"


def unwind_report(report: MonthlyReport) -> Iterator[Record]:
    yield from MonthlyReport.objects.revisions_of(report).filter(revision__gt=report.revision)


def report_conflicts(report: MonthlyReport) -> Iterator[Obstacle]:
    if report.revision > 1 and not MonthlyReport.objects.revisions_of(report).filter(revision=report.revision - 1):
        yield Obstacle(f"{name_report(report)} would amend a report that is struck out.", report.get_absolute_url())


def unwind_accident_report(report: AccidentReport) -> Iterator[Record]:
    """An accident is known only through its reports."""
    yield from Accident.objects.filter(pk=report.accident_id, reports=None)


def accident_conflicts(accident: Accident) -> Iterator[Obstacle]:
    if accident.same_as_id is None and not accident.reports.exists():
        yield Obstacle(f"{accident} would be left with no report. Strike it out instead.", accident.get_absolute_url())


def protection_conflicts(case: ProtectionCase) -> Iterator[Obstacle]:
    url = case.get_absolute_url()
    if case.order_id and not (case.hearing and case.hearing.held_on):
        yield Obstacle(f"{case} was decided after its hearing. Strike out the order first.", url)
    if case.needs_a_view and case.hearing_id and not case.viewed_on:
        yield Obstacle(f"The hearing in {case} followed the view of the site. Strike it out first.", url)


def referral_conflicts(referral: Referral) -> Iterator[Obstacle]:
    if rival := rival_of(referral):
        words = f"Referrals {referral.pk} and {rival.pk} would charge some of the same weeks. Withdraw one first."
        yield Obstacle(words, rival.get_absolute_url())
