"""Permission querysets for messages, requests and notes. Every page, list, search and PDF starts here."""

from collections.abc import Collection

from django.db.models import Model, QuerySet

from correspondence.models import Message, Note, Request, Subject
from correspondence.subjects import about
from crossings.roster import Roster
from office.calendar import today
from office.models import User
from oversight.visibility import own_railroads


def railroads_read_for(user: User, roster: Roster) -> list[int] | None:
    """None for the Commission, which reads what was sent to any."""
    return None if user.is_of_commission else own_railroads(user, roster)


def messages_to(railroad_ids: Collection[int] | None) -> QuerySet[Message]:
    if railroad_ids is None:
        return Message.objects.all()
    sent_to_us = Message.railroads.through.objects.filter(railroad__in=railroad_ids)
    return Message.objects.filter(pk__in=sent_to_us.values("message"))


def requests_to(railroad_ids: list[int] | None) -> QuerySet:
    requests = Request.objects.with_state()
    return requests if railroad_ids is None else requests.filter(pk__in=messages_to(railroad_ids).values("request"))


def messages_for(user: User, roster: Roster) -> QuerySet[Message]:
    return messages_to(railroads_read_for(user, roster))


def requests_for(user: User, roster: Roster) -> QuerySet:
    return requests_to(railroads_read_for(user, roster))


def withheld_from(user: User, subject: Model) -> list[Model]:
    """Other railroads' private messages and requests, whether they stand or are struck out."""
    if user.is_of_commission or not isinstance(subject, Subject):
        return []
    private = Message.with_struck.filter(about(subject), is_private=True).select_related("request")
    messages = list(private.exclude(railroads__in=own_railroads(user, Roster(today()))))
    return [*messages, *(message.request for message in messages if message.request)]


def notes_for(user: User, roster: Roster) -> QuerySet[Note]:
    return Note.objects.all() if user.is_of_commission else Note.objects.none()
