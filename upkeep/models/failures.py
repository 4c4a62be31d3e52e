"""Models for signal failures."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from django.db import models
from django.urls import reverse
from django.utils.formats import time_format

from crossings.models import Plant, Railroad
from interlocking.rulebooks import Rulebook, get_rulebook
from office.current import the_office
from office.dates import long_date
from office.records import Record
from office.triggers import fixed, never_deleted
from office.wall_clock import hours_after, is_over_hours_after
from oversight.models import Accident


def _moment(day: date | None, at: time | None) -> str:
    return f"{long_date(day)} at {time_format(at)}" if day and at else long_date(day)


@dataclass(frozen=True)
class Clock:
    """A duty to tell the federal agency. The office knows only what the railroad says of it."""

    duty: str
    citation: str
    due: str
    done: str
    is_late: bool

    @property
    def outcome(self) -> tuple[str, str]:
        if self.done:
            return ("Made late", "caution") if self.is_late else ("Made in time", "clear")
        return ("Overdue, or not recorded", "stop") if self.is_late else ("To be made", "waiting")


class SignalFailure(Record):
    """A false proceed: a signal showed a more favourable aspect than it should, or otherwise endangered a train."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="signal_failures")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    rulebook_id = models.CharField(max_length=30)
    reported_on = models.DateField(help_text="To this office.")
    reported_by = models.CharField(max_length=300)

    occurred_on = models.DateField("day of the failure")
    occurred_at = models.TimeField("time", help_text="As near as you know.")
    description = models.TextField(
        "what was shown, and what should have been", help_text="Every railroad at the plant can read this."
    )
    cause = models.TextField(blank=True, help_text="Leave it empty until it is known.")
    correction = models.TextField(
        "what was done to correct it",
        blank=True,
        help_text="It is also reported as the repair of the defect, if that is your railroad’s to repair.",
    )
    accident = models.ForeignKey(Accident, models.PROTECT, null=True, blank=True, related_name="signal_failures")
    defect = models.ForeignKey("upkeep.Defect", models.PROTECT, null=True, blank=True, related_name="signal_failures")
    opened_its_defect = models.BooleanField(default=False)

    sent_on = models.DateField("day on which the federal report was sent", null=True, blank=True)
    learned_on = models.DateField(
        "day on which you learned of the accident", null=True, blank=True, help_text="If not at once."
    )
    learned_at = models.TimeField("time at which you learned of it", null=True, blank=True)
    telephoned_on = models.DateField("day on which the federal agency was telephoned", null=True, blank=True)
    telephoned_at = models.TimeField("time of that call", null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        triggers = [*never_deleted(), fixed("plant", "railroad", "rulebook_id", "reported_on")]

    def __str__(self) -> str:
        return f"Signal failure {self.pk} at {self.plant}, {self.plant.location}"

    def get_absolute_url(self) -> str:
        return reverse("signal-failure", args=[self.pk])

    @property
    def rulebook(self) -> Rulebook:
        return get_rulebook(self.rulebook_id)

    @property
    def occurred(self) -> datetime:
        return datetime.combine(self.occurred_on, self.occurred_at)

    @property
    def accident_occurred(self) -> datetime | None:
        """By this railroad's own report of the accident, or else the earliest that another gives."""
        if self.accident is None:
            return None
        reports = list((self.accident.same_as or self.accident).reports.all())
        own = [report for report in reports if report.railroad_id == self.railroad_id]
        return min((report.occurred for report in own or reports), default=None)

    @property
    def learned(self) -> datetime:
        """When the railroad learned of the accident: at once, unless it says otherwise. Never before the failure."""
        earliest = max(self.accident_occurred or self.occurred, self.occurred)
        if self.learned_on and self.learned_at:
            return max(earliest, datetime.combine(self.learned_on, self.learned_at))
        return earliest

    @property
    def telephoned(self) -> datetime | None:
        return (
            datetime.combine(self.telephoned_on, self.telephoned_at)
            if self.telephoned_on and self.telephoned_at
            else None
        )

    @property
    def report_due_on(self) -> date:
        return self.occurred_on + timedelta(self.rulebook.provisions.failure_report_days)

    @property
    def call_due(self) -> datetime | None:
        hours = self.rulebook.provisions.failure_accident_hours
        return hours_after(self.learned, hours) if hours and self.accident_id else None

    @property
    def clocks(self) -> list[Clock]:
        """The shorter first."""
        now = the_office().now
        clocks = []
        if due := self.call_due:
            done = _moment(self.telephoned_on, self.telephoned_at)
            citation = self.rulebook.cite("failure-accident")
            hours = self.rulebook.provisions.failure_accident_hours
            is_late = is_over_hours_after(self.telephoned or now, self.learned, hours)
            clocks.append(Clock("Telephone call", citation, _moment(due.date(), due.time()), done, is_late))
        is_late = (self.sent_on or now.date()) > self.report_due_on
        due_on = long_date(self.report_due_on)
        sent_on = long_date(self.sent_on)
        return [*clocks, Clock("Written report", self.rulebook.cite("failure"), due_on, sent_on, is_late)]

    @property
    def still_needed(self) -> list[str]:
        duties = [f"{clock.duty.lower()} by {clock.due}" for clock in self.clocks if not clock.done]
        return [*duties, *(name for name in ("cause", "correction") if not getattr(self, name))]

    def facts(self) -> dict[str, str]:
        return {
            "When": _moment(self.occurred_on, self.occurred_at),
            "What was shown": self.description,
            "Cause": self.cause,
            "Correction": self.correction,
            "Accident": str(self.accident or ""),
            "Learned of the accident": _moment(self.learned_on, self.learned_at),
            "Federal agency telephoned": _moment(self.telephoned_on, self.telephoned_at),
            "Federal report sent": long_date(self.sent_on),
        }
