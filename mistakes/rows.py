"""Reading and writing rows as the journal holds them: by table, id and column, with values as JSON."""

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.db.models import Model, QuerySet, UniqueConstraint

from mistakes.obstacles import InTheWay, Obstacle
from mistakes.rules import name_of, url_of, whole_of
from office.models import DocketEntry, RowChange
from office.prepared import prepared
from office.records import MARK, Record
from office.sql import array_of, fetch_prepared

Columns = Mapping[str, Any]

AT_A_TIME = 2_000  # Rows that are read or written together. It bounds the memory that a large revision needs.

# What it would mean to break each constraint that is on more than a number or a code.
CLASHES = {
    "one_report_a_month": "One railroad would have two reports on that plant for that month. Strike out one first.",
    "party_once": "One railroad would be a party to that crossing twice.",
    "holder_once": "One railroad would hold that permit twice.",
    "adopted_once": "That rulebook would be adopted twice.",
    "one_protection_case": "Two cases would be open for one crossing. Decide or withdraw one first.",
    "one_examination_an_occasion": "That plant would be examined twice for one cause.",
    "version_numbered_once": "That filing has been saved again since.",
    "one_permit_a_case": "One case would have two permits.",
    "one_piece_a_name": "Two pieces at that plant would have one name. Rename one first.",
}


@cache
def model_of(table: str) -> type[Model]:
    """A record's, or that of the links behind a many-to-many field."""
    return next(model for model in apps.get_models(include_auto_created=True) if model._meta.db_table == table)


@prepared
def changes(ids: Collection[int]) -> QuerySet:
    """Rows of the journal itself, in order."""
    found = RowChange.objects.filter(pk__in=ids)
    return found.values_list("id", "table_name", "operation", "row_ids", "before", "after", named=True)


def read_rows(table: str, ids: Collection[int]) -> dict[int, Columns]:
    query = f"SELECT id, to_jsonb(row)::text FROM {table} row WHERE id IN (SELECT unnest(%(ids)s::bigint[]))"
    return {pk: json.loads(row) for pk, row in fetch_prepared(query, {"ids": array_of(ids)})}


def write_rows(table: str, rows: Mapping[int, Columns]) -> None:
    """The same columns of each. If one statement fails, they go in turn, which may succeed or can name the cause."""
    if not any(rows.values()):
        return
    if len(rows) > 1:
        with suppress(IntegrityError), transaction.atomic():
            _update(table, rows)
            return
    for pk, columns in rows.items():
        with _naming_rivals(table, pk, columns):
            _update(table, {pk: columns})


def _update(table: str, rows: Mapping[int, Columns]) -> None:
    names = map(connection.ops.quote_name, next(iter(rows.values())))
    query = f"""UPDATE {table} SET {", ".join(f"{name} = wanted.{name}" for name in names)}
        FROM jsonb_populate_recordset(NULL::{table}, %(rows)s::jsonb) wanted WHERE {table}.id = wanted.id"""
    with connection.cursor() as cursor:
        cursor.execute(query, {"rows": json.dumps([{**columns, "id": pk} for pk, columns in rows.items()])})


def count_standing(model: type[Record], field: str, ids: Collection[int], most: int) -> int:
    """The rows that `mark_as_struck` would mark, up to `most`."""
    standing = f"SELECT FROM {model._meta.db_table} WHERE {_standing_among(model, field)}"
    query = f"SELECT count(*) FROM ({standing} LIMIT %(most)s) counted"
    ((count,),) = fetch_prepared(query, {"ids": array_of(ids), "most": most})
    return int(count)


def mark_as_struck(model: type[Record], field: str, ids: Collection[int], mark: DocketEntry) -> None:
    """Every row that stands and has one of the ids in this field."""
    query = f"""UPDATE {model._meta.db_table} SET {MARK} = %(mark)s::bigint
        WHERE {_standing_among(model, field)} RETURNING id"""
    fetch_prepared(query, {"mark": mark.pk, "ids": array_of(ids)})


def lock_against_new_links(model: type[Record], ids: Collection[int]) -> None:
    """Waits for any act that has just named one of these records, and makes later ones wait. See `struck_links`."""
    if ids:
        locked = f"SELECT FROM {model._meta.db_table} WHERE id = ANY(%(ids)s::bigint[]) FOR UPDATE"
        fetch_prepared(f"SELECT count(*) FROM ({locked}) locked", {"ids": array_of(ids)})


def _standing_among(model: type[Record], field: str) -> str:
    column = model._meta.get_field(field).column  # type: ignore[union-attr]
    return f"{MARK} IS NULL AND {column} = ANY(%(ids)s::bigint[])"


def insert_row(table: str, columns: Columns) -> None:
    """For a link that was deleted. If it has been made again since, that one stays."""
    values = f"SELECT * FROM jsonb_populate_record(NULL::{table}, %(columns)s::jsonb)"
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {table} {values} ON CONFLICT DO NOTHING", {"columns": json.dumps(columns)})


def delete_links(table: str, ids: Sequence[int]) -> None:
    model_of(table)._default_manager.filter(pk__in=ids).delete()


@contextmanager
def _naming_rivals(table: str, pk: int, columns: Columns) -> Iterator[None]:
    """Where a unique number or name has since gone to another record, say which."""
    try:
        with transaction.atomic():
            yield
    except IntegrityError as error:
        model = model_of(table)
        broken = getattr(getattr(error.__cause__, "diag", None), "constraint_name", "")
        for constraint in model._meta.constraints:
            if constraint.name == broken and isinstance(constraint, UniqueConstraint) and issubclass(model, Record):
                raise InTheWay(_rival(model, constraint, {**read_rows(table, [pk])[pk], **columns})) from None
        raise


def _rival(model: type[Record], constraint: UniqueConstraint, row: Columns) -> Obstacle:
    fields: list[Any] = [model._meta.get_field(name) for name in constraint.fields]
    rivals = model.objects.filter(**{field.attname: row[field.column] for field in fields}).exclude(pk=row["id"])
    rival = rivals.filter(constraint.condition).get() if constraint.condition else rivals.get()
    clash = CLASHES.get(constraint.name) or f"The two would have the same {fields[-1].verbose_name}."
    return Obstacle(f"{name_of(whole_of(rival))} is in the way. {clash}", url_of(rival))
