"""The days that a statute gives the Commission to approve a plan. No request for information stops them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Max

from crossings.roster import Roster
from interlocking.wording import counted
from office.current import policies
from office.dates import long_date
from oversight.reminders import Matter
from permits.models import Case, Event, Milestone
from permits.stages import Stage

DAYS_OF_WARNING = 5


@dataclass(frozen=True)
class Clock:
    case: Case
    last_day: date
    on: date

    @property
    def has_run_out(self) -> bool:
        return self.on > self.last_day

    def __str__(self) -> str:
        days = counted(self.case.rulebook.policies.days_to_decide, "day")
        if self.has_run_out:
            return f"The {days} to approve the plan ended on {long_date(self.last_day)}"
        left = (self.last_day - self.on).days
        return f"The {days} to approve the plan end {f'on {long_date(self.last_day)}' if left else 'today'}"


def running_clocks(on: date, *, case: Case | None = None) -> list[Clock]:
    """The first to run out comes first. A plan that is filed again starts afresh."""
    days = policies().days_to_decide
    if not days:
        return []
    filings = Milestone.objects.filter(event=Event.FILED, case__stage=Stage.APPLICATION_FILED)
    filed_on = dict((filings.filter(case=case) if case else filings).order_by().values_list("case").annotate(Max("on")))
    cases = Case.objects.filter(pk__in=filed_on).select_related("crossing")
    clocks = [Clock(each, filed_on[each.pk] + timedelta(days), on) for each in cases]
    return sorted(clocks, key=lambda clock: clock.last_day)


def clock_reminders(roster: Roster) -> Iterator[Matter]:
    for clock in running_clocks(roster.on):
        if (clock.last_day - roster.on).days <= DAYS_OF_WARNING:
            key = f"clock {clock.case.pk} {clock.last_day} {clock.has_run_out}"
            yield Matter(key, "Plans to decide in time", f"{clock.case}. {clock}.", [], for_clerks=True)
