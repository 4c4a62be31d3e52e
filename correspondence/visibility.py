"""Permission querysets for messages, requests and notes. Every page, list, search and PDF starts here."""

from django.db.models import Model, QuerySet

from correspondence.models import Message, Note, Request, Subject
from correspondence.subjects import about
from crossings.roster import Roster
from office.calendar import today
from office.models import User
from oversight.visibility import own_railroads


def messages_for(user: User, roster: Roster) -> QuerySet[Message]:
    if user.is_of_commission:
        return Message.objects.all()
    sent_to_us = Message.railroads.through.objects.filter(railroad__in=own_railroads(user, roster))
    return Message.objects.filter(pk__in=sent_to_us.values("message"))


def requests_for(user: User, roster: Roster) -> QuerySet:
    requests = Request.objects.with_state()
    return requests if user.is_of_commission else requests.filter(pk__in=messages_for(user, roster).values("request"))


def withheld_from(user: User, subject: Model) -> list[Model]:
    """Other railroads' private messages and requests, whether they stand or are struck out."""
    if user.is_of_commission or not isinstance(subject, Subject):
        return []
    private = Message.with_struck.filter(about(subject), is_private=True).select_related("request")
    messages = list(private.exclude(railroads__in=own_railroads(user, Roster(today()))))
    return [*messages, *(message.request for message in messages if message.request)]


def notes_for(user: User, roster: Roster) -> QuerySet[Note]:
    return Note.objects.all() if user.is_of_commission else Note.objects.none()
