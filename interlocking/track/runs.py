"""Following a train along the track by its shortest ways, whatever the levers."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from interlocking.track.layout import Heading, Layout, Leg


@dataclass(frozen=True)
class Run:
    legs: tuple[Leg, ...]
    distance: Fraction


def runs(layout: Layout, start: Heading, stops: Callable[[Leg], object] = lambda leg: False) -> Iterator[Run]:
    """The shortest run to the end of each leg that can be reached, nearest first. None goes past a leg that `stops`."""
    order = count()
    waiting: list[tuple[Fraction, int, tuple[Leg, ...]]] = [(Fraction(0), next(order), ())]
    left: set[Heading] = set()
    while waiting:
        distance, _, legs = heapq.heappop(waiting)
        if legs:
            yield Run(legs, distance)
        heading = legs[-1].onward if legs else start
        if heading not in left and not (legs and stops(legs[-1])):
            left.add(heading)
            for leg in layout.legs[heading]:
                heapq.heappush(waiting, (distance + leg.length, next(order), (*legs, leg)))


def is_trailing_switch(leg: Leg) -> bool:
    return leg.kind == "switch" and not leg.is_facing


def stops_a_train(leg: Leg) -> bool:
    return bool(leg.stop_signal) or is_facing_derail(leg)


def is_facing_derail(leg: Leg) -> bool:
    return leg.kind == "derail" and leg.is_facing
