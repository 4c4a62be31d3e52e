"""Derived tables, which let a page count, filter and sort the whole register quickly.

Triggers mark each crossing or plant whose facts change. As an act ends, and in its transaction, the rows of the marked
ones are worked out again. While a mark is left, readers work those rows out for themselves, so they are never wrong.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db import connection, models, transaction
from django.dispatch import receiver

from office.current import asked_with_the_office
from office.journal import act_is_ending
from office.locks import lock, try_lock
from office.sql import fetch


class Sql(NamedTuple):
    text: str
    values: dict[str, Any]


@dataclass(frozen=True)
class KeptRows:
    """A table that holds nothing but what a query gives."""

    name: str  # As `verify` calls it.
    model: type[models.Model]
    of: type[models.Model]  # Each row belongs to one record of this kind, which its column `<kind>_id` names.
    work_out: Callable[[list[int]], Sql]  # The rows of some records, in the order of the model's fields, with no id.

    @property
    def table(self) -> str:
        return self.model._meta.db_table

    @property
    def key(self) -> str:
        return f"{self.of._meta.model_name}_id"

    @property
    def columns(self) -> str:
        return ", ".join(str(field.column) for field in self.model._meta.fields if not field.primary_key)

    def rewrite(self, ids: list[int]) -> None:
        if not ids:
            return
        afresh = self.work_out(ids)
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {self.table} WHERE {self.key} = ANY(%s::bigint[])", [ids])
            cursor.execute(f"INSERT INTO {self.table} ({self.columns}) {afresh.text}", afresh.values)

    def in_error(self) -> list[int]:
        """The records whose rows differ from what the query gives."""
        afresh = self.work_out(list(self.of._base_manager.order_by().values_list("pk", flat=True)))
        query = f"""
            WITH kept AS (SELECT {self.columns} FROM {self.table}), afresh ({self.columns}) AS ({afresh.text})
            SELECT DISTINCT {self.key}
            FROM ((TABLE kept EXCEPT ALL TABLE afresh) UNION (TABLE afresh EXCEPT TABLE kept)) differences
            WHERE {self._is_checked} ORDER BY 1
        """
        return [pk for (pk,) in fetch(query, afresh.values)]

    @property
    def _is_checked(self) -> str:
        return "true"


@dataclass(frozen=True)
class DerivedTable(KeptRows):
    marks: type[models.Model]  # With the column `<kind>_id`.
    totals: tuple[KeptRows, ...] = ()  # Each sums this table by one of its columns, and is rewritten with it.

    @property
    def is_up_to_date(self) -> bool:
        """Only then may its totals be read."""
        return not marked(self.marks)

    def source(self, only: Collection[int] | None = None) -> Sql:
        """To stand for the table in a query. Give it an alias. It is right for `only` these, or else for all."""
        stale = marked(self.marks)
        if stale and only is not None:
            stale = list(set(stale).intersection(only))
        if not stale:
            return Sql(self.table, {})
        afresh = self.work_out(stale)
        kept = f"SELECT {self.columns} FROM {self.table} WHERE {self.key} <> ALL(%(marked)s::bigint[])"
        return Sql(f"({kept} UNION ALL ({afresh.text}))", {**afresh.values, "marked": stale})

    def rewrite(self, ids: list[int]) -> None:
        before = [self._counted_under(total, ids) for total in self.totals]
        super().rewrite(ids)
        for total, its_ids in zip(self.totals, before, strict=True):
            total.rewrite(list({*its_ids, *self._counted_under(total, ids)}))

    def mark(self, ids: list[int]) -> None:
        self.marks._default_manager.bulk_create(self.marks(**{self.key: pk}) for pk in ids)

    def _counted_under(self, total: KeptRows, ids: list[int]) -> list[int]:
        query = f"SELECT DISTINCT {total.key} FROM {self.table} WHERE {self.key} = ANY(%(ids)s::bigint[])"
        return [pk for (pk,) in fetch(query, {"ids": ids})]

    @property
    def _is_checked(self) -> str:
        return f"{self.key} NOT IN (SELECT {self.key} FROM {self.marks._meta.db_table})"


TABLES: list[DerivedTable] = []
_is_put_off = ContextVar("refreshing is put off", default=False)
_marked_in: dict[type[models.Model], Callable[[], list[int]]] = {}


def register(*tables: DerivedTable) -> None:
    """Each app does this when it is ready."""
    for table in tables:
        TABLES.append(table)
        if table.marks not in _marked_in:
            query = f"SELECT ARRAY(SELECT DISTINCT {table.key} FROM {table.marks._meta.db_table})"
            _marked_in[table.marks] = asked_with_the_office(query)


def tables_and_totals() -> list[KeptRows]:
    return [each for table in TABLES for each in (table, *table.totals)]


def marked(marks: type[models.Model]) -> list[int]:
    return _marked_in[marks]()


def repair_derived_tables() -> None:
    """Works out again whatever is wrong in them."""
    for table in TABLES:
        table.mark(table.in_error())
    refresh_derived_tables()
    for table in TABLES:
        with transaction.atomic():
            lock(table.marks._meta.db_table)
            for total in table.totals:
                total.rewrite(total.in_error())


@contextmanager
def refreshing_at_the_end() -> Iterator[None]:
    """For many acts in one transaction. Readers go by the facts meanwhile."""
    token = _is_put_off.set(True)
    try:
        yield
    finally:
        _is_put_off.reset(token)
    refresh_derived_tables()


@receiver(act_is_ending)
def _refresh_after_an_act(**signal: Any) -> None:
    if not _is_put_off.get():
        refresh_derived_tables()


def refresh_derived_tables() -> None:
    """If another act is doing this, the marks are left for the next act or sweep. To wait for it could deadlock."""
    for marks in filter(marked, _marked_in):
        tables = [each for each in TABLES if each.marks is marks]
        with transaction.atomic():
            if try_lock(marks._meta.db_table):
                taken = f"DELETE FROM {marks._meta.db_table} RETURNING {tables[0].key}"
                ids = [pk for (pk,) in fetch(f"WITH taken AS ({taken}) SELECT DISTINCT * FROM taken", {})]
                for table in tables:
                    table.rewrite(ids)
