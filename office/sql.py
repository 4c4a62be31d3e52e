"""For the few questions that are asked of every row at once, and that the ORM cannot put."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.db import connection, models

ROWS_AT_A_TIME = 2_000


def fetch(query: str, values: Mapping[str, Any]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return list(cursor.fetchall())


def stream(query: str, values: Mapping[str, Any]) -> Iterator[list[tuple[Any, ...]]]:
    with connection.chunked_cursor() as cursor:
        cursor.execute(query, values)
        while rows := cursor.fetchmany(ROWS_AT_A_TIME):
            yield rows


def window(part: slice) -> str:
    first = part.start or 0
    return f" OFFSET {first:d}" + ("" if part.stop is None else f" LIMIT {part.stop - first:d}")


class OnDay(models.Func):
    """An annotation written in SQL, in which {on} is a day and each other name in braces is a column."""

    def __init__(self, sql: str, on: date, kind: models.Field, **columns: str) -> None:
        super().__init__(*columns.values(), output_field=kind)
        self.sql, self.on, self.names = sql, on, list(columns)

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **options: Any) -> tuple[str, Any]:
        columns = {
            name: compiler.compile(each)[0] for name, each in zip(self.names, self.source_expressions, strict=True)
        }
        return self.sql.format(on=f"date '{self.on.isoformat()}'", **columns), []
