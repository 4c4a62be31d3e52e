"""Runs an importer over a file, as a preview or for real."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from commission.importing.kinds import KINDS
from commission.importing.kinds.kind import PASSED_OVER, Kind, as_json, positions_of
from commission.importing.table import Row, read_table
from interlocking.files import UnreadableError
from interlocking.wording import listed
from office.access import require
from office.current import caching_office, require_policy
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, Refusals

Progress = Callable[[int, int], object]
ROWS_BETWEEN_REPORTS = 2_000


@dataclass
class Outcome:
    rows: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    refusal: str = ""  # Of the file as a whole.

    @property
    def errors(self) -> Iterator[dict[str, Any]]:
        if self.refusal:
            yield {"row": None, "column": None, "message": self.refusal}
        for row in sorted((row for row in (*self.rows, *self.totals) if row.errors), key=lambda row: row.number):
            yield from ({"row": row.number, "column": key or None, "message": words} for key, words in row.errors)

    @property
    def counts(self) -> dict[str, int]:
        counts = Counter("error" if row.errors else row.status for row in self.rows)
        counts["error"] += sum(bool(row.errors) for row in self.totals)
        return {status: counts[status] for status in ("new", "changed", "unchanged", "error")}

    @property
    def is_sound(self) -> bool:
        return next(self.errors, None) is None

    @property
    def digest(self) -> str:
        """The same for two passes only if they would do the same."""
        said = [(row.number, row.status, row.changes, row.understood.get("crossing")) for row in self.rows]
        return hashlib.sha256(json.dumps(said).encode()).hexdigest()


def row_json(row: Row) -> dict[str, Any]:
    values = {key: as_json(value) for key, value in (row.understood or row.values).items()}
    return {"row": row.number, "status": "error" if row.errors else row.status, **values, "changes": row.changes}


class Pass:
    def __init__(self, actor: User, kind_name: str, source: str, content: bytes, chosen: Mapping[str, int]) -> None:
        require(actor, Role.CLERK, to="import a table")
        self.kind: Kind = KINDS[kind_name](actor, source, chosen)
        self.content = content
        self.outcome = Outcome()
        self.keys = {column.key for column in self.kind.columns()}

    @caching_office()
    def understand(self, progress: Progress = lambda done, total: None) -> Outcome:
        kind = self.kind
        outcome = self.outcome
        try:
            if kind.policy:
                require_policy(kind.policy)
            table = read_table(self.content, kind.columns(), name_unused=kind.names_unused_columns)
        except (UnreadableError, Refusal) as error:
            outcome.refusal = str(error)
            return outcome
        outcome.rows = table.rows
        outcome.totals = table.totals
        outcome.notes = table.notes
        readable = [row for row in table.rows if not row.errors]
        kind.prepare(readable)
        for done, row in enumerate(readable):
            if done % ROWS_BETWEEN_REPORTS == 0:
                progress(done, len(readable))
            try:
                kind.understand(row)
            except Refusal as refusal:
                self._blame(row, refusal)
        progress(len(readable), len(readable))
        outcome.notes += kind.notes(readable)
        outcome.rows = [row for row in outcome.rows if row.status != PASSED_OVER]
        return outcome

    def refuse_unasked_choices(self) -> None:
        """An answer for a row that asks nothing is a slip, and must not pass as if it had been used."""
        unasked = {int(number) for number in self.kind.chosen} - {
            row.number for row in self.outcome.rows if row.choices
        }
        if unasked and self.outcome.is_sound:
            self.outcome.refusal = f"There is no question to answer about row {listed(sorted(unasked), 'or')}."

    @caching_office()
    def enter(self, *, dry_run: bool) -> Outcome:
        """Put every row to its act. All of it is undone if any is refused, and always in a dry run."""
        kind = self.kind
        new = [(row, item) for row, item in kind.new if not row.errors]
        with transaction.atomic():
            lock_register()
            try:
                with positions_of(range(len(new))):
                    if new:
                        kind.add([item for _, item in new], dry_run=dry_run or not self.outcome.is_sound)
            except Refusals as refusals:
                for position, refusal in refusals.by_position.items():
                    self._blame(new[position][0], refusal)
            for row, correct in kind.corrections:
                try:
                    if not row.errors:
                        correct()
                except Refusal as refusal:
                    self._blame(row, refusal)
            transaction.set_rollback(dry_run or not self.outcome.is_sound)
        return self.outcome

    def _blame(self, row: Row, refusal: Refusal) -> None:
        for name, messages in refusal.message_dict.items():
            key = self.kind.renamed.get(name, name)
            row.errors += [(key if key in self.keys else "", message) for message in messages]
