"""Builds the thread of messages and notes on one subject, for one reader."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import QuerySet

from correspondence.models import SUBJECTS_TO_NAME, Message, Note, Subject, Unread, subject_field
from correspondence.subjects import about_id
from correspondence.visibility import messages_to, notes_for, railroads_read_for
from crossings.roster import Roster
from office.access import keep_visible
from office.models import User
from office.prepared import prepared
from office.related import prefetch
from office.request_cache import cached_for_request


@dataclass(frozen=True)
class Shown:
    writing: Message | Note
    is_new: bool


def in_full(messages: QuerySet[Message]) -> QuerySet[Message]:
    return messages.select_related("sender", "request__railroad").prefetch_related("documents", "railroads")


def with_subjects(writings: QuerySet) -> QuerySet:
    return writings.select_related(*SUBJECTS_TO_NAME)


def messages_about(user: User, subject: Subject, roster: Roster) -> list[Message]:
    """Those that a person may read, `in_full`."""
    railroad_ids = railroads_read_for(user, roster)
    return cached_for_request(_read_messages, subject, None if railroad_ids is None else tuple(railroad_ids))


def _read_messages(subject: Subject, railroad_ids: Collection[int] | None) -> list[Message]:
    messages = _messages(subject.pk, railroad_ids, field=subject_field(subject))
    prefetch(messages, "documents")
    prefetch(messages, "railroads")
    return messages


@prepared
def _messages(subject: int, railroad_ids: Collection[int] | None, *, field: str) -> QuerySet[Message]:
    return messages_to(railroad_ids).filter(about_id(field, subject)).select_related("sender", "request__railroad")


@prepared
def _notes(subject: int, *, field: str) -> QuerySet[Note]:
    return Note.objects.filter(about_id(field, subject)).prefetch_related("documents")


def thread_of(user: User, subject: Subject, roster: Roster) -> list[Message | Note]:
    """Oldest first."""
    messages = messages_about(user, subject, roster)
    notes = keep_visible(_notes(subject.pk, field=subject_field(subject)), user, lambda: notes_for(user, roster))
    writings: list[Message | Note] = [*messages, *notes]
    return sorted(writings, key=lambda writing: (writing.dated, writing.recorded_at))


def show(
    user: User, writings: list[Message | Note], *, latest: int | None = None, is_a_copy: bool = False
) -> list[Shown]:
    """All of them, or the `latest` few and any that are new. Once shown, a message is no longer unread."""
    messages = [writing for writing in writings if isinstance(writing, Message)]
    unread = Unread.objects.filter(reader=user, message__in=messages)
    new = {mark.message_id for mark in unread}
    if new and not is_a_copy:
        unread.delete()
    shown = [Shown(each, isinstance(each, Message) and each.pk in new) for each in writings]
    first_recent = len(shown) - latest if latest else 0
    return [each for position, each in enumerate(shown) if each.is_new or position >= first_recent]
