"""Mistakes in correspondence. The messages of a request answer one another, so they are struck from the last back."""

from collections.abc import Iterator
from itertools import pairwise

from django.db.models import QuerySet

from correspondence.models import MAY_FOLLOW, Kind, Message, Request
from mistakes.obstacles import Obstacle
from office.prepared import prepared
from office.records import Record


def unwind_message(message: Message) -> Iterator[Record]:
    """A request goes with the last of its messages."""
    yield from _request_if_empty(message.request_id) if message.request_id else ()


@prepared
def _request_if_empty(request: int) -> QuerySet[Request]:
    return Request.objects.filter(pk=request, messages=None)


def request_conflicts(request: Request) -> Iterator[Obstacle]:
    kinds = [Kind(kind) for kind in request.messages.values_list("kind", flat=True)]
    is_in_order = all(later in MAY_FOLLOW[earlier] for earlier, later in pairwise(kinds))
    if kinds[:1] != [Kind.QUESTION] or not is_in_order:
        advice = "Strike those out first, newest first, or strike out the whole request."
        yield Obstacle(f"{request} has later messages that answer this one. {advice}", request.get_absolute_url())


def message_conflicts(message: Message) -> Iterator[Obstacle]:
    if message.request and message.request.struck_by_id is None:
        yield from request_conflicts(message.request)
