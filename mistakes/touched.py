"""What a revision has touched, which it learns from its own journal."""

import hashlib
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet, UUIDField
from django.db.models.functions import Cast

from mistakes import rows
from mistakes.links import owner_field
from office.grouping import batches
from office.journal import current_change_set
from office.models import RowChange
from office.prepared import prepared
from office.records import MARK, Record, record_models
from office.sql import fetch_prepared

Operation = RowChange.Operation
Ids = dict[type[Record], set[int]]
Columns = dict[str, tuple[Any, Any]]  # Each as it was, and as it is.


@dataclass
class Touched:
    """What a revision has done so far, net."""

    struck: Ids = field(default_factory=dict)
    restored: Ids = field(default_factory=dict)
    changed: dict[tuple[type[Record], int], Columns] = field(default_factory=dict)
    relinked: Ids = field(default_factory=dict)  # Records whose links, such as their photographs, have changed.
    remarks: list[str] = field(default_factory=list)

    @property
    def digest(self) -> str:
        """Of which rows it has struck, restored and changed."""
        digest = hashlib.sha256()
        for ids in (self.struck, self.restored, self.standing):
            digest.update(repr(sorted((model._meta.label, sorted(pks)) for model, pks in ids.items())).encode())
        return digest.hexdigest()[:12]

    @property
    def standing(self) -> Ids:
        ids: Ids = {}
        for model, pk in self.changed:
            ids.setdefault(model, set()).add(pk)
        for model, pks in (*self.restored.items(), *self.relinked.items()):
            ids.setdefault(model, set()).update(pks)
        return ids


class OwnJournal:
    """The changes that this act makes from now on. Each is read once."""

    def __init__(self) -> None:
        ((self._last_read,),) = fetch_prepared("SELECT coalesce(max(id), 0) FROM office_rowchange", {})
        self._inserted: Ids = {}
        self._relinked: Ids = {}
        self._updated: dict[tuple[type[Record], int], Columns] = {}

    def touched(self) -> Touched:
        for ids in batches(_changes_after(str(current_change_set()), self._last_read), rows.AT_A_TIME):
            for change in rows.changes(ids):
                self._note(change)
            self._last_read = ids[-1]
        touched = Touched(restored=deepcopy(self._inserted), relinked=deepcopy(self._relinked))
        for (model, pk), columns in self._updated.items():
            was_marked, is_marked = columns.get(MARK, (None, None))
            if bool(was_marked) != bool(is_marked):
                (touched.struck if is_marked else touched.restored).setdefault(model, set()).add(pk)
            elif differing := {name: pair for name, pair in columns.items() if name != MARK and pair[0] != pair[1]}:
                touched.changed[model, pk] = differing
        return touched

    def _note(self, change: Any) -> None:
        model = record_models().get(change.table_name)
        if model is None:
            self._note_links(change)
        elif change.operation == Operation.INSERT:
            self._inserted.setdefault(model, set()).update(change.row_ids)
        elif change.operation == Operation.UPDATE:
            columns = self._updated.setdefault((model, change.row_ids[0]), {})
            for column, new in change.after.items():
                old = columns[column][0] if column in columns else change.before[column]
                columns[column] = (old, new)

    def _note_links(self, change: Any) -> None:
        links = rows.model_of(change.table_name)
        owner = owner_field(links)
        owners = set(links._default_manager.filter(pk__in=change.row_ids).values_list(owner.attname, flat=True))
        if owner.column in change.before:
            owners.add(change.before[owner.column])
        self._relinked.setdefault(owner.related_model, set()).update(owners)


@prepared
def _changes_after(change_set: str, after: int) -> QuerySet:
    changes = RowChange.objects.filter(change_set=Cast(change_set, UUIDField()), pk__gt=after)
    return changes.values_list("id", flat=True)
