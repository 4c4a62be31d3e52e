"""The public history of a crossing or a plant, derived from dated facts so that corrections show in it."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from crossings.models import Crossing, Order, Plant
from office.current import worded
from office.dates import long_date
from office.prepared import prepared
from office.related import related
from permits.models import Case, Ending, Event, Milestone, Permit

PUBLIC_STEPS = {Event.APPROVED.value: "Plan approved", Event.CLOSED.value: "Approved plan lapsed unbuilt"}


@dataclass(frozen=True)
class Happening:
    on: date
    what: str
    url: str = ""
    detail: str = ""
    is_practice: bool = False
    turn: tuple[int, int] = (0, 0)  # Orders one day's happenings: by case number, then by step.


def crossing_history(crossing: Crossing, orders: Iterable[Order], on: date) -> list[Happening]:
    permits = related(crossing, "permits", "plant")
    happenings = [
        Happening(
            order.dated,
            worded(f"Ordered to be under permit by {long_date(order.deadline)}"),
            order.get_absolute_url(),
        )
        for order in orders
    ]
    happenings += _of_later_orders_and_works(crossing)
    if crossing.known_from:
        happenings.append(Happening(crossing.known_from, "Entered in the register"))
    for party in related(crossing, "parties"):
        for day, does in ((party.joined_on, "joins"), (party.left_on, "leaves")):
            if day:
                happenings.append(Happening(day, f"The {party.railroad.as_named_on(day)} {does} the crossing"))
    approved_by = crossing.plan_approved_by
    if approved_by and not any(permit.issued_on <= approved_by for permit in permits):
        happenings.append(Happening(approved_by, "Plan approved by this day; the exact date is not on record"))
    for each in _public_steps(crossing.pk):
        what = PUBLIC_STEPS[each.event] + (", for a change to the plant" if each.case.kind == Case.Kind.CHANGE else "")
        happenings.append(Happening(each.on, what, is_practice=each.case.is_practice, turn=(each.case.number, 0)))
    for permit in permits:
        happenings += _of_permit(permit)
    for plant in dict.fromkeys(permit.plant for permit in permits):
        happenings += _of_retirement(plant)
    return _until(on, happenings)


def plant_history(plant: Plant, on: date) -> list[Happening]:
    happenings = [each for permit in related(plant, "permits") for each in _of_permit(permit)]
    for each in (*related(plant, "absorbed"), plant):
        happenings += _of_retirement(each)
    return _until(on, happenings)


@prepared
def _public_steps(crossing: int) -> QuerySet[Milestone]:
    return Milestone.objects.filter(case__crossings=crossing, event__in=PUBLIC_STEPS).select_related("case")


def _of_later_orders_and_works(crossing: Crossing) -> Iterator[Happening]:
    for variation in related(crossing, "variations", "by", "order"):
        yield Happening(variation.by.dated, f"{variation.order}: {variation}", variation.by.get_absolute_url())
    for decree in related(crossing, "decrees", "order"):
        yield Happening(decree.order.dated, f"Decree. {decree}", decree.order.get_absolute_url())
    dated: list[tuple[date | None, str, str]] = []
    for gates in related(crossing, "gates"):
        dated += [(gates.installed_on, "Gates in place", gates.pattern), (gates.removed_on, "Gates taken down", "")]
    for each in related(crossing, "separations"):
        dated += [
            (each.agreed_on, "Separation of grades agreed", each.terms),
            (each.completed_on, "Grades separated", ""),
        ]
        dated.append((each.lapsed_on, "The agreement to separate grades lapsed", ""))
    yield from (Happening(day, what, detail=detail) for day, what, detail in dated if day)


def _of_permit(permit: Permit) -> Iterator[Happening]:
    url = permit.get_absolute_url()
    practice = permit.is_practice
    does = "carries on the right of" if permit.change else "issued for"
    yield Happening(
        permit.issued_on,
        f"Permit {permit.number} {does} {permit.plant.in_words}",
        url,
        permit.change,
        practice,
        (_docket(permit), 2),
    )
    if permit.ended_on:
        turn = (_docket(permit), 3) if permit.has_own_ending else (_docket(permit.replaced_by), 1)
        with_plant = permit.ending in (Ending.RETIRED, Ending.MERGED)  # Then the grounds stand with the plant.
        how, grounds = ("ended", "") if with_plant else (permit.ending, permit.grounds)
        if permit.was_never_in_force:
            grounds = f"It ended on the day of its issue, and was never in force. {grounds}".strip()
        yield Happening(permit.ended_on, f"Permit {permit.number} {worded(how)}", url, grounds, practice, turn)


def _docket(permit: Permit | None) -> int:
    return permit.case.number if permit and permit.case else 0


def _of_retirement(plant: Plant) -> Iterator[Happening]:
    if plant.retired_on:
        how = f"merged into {plant.merged_into.in_words}" if plant.merged_into else "retired"
        yield Happening(
            plant.retired_on, f"{plant} {how}", plant.get_absolute_url(), plant.retired_because, turn=(sys.maxsize, 0)
        )


def _until(on: date, happenings: list[Happening]) -> list[Happening]:
    return sorted((each for each in happenings if each.on <= on), key=lambda each: (each.on, each.turn))
