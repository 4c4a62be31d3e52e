"""The links between records: which can point to a kind of record, which do, and reading what they name."""

from collections.abc import Collection, Iterable
from functools import cache
from typing import Any

from django.db.models import QuerySet

from mistakes.rules import RULES
from office.grouping import group_by
from office.prepared import prepared
from office.records import Record, unstruck
from office.sql import array_of, fetch_prepared

Link = tuple[type[Record], str]  # A kind of record, and one of its fields.


@cache
def links_to(model: type[Record]) -> list[Link]:
    """Each field of the record that can point to this kind of record."""
    return [
        (dependant, link.name)
        for dependant in RULES
        for link in (*dependant._meta.fields, *dependant._meta.many_to_many)
        if link.related_model is model and not has_own_model(link)
    ]


def has_own_model(link: Any) -> bool:
    """A many-to-many field whose links are records in their own right, as a crossing's parties are."""
    return bool(link.many_to_many) and issubclass(link.remote_field.through, Record)


def owner_field(links: Any) -> Any:
    """Of the table behind a many-to-many field: the key to the record that has the field."""
    return next(each for each in links._meta.fields if each.related_model is links._meta.auto_created)


def links_in_use(model: type[Record], ids: Collection[int]) -> list[Link]:
    """Those by which anything may still point to these records. Most are not, and one query tells."""
    links = links_to(model)
    if not (links and ids):
        return []
    (answers,) = fetch_prepared(_asking_each_link(model), {"ids": array_of(ids)})
    return [link for link, is_in_use in zip(links, answers, strict=True) if is_in_use]


@cache
def _asking_each_link(model: type[Record]) -> str:
    questions = []
    for dependant, link in links_to(model):
        field: Any = dependant._meta.get_field(link)
        table = field.m2m_db_table() if field.many_to_many else unstruck(dependant._meta.db_table)
        column = field.m2m_reverse_name() if field.many_to_many else field.column
        # With EXISTS, PostgreSQL may read a whole table in the hope of an early match. `min` goes by the index.
        questions.append(f"(SELECT min({column}) IS NOT NULL FROM {table} t WHERE {column} = ANY(%(ids)s::bigint[]))")
    return f"SELECT {', '.join(questions)}"


def read_what_they_name(records: Iterable[Record]) -> None:
    """Fill in their foreign keys to other records, and theirs in turn, reading each record only once."""
    newly_read = list(records)
    known = {(type(record), record.pk): record for record in newly_read}
    while newly_read:
        pointers = [
            (record, field, (field.related_model, getattr(record, field.attname)))
            for record in newly_read
            for field in foreign_keys(type(record))
            if getattr(record, field.attname) is not None
        ]
        unread = group_by({key for _, _, key in pointers} - known.keys(), lambda key: key[0])
        newly_read = [
            record for model, keys in unread.items() for record in struck_or_not([pk for _, pk in keys], model=model)
        ]
        known.update({(type(record), record.pk): record for record in newly_read})
        for record, field, key in pointers:
            field.set_cached_value(record, known[key])


@cache
def foreign_keys(model: type[Record]) -> list[Any]:
    return [field for field in model._meta.fields if field.related_model in RULES]


@prepared
def struck_or_not(ids: Collection[int], *, model: type[Record]) -> QuerySet[Record]:
    return model.with_struck.filter(pk__in=ids).order_by()


@prepared
def keys_of(ids: Collection[int], *, model: type[Record], links: tuple[str, ...]) -> QuerySet:
    """The ids that these records hold in the links, each combination once."""
    return model.with_struck.filter(pk__in=ids).order_by().values_list(*links).distinct()
