"""Permission checks for documents, which can be read by whoever may read a record that holds them."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from django.db.models import Model, QuerySet

from correspondence.models import Message, Note
from correspondence.visibility import messages_for, notes_for
from crossings.models import Edition
from crossings.roster import Roster
from office.models import Document, User
from office.prepared import prepared
from office.related import by_id
from office.sql import any_of, ids_of
from oversight import visibility as oversight
from oversight.models import AccidentReport, MonthlyReport, ProtectionCase
from permits import visibility as casework
from permits.models import Permit, Version, Visit
from plant_changes.models import ChangeApplication
from plant_changes.visibility import own_applications
from upkeep.models import Defect, DefectStep
from upkeep.visibility import defect_steps_for, defects_for

# Each kind of record that holds documents, its path to them, and which of them a person may read. With None, any.
HOLDERS: list[tuple[type[Model], str, Callable[[User, Roster], QuerySet] | None]] = [
    (Version, "papers__document", casework.versions_for),
    (Message, "documents", messages_for),
    (Note, "documents", notes_for),
    (Defect, "photographs", defects_for),
    (DefectStep, "evidence", defect_steps_for),
    (ChangeApplication, "prints", own_applications),
    (Visit, "photographs", casework.visits_for),
    (Visit, "paper_report", casework.visits_for),
    (AccidentReport, "photographs", oversight.accident_reports_for),
    (AccidentReport, "scans", oversight.accident_reports_for),
    (MonthlyReport, "scans", oversight.monthly_reports_for),
    (ProtectionCase, "plat", oversight.protection_cases_for),
    (Edition, "booklet", oversight.editions_for),
    (Permit, "scans", None),
]


class Holder(NamedTuple):
    model: type[Model]
    pk: int

    def read(self) -> Any:
        return by_id(self.model, [self.pk])[self.pk]


def holder_of(document: Document, user: User | None, roster: Roster) -> Any:
    """The record in which this person finds the document, or None if they may not read it."""
    holder = holders_of([document.pk], user, roster).get(document.pk)
    return holder and holder.read()


def holders_of(document_ids: Collection[int], user: User | None, roster: Roster) -> dict[int, Holder]:
    """Of those that this person may read. It is the latest record of the first kind that holds each."""
    reader = user if user and (user.is_of_commission or user.is_of_railroad) else None
    found: dict[int, Holder] = {}
    for model, path, open_to in HOLDERS:
        unplaced = [pk for pk in document_ids if pk not in found]
        held = _holding(unplaced, model=model, path=path) if unplaced and (reader or not open_to) else []
        if held and reader and open_to:  # It is slow to ask who may read a kind, and most kinds hold none.
            readable = set(ids_of(open_to(reader, roster).filter(pk__in=any_of(pk for pk, _ in held))))
            held = [(pk, document) for pk, document in held if pk in readable]
        found.update({document: Holder(model, pk) for pk, document in sorted(held)})
    return found


@prepared
def _holding(document_ids: Collection[int], *, model: type[Model], path: str) -> QuerySet:
    return model._default_manager.filter(**{f"{path}__in": document_ids}).order_by().values_list("pk", path)


def place_of(holder: Any) -> tuple[str, str]:
    """Where a document is filed: the name of the place, and its address."""
    if isinstance(holder, Version):
        return f"{holder.filing.case}: {str(holder.filing).lower()}", holder.get_absolute_url()
    shown = holder if hasattr(holder, "get_absolute_url") else holder.accident
    return str(shown), shown.get_absolute_url()
