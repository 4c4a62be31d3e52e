"""Putting rows back as they were before an act, by its journal, from its last change to its first."""

import uuid
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from mistakes import casework, rows
from mistakes.links import owner_field
from mistakes.obstacles import InTheWay, Obstacle
from office import docket
from office.grouping import batches
from office.journal import current_change_set
from office.models import DocketEntry, RowChange
from office.records import record_models
from office.sql import fetch_prepared

Operation = RowChange.Operation
Change = Any  # A named row of the journal.
Made = dict[str, set[int]]  # For each table that the act touched, the rows that it inserted.


def count_rows(change_set: uuid.UUID, most_changes: int) -> int:
    """Those that its first changes touched. One insert may have added thousands."""
    query = """SELECT coalesce(sum(cardinality(row_ids)), 0) FROM (
        SELECT row_ids FROM office_rowchange WHERE change_set = %(act)s::uuid ORDER BY change_set LIMIT %(most)s::int
    ) first"""
    ((count,),) = fetch_prepared(query, {"act": str(change_set), "most": most_changes})
    return int(count)


class Retracing:
    def __init__(self, change_set: uuid.UUID, mark: DocketEntry) -> None:
        self.mark = mark
        self.change_ids: list[int] = []
        self.made: Made = {}
        query = """SELECT id, table_name, CASE operation WHEN 'insert' THEN row_ids END
            FROM office_rowchange WHERE change_set = %(act)s::uuid"""
        for pk, table, inserted in fetch_prepared(query, {"act": str(change_set)}):
            self.change_ids.append(pk)
            self.made.setdefault(table, set()).update(inserted or ())

    @property
    def tables(self) -> Iterable[str]:
        """All that the act touched."""
        return self.made.keys()

    def undo(self) -> None:
        for ids in batches(sorted(self.change_ids, reverse=True), rows.AT_A_TIME):
            latest_first = reversed(rows.changes(ids))
            for (table, operation), changes in groupby(latest_first, lambda each: (each.table_name, each.operation)):
                if operation == Operation.INSERT:
                    self._undo_inserts(table, [pk for change in changes for pk in change.row_ids])
                elif operation == Operation.DELETE:
                    for change in changes:
                        rows.insert_row(table, change.before)
                else:
                    for alike in _runs(change for change in changes if change.row_ids[0] not in self.made[table]):
                        _undo_updates(table, alike)

    def _undo_inserts(self, table: str, ids: list[int]) -> None:
        if model := record_models().get(table):
            rows.mark_as_struck(model, "id", ids, self.mark)
            return
        # The links of a record that is struck stay with it, so that it can still be read.
        links = rows.model_of(table)
        owner = owner_field(links)
        new_owners = self.made.get(owner.related_model._meta.db_table, set())
        added = links._default_manager.filter(pk__in=ids).values_list("pk", owner.attname)
        rows.delete_links(table, [pk for pk, owner_id in added if owner_id not in new_owners])


def _runs(updates: Iterable[Change]) -> Iterator[dict[int, Change]]:
    """Those in turn that change the same columns of different rows, which one statement can undo. By row."""
    for _, alike in groupby(updates, lambda change: change.before.keys()):
        run: dict[int, Change] = {}
        for change in alike:
            if change.row_ids[0] in run:
                yield run
                run = {}
            run[change.row_ids[0]] = change
        yield run


def _undo_updates(table: str, changes: dict[int, Change]) -> None:
    standing = rows.read_rows(table, changes)
    earlier = {}
    for pk, change in changes.items():
        now = standing.get(pk)
        if now is None:
            continue  # A link, since removed.
        overtaken = [column for column, value in change.after.items() if column in now and now[column] != value]
        if overtaken:
            raise InTheWay(_overtaken_by(change, overtaken))
        earlier[pk] = {column: value for column, value in change.before.items() if column in now}
    rows.write_rows(table, earlier)


def _overtaken_by(change: Change, columns: list[str]) -> Obstacle:
    later = RowChange.objects.filter(
        pk__gt=change.id, table_name=change.table_name, row_ids=change.row_ids, after__has_any_keys=columns
    )
    entries = DocketEntry.objects.filter(change_set__in=later.values("change_set")).exclude(
        change_set=current_change_set()
    )
    for entry in docket.not_taken_back(entries.order_by("-pk")[:50]):
        return casework.entry_in_the_way(entry)
    return Obstacle("The record has been changed since, in a way that this would undo unseen. Correct it instead.")
