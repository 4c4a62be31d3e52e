"""Builds the thread of messages and notes on one subject, for one reader."""

from dataclasses import dataclass

from django.db.models import QuerySet

from correspondence.models import SUBJECTS_TO_NAME, Message, Note, Subject, Unread
from correspondence.subjects import about
from correspondence.visibility import messages_for, notes_for
from crossings.roster import Roster
from office.models import User


@dataclass(frozen=True)
class Shown:
    writing: Message | Note
    is_new: bool


def in_full(messages: QuerySet[Message]) -> QuerySet[Message]:
    return messages.select_related("sender", "request__railroad").prefetch_related("documents", "railroads")


def with_subjects(writings: QuerySet) -> QuerySet:
    return writings.select_related(*SUBJECTS_TO_NAME)


def thread_of(user: User, subject: Subject, roster: Roster) -> list[Message | Note]:
    """Oldest first."""
    messages = in_full(messages_for(user, roster).filter(about(subject)))
    notes = notes_for(user, roster).filter(about(subject)).prefetch_related("documents")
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
