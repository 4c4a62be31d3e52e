"""Notices a form that says just what its sender sent a short while ago, as after pressing Back.

Going back fetches the page again, with a new ticket, so the ticket cannot tell. The answers themselves can.
"""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Model, QuerySet
from django.forms import BaseForm
from django.http import HttpRequest
from django.utils import timezone

from office import docket
from office.digests import json_digest
from office.docket import Facts
from office.models import DocketEntry, Document, RowChange, Submission, User
from office.records import record_models

REMEMBERED_FOR = timedelta(days=1)
NO_ANSWERS = ("csrfmiddlewaretoken", "ticket", "despite", "held", "left_out")
QUESTION = "You have already sent this, and it is on the record. If you go on, it will be there twice."


def added_records(change_set: uuid.UUID) -> bool:
    """Whether an act added anything to the record. One that only changes what is there cannot double it."""
    inserts = RowChange.objects.filter(change_set=change_set, operation=RowChange.Operation.INSERT)
    return inserts.filter(table_name__in=record_models()).exists()


@dataclass(frozen=True)
class Sending:
    """One person's cleaned answers to one page, and the facts that the page then showed."""

    sender: User
    path: str
    answers: Mapping[str, Any]
    facts: Facts

    def earlier_one(self) -> Submission | None:
        """The same sending, if its act still stands and the matter has not moved on since."""
        recent = Submission.objects.filter(made_at__gt=timezone.now() - REMEMBERED_FOR)
        on_the_same_facts = self._key(self.answers, self.facts)
        for earlier in recent.filter(key__in=[on_the_same_facts, self._key(self.answers)]):
            has_moved_on = earlier.key != on_the_same_facts and _has_been_followed(earlier)
            if not has_moved_on and not docket.void_change_sets([earlier.change_set]):
                return earlier
        return None

    def remember(self, landing: str, change_set: uuid.UUID) -> None:
        """With its files and without them, since a browser that goes back restores only what was typed."""
        typed = {name: [] if _is_documents(value) else value for name, value in self.answers.items()}
        keys = {self._key(answers, facts) for answers in (self.answers, typed) for facts in (self.facts, None)}
        Submission.objects.bulk_create(
            [Submission(key=key, landing=landing, change_set=change_set) for key in sorted(keys)],
            update_conflicts=True,
            unique_fields=["key"],
            update_fields=["landing", "change_set", "made_at"],
        )

    def _key(self, answers: Mapping[str, Any], facts: Facts | None = None) -> str:
        return json_digest([self.sender.pk, self.path, _as_text(answers), facts])


def sending_of(request: HttpRequest, sender: User, form: BaseForm, facts: Facts) -> Sending:
    """What the address and the pressed button say is part of the answers."""
    besides = {
        f"also {name}": values
        for name, values in (*request.GET.lists(), *request.POST.lists())
        if name not in NO_ANSWERS and not name.startswith(tuple(form.fields))
    }
    return Sending(sender, request.path, {**besides, **form.cleaned_data}, facts)


def _has_been_followed(earlier: Submission) -> bool:
    """Whether the docket has a later entry about any record that its act concerned."""
    entry = DocketEntry.objects.filter(change_set=earlier.change_set).order_by("pk").last()
    return entry is None or docket.entries_on(*entry.subjects).filter(pk__gt=entry.pk).exists()


def _is_documents(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(each, Document) for each in value)


def _as_text(value: object) -> object:
    """A file stands for its contents, since each upload is a new document."""
    if isinstance(value, Mapping):
        return {str(_as_text(name)): _as_text(each) for name, each in value.items()}
    if isinstance(value, list | tuple | QuerySet):
        return [_as_text(each) for each in value]
    if isinstance(value, Document):
        return value.sha256
    return str(value.pk if isinstance(value, Model) else value)
