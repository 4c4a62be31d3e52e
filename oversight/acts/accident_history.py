"""Entering past accidents from a published file. They are history: nobody is told, and nothing falls due."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from crossings.models import Crossing
from interlocking.wording import listed
from office import docket
from office.access import require
from office.calendar import check_date, jurisdiction, today
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.refusals import check_each, check_fields
from oversight.accident_matching import SAME_ACCIDENT, within_a_day
from oversight.models import Accident, AccidentReport

NO_INSPECTION = "It is history, from the federal accident file."


@dataclass
class PastAccident:
    crossing: Crossing
    reports: list[AccidentReport] = field(default_factory=list)  # Not yet saved. Each has its `source`.
    known_as: Accident | None = None  # If the register has it already.


def reported_near(crossing: Crossing, report: AccidentReport) -> list[AccidentReport]:
    """The reports on file that are of the same place and hour, and so of the same accident."""
    near = within_a_day(report, AccidentReport.objects.filter(accident__crossing=crossing)).select_related("accident")
    return [other for other in near if abs(other.occurred - report.occurred) <= SAME_ACCIDENT]


@journaled
def enter_past_accidents(actor: User, accidents: Sequence[PastAccident], *, dry_run: bool = False) -> None:
    require(actor, Role.CLERK, to="enter past accidents")
    lock_register()
    check_each(accidents, _check)
    for past in () if dry_run else accidents:
        accident = past.known_as or Accident.objects.create(crossing=past.crossing, closed_because=NO_INSPECTION)
        for report in past.reports:
            report.accident = accident
            report.save()
        summary = f"{accident}: entered from {listed(report.source for report in past.reports)}"
        docket.enter("enter_past_accidents", actor, today(), summary, about=[*past.reports, past.crossing])


def _check(past: PastAccident) -> None:
    for report in past.reports:
        report.reported_on = today()
        check_date(report.occurred_on, earliest=[jurisdiction()], field="occurred_on")
        check_fields(report)
