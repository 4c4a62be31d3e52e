"""Derived tables, which let a page count, filter and sort the whole register quickly.

Triggers mark each crossing or plant whose facts change. As an act ends, and in its transaction, the rows of the marked
ones are worked out again. While a mark is left, readers work those rows out for themselves, so they are never wrong.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db import connection, models, transaction
from django.dispatch import receiver

from office.current import asked_with_the_office
from office.journal import act_is_ending
from office.locks import try_lock
from office.sql import fetch


class Sql(NamedTuple):
    text: str
    values: dict[str, Any]


@dataclass(frozen=True)
class DerivedTable:
    name: str  # As `verify` calls it.
    model: type[models.Model]
    of: type[models.Model]  # Each row belongs to one record of this kind, which its column `<kind>_id` names.
    marks: type[models.Model]  # With the same column.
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

    def source(self) -> Sql:
        """To stand for the table in a query. Give it an alias."""
        stale = marked(self.marks)
        if not stale:
            return Sql(self.table, {})
        afresh = self.work_out(stale)
        kept = f"SELECT {self.columns} FROM {self.table} WHERE {self.key} <> ALL(%(marked)s::bigint[])"
        return Sql(f"({kept} UNION ALL ({afresh.text}))", {**afresh.values, "marked": stale})

    def rewrite(self, ids: list[int]) -> None:
        afresh = self.work_out(ids)
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {self.table} WHERE {self.key} = ANY(%s::bigint[])", [ids])
            cursor.execute(f"INSERT INTO {self.table} ({self.columns}) {afresh.text}", afresh.values)

    def in_error(self) -> list[int]:
        """The records whose rows differ from what their facts give."""
        afresh = self.work_out(list(self.of._base_manager.order_by().values_list("pk", flat=True)))
        query = f"""
            WITH kept AS (SELECT {self.columns} FROM {self.table}), afresh ({self.columns}) AS ({afresh.text})
            SELECT DISTINCT {self.key}
            FROM ((TABLE kept EXCEPT ALL TABLE afresh) UNION (TABLE afresh EXCEPT TABLE kept)) differences
            WHERE {self.key} NOT IN (SELECT {self.key} FROM {self.marks._meta.db_table}) ORDER BY 1
        """
        return [pk for (pk,) in fetch(query, afresh.values)]

    def mark(self, ids: list[int]) -> None:
        self.marks._default_manager.bulk_create(self.marks(**{self.key: pk}) for pk in ids)


TABLES: list[DerivedTable] = []
_marked_in: dict[type[models.Model], Callable[[], list[int]]] = {}


def register(*tables: DerivedTable) -> None:
    """Each app does this when it is ready."""
    for table in tables:
        TABLES.append(table)
        if table.marks not in _marked_in:
            query = f"SELECT ARRAY(SELECT DISTINCT {table.key} FROM {table.marks._meta.db_table})"
            _marked_in[table.marks] = asked_with_the_office(query)


def marked(marks: type[models.Model]) -> list[int]:
    return _marked_in[marks]()


@receiver(act_is_ending)
def refresh_derived_tables(**signal: Any) -> None:
    """If another act is doing this, the marks are left for the next act or sweep. To wait for it could deadlock."""
    for marks in filter(marked, _marked_in):
        tables = [each for each in TABLES if each.marks is marks]
        with transaction.atomic():
            if try_lock(marks._meta.db_table):
                taken = f"DELETE FROM {marks._meta.db_table} RETURNING {tables[0].key}"
                ids = [pk for (pk,) in fetch(f"WITH taken AS ({taken}) SELECT DISTINCT * FROM taken", {})]
                for table in tables:
                    table.rewrite(ids)
