"""A record that stands never names one that is struck out. Every act ends with a check of this.

An act may have read a record just before a clerk struck it. Checking its foreign keys locks the rows that it names, and
a revision locks each row that it strikes. So either the revision waits and finds the new link, or the act waits and is
refused.
"""

import uuid
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db import connection

from crossings.models import Crossing, Railroad
from mistakes.links import foreign_keys, has_own_model
from mistakes.rules import RULES, name_of
from office.grouping import group_by
from office.journal import current_change_set
from office.records import MARK, Record, record_models
from office.refusals import Refusal
from office.sql import fetch

_revising: ContextVar[uuid.UUID | None] = ContextVar("the latest act that revised", default=None)


@dataclass(frozen=True)
class Link:
    """A foreign key or a many-to-many field, from one kind of record to another."""

    model: type[Record]
    field: Any

    @property
    def table(self) -> str:
        return str(self.field.m2m_db_table() if self.field.many_to_many else self.model._meta.db_table)

    @property
    def column(self) -> str:
        return str(self.field.m2m_reverse_name() if self.field.many_to_many else self.field.column)

    @property
    def struck_sql(self) -> str:
        """Selects the ids of each record that stands, and of the struck one that it names. Its table is `link`."""
        owner = self.field.m2m_column_name() if self.field.many_to_many else "id"
        return f"""SELECT standing.id, named.id FROM {self.table} link
            JOIN {self.model._meta.db_table} standing ON standing.id = link.{owner}
            JOIN {self.field.related_model._meta.db_table} named ON named.id = link.{self.column}
            WHERE standing.{MARK} IS NULL AND named.{MARK} IS NOT NULL"""

    def struck_pairs(self) -> list[tuple[Record, Record]]:
        return [
            (self.model.with_struck.get(pk=pk), self.field.related_model.with_struck.get(pk=named))
            for pk, named in fetch(f"{self.struck_sql} ORDER BY 1, 2", {})
        ]


@cache
def all_links() -> list[Link]:
    links = [Link(model, field) for model in RULES for field in foreign_keys(model)]
    for model in RULES:
        fields = model._meta.many_to_many
        links += [Link(model, field) for field in fields if field.related_model in RULES and not has_own_model(field)]
    return links


def struck_links() -> Iterator[tuple[Record, Record]]:
    """Each record that stands, with a struck one that it names. In a sound record there are none."""
    for link in all_links():
        yield from link.struck_pairs()


def note_that_this_act_revises() -> None:
    """A revision may restore struck rows, and it checks all that it touches by itself."""
    _revising.set(current_change_set())


def refuse_struck_links(**signal: Any) -> None:
    """A receiver of `act_is_ending`."""
    act = current_change_set()
    if act == _revising.get():
        return
    tables = fetch("SELECT DISTINCT table_name FROM office_rowchange WHERE change_set = %(act)s", {"act": act})
    questions = [question for (table,) in tables for question in _questions_about(table)]
    if not questions:
        return
    connection.check_constraints()  # Django defers the checks of foreign keys, and with them their locks.
    for table, pk in fetch(f"{' UNION ALL '.join(questions)} LIMIT 1", {"act": act}):
        raise Refusal(why_it_is_gone(record_models()[table].with_struck.get(pk=pk)))


@cache
def _questions_about(table: str) -> list[str]:
    """Queries for the table and id of any struck record that this act has named, or has written to."""
    changes = f"office_rowchange WHERE change_set = %(act)s AND table_name = '{table}'"
    questions = []
    for link in group_by(all_links(), lambda each: each.table).get(table, ()):
        written = f"SELECT unnest(row_ids) FROM {changes} AND (operation = 'insert' OR after ? '{link.column}')"
        pairs = f"({link.struck_sql} AND link.id = ANY(ARRAY({written}))) pairs (standing, named)"
        questions.append(f"SELECT '{link.field.related_model._meta.db_table}', named FROM {pairs}")
    if table in record_models():
        # To save a copy that was read before the striking would put it back on the record.
        questions.append(f"SELECT '{table}', row_ids[1] FROM {changes} AND before ->> '{MARK}' IS NOT NULL")
    return questions


def survivor_of(record: Record) -> Record | None:
    """The entry that a duplicate crossing or railroad was merged into, if that still stands."""
    if not isinstance(record, Crossing | Railroad) or record.merged_into is None:
        return None
    return survivor_of(record.merged_into) if record.merged_into.struck_by_id else record.merged_into


def why_it_is_gone(record: Record) -> str:
    if survivor := survivor_of(record):
        return f"{name_of(record)} has just been merged into {survivor}, so nothing was done. Send it again."
    return f"{name_of(record)} has just been struck out as entered in error, so nothing was done."
