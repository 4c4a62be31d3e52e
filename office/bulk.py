"""Writing many new rows at once."""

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
    connection, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    fields, quote = meta.concrete_fields, connection.ops.quote_name
    links = [field for field in fields if field.is_relation]
    _fill_in_database_defaults(rows)
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)", [meta.db_table, len(rows)]
        )
        ids = [pk for (pk,) in cursor.fetchall()]
        columns = ", ".join(quote(str(field.column)) for field in fields)
        with (
            connection.wrap_database_errors,
            cursor.copy(f"COPY {quote(meta.db_table)} ({columns}) FROM STDIN") as copy,
        ):
            for row, pk in zip(rows, ids, strict=True):
                row.pk, row._state.adding, row._state.db = pk, False, DEFAULT_DB_ALIAS
                if any(getattr(row, field.attname) is None for field in links):
                    row._prepare_related_fields_for_save("insert_all")  # type: ignore[attr-defined]
                copy.write_row([field.get_db_prep_save(field.pre_save(row, True), connection) for field in fields])
    return rows


def _fill_in_database_defaults(rows: Sequence[models.Model]) -> None:
    """An unsaved row holds an expression in place of each, which COPY cannot take. Ours are all constants."""
    for field in rows[0]._meta.concrete_fields:
        if field.db_default is not models.NOT_PROVIDED:
            for row in rows:
                if isinstance(getattr(row, field.attname), Expression):
                    setattr(row, field.attname, field.db_default)
