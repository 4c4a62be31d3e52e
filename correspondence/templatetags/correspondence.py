"""Puts correspondence on the pages of cases, accidents and plants, whose own apps know nothing of it."""

from typing import Any

from django import template
from django.db.models import QuerySet

from correspondence.acts.requests import asking_obstacles, who_may_answer
from correspondence.forms import MessageForm
from correspondence.models import Kind, State, Subject, subject_field, subject_url
from correspondence.subjects import about_id, own_among, parties_to
from correspondence.threads import messages_about, show, thread_of
from correspondence.visibility import railroads_read_for, requests_to
from crossings.roster import Roster
from office.access import CASEWORKERS
from office.calendar import today
from office.models import User
from office.prepared import prepared
from office.tickets import issue_ticket

register = template.Library()

LATEST_SHOWN = 5


@register.filter
def note_url(subject: Subject) -> str:
    return subject_url(subject, "note")


def _caseworker(context: template.Context) -> User | None:
    user = context["user"]
    return user if isinstance(user, User) and user.holds(*CASEWORKERS) else None


@register.inclusion_tag("correspondence/section.html", takes_context=True)
def correspondence(context: template.Context, subject: Subject) -> dict[str, Any]:
    """The latest of what was written, and a form to write more."""
    user = _caseworker(context)
    roster = Roster(today())
    if user is None:
        return {}
    parties = parties_to(subject, roster)
    may_write = user.is_of_commission or bool(own_among(user, parties))
    writings = thread_of(user, subject, roster)
    if not (may_write or writings):
        return {}
    thread = show(user, writings, latest=LATEST_SHOWN, is_a_copy=context["is_copy"])
    may_write = may_write and not context["is_copy"]  # The form could not be sent from it.
    return {
        "user": user,
        "thread": thread,
        "earlier": len(writings) - len(thread),
        "urls": {page: subject_url(subject, page) for page in ("messages", "note", "request", "letter")},
        "message_form": MessageForm(actor=user, subject=subject, parties=parties) if may_write and parties else None,
        "may_ask": user.is_clerk and not asking_obstacles(subject, roster),
        "ticket": issue_ticket(user, {}),
    }


@register.inclusion_tag("correspondence/outstanding.html", takes_context=True)
def outstanding_requests(context: template.Context, subject: Subject) -> dict[str, Any]:
    user = _caseworker(context)
    roster = Roster(today())
    if user is None:
        return {}
    requests = _outstanding(subject.pk, railroads_read_for(user, roster), field=subject_field(subject))
    return {
        "user": user,
        "requests": [
            (request, user.is_of_railroad and bool(own_among(user, who_may_answer(request, roster))))
            for request in requests
        ],
    }


@register.inclusion_tag("correspondence/answers.html", takes_context=True)
def answers_given(context: template.Context, subject: Subject) -> dict[str, Any]:
    """What the railroads have sent on request, to stand beside the filing."""
    messages = messages_about(context["user"], subject, Roster(today()))
    return {"answers": [message for message in messages if message.kind == Kind.ANSWER]}


@prepared
def _outstanding(subject: int, railroad_ids: list[int] | None, *, field: str) -> QuerySet:
    requests = requests_to(railroad_ids).filter(about_id(field, subject), state__in=(State.OPEN, State.ANSWERED))
    return requests.select_related("railroad")
