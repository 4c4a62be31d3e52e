"""Desk trays and reminders for messages, requests and letters."""

from collections.abc import Iterator

from django.db.models import Count, Min, QuerySet

from correspondence.acts.requests import who_may_answer
from correspondence.models import Kind, Message, Request, State
from correspondence.subjects import own_among
from correspondence.threads import with_subjects
from correspondence.visibility import messages_to, railroads_read_for, requests_to
from crossings.models import Letter
from crossings.roster import Roster
from interlocking.wording import counted
from office.dates import long_date
from office.grouping import group_by
from office.models import User
from office.prepared import prepared
from office.routes import path_to
from office.trays import Item, Tray
from oversight.reminders import Matter

DAYS_OF_WARNING = 3


def for_everyone(user: User, roster: Roster) -> list[Tray]:
    """A question or an answer has a tray of its own."""
    by_subject = group_by(_unread(user.pk, railroads_read_for(user, roster)), lambda message: message.subject)
    return [Tray("Unread messages", [_unread_item(messages) for messages in by_subject.values()])]


def for_railroads(user: User, roster: Roster) -> list[Tray]:
    items = [
        _request_item(request, "Answer", path_to("answer-request", request.pk))
        for request in _by_due_date(railroads_read_for(user, roster), states=(State.OPEN,))
        if own_among(user, who_may_answer(request, roster))
    ]
    return [Tray("Requests for information to answer", items)]


def for_clerks(user: User, roster: Roster) -> list[Tray]:
    requests = _by_due_date(None, states=(State.OPEN, State.ANSWERED))
    ours = [each for each in requests if not each.case or each.case.clerk in (None, user)]
    answered = [each for each in ours if each.state == State.ANSWERED]
    overdue = [each for each in ours if each.is_overdue]
    return [
        Tray("Answers to read", [_request_item(each, "Read the answer", each.get_absolute_url()) for each in answered]),
        Tray(
            "Requests past their date", [_request_item(each, "Follow up", each.get_absolute_url()) for each in overdue]
        ),
        Tray("Letters to post", _letters()),
    ]


def request_reminders(roster: Roster) -> Iterator[Matter]:
    for request in _by_due_date(None, states=(State.OPEN,)):
        key = f"request {request.pk} {request.due_on}"
        words = f"{request}: due by {long_date(request.due_on)}"
        railroads = who_may_answer(request, roster)
        if request.is_overdue:
            yield Matter(f"overdue {key}", "Requests for information overdue", words, railroads, for_clerks=True)
        elif request.asked_on < roster.on and (request.due_on - roster.on).days <= DAYS_OF_WARNING:
            yield Matter(f"due {key}", "Requests for information due soon", words, railroads)


@prepared
def _unread(reader: int, railroad_ids: list[int] | None) -> QuerySet[Message]:
    unread = messages_to(railroad_ids).filter(unread__reader=reader).exclude(kind__in=(Kind.QUESTION, Kind.ANSWER))
    return with_subjects(unread).select_related("sender")


@prepared
def _by_due_date(railroad_ids: list[int] | None, *, states: tuple[State, ...]) -> QuerySet[Request]:
    requests = with_subjects(requests_to(railroad_ids).filter(state__in=states))
    return requests.select_related("railroad", "case__assigned_to").order_by("due_on", "pk")


def _unread_item(messages: list[Message]) -> Item:
    first, last = messages[0], messages[-1]
    more = f" · {counted(len(messages), 'message')}" if len(messages) > 1 else ""
    detail = f"From {last.sender_name}, {long_date(last.dated)}{more} · {last.text or last.get_kind_display()}"
    return Item(first.subject_title, first.get_absolute_url(), detail, "Read", first.get_absolute_url())


def _request_item(request: Request, action: str, action_url: str) -> Item:
    due = f"{'Overdue since' if request.is_overdue else 'Due by'} {long_date(request.due_on)}"
    detail = request.question if request.state == State.ANSWERED else f"{due} · {request.question}"
    return Item(request.subject_title, request.get_absolute_url(), detail, action, action_url)


def _letters() -> list[Item]:
    waiting = Letter.objects.waiting().aggregate(count=Count("pk"), since=Min("dated"))
    if not waiting["count"]:
        return []
    url = path_to("post-letters")
    detail = f"To railroads that have no account. The oldest is of {long_date(waiting['since'])}."
    return [Item(counted(waiting["count"], "letter"), url, detail, "Print and post", url)]
