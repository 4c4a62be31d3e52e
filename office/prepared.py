"""Queries that Django builds once, and that PostgreSQL plans once.

Building and planning a small query takes several times as long as running it, and a record's page asks dozens.

    @prepared
    def gates_at(crossing: int, on: date) -> QuerySet[Gates]:
        return Gates.objects.filter(crossing=crossing, installed_on__lte=on)

`gates_at(3, today())` then gives a list of rows, read afresh from the database.
"""

from collections.abc import Callable, Collection
from contextvars import Context
from copy import copy
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, wraps
from typing import Any, NoReturn, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, models
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django.http import Http404

from office.sql import array_of, fetch_prepared

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")

LARGEST = 2**63 - 1
IDS = "bigint[]"
FIELDS: dict[str, type[models.Field]] = {
    "bigint": models.BigIntegerField,
    IDS: models.BigIntegerField,
    "date": models.DateField,
    "timestamptz": models.DateTimeField,
    "text": models.TextField,
}


def prepared(build: Callable[Arguments, QuerySet[Any, Row]]) -> Callable[Arguments, list[Row]]:
    """For a function that makes a queryset from its arguments alone.

    A positional argument is a whole number, a collection of them, a date, a time or a text. The function gets a
    placeholder for it, which it can only hand to the ORM. None is passed as it is. So are keyword arguments, which
    choose among a few shapes of the query.
    """

    @cache
    def statement(kinds: tuple[str | None, ...], **shape: Any) -> Statement:
        placeholders = [kind and Placeholder(f"value{at}", kind) for at, kind in enumerate(kinds)]
        # Whatever it read, even from the request's copy of the office, would be frozen into the query.
        with connection.execute_wrapper(_refuse):
            queryset = Context().run(build, *placeholders, **shape)  # type: ignore[arg-type]
        return Statement(queryset)

    @wraps(build)
    def run(*values: Arguments.args, **shape: Arguments.kwargs) -> list[Row]:
        kinds = tuple(_kind(value) for value in values)
        named = {f"value{at}": _text(value) for at, value in enumerate(values)}
        return statement(kinds, **shape).rows(named)  # type: ignore[arg-type]

    return run


def among(field: str, ids: Collection[int] | None) -> models.Q:
    """For a list of ids in which None stands for all."""
    return models.Q() if ids is None else models.Q(**{f"{field}__in": ids})


def first(rows: list[Row]) -> Row | None:
    return rows[0] if rows else None


def first_or_404(rows: list[Row]) -> Row:
    if not rows:
        raise Http404
    return rows[0]


@dataclass(frozen=True)
class Placeholder:
    """It stands for a value in a filter, and is of no use for anything else."""

    name: str
    kind: str

    def __bool__(self) -> NoReturn:
        raise TypeError("A prepared query cannot depend on its values. Choose its shape by a keyword argument.")

    def resolve_expression(self, *args: Any, **options: Any) -> RawSQL:
        return RawSQL("SELECT unnest(%s)" if self.kind == IDS else "%s", [self], FIELDS[self.kind]())


class Statement:
    def __init__(self, queryset: QuerySet) -> None:
        self.queryset = queryset
        self.compiler: Any = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, parameters = self.compiler.as_sql()
        columns = [column for column, _, _ in self.compiler.select[: self.compiler.col_count]]
        converters = self.compiler.get_converters(columns)
        self.compiler.get_converters = lambda expressions: converters
        self.sql = sql.replace("%%", "%%%%") % tuple(_in_sql(each) for each in parameters)

    def rows(self, values: dict[str, str]) -> list[Any]:
        """Django makes the objects as it would for any queryset, from a compiler that has nothing left to compile."""
        found = fetch_prepared(self.sql, values)
        if not found:
            return []
        compiler: Any = copy(self.compiler)
        compiler.execute_sql = lambda *_, **__: [[row[: compiler.col_count] for row in found]]
        queryset: Any = self.queryset.all()
        queryset.query.get_compiler = lambda *_, **__: compiler
        return list(queryset)


def _in_sql(parameter: object) -> str:
    """The query's own constants are written out, so that the planner knows them."""
    if isinstance(parameter, Placeholder):
        return f"%({parameter.name})s::{parameter.kind}"
    return str(connection.ops.compose_sql("%s", [parameter])).replace("%", "%%")  # type: ignore[attr-defined]


def _kind(value: object) -> str | None:
    match value:
        case None:
            return None
        case str():
            return "text"
        case datetime():
            return "timestamptz"
        case date():
            return "date"
        case int() if not isinstance(value, bool):
            return "bigint"
        case Collection():
            return IDS
    raise TypeError(f"A prepared query cannot take {value!r} as a value.")


def _text(value: Any) -> str:
    """An address may hold a number too large for the database, which must find nothing and not fail."""
    if _kind(value) == IDS:
        return array_of(each for each in value if each <= LARGEST)
    return f"{min(value, LARGEST):d}" if isinstance(value, int) else str(value)


def _refuse(*query: Any) -> NoReturn:
    raise RuntimeError("A prepared query is built once, so its function must not read the database.")
