"""Works out which railroads an order binds at each crossing, and by when, after any later orders."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef

from crossings.models import OrderLine, Variation
from crossings.roster import Roster
from office.grouping import group_by


class Binding(NamedTuple):
    order_id: int
    crossing_id: int
    railroad_id: int
    deadline: date
    varied_by_id: int | None = None


def bindings(roster: Roster, *, only_varied: bool = False, **where: Any) -> list[Binding]:
    """As of the roster's day. `where` narrows by `order` or `crossing`.

    An order binds every railroad that any of its lines names for the crossing, as heading or as the road crossed.
    """
    variations = Variation.objects.filter(by__dated__lte=roster.on, **where)
    varied = list(variations.values_list("pk", "order", "crossing", "effect", "deadline", "by", "by__dated"))
    if only_varied and not varied:
        return []
    lines = OrderLine.objects.standing().filter(order__dated__lte=roster.on, **where)
    if only_varied:
        lines = lines.filter(
            Exists(
                Variation.objects.filter(
                    order=OuterRef("order"), crossing=OuterRef("crossing"), by__dated__lte=roster.on
                )
            )
        )
    bound: dict[tuple[int, int], dict[int, Binding]] = {}
    for order, crossing, deadline, *named in lines.values_list(
        "order", "crossing", "order__deadline", "railroad", "crossed"
    ):
        roads = bound.setdefault((order, crossing), {})
        roads |= {pk: Binding(order, crossing, pk, deadline) for pk in named if pk and deadline}
    amendments = [each[0] for each in varied if each[3] == Variation.Effect.AMEND]
    kept = group_by(Variation.objects.filter(pk__in=amendments).values_list("pk", "railroads"), lambda pair: pair[0])
    for pk, order, crossing, effect, deadline, by, dated in varied:
        if not (roads := bound.get((order, crossing), {})) or effect == Variation.Effect.VACATE:
            roads.clear()
        elif deadline:
            roads |= {road: each._replace(deadline=deadline, varied_by_id=by) for road, each in roads.items()}
        else:
            bound[order, crossing] = _amended(roads, [road for _, road in kept[pk]], by, dated, roster)
    return [binding for roads in bound.values() for binding in roads.values()]


def _amended(roads: dict[int, Binding], named: Sequence[int], by: int, on: date, roster: Roster) -> dict[int, Binding]:
    amended = {}
    first = min(roads.values(), key=lambda each: each.deadline)
    for railroad in named:
        kept = {pk: each for pk, each in roads.items() if roster.railroads[railroad] in roster.succession(pk)}
        # A road that is newly bound has neglected nothing before the day on which it was.
        added = first._replace(railroad_id=railroad, deadline=max(first.deadline, on), varied_by_id=by)
        amended.update(kept or {railroad: added})
    return amended
