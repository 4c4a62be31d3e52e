"""Permission checks for documents, which can be read by whoever may read a record that holds them."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet

from correspondence.visibility import messages_for, notes_for
from crossings.roster import Roster
from office.models import Document, User
from oversight import visibility as oversight
from permits import visibility as casework
from permits.models import Permit, Version
from plant_changes.visibility import own_applications
from upkeep.visibility import defect_steps_for, defects_for


def _holders(user: User | None, roster: Roster) -> Iterator[tuple[QuerySet, str]]:
    """The records that a person may read, kind by kind, each with its path to its documents."""
    if user and (user.is_of_commission or user.is_of_railroad):
        yield casework.versions_for(user, roster), "papers__document"
        yield messages_for(user, roster), "documents"
        yield notes_for(user, roster), "documents"
        yield defects_for(user, roster), "photographs"
        yield defect_steps_for(user, roster), "evidence"
        yield own_applications(user, roster), "prints"
        visits = casework.visits_for(user, roster)
        yield visits, "photographs"
        yield visits, "paper_report"
        accident_reports = oversight.accident_reports_for(user, roster)
        yield accident_reports, "photographs"
        yield accident_reports, "scans"
        yield oversight.monthly_reports_for(user, roster), "scans"
        yield oversight.protection_cases_for(user, roster), "plat"
        yield oversight.editions_for(user, roster), "booklet"
    yield Permit.objects.all(), "scans"


def holder_of(document: Document, user: User | None, roster: Roster) -> Any:
    """The record in which this person finds the document, or None if they may not read it."""
    for records, path in _holders(user, roster):
        if holder := records.filter(**{path: document}).order_by("-pk").first():
            return holder
    return None


def readable(documents: QuerySet[Document], user: User | None, roster: Roster) -> QuerySet[Document]:
    held = Q()
    for records, path in _holders(user, roster):
        held |= Q(pk__in=records.filter(**{f"{path}__in": documents}).values(path))
    return documents.filter(held)


def place_of(holder: Any) -> tuple[str, str]:
    """Where a document is filed: the name of the place, and its address."""
    if isinstance(holder, Version):
        return f"{holder.filing.case}: {str(holder.filing).lower()}", holder.get_absolute_url()
    shown = holder if hasattr(holder, "get_absolute_url") else holder.accident
    return str(shown), shown.get_absolute_url()
