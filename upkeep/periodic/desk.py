"""Desk trays and reminders for periodic tests and signal failures."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import Count, Min, Q, QuerySet
from django.urls import reverse

from crossings.models import Plant
from crossings.roster import Roster
from interlocking.wording import counted, listed
from office.calendar import today
from office.current import is_on
from office.dates import long_date
from office.models import User
from office.trays import Item, Tray, items_to_read
from oversight.reminders import Matter
from oversight.visibility import own_railroads
from upkeep.acts import failures
from upkeep.models import DueTest, SignalFailure
from upkeep.models.apparatus import SOON
from upkeep.periodic.catalogue import POLICY
from upkeep.periodic.due import tests_standing
from upkeep.periodic.left_behind import left_behind, without_those_left_behind
from upkeep.places import surviving
from upkeep.visibility import failures_for, own_rows

DAYS_OF_WARNING = 7
UNFINISHED = Q(sent_on=None) | Q(cause="") | Q(correction="") | Q(accident__isnull=False, telephoned_on=None)


def for_railroads(user: User, roster: Roster) -> list[Tray]:
    trays = _failures("Signal failure reports to finish", user, roster, action="Add to the report")
    if is_on(POLICY):
        ours = own_rows(tests_standing(roster.on), user, roster)
        ours = without_those_left_behind(ours, roster, own_railroads(user, roster))
        on = roster.on
        trays += [
            _failed("Apparatus that failed, and has not passed since", ours, can_record=True),
            _by_plant("Tests overdue", ours.filter(due_on__lt=on), "overdue", can_record=True, is_grave=True),
            _by_plant("Tests due soon", ours.filter(due_on__range=(on, on + SOON)), "due", can_record=True),
            _by_plant("Tests with no pass on record", ours.filter(due_on=None), "unknown"),
        ]
    return trays


def for_the_commission(user: User, roster: Roster) -> list[Tray]:
    trays = _failures("Signal failure reports not finished", user, roster)
    if is_on(POLICY):
        standing = tests_standing(roster.on)
        trays += [
            _failed("Apparatus that must be out of service", standing.filter(must_be_out=True)),
            _by_plant("Plants with tests overdue", standing.filter(due_on__lt=roster.on), "overdue"),
        ]
        if user.is_clerk:
            trays.append(_to_hand_on(roster))
    return trays


def _to_hand_on(roster: Roster) -> Tray:
    items = []
    for each in left_behind(roster):
        plant = surviving(each.plant)
        detail = (
            f"The {each.railroad.abbreviation} has left, and is still listed for {counted(each.pieces, 'piece')}. "
            "On each piece’s page, choose “Change or retire it”."
        )
        items.append(Item(f"{plant}, {plant.location}", reverse("plant-tests", args=[plant.address]), detail))
    return Tray("Apparatus to hand to another railroad", items)


def _failed(title: str, due: QuerySet, *, can_record: bool = False) -> Tray:
    """Only a test that passes takes a piece off it, whatever becomes of its defect."""
    order = ("-must_be_out", "since", "pk")
    first = due.filter(has_failed=True).order_by(*order).values("pk")[: items_to_read()]
    rows = list(DueTest.objects.filter(pk__in=first).select_related("piece__plant").order_by(*order))
    items = [
        Item(
            str(row.piece),
            row.get_absolute_url(),
            f"{row.requirement}: {listed(words.lower() for words, _ in row.marks_on(today()))}",
            "Record the retest" if can_record else "",
            reverse("record-tests", args=[row.piece.plant.address]),
        )
        for row in rows
    ]
    more_url = f"{reverse('tests-due')}?state=failed"
    is_grave = any(row.must_be_out for row in rows)
    return Tray(title, items, needs_me=can_record, more_url=more_url, more_label="The due list", is_grave=is_grave)


def _by_plant(title: str, due: QuerySet, state: str, *, can_record: bool = False, is_grave: bool = False) -> Tray:
    """The plants with the oldest date, and one more than is shown."""
    counts = due.values_list("plant").annotate(tests=Count("*"), first=Min("due_on")).order_by("first", "plant_id")
    rows = list(counts[: items_to_read()])
    plants = Plant.objects.in_bulk([pk for pk, _, _ in rows])
    items = [
        Item(
            f"{plants[pk]}, {plants[pk].location}",
            reverse("plant-tests", args=[plants[pk].address]),
            _in_words(count, first),
            "Record tests" if can_record else "",
            reverse("record-tests", args=[plants[pk].address]),
        )
        for pk, count, first in rows
    ]
    more_url = f"{reverse('tests-due')}?state={state}"
    return Tray(title, items, needs_me=can_record, more_url=more_url, more_label="The due list", is_grave=is_grave)


def _in_words(count: int, first: date | None) -> str:
    if first is None:
        return counted(count, "test")
    return f"{counted(count, 'test')}, {'the first ' if count > 1 else ''}due on {long_date(first)}"


def _failures(title: str, user: User, roster: Roster, *, action: str = "") -> list[Tray]:
    if not is_on(failures.POLICY):
        return []
    unfinished = [
        each for each in failures_for(user, roster).filter(UNFINISHED).select_related("plant") if each.still_needed
    ]
    items = [
        Item(
            str(each),
            each.get_absolute_url(),
            f"Still needed: {'; '.join(each.still_needed)}",
            action,
            reverse("complete-failure", args=[each.pk]),
        )
        for each in unfinished
    ]
    is_late = any(clock.is_late and not clock.done for each in unfinished for clock in each.clocks)
    return [Tray(title, items, needs_me=bool(action), is_grave=is_late)]


def reminders(roster: Roster) -> Iterator[Matter]:
    if is_on(POLICY):
        yield from _test_reminders(roster)
    for failure in SignalFailure.objects.filter(UNFINISHED).select_related("plant"):
        is_near = (failure.report_due_on - roster.on).days <= DAYS_OF_WARNING
        for clock in failure.clocks:
            if not clock.done and (is_near or clock.is_late):
                yield Matter(
                    f"failure {failure.pk} {clock.duty} {clock.is_late}",
                    "Federal reports not recorded as made",
                    f"{failure}: {clock.duty.lower()} due by {clock.due}",
                    [roster.operator(failure.railroad_id)],
                    for_clerks=clock.is_late,
                )


def _test_reminders(roster: Roster) -> Iterator[Matter]:
    """An officer hears of each plant a week before its first test is due, and each week while one is overdue."""
    on = roster.on
    standing = without_those_left_behind(tests_standing(roster.on), roster)
    periods = {
        "Tests overdue": standing.filter(due_on__lt=on),
        "Tests due within a week": standing.filter(due_on__range=(on, on + timedelta(DAYS_OF_WARNING))),
    }
    for heading, due in periods.items():
        rows = list(due.values_list("plant", "railroad").annotate(Count("pk"), first=Min("due_on")).order_by("first"))
        plants = Plant.objects.in_bulk({row[0] for row in rows})
        for plant, railroad, count, first in rows:
            week = (on - first).days // 7 if first < on else "ahead"
            yield Matter(
                f"tests {plant} {railroad} {first} {week}",
                heading,
                f"{plants[plant]}, {plants[plant].location}: {_in_words(count, first)}",
                [roster.operator(railroad)],
                officers_only=True,
            )
