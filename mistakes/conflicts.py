"""Checks each record that a revision has touched against the rest of the record."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from crossings.models import Crossing, OrderLine, Variation
from mistakes import registers
from mistakes.links import has_own_model, keys_of, read_what_they_name
from mistakes.obstacles import Obstacle
from mistakes.rules import RULES, name_of, rule_for, whole_of
from mistakes.touched import Ids, Touched
from office.prepared import prepared
from office.records import Record
from office.related import by_id


def conflicts(touched: Touched) -> Iterator[Obstacle]:
    checked: set[Record] = set()
    for model, ids in touched.standing.items():
        records = sorted(by_id(model, ids).values(), key=lambda record: record.pk)
        read_what_they_name(records)
        for record in records:
            yield from _struck_foundations(record)
            checked.add(record)
            checked.add(whole_of(record))
    for model, ids in _owners(touched.struck).items():
        checked.update(by_id(model, ids).values())
    for record in checked:
        if record.struck_by_id is None:
            yield from rule_for(record).conflicts(record)
    yield from _doubled_orders(touched)


def _owners(struck: Ids) -> Ids:
    """What has lost a part, or a report, and is not struck too."""
    found: Ids = {}
    for model, ids in struck.items():
        links = tuple(filter(None, (RULES[model].part_of, *RULES[model].goes_with)))
        for row in keys_of(ids, model=model, links=links) if links else ():
            for link, pk in zip(links, row, strict=True):
                owner: Any = model._meta.get_field(link).related_model
                if pk and pk not in struck.get(owner, ()):
                    found.setdefault(owner, set()).add(pk)
    return found


def _struck_foundations(record: Record) -> Iterator[Obstacle]:
    for named in _all_named_by(record):
        if named.struck_by:
            words = f"{name_of(whole_of(record))} rests on {name_of(named)}, which is struck out. Restore that first."
            yield Obstacle(words, named.struck_by.take_back_url)


def _all_named_by(record: Record) -> Iterator[Record]:
    for link in record._meta.fields:
        if link.related_model in RULES and (named := getattr(record, link.name)):
            yield named
    for links in record._meta.many_to_many:
        if links.related_model in RULES and not has_own_model(links):
            yield from _linked_to(record.pk, model=type(record), link=links.name)


@prepared
def _linked_to(pk: int, *, model: type[Record], link: str) -> QuerySet[Record]:
    target: Any = model._meta.get_field(link).related_model
    return target.with_struck.filter(pk__in=model.with_struck.filter(pk=pk).values(link))


def _doubled_orders(touched: Touched) -> Iterator[Obstacle]:
    if OrderLine not in touched.standing and Variation not in touched.struck:
        return
    lines = OrderLine.objects.filter(pk__in=touched.standing.get(OrderLine, ()))
    vacatings = Variation.with_struck.filter(pk__in=touched.struck.get(Variation, ()), effect=Variation.Effect.VACATE)
    ids = {*lines.values_list("crossing", flat=True), *vacatings.values_list("crossing", flat=True)}
    for crossing in Crossing.objects.filter(pk__in=ids):
        orders = registers.orders_on(crossing)
        if len(orders) > 1:
            words = f"{crossing} would be under both the {orders[0]} and the {orders[1]}. Vacate one there first."
            yield Obstacle(words, orders[1].get_absolute_url())
