"""The days for which a railroad is party to a crossing, or holds a permit."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import models

from office.records import Record, RecordQuerySet, unstruck
from office.sql import InSql

DAY_ZERO = "date '0001-12-31 BC'"  # From which Python counts days.


class NamedRailroad(int):
    """A railroad's id as a crossing or a permit names it. `Roster.operators` leaves it out on days outside its term."""

    joined_on: date | None
    left_on: date | None

    def __new__(cls, pk: int, joined_on: date | None = None, left_on: date | None = None) -> "NamedRailroad":
        named = super().__new__(cls, pk)
        named.joined_on = joined_on
        named.left_on = left_on
        return named

    def is_there(self, on: date) -> bool:
        return (self.joined_on is None or self.joined_on <= on) and (self.left_on is None or on < self.left_on)


def named_railroads(table: str, condition: str) -> InSql:
    """An annotation with a crossing's parties or a permit's holders, which costs less than to prefetch them.

    In the condition, {owner} is the id of the row that is annotated.
    """
    terms = f"""ARRAY(
        SELECT ARRAY[railroad_id, joined_on - {DAY_ZERO}, left_on - {DAY_ZERO}] FROM {unstruck(table)} term
        WHERE {condition} ORDER BY term.id
    )"""
    return InSql(terms, models.Field(), owner="pk")


def read_named_railroads(terms: Sequence[Sequence[Any]]) -> list[int]:
    return [
        NamedRailroad(pk, joined and date.fromordinal(joined), left and date.fromordinal(left))
        for pk, joined, left in terms
    ]


def parties_through_time(railroad_ids: Sequence[int]) -> list[list[int]]:
    """Who was there at first, and after each day on which one joined or left."""
    named = [each if isinstance(each, NamedRailroad) else NamedRailroad(each) for each in railroad_ids]
    days = {day for each in named for day in (each.joined_on, each.left_on) if day}
    return [[int(each) for each in named if each.is_there(day)] for day in sorted({date.min, *days})]


class TermQuerySet(RecordQuerySet):
    def there(self, on: date) -> "TermQuerySet":
        return self.exclude(joined_on__gt=on).exclude(left_on__lte=on)


class Term(Record):
    railroad_id: int

    joined_on = models.DateField(null=True, blank=True, help_text="Blank if it was there from the start.")
    left_on = models.DateField(null=True, blank=True, help_text="The first day on which it was no longer there.")

    objects = TermQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        abstract = True

    @property
    def named(self) -> NamedRailroad:
        return NamedRailroad(self.railroad_id, self.joined_on, self.left_on)
