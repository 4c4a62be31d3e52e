"""Mistakes in railroads, crossings, hearings and orders."""

from collections.abc import Iterator
from datetime import date

from crossings.models import CostTerms, Crossing, Gates, Hearing, Order, OrderLine, Railroad, Separation
from crossings.models.crossings import crossings_among
from crossings.roster import Roster, spelling_key
from mistakes.obstacles import Obstacle
from office.dates import long_date
from office.grouping import group_by
from office.records import Record
from office.sql import any_of
from oversight.models import ProtectionCase


def railroad_conflicts(railroads: list[Railroad]) -> Iterator[Obstacle]:
    every = Railroad.objects.in_bulk()
    spelt = [(key, road) for road in every.values() for key in set(map(spelling_key, road.spellings))]
    by_spelling = group_by(spelt, lambda pair: pair[0])
    for railroad in railroads:
        for key, spelling in {spelling_key(each): each for each in railroad.spellings}.items():
            for _, other in by_spelling[key]:
                if other != railroad:
                    yield Obstacle(f"“{spelling}” would also mean the {other}.", other.get_absolute_url())
        if _succeeds_itself(railroad, every):
            yield Obstacle(f"The {railroad} would be its own successor.", railroad.get_absolute_url())


def _succeeds_itself(railroad: Railroad, every: dict[int, Railroad]) -> bool:
    successors = set()
    successor = railroad.successor_id
    while successor in every and successor not in successors:
        successors.add(successor)
        successor = every[successor].successor_id
    return railroad.pk in successors


def unwind_crossing(crossing: Crossing) -> Iterator[Record]:
    """A line that was struck from its order no longer rests on anything."""
    yield from crossing.order_lines.filter(is_struck=True)


def crossing_conflicts(crossings: list[Crossing]) -> Iterator[Obstacle]:
    ids = [crossing.pk for crossing in crossings]
    with_railroads = {crossing.pk: crossing for crossing in crossings_among(ids)}
    for crossing in map(with_railroads.__getitem__, ids):
        if len(set(crossing.railroad_ids)) < (2 if crossing.kind == Crossing.Kind.CROSSING else 1):
            yield Obstacle(f"{crossing} would be left with too few railroads.", crossing.get_absolute_url())
    roster = Roster.whole()
    lines = OrderLine.objects.standing().filter(crossing__in=any_of(ids))
    for line in lines.select_related("order", "railroad").prefetch_related("crossed"):
        crossing = with_railroads[line.crossing_id]
        parties = roster.operators(map(int, crossing.railroad_ids))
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
