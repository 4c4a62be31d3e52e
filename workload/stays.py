"""Measures how long cases have spent at each stage."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from django.db.models import BooleanField, QuerySet

from office.grouping import group_by
from office.models import DocketEntry
from office.prepared import prepared
from office.sql import InSql
from permits.models import Case, Event, Milestone
from permits.stages import DRAFTS, OPEN, Stage
from workload.waiting import DRAFTING_ACTS, ENTRY_STANDS, SETTING_ACTS

STAGE_AFTER = {
    Event.APPROVED: Stage.APPROVED,
    Event.PASSED: Stage.PASSED,
    Event.FAILED: Stage.REPAIR,
    Event.REPAIRED: Stage.REPAIRED,
    Event.PERMITTED: Stage.PERMITTED,
    Event.CLOSED: Stage.CLOSED,
    Event.DENIED: Stage.DENIED,
    Event.WITHDRAWN: Stage.WITHDRAWN,
}
BEGUN_BY = {Stage.INSPECTION_SET: SETTING_ACTS, **dict.fromkeys(DRAFTS, DRAFTING_ACTS)}
# With `date.min` as its day, it keeps the stay before it, and its own, out of every period.
UNKNOWN = Stage.NEW


@dataclass(frozen=True)
class Stay:
    stage: Stage
    began_on: date
    ended_on: date

    @property
    def days(self) -> int:
        return (self.ended_on - self.began_on).days


class Step(NamedTuple):
    """A milestone, with what it needs of its filing."""

    case: int
    event: str
    on: date
    on_paper: bool
    kind: str


def stays_ended(first: date, last: date) -> list[Stay]:
    """Those that ended on these days or between them. A case that is still at a stage is not counted there."""
    docketed: dict[str, list[tuple[str, date]]] = {}
    for act, on, subjects in _docketed_by(last):
        docketed.setdefault(subjects[0], []).append((act, on))  # A step's first subject is its case.

    by_case = group_by(map(Step._make, _milestones()), lambda step: step.case)
    stays = []
    for pk, stage in Case.objects.values_list("pk", "stage"):
        moves = _moves(by_case.get(pk, []), docketed.get(f"case:{pk}", []), Stage(stage))
        stays += [Stay(stage, began, ended) for (stage, began), (_, ended) in pairwise(moves)]
    return [stay for stay in stays if stay.stage in OPEN and max(first, stay.began_on) <= stay.ended_on <= last]


@prepared
def _docketed_by(last: date) -> QuerySet:
    entries = DocketEntry.objects.filter(act__in=(*DRAFTING_ACTS, *SETTING_ACTS), effective_on__lte=last)
    entries = entries.filter(InSql(f"({ENTRY_STANDS})", BooleanField(), act="change_set"))
    return entries.order_by("pk").values_list("act", "effective_on", "subjects")


@prepared
def _milestones() -> QuerySet:
    milestones = Milestone.objects.exclude(event=Event.REPORTED)
    return milestones.values_list("case", "event", "on", "version__on_paper", "version__filing__kind")


def _moves(milestones: list[Step], docketed: list[tuple[str, date]], now: Stage) -> Iterator[tuple[Stage, date]]:
    """Each stage that a case entered, with the day."""
    since = date.min
    is_approved = False

    def day_of(acts: tuple[str, ...], until: date) -> date | None:
        return max((on for act, on in docketed if act in acts and since <= on <= until), default=None)

    for milestone in milestones:
        event = Event(milestone.event)
        kind = milestone.kind
        if event == Event.FILED and not milestone.on_paper:
            began = day_of(DRAFTING_ACTS, milestone.on)
            yield (Stage(f"{kind}-draft"), began) if began else (UNKNOWN, date.min)
        elif event in (Event.PASSED, Event.FAILED):
            began = day_of(SETTING_ACTS, milestone.on)
            yield (Stage.INSPECTION_SET, began) if began else (UNKNOWN, date.min)

        is_approved = is_approved or event == Event.APPROVED
        if event in (Event.FILED, Event.RETURNED):
            yield Stage(f"{kind}-{event.value}"), milestone.on
        elif event in (Event.DENIED, Event.WITHDRAWN):
            if event == Event.WITHDRAWN:
                yield UNKNOWN, date.min  # The stay was cut short, and would flatter its stage.
            yield Stage.APPROVED if is_approved else STAGE_AFTER[event], milestone.on
        else:
            yield STAGE_AFTER[event], milestone.on
        since = milestone.on

    if began := day_of(BEGUN_BY.get(now, ()), date.max):
        yield now, began
