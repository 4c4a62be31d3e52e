"""Requests for information. None of these acts touches a filing, so no signature is voided."""

from collections.abc import Sequence
from datetime import date

from correspondence.acts.messages import check_day, checked_text, deliver, sending_railroad
from correspondence.models import CAME_TO_NOTHING, Kind, Message, Request, State, Subject, subject_field
from correspondence.subjects import locked, parties_to
from crossings.models import Railroad
from crossings.roster import Roster
from office.access import RAILROAD, require
from office.calendar import Bound, check_not_before, check_within_a_year, today
from office.dates import long_date
from office.journal import journaled
from office.models import Document, Role, User
from office.refusals import Refusal
from oversight.models import Accident
from permits.models import Case

OPEN_FROM = {
    Kind.QUESTION: (State.OPEN, State.ANSWERED),
    Kind.ANSWER: (State.OPEN, State.ANSWERED),
    Kind.ACCEPTANCE: (State.ANSWERED,),
    Kind.WITHDRAWAL: (State.OPEN,),
}


def asking_obstacles(subject: Subject, roster: Roster) -> list[str]:
    if isinstance(subject, Case) and subject.stage in CAME_TO_NOTHING:
        return [f"This case stands at “{subject.get_stage_display()}”, so nothing more is owed in it. Send a message."]
    return [] if parties_to(subject, roster) else ["No railroad is a party to this, so there is no one to ask."]


def reply_obstacles(request: Request, kind: Kind) -> list[str]:
    """For a request that has its state."""
    if request.state in OPEN_FROM[kind]:
        return []
    return [f"That cannot be done now: request {request.pk} stands at “{State(request.state).label}”."]


def who_may_answer(request: Request, roster: Roster) -> list[Railroad]:
    return [roster.operator(request.railroad_id)] if request.railroad_id else parties_to(request.subject, roster)


@journaled
def ask_for_information(
    actor: User,
    subject: Subject,
    *,
    text: str,
    due_on: date,
    railroad: Railroad | None = None,
    documents: Sequence[Document] = (),
) -> Request:
    """Without a `railroad`, any party may answer."""
    require(actor, Role.CLERK, to="request information")
    subject = locked(subject)
    roster = Roster(today())
    if obstacles := asking_obstacles(subject, roster):
        raise Refusal(*obstacles)
    if railroad and railroad not in parties_to(subject, roster):
        raise Refusal(f"The {railroad} is not a party to this.", field="railroad")
    if railroad is None and isinstance(subject, Accident):
        raise Refusal("Choose one railroad. Each reports an accident for itself.", field="railroad")
    request = Request.objects.create(railroad=railroad, **{subject_field(subject): subject})
    _ask(actor, request, text, due_on, documents)
    return request


@journaled
def ask_again(actor: User, request: Request, *, text: str, due_on: date, documents: Sequence[Document] = ()) -> None:
    """After an answer that falls short; or before one, to give more time."""
    require(actor, Role.CLERK, to="request information")
    _ask(actor, _ready_for(Kind.QUESTION, request), text, due_on, documents)


@journaled
def answer_request(
    actor: User,
    request: Request,
    on: date,
    *,
    text: str,
    documents: Sequence[Document] = (),
    sender: Railroad | None = None,
) -> Message:
    """A clerk names the `sender`, and enters its letter."""
    require(actor, *RAILROAD, Role.CLERK, to="answer a request")
    request = _ready_for(Kind.ANSWER, request)
    roster = Roster(today())
    sender = sending_railroad(actor, who_may_answer(request, roster), sender)
    if sender is None:
        raise Refusal("Say which railroad answered.", field="sender")
    check_day(actor, sender, on, roster)
    check_not_before(on, [Bound(request.asked_on, "the information was requested")])
    text = text.strip() if documents and not text.strip() else checked_text(text, "Write the answer, or attach it.")
    return _add(Message(kind=Kind.ANSWER, dated=on, text=text, sender=sender), actor, request, documents)


@journaled
def accept_answer(actor: User, request: Request, *, text: str = "") -> None:
    require(actor, Role.CLERK, to="accept an answer")
    request = _ready_for(Kind.ACCEPTANCE, request)
    _add(Message(kind=Kind.ACCEPTANCE, dated=today(), text=text.strip()), actor, request, ())


@journaled
def withdraw_request(actor: User, request: Request, *, text: str) -> None:
    require(actor, Role.CLERK, to="withdraw a request")
    request = _ready_for(Kind.WITHDRAWAL, request)
    text = checked_text(text, "Say why the information is no longer needed.")
    _add(Message(kind=Kind.WITHDRAWAL, dated=today(), text=text), actor, request, ())


def _ready_for(kind: Kind, request: Request) -> Request:
    locked(request.subject)
    found = Request.objects.with_state().filter(pk=request.pk).first()
    if found is None:
        raise Refusal(f"{request} has been struck out.")
    if obstacles := reply_obstacles(found, kind):
        raise Refusal(*obstacles)
    return found


def _ask(clerk: User, request: Request, text: str, due_on: date, documents: Sequence[Document]) -> None:
    text = checked_text(text, "Say what the Commission needs.")
    if due_on < today():
        raise Refusal(f"That day has passed: today is {long_date(today())} on the office calendar.", field="due_on")
    check_within_a_year(due_on, field="due_on")
    _add(Message(kind=Kind.QUESTION, dated=today(), due_on=due_on, text=text), clerk, request, documents)


def _add(message: Message, author: User, request: Request, documents: Sequence[Document]) -> Message:
    roster = Roster(today())
    message.request = request
    message.is_private = request.is_private
    readers = who_may_answer(request, roster)
    if not message.is_private:
        readers = list(dict.fromkeys([*readers, *parties_to(request.subject, roster)]))
    return deliver(message, author, request.subject, readers, documents)
