"""The base of every model that is part of the record, and the one means by which struck rows are left out.

A row entered in error is never deleted. It is marked with the docket entry that struck it out, which says who, when
and why. `Model.objects` then leaves it out, and so does every join that a query on a record makes. SQL written by hand
names each table through `unstruck`.
"""

from collections.abc import Collection
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

from django.apps import apps
from django.db import models
from django.db.models.base import ModelState
from django.db.models.lookups import IsNull
from django.db.models.sql import Query
from django.db.models.sql.datastructures import BaseTable, Join

MARK = "struck_by_id"
UNSTRUCK = models.Q(struck_by=None)

Row = TypeVar("Row", bound=models.Model)


def unstruck(table: str) -> str:
    """To stand for a table of the record in SQL. Give it an alias."""
    return f"(SELECT * FROM {table} WHERE {MARK} IS NULL)"


@cache
def record_models() -> dict[str, type["Record"]]:
    """By the names of their tables."""
    return {model._meta.db_table: model for model in apps.get_models() if issubclass(model, Record)}


class RecordJoin(Join):
    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        sql, values = super().as_sql(compiler, connection)
        # A row that stands never points to one that is struck, so following its own foreign key needs no test.
        is_forward = isinstance(self.join_field, models.ForeignKey) and issubclass(self.join_field.model, Record)
        if self.table_name in record_models() and not is_forward:
            sql += f" AND {compiler.quote_name_unless_alias(self.table_alias)}.{MARK} IS NULL"
        return sql, values


class RecordQuery(Query):
    join_class = RecordJoin

    def trim_start(self, names_with_path: Any) -> Any:
        """`exclude()` across a relation turns its first join into a subquery's own table, which needs the test too."""
        trimmed = super().trim_start(names_with_path)
        for alias, table in self.alias_map.items():
            if isinstance(table, BaseTable) and self.alias_refcount[alias] and table.table_name in record_models():
                mark = record_models()[table.table_name]._meta.get_field("struck_by")
                self.where.add(IsNull(mark.get_col(alias), True), "AND")
        return trimmed


@cache
def _unstruck_query(model: type[models.Model]) -> Query:
    """A page starts hundreds of queries, and a copy of this one costs far less than a new one."""
    query = RecordQuery(model)
    query.add_q(UNSTRUCK)
    return query


class RecordQuerySet(models.QuerySet[Row]):
    def __init__(self, model: Any = None, query: Any = None, using: Any = None, hints: Any = None) -> None:
        if query is None and model is not None:
            query = _unstruck_query(model).clone()
        super().__init__(model, query, using, hints)

    def in_bulk(self, id_list: Any = None, *, field_name: str = "pk") -> dict[Any, Row]:
        """Django would refuse a code or a number, which is unique only among the rows that stand."""
        is_unique = any(
            isinstance(each, models.UniqueConstraint) and (each.fields, each.condition) == ((field_name,), UNSTRUCK)
            for each in self.model._meta.constraints
        )
        rows = self.order_by(field_name).distinct(field_name) if is_unique else self
        return models.QuerySet.in_bulk(rows, id_list, field_name=field_name)


class Record(models.Model):
    struck_by = models.ForeignKey(
        "office.DocketEntry", models.PROTECT, null=True, blank=True, editable=False, db_index=False, related_name="+"
    )

    objects = RecordQuerySet.as_manager()
    with_struck: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any], **options: Any) -> Self:
        """To set each field by itself, as Django does, is a tenth of a list's time. It sends no `post_init`."""
        record = cls.__new__(cls)
        vars(record).update(zip(field_names, values, strict=True))
        record._state = ModelState()
        record._state.adding = False
        record._state.db = db
        return record
