"""Bulk inserts, by PostgreSQL's COPY."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.models.expressions import Expression

Record = TypeVar("Record", bound=models.Model)
WORTH_COPYING = 200


def insert_all(records: Iterable[Record]) -> Sequence[Record]:
    """As `bulk_create`, giving each its id. Many go by PostgreSQL's COPY, which is several times faster."""
    rows = list(records)
    if len(rows) < WORTH_COPYING:
        return type(rows[0])._default_manager.bulk_create(rows) if rows else rows
    connection = connections[DEFAULT_DB_ALIAS]
    meta = rows[0]._meta
    fields = meta.concrete_fields
    links = [field for field in fields if isinstance(field, models.ForeignKey)]
    _fill_in_database_defaults(rows)
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)", [meta.db_table, len(rows)]
        )
        ids = [pk for (pk,) in cursor.fetchall()]

    def as_saved(row: Record, pk: int) -> list[object]:
        row.pk = pk
        row._state.adding = False
        row._state.db = DEFAULT_DB_ALIAS
        _take_ids_of_related(row, links)
        return [field.get_db_prep_save(field.pre_save(row, True), connection) for field in fields]

    values = (as_saved(row, pk) for row, pk in zip(rows, ids, strict=True))
    copy_rows(type(rows[0]), [str(field.column) for field in fields], values)
    return rows


def copy_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Of plain values, one for each column."""
    connection = connections[DEFAULT_DB_ALIAS]
    quote = connection.ops.quote_name
    statement = f"COPY {quote(model._meta.db_table)} ({', '.join(map(quote, columns))}) FROM STDIN"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)


def _take_ids_of_related(row: models.Model, links: Sequence[models.ForeignKey]) -> None:
    """A related object may have been saved, and so got its id, only after it was assigned to this row."""
    for link in links:
        if getattr(row, link.attname) is None and link.is_cached(row):
            related = getattr(row, link.name)
            if related is not None and related.pk is None:
                raise ValueError(f"Save the {link.name} of a {row._meta.verbose_name} first.")
            setattr(row, link.name, related)


def _fill_in_database_defaults(rows: Sequence[models.Model]) -> None:
    """An unsaved row holds an expression in place of each, which COPY cannot take. Ours are all constants."""
    for field in rows[0]._meta.concrete_fields:
        if field.db_default is not models.NOT_PROVIDED:
            for row in rows:
                if isinstance(getattr(row, field.attname), Expression):
                    setattr(row, field.attname, field.db_default)
