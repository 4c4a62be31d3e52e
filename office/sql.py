"""Helpers for hand-written SQL."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from functools import lru_cache
from typing import Any

import psycopg
from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction
from django.db.models.expressions import RawSQL

ROWS_AT_A_TIME = 2_000
MANY_IDS = 1_000
MOST_PREPARED = 250  # For each connection. The one used longest ago is forgotten first.


def fetch(query: str, values: Mapping[str, Any]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return list(cursor.fetchall())


def fetch_prepared(query: str, values: Mapping[str, Any]) -> list[tuple[Any, ...]]:
    """As `fetch`, for a query that is asked often and that one plan suits, whatever its values.

    Each connection keeps the plan. Other queries are not bound by the server, which takes only 65,535 values.
    """
    database: Any = connections[DEFAULT_DB_ALIAS]
    database.ensure_connection()
    database.connection.prepared_max = MOST_PREPARED
    wrap = database.make_debug_cursor if database.queries_logged else database.make_cursor
    numbered, names = _with_numbered_values(query)
    with database.wrap_database_errors, psycopg.RawCursor(database.connection) as cursor:
        wrap(cursor).execute(numbered, [values[name] for name in names])
        return cursor.fetchall()


@lru_cache(maxsize=1_000)
def _with_numbered_values(query: str) -> tuple[str, list[str]]:
    """As PostgreSQL itself takes them. psycopg would rewrite a long query each time."""
    names = list(dict.fromkeys(re.findall(r"%\((\w+)\)s", query.replace("%%", ""))))
    return query % {name: f"${number}" for number, name in enumerate(names, 1)}, names


@contextmanager
def rolled_back() -> Iterator[None]:
    """For trying a change to rows, inside a transaction. The connection keeps its prepared queries."""
    with connection.execute_wrapper(_sparing_prepared_queries), transaction.atomic():
        yield
        transaction.set_rollback(True)


def _sparing_prepared_queries(execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
    """psycopg forgets them all at a rollback, in case it has undone a table. It does not while preparing is off."""
    if not sql.startswith("ROLLBACK TO SAVEPOINT"):
        return execute(sql, *arguments)
    driver = connection.connection
    threshold = driver.prepare_threshold
    driver.prepare_threshold = None
    try:
        return execute(sql, *arguments)
    finally:
        driver.prepare_threshold = threshold


def stream(query: str, values: Mapping[str, Any]) -> Iterator[list[tuple[Any, ...]]]:
    with connection.chunked_cursor() as cursor:
        cursor.execute(query, values)
        while rows := cursor.fetchmany(ROWS_AT_A_TIME):
            yield rows


def offset_and_limit(part: slice) -> str:
    first = part.start or 0
    return f" OFFSET {first:d}" + ("" if part.stop is None else f" LIMIT {part.stop - first:d}")


class InSql(models.Func):
    """An annotation written in SQL, in which each name in braces is a column.

    It is for those that the ORM takes longer to build than the database takes to answer.
    """

    def __init__(self, sql: str, kind: models.Field, **columns: str) -> None:
        super().__init__(*columns.values(), output_field=kind)
        self.sql = sql
        self.names = list(columns)

    def constants(self) -> dict[str, str]:
        return {}

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **options: Any) -> tuple[str, Any]:
        columns = {
            name: compiler.compile(each)[0] for name, each in zip(self.names, self.source_expressions, strict=True)
        }
        return self.sql.format(**self.constants(), **columns), []


class OnDay(InSql):
    """One in which {on} is a day."""

    def __init__(self, sql: str, on: date, kind: models.Field, **columns: str) -> None:
        super().__init__(sql, kind, **columns)
        self.on = on

    def constants(self) -> dict[str, str]:
        return {"on": "%s"}

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **options: Any) -> tuple[str, Any]:
        sql, _ = super().as_sql(compiler, connection)
        return sql, [self.on] * self.sql.count("{on}")


def digest_of(table: str) -> str:
    """A query whose answer changes whenever the table does.

    PostgreSQL gives each new version of a row a new place, and the id of the transaction that wrote it.
    """
    return f"SELECT sum(hash_record_extended(ROW(ctid, xmin), 0)) FROM {table}"


def current_digest(table: str) -> object:
    return fetch_prepared(digest_of(table), {})[0][0]


def array_of(ids: Iterable[int]) -> str:
    """As PostgreSQL writes a `bigint[]`."""
    return "{" + ",".join(map(int.__repr__, ids)) + "}"


def any_of(ids: Iterable[int]) -> RawSQL:
    """For an `__in` filter. It is one value for Django and the database to read, however many ids there are."""
    return RawSQL("SELECT unnest(%s::bigint[])", [array_of(ids)])


def among(column: str, array: str, count: int) -> str:
    """The condition that a column is one of `count` ids, which the placeholder `array` gives as `array_of` writes them.

    A few are looked up in an index. PostgreSQL would take longer to plan that for many than to pass over the table.
    """
    if count < MANY_IDS:
        return _looked_up(column, array)
    # The inner SELECT hides how many they are. PostgreSQL would not hash more than fit its working memory.
    return f"({column} IN (SELECT unnest((SELECT {array}::bigint[])))) IS TRUE"


def _looked_up(column: str, array: str) -> str:
    return f"{column} = ANY({array}::bigint[])"


class Among(models.Lookup):
    """A filter, as `Among(F("plant"), ids)`. Unlike `any_of`, it is never planned as a join."""

    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, values = self.process_lhs(compiler, connection)
        return self.condition(column), [*values, array_of(self.rhs)]

    def condition(self, column: str) -> str:
        return among(column, "%s", len(self.rhs))


class AmongByIndex(Among):
    """For a vast table, which is too long to pass over however many the ids are."""

    def condition(self, column: str) -> str:
        return _looked_up(column, "%s")


def ids_of(rows: models.QuerySet, field: str = "pk") -> list[int]:
    """In their order. Thousands come sooner as one array than as a row each."""
    try:
        sql, values = rows.values(field).query.sql_with_params()
    except EmptyResultSet:
        return []
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT ARRAY({sql})", values)
        return list(cursor.fetchone()[0])


def one_of(choices: Iterable[str]) -> str:
    """The program's own constants as a list for IN. Never for what a user wrote."""
    return "({})".format(", ".join(f"'{each}'" for each in choices))


# The names of release 0.1.0.
window = offset_and_limit
