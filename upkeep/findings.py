"""Data classes for the defects on a visit's report: those newly found, and those that were open."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import date, datetime, timedelta

from crossings.models import Railroad
from interlocking.rulebooks import Rule
from office.calendar import today
from office.current import rulebooks_in_effect, the_office
from office.models import Document
from office.notices import DAYS_AS_NEWS
from permits.acts.inspections import Report
from upkeep.models import Defect, Severity

# No rule sets a time for repair. These are the office's own, and each defect can be given another date.
DAYS_TO_REPAIR = {Severity.UNSAFE: 1, Severity.REPAIR: 30, Severity.MINOR: 90}


def usual_due_date(severity: str, found_on: date) -> date:
    return found_on + timedelta(DAYS_TO_REPAIR[Severity(severity)])


def due_date_if_news(severity: str, found_on: date) -> date | None:
    """Old paper sets no date for a repair."""
    return usual_due_date(severity, found_on) if (today() - found_on).days <= DAYS_AS_NEWS else None


def is_graver(severity: str, other: str) -> bool:
    return DAYS_TO_REPAIR[Severity(severity)] < DAYS_TO_REPAIR[Severity(other)]


def make_graver(defect: Defect, severity: str, on: date) -> bool:
    """Raise its severity, and leave it no more than the usual time from the day. False if it is as grave already."""
    if not is_graver(severity, defect.severity):
        return False
    defect.severity = severity
    due_on = due_date_if_news(severity, max(on, defect.found_on))
    defect.due_on = min(filter(None, [defect.due_on, due_on]), default=None)
    return True


def citable_rules() -> dict[str, Rule]:
    own = {rule.key: rule for rule in the_office().rulebook.construction if rule.topic != "application"}
    adopted = (rule for each in rulebooks_in_effect()[1:] for rule in each.rules)
    return own | {rule.key: rule for rule in adopted if rule.force or rule.tests}


@dataclass(frozen=True, kw_only=True)
class Found:
    description: str
    severity: str
    apparatus: str = ""
    rule_key: str = ""
    railroad: Railroad | None = None  # None for all at the plant.
    due_on: date | None = None  # None for the usual time.
    photographs: Sequence[Document] = ()
    reading: Sequence[str] | None = None

    @property
    def in_brief(self) -> str:
        words = " ".join(self.description.split())
        return f"{self.apparatus}: {words}" if self.apparatus else words


@dataclass(frozen=True)
class Seen:
    """An open defect that the inspector looked at."""

    defect: Defect
    is_repaired: bool
    remark: str = ""
    was_before_the_report: bool = False  # Of a repair that the railroad reported for the same day.


@dataclass(frozen=True, kw_only=True)
class ItemisedReport(Report):
    """A report whose defects are given one by one. Its `defects` is their words, for the visit's own record."""

    found: Sequence[Found] = ()
    seen: Sequence[Seen] = ()
    in_words_only: str = ""
    made_at: datetime | None = None  # When it was written, if it then waited on a device.


def itemised(
    report: Report, *, found: Sequence[Found] = (), seen: Sequence[Seen] = (), made_at: datetime | None = None
) -> ItemisedReport:
    standing = [f"Still not repaired: {each.defect.in_brief}" for each in seen if not each.is_repaired]
    lines = [*(each.in_brief for each in found), report.defects.strip(), *standing]
    answers = {field.name: getattr(report, field.name) for field in fields(Report)}
    answers["defects"] = "\n".join(filter(None, lines))
    return ItemisedReport(**answers, found=found, seen=seen, in_words_only=report.defects, made_at=made_at)
