"""Telling when two reports are of one accident, and making two accidents one."""

from datetime import timedelta

from django.db.models import QuerySet

from oversight.models import Accident, AccidentReport

# Two reports this close in time, at one crossing, are taken for one accident. A clerk can part them.
SAME_ACCIDENT = timedelta(hours=2)


def within_a_day(report: AccidentReport, others: QuerySet[AccidentReport]) -> QuerySet[AccidentReport]:
    """Those of the others whose accident happened on this one's day, the day before or the day after."""
    day = report.occurred_on
    return others.filter(occurred_on__range=(day - timedelta(1), day + timedelta(1)))


def nearest_in_time(report: AccidentReport, others: QuerySet[AccidentReport]) -> AccidentReport | None:
    """The other report whose accident happened nearest to this one's, if any was within a day of it."""
    return min(within_a_day(report, others), key=lambda other: abs(other.occurred - report.occurred), default=None)


def join_accidents(one: Accident, other: Accident) -> tuple[Accident, Accident]:
    """The earlier number stands. Gives that accident, and then the one that now points to it."""
    kept, linked = sorted((one, other), key=lambda each: each.pk)
    linked.reports.update(accident=kept)
    kept.inspection = kept.inspection or linked.inspection
    linked.same_as = kept
    for each in (kept, linked):
        each.save()
    return kept, linked
