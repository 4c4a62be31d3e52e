"""Reading and writing rows as the journal holds them: by table, id and column, with values as JSON."""

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.db.models import Model, UniqueConstraint

from mistakes.obstacles import InTheWay, Obstacle
from mistakes.rules import name_of, url_of, whole_of
from office.models import DocketEntry
from office.records import MARK, Record
from office.sql import array_of, fetch_prepared

Columns = Mapping[str, Any]


@cache
def model_of(table: str) -> type[Model]:
    """A record's, or that of the links behind a many-to-many field."""
    return next(model for model in apps.get_models(include_auto_created=True) if model._meta.db_table == table)


def read_row(table: str, pk: int) -> Columns | None:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT to_jsonb(row)::text FROM {table} row WHERE id = %(id)s", {"id": pk})
        found = cursor.fetchone()
    return json.loads(found[0]) if found else None


def write_columns(table: str, pk: int, columns: Columns) -> None:
    names = ", ".join(map(connection.ops.quote_name, columns))
    values = f"SELECT {names} FROM jsonb_populate_record(NULL::{table}, %(columns)s::jsonb)"
    with _naming_rivals(table, pk, columns), connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {table} SET ({names}) = ({values}) WHERE id = %(id)s", {"id": pk, "columns": json.dumps(columns)}
        )


def mark_as_struck(model: type[Record], field: str, ids: Collection[int], mark: DocketEntry) -> None:
    """Every row that stands and has one of the ids in this field."""
    column = model._meta.get_field(field).column  # type: ignore[union-attr]
    query = f"""UPDATE {model._meta.db_table} SET {MARK} = %(mark)s::bigint
        WHERE {MARK} IS NULL AND {column} = ANY(%(ids)s::bigint[]) RETURNING id"""
    fetch_prepared(query, {"mark": mark.pk, "ids": array_of(ids)})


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
                raise InTheWay(_rival(model, constraint, {**(read_row(table, pk) or {}), **columns})) from None
        raise


def _rival(model: type[Record], constraint: UniqueConstraint, row: Columns) -> Obstacle:
    fields: list[Any] = [model._meta.get_field(name) for name in constraint.fields]
    rivals = model.objects.filter(**{field.attname: row[field.column] for field in fields}).exclude(pk=row["id"])
    rival = rivals.filter(constraint.condition).get() if constraint.condition else rivals.get()
    shared = " and ".join(str(field.verbose_name) for field in fields)
    return Obstacle(f"{name_of(whole_of(rival))} is in the way: the two would have the same {shared}.", url_of(rival))
