"""Whom each order binds at each crossing, and by when, once later orders have had their say."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from crossings.models import Order, OrderLine, Variation
from crossings.roster import Roster


@dataclass(frozen=True)
class Binding:
    order: Order
    crossing_id: int
    railroad_id: int
    deadline: date
    varied_by: Order | None = None


def bindings(roster: Roster, **where: Any) -> list[Binding]:
    """As of the roster's day. `where` narrows by `order` or `crossing`.

    An order binds every railroad that any of its lines names for the crossing, as heading or as the road crossed.
    """
    orders = Order.objects.filter(dated__lte=roster.on).in_bulk()
    bound: dict[tuple[int, int], dict[int, Binding]] = {}
    lines = OrderLine.objects.standing().filter(order__dated__lte=roster.on, **where)
    for order_id, crossing_id, *railroad_ids in lines.values_list("order", "crossing", "railroad", "crossed"):
        order, roads = orders[order_id], bound.setdefault((order_id, crossing_id), {})
        for pk in railroad_ids:
            if pk and pk not in roads and order.deadline:
                roads[pk] = Binding(order, crossing_id, pk, order.deadline)
    for variation in Variation.objects.filter(by__dated__lte=roster.on, **where).prefetch_related("railroads"):
        key = (variation.order_id, variation.crossing_id)
        if bound.get(key):
            bound[key] = _varied(bound[key], variation, orders[variation.by_id], roster)
    return [binding for roads in bound.values() for binding in roads.values()]


def _varied(roads: dict[int, Binding], variation: Variation, by: Order, roster: Roster) -> dict[int, Binding]:
    if variation.effect == Variation.Effect.VACATE:
        return {}
    if variation.deadline:
        return {pk: replace(each, deadline=variation.deadline, varied_by=by) for pk, each in roads.items()}
    amended, first = {}, min(roads.values(), key=lambda each: each.deadline)
    for railroad in variation.railroads.all():
        kept = {pk: each for pk, each in roads.items() if railroad in roster.succession(pk)}
        # A road that is newly bound has neglected nothing before the day on which it was.
        added = replace(first, railroad_id=railroad.pk, deadline=max(first.deadline, by.dated), varied_by=by)
        amended.update(kept or {railroad.pk: added})
    return amended
