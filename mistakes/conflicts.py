"""Checks each record that a revision has touched against the rest of the record."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import QuerySet

from crossings.models import Crossing, OrderLine, Variation
from mistakes import registers, rows
from mistakes.links import foreign_keys, has_own_model, keys_of, read_what_they_name
from mistakes.obstacles import Obstacle
from mistakes.rules import RULES, name_of, whole_of
from mistakes.touched import Ids, Touched
from office.grouping import batches, group_by
from office.prepared import prepared
from office.records import Record
from office.related import by_id


def conflicts(touched: Touched) -> Iterator[Obstacle]:
    checked: Ids = {}
    for records in _in_batches(touched.standing):
        read_what_they_name(records)
        for record in records:
            yield from _struck_foundations(record)
        yield from _conflicts_of([*records, *map(whole_of, records)], checked)
    for records in _in_batches(_owners(touched.struck)):
        yield from _conflicts_of(records, checked)
    yield from _doubled_orders(touched)


def _in_batches(ids: Ids) -> Iterator[list[Record]]:
    for model, its_ids in ids.items():
        for some in batches(sorted(its_ids), rows.AT_A_TIME):
            yield sorted(by_id(model, some).values(), key=lambda record: record.pk)


def _conflicts_of(records: Iterable[Record], checked: Ids) -> Iterator[Obstacle]:
    """Of those that stand, and are not yet among the `checked`, to which it adds them."""
    for model, its_records in group_by(dict.fromkeys(records), type).items():
        done = checked.setdefault(model, set())
        unchecked = [record for record in its_records if record.struck_by_id is None and record.pk not in done]
        done.update(record.pk for record in unchecked)
        if unchecked:
            yield from RULES[model].conflicts(unchecked)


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
    for link in foreign_keys(type(record)):
        if named := getattr(record, link.name):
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
