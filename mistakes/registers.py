"""Mistakes in railroads, crossings, hearings and orders."""

from collections.abc import Iterator
from datetime import date

from crossings.models import CostTerms, Crossing, Gates, Hearing, Order, Railroad, Separation
from crossings.roster import Roster, spelling_key
from mistakes.obstacles import Obstacle
from office.dates import long_date
from office.records import Record
from oversight.models import ProtectionCase


def railroad_conflicts(railroad: Railroad) -> Iterator[Obstacle]:
    others = Railroad.objects.exclude(pk=railroad.pk).in_bulk()
    own = {spelling_key(spelling): spelling for spelling in railroad.spellings}
    for other in others.values():
        for key in own.keys() & map(spelling_key, other.spellings):
            yield Obstacle(f"“{own[key]}” would also mean the {other}.", other.get_absolute_url())
    successor = railroad.successor_id
    while successor in others:
        successor = others.pop(successor).successor_id
    if successor == railroad.pk:
        yield Obstacle(f"The {railroad} would be its own successor.", railroad.get_absolute_url())


def unwind_crossing(crossing: Crossing) -> Iterator[Record]:
    """A line that was struck from its order no longer rests on anything."""
    yield from crossing.order_lines.filter(is_struck=True)


def crossing_conflicts(crossing: Crossing) -> Iterator[Obstacle]:
    url = crossing.get_absolute_url()
    if len(set(crossing.railroad_ids)) < (2 if crossing.kind == Crossing.Kind.CROSSING else 1):
        yield Obstacle(f"{crossing} would be left with too few railroads.", url)
    roster = Roster.whole()
    parties = roster.operators(map(int, crossing.railroad_ids))
    for line in crossing.order_lines.standing().select_related("order", "railroad").prefetch_related("crossed"):
        for railroad in (line.railroad, *line.crossed.all()):
            if roster.operator(railroad.pk) not in parties:
                words = f"The {line.order} names the {railroad} at {crossing}, where it would not be a party."
                yield Obstacle(words, line.order.get_absolute_url())


def orders_on(crossing: Crossing) -> list[Order]:
    """More than one would count each week of neglect twice."""
    return list(Order.objects.filter(lines__in=crossing.order_lines.unvacated(date.max)).distinct())


def gates_conflicts(gates: Gates) -> Iterator[Obstacle]:
    others = gates.crossing.gates.exclude(pk=gates.pk).exclude(removed_on__lte=gates.installed_on)
    for other in others.filter(installed_on__lt=gates.removed_on or date.max):
        words = f"Gates are also on record at {gates.crossing} from {long_date(other.installed_on)}."
        yield Obstacle(words, gates.crossing.get_absolute_url())


def separation_conflicts(separation: Separation) -> Iterator[Obstacle]:
    others = separation.crossing.separations.exclude(pk=separation.pk).exclude(lapsed_on__lte=separation.agreed_on)
    for other in others.filter(agreed_on__lt=separation.lapsed_on or date.max):
        words = f"An agreement of {long_date(other.agreed_on)} is also on record at {separation.crossing}."
        yield Obstacle(words, separation.crossing.get_absolute_url())


def hearing_conflicts(hearing: Hearing) -> Iterator[Obstacle]:
    if hearing.held_on is None:
        for order in hearing.orders.all():
            yield Obstacle(
                f"The {order} was made on this hearing, which would not have been held.", order.get_absolute_url()
            )
    elif hearing.held_on != hearing.sitting.day:
        words = f"{hearing} was held on {long_date(hearing.held_on)}, and would stand for another day."
        yield Obstacle(words, hearing.get_absolute_url())


def unwind_order(order: Order) -> Iterator[Record]:
    """The petition or citation that it decided awaits decision again, without the shares that it set."""
    for case in ProtectionCase.objects.filter(order=order):
        ProtectionCase.objects.filter(pk=case.pk).update(order=None, outcome="", ended_on=None)
        yield from CostTerms.objects.filter(crossing=case.crossing_id, authority__startswith=f"{order};")
