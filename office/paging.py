"""Paging for lists that may run to millions of rows, which would take longer to count than to show."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.core.paginator import Page, Paginator
from django.db import connection
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

from office.sql import array_of, ids_of

ROWS_COUNTED_AHEAD = 2_000


class CountingAhead(Paginator):
    """It counts only so far beyond the page that is asked for. If there `are_more`, its `count` is a least."""

    def __init__(self, shown: Any, per_page: int, *, rows: QuerySet, page: str | None) -> None:
        super().__init__(shown, per_page)
        self.rows = rows
        self.most = (page_number(page) - 1) * per_page + ROWS_COUNTED_AHEAD

    def get_page(self, number: Any) -> Page:
        """Django would answer page 0 with the last, which is not known."""
        return super().get_page(page_number(number))

    @cached_property
    def _found(self) -> int:
        return self.rows.values("pk")[: self.most + 1].count()

    @cached_property
    def count(self) -> int:
        return min(self._found, self.most)

    @property
    def are_more(self) -> bool:
        return self._found > self.most


class ReadingInParts(CountingAhead):
    """For an order that no one index gives. The `parts` follow one another in it, and each has an index.

    Its pages hold the ids of their rows.
    """

    def __init__(self, rows: QuerySet, per_page: int, *, parts: Sequence[QuerySet], page: str | None) -> None:
        super().__init__([], per_page, rows=rows, page=page)
        first, *others = [part.values("pk")[: self.most + 1] for part in parts]
        # In one statement, so that no row can move between parts meanwhile. It stops when it has enough.
        self.object_list = ids_of(first.union(*others, all=True)[: self.most + 1] if others else first)

    @cached_property
    def _found(self) -> int:
        return len(self.object_list)


def ids_by_groups(rows: QuerySet, key: str, groups: list[int], most: int) -> list[int]:
    """Those whose `key` is the first of the groups, then the second, and so on. It reads no more than it needs."""
    of_a_group = rows.filter(**{key: RawSQL("groups.id", [])}).values("pk")[:most]
    try:
        sql, values = of_a_group.query.sql_with_params()
    except EmptyResultSet:
        return []
    query = f"""SELECT row_id FROM unnest(%s::bigint[]) WITH ORDINALITY groups (id, place),
        LATERAL unnest(ARRAY({sql})) WITH ORDINALITY its (row_id, place) ORDER BY groups.place, its.place LIMIT %s"""
    with connection.cursor() as cursor:
        cursor.execute(query, [array_of(groups), *values, most])
        return [pk for (pk,) in cursor.fetchall()]


def page_number(asked: str | None) -> int:
    return max(1, int(asked)) if asked and asked.isdecimal() else 1
