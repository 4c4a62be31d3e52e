"""Works out which railroads an order binds at each crossing, and by when, after any later orders."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import zip_longest
from typing import Any, NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import QuerySet

from crossings.models import OrderLine, Variation
from crossings.roster import Roster
from crossings.takeovers import Union, unions
from office.prepared import prepared


class Binding(NamedTuple):
    order_id: int
    crossing_id: int
    railroad_id: int
    deadline: date
    varied_by_id: int | None = None
    absorbed_on: date | None = None  # From this day it is one company with another that is bound here.


class Spell(NamedTuple):
    """The days for which a binding held."""

    binding: Binding
    since: date
    until: date


class Change(NamedTuple):
    """A variation, as far as it bears on who is bound."""

    on: date
    by: int
    effect: str
    deadline: date | None
    railroads: Sequence[int]


@dataclass
class Ordered:
    """One order at one crossing. It binds every railroad that its lines name there, as heading or as road crossed."""

    dated: date
    as_issued: dict[int, Binding] = field(default_factory=dict)
    changes: list[Change] = field(default_factory=list)

    def bindings(self, roster: Roster) -> list[Binding]:
        roads = self.as_issued if self.dated <= roster.on else {}
        for change in (each for each in self.changes if each.on <= roster.on):
            if not roads or change.effect == Variation.Effect.VACATE:
                return []
            if change.deadline:
                extended: dict[str, Any] = {"deadline": change.deadline, "varied_by_id": change.by}
                roads = {road: each._replace(**extended) for road, each in roads.items()}
            else:
                roads = _amended(roads, change, roster)
        return _each_company_once(roads, roster)

    def turning_days(self, roster: Roster) -> list[date]:
        days = {change.on for change in self.changes}
        if any(change.effect == Variation.Effect.AMEND for change in self.changes):
            days |= {road.succeeded_on for road in roster.railroads.values() if road.succeeded_on}
        days |= {union.on for union in _unions_among(self.as_issued, roster)}
        return [self.dated, *sorted(day for day in days if day > self.dated)]


def bindings(roster: Roster, *, only_varied: bool = False, **where: Any) -> list[Binding]:
    """As of the roster's day. `where` narrows by `order` or `crossing`."""
    found = _ordered(_lines(**where), _variations(**where))
    if only_varied:
        found = [each for each in found if any(change.on <= roster.on for change in each.changes)]
    return [binding for each in found for binding in each.bindings(roster)]


def spells_at(crossing_ids: list[int]) -> Iterator[Spell]:
    roster = Roster(date.max, only_for_names=True)
    for ordered in _ordered(_lines_at(crossing_ids), _variations_at(crossing_ids)):
        days = ordered.turning_days(roster)
        for since, following in zip_longest(days, days[1:]):
            until = following - timedelta(1) if following else date.max
            yield from (Spell(binding, since, until) for binding in ordered.bindings(roster.as_of(since)))


def _lines(**where: Any) -> QuerySet:
    lines: QuerySet = OrderLine.objects.standing().filter(order__deadline__isnull=False, **where)
    return lines.values_list("order", "crossing", "order__dated", "order__deadline", "railroad", "crossed")


def _variations(**where: Any) -> QuerySet:
    variations: QuerySet = Variation.objects.filter(**where).order_by("by__dated", "pk")
    return variations.values_list("order", "crossing", "by__dated", "by", "effect", "deadline", ArrayAgg("railroads"))


@prepared
def _lines_at(crossing_ids: list[int]) -> QuerySet:
    return _lines(crossing__in=crossing_ids)


@prepared
def _variations_at(crossing_ids: list[int]) -> QuerySet:
    return _variations(crossing__in=crossing_ids)


def _ordered(lines: Iterable[Any], variations: Iterable[Any]) -> list[Ordered]:
    found: dict[tuple[int, int], Ordered] = {}
    for order, crossing, dated, deadline, *named in lines:
        ordered = found.setdefault((order, crossing), Ordered(dated))
        ordered.as_issued |= {pk: Binding(order, crossing, pk, deadline) for pk in named if pk}
    for order, crossing, *change in variations if found else ():
        if (order, crossing) in found:
            found[order, crossing].changes.append(Change(*change))
    return list(found.values())


def _unions_among(roads: Collection[int], roster: Roster) -> list[Union]:
    if len(roster.operators(roads)) == len(roads):
        return []
    return [each for each in unions(roster) if each.absorbed in roads and each.continuing in roads]


def _each_company_once(roads: dict[int, Binding], roster: Roster) -> list[Binding]:
    """A railroad stops being bound when it becomes one company with another that is. What it had neglected stands."""
    bound = dict(roads)
    for union in _unions_among(roads, roster):
        if binding := bound.get(union.absorbed):
            absorbed_on = min(max(union.on, roads[union.continuing].deadline), binding.absorbed_on or date.max)
            bound[union.absorbed] = binding._replace(absorbed_on=absorbed_on)
    return [each for each in bound.values() if each.absorbed_on is None or each.absorbed_on > each.deadline]


def _amended(roads: dict[int, Binding], change: Change, roster: Roster) -> dict[int, Binding]:
    amended = {}
    first = min(roads.values(), key=lambda each: each.deadline)
    for railroad in filter(None, change.railroads):
        kept = {pk: each for pk, each in roads.items() if roster.railroads[railroad] in roster.succession(pk)}
        # A road that is newly bound has neglected nothing before the day on which it was.
        added = first._replace(railroad_id=railroad, deadline=max(first.deadline, change.on), varied_by_id=change.by)
        amended.update(kept or {railroad: added})
    return amended
