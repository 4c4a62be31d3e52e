"""Paging for lists that may run to millions of rows, which would take longer to count than to show."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.core.paginator import Page, Paginator
from django.db import connection
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

from office.sql import array_of, ids_of

ROWS_COUNTED_AHEAD = 2_000


class ReadingAhead(Paginator):
    """It reads ids only so far beyond the page that is asked for. If there `are_more`, its `count` is a least.

    The `parts` follow one another, and together are the list. Its pages hold the ids of their rows.
    """

    def __init__(self, parts: Sequence[QuerySet], per_page: int, *, page: str | None) -> None:
        most = (page_number(page) - 1) * per_page + ROWS_COUNTED_AHEAD
        ids = ids_of(_first_of(parts, most + 1))
        self.ids = ids[:most]
        self.are_more = len(ids) > most
        super().__init__(self.ids, per_page)

    def get_page(self, number: Any) -> Page:
        """Django would answer page 0 with the last, which is not known."""
        return super().get_page(page_number(number))


def _first_of(parts: Sequence[QuerySet], most: int) -> QuerySet:
    """In one statement, so that no row can move between parts meanwhile. It stops when it has enough."""
    first, *others = [part.values("pk")[:most] for part in parts]
    return first.union(*others, all=True)[:most] if others else first


def ids_by_groups(parts: Sequence[QuerySet], key: str, groups: list[int], most: int) -> list[int]:
    """Those whose `key` is the first of the groups, then the second, and so on. It reads no more than it needs."""
    of_a_group = _first_of([part.filter(**{key: RawSQL("groups.id", [])}) for part in parts], most)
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
