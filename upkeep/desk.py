"""Desk trays and reminders for defects and rounds."""

from collections.abc import Iterable, Iterator
from datetime import date

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.text import capfirst

from correspondence.subjects import own_among
from crossings.roster import Roster
from interlocking.wording import counted
from office.current import worded
from office.dates import long_date
from office.models import User
from office.prepared import prepared
from office.related import prefetch
from office.routes import path_to
from office.trays import MOST_SHOWN, Item, Tray, items_to_read
from oversight.reminders import Matter
from permits.visibility import crossing_ids_for
from upkeep.itinerary import itinerary
from upkeep.models import Defect, DefectStep, Round, Severity, Stage
from upkeep.places import Repairers, cancellation_url
from upkeep.visibility import defects_at

DAYS_BETWEEN_REMINDERS = 7
DAYS_A_ROUND_LINGERS = 14
UNSAFE = Q(severity=Severity.UNSAFE)
# The stage says it all, but is costly to work out for every defect.
TO_VERIFY = Q(Exists(DefectStep.objects.filter(defect=OuterRef("pk"), kind="repaired")), stage=Stage.TO_VERIFY)


def _soonest(defects: QuerySet) -> QuerySet:
    return defects.order_by(F("due_on").asc(nulls_last=True), "pk")


def _item(defect: Defect, action: str = "", route: str = "defect") -> Item:
    if defect.stage == Stage.TO_VERIFY:
        standing = defect.outcome[0]
    elif defect.is_overdue:
        standing = f"Overdue: it was due by {long_date(defect.due_on)}"
    else:
        standing = str(capfirst(defect.due_in_words))
    detail = f"{standing} · {defect.in_brief}"
    return Item(str(defect), defect.get_absolute_url(), detail, action, path_to(route, defect.pk))


def _tray(title: str, items: Iterable[Item], query: str, *, is_grave: bool = False, needs_me: bool = True) -> Tray:
    items = list(items)
    more_url = f"{path_to('defects')}?{query}&sort=due_on" if len(items) > MOST_SHOWN else ""
    return Tray(title, items, more_url=more_url, is_grave=is_grave, needs_me=needs_me)


@prepared
def _soonest_open(on: date, *, which: Q, most: int) -> QuerySet:
    return _soonest(Defect.objects.named().open_on(on).filter(which))[:most]


def _first(on: date, which: Q) -> list[Defect]:
    """And one more than is shown."""
    return _soonest_open(on, which=which, most=items_to_read())


def for_clerks(user: User, roster: Roster) -> list[Tray]:
    unsafe = _first(roster.on, UNSAFE)
    prefetch([defect.plant for defect in unsafe if defect.plant], "permits")
    overdue = _first(roster.on, ~UNSAFE & Q(is_overdue=True))
    undated = _first(roster.on, ~UNSAFE & Q(due_on=None, stage=Stage.TO_REPAIR))
    return [
        _tray("Unsafe defects", map(_with_cancellation, unsafe), "state=open&severity=unsafe", is_grave=True),
        _tray("Repairs overdue", map(_item, overdue), "state=overdue", needs_me=False),
        _tray(
            "Defects with no due date",
            (_item(each, "Set a date", "change-defect") for each in undated),
            "state=open",
            needs_me=False,
        ),
    ]


def _with_cancellation(defect: Defect) -> Item:
    item = _item(defect)
    url = cancellation_url(defect)
    return Item(item.title, item.url, item.detail, worded("Cancel the permit"), url) if url else item


def for_inspectors(user: User, roster: Roster) -> list[Tray]:
    repaired = _first(roster.on, TO_VERIFY)
    unsafe = _first(roster.on, UNSAFE & Q(stage=Stage.TO_REPAIR))
    return [
        Tray("Your rounds", list(_rounds(user, roster))),
        _tray("Repairs to verify", (_item(each, "Verify or reopen") for each in repaired), "state=to-verify"),
        _tray("Unsafe defects", map(_item, unsafe), "state=open&severity=unsafe", is_grave=True, needs_me=False),
    ]


def _rounds(inspector: User, roster: Roster) -> Iterator[Item]:
    for round in Round.objects.filter(inspector=inspector, is_called_off=False).order_by("-day")[:MOST_SHOWN][::-1]:
        left = [call for call in itinerary(round) if call.is_to_be_made]
        if left and (roster.on - round.day).days <= DAYS_A_ROUND_LINGERS:
            url = round.get_absolute_url()
            yield Item(str(round), url, f"{counted(len(left), 'visit')} to make", "Open the round", url)


def for_railroads(user: User, roster: Roster) -> list[Tray]:
    repairers = Repairers(roster)
    defects = _to_repair_at(crossing_ids_for(user, roster), roster.on)
    ours = [defect for defect in defects if own_among(user, repairers.of(defect))]
    items = [_item(defect, "Report the repair", "report-repair") for defect in ours]
    return [Tray("Defects to repair", items, is_grave=any(defect.severity == Severity.UNSAFE for defect in ours))]


@prepared
def _to_repair_at(crossing_ids: list[int], on: date) -> QuerySet:
    return _soonest(defects_at(crossing_ids).named().as_of(on).filter(stage=Stage.TO_REPAIR))


def defect_reminders(roster: Roster) -> Iterator[Matter]:
    """The day after it falls due, and then each week. The clerks hear once, or each time if it is unsafe."""
    repairers = Repairers(roster)
    for defect in _soonest(Defect.objects.named().as_of(roster.on).filter(is_overdue=True)):
        week = ((roster.on - defect.due_on).days - 1) // DAYS_BETWEEN_REMINDERS
        yield Matter(
            f"defect {defect.pk} {defect.due_on} {week}",
            "Repairs overdue",
            f"{defect}, due by {long_date(defect.due_on)}: {' '.join(defect.in_brief.split())[:200]}",
            repairers.of(defect),
            for_clerks=defect.severity == Severity.UNSAFE or week == 0,
        )
