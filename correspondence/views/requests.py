"""The pages of a request for information."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from correspondence import forms
from correspondence.acts import requests as acts
from correspondence.models import Kind, Message, Note, Request, State
from correspondence.subjects import own_among, parties_to
from correspondence.threads import Shown, in_full, show
from correspondence.views.base import OnSubject, lock_subject
from correspondence.visibility import messages_for, requests_for
from crossings.models import Railroad
from crossings.notices import notice_given
from crossings.roster import Roster
from office.access import CASEWORKERS, RAILROAD, open_to, signed_in_user
from office.act_view import ActView, Done
from office.calendar import today
from office.dates import long_date
from office.docket import Facts
from office.models import Document, Role, User


def _exchange(user: User, asked: Request, roster: Roster) -> list[Shown]:
    writings: list[Message | Note] = list(in_full(messages_for(user, roster).filter(request=asked)))
    return show(user, writings)


@open_to(*CASEWORKERS)
@require_safe
def request_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    roster = Roster(today())
    asked = get_object_or_404(requests_for(user, roster), pk=pk)
    context = {
        "asked": asked,
        "thread": _exchange(user, asked, roster),
        "is_party": user.is_of_commission or bool(own_among(user, parties_to(asked.subject, roster))),
        "may_answer": bool(own_among(user, acts.who_may_answer(asked, roster))),
    }
    return render(request, "correspondence/request.html", context)


class Ask(OnSubject):
    roles = (Role.CLERK,)
    form_class = forms.RequestForm
    title = "Request information"
    intro = "It stands on the railroad’s desk until it is answered. What has been filed and signed stays as it is."
    button = "Send the request"

    def obstacles(self) -> list[str]:
        return acts.asking_obstacles(self.subject, self.roster)

    class Answers(TypedDict):
        railroad: Railroad | None
        text: str
        due_on: date
        documents: list[Document]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        asked = acts.ask_for_information(self.actor, self.subject, **answers)
        told = notice_given(acts.who_may_answer(asked, self.roster), "")
        due = f"The request is sent, and its answer is due by {long_date(answers['due_on'])}. {told}"
        return Done(self.subject.get_absolute_url(), due.strip())


class Reply(ActView):
    roles: tuple[str, ...] = (Role.CLERK,)
    template_name = "correspondence/reply.html"
    kind: Kind

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.today)

    def _read(self) -> Request:
        return get_object_or_404(requests_for(self.actor, self.roster), pk=self.kwargs["pk"])

    @cached_property
    def asked(self) -> Request:
        return self._read()

    def lock_record(self) -> None:
        lock_subject(self._read().subject)

    def caption(self) -> str:
        return str(self.asked)

    def back(self) -> str:
        return self.asked.get_absolute_url()

    def obstacles(self) -> list[str]:
        return acts.reply_obstacles(self.asked, self.kind)

    def facts(self) -> Facts:
        """No one accepts, or replies to, less than has been written."""
        return {"Request": State(self.asked.state).label, "Messages in it": str(self.asked.messages.count())}

    def context(self) -> dict[str, Any]:
        return {"thread": _exchange(self.actor, self.asked, self.roster)}

    def done(self, outcome: str) -> Done:
        told = notice_given(acts.who_may_answer(self.asked, self.roster), "")
        return Done(self.asked.subject.get_absolute_url(), f"{outcome} {told}".strip())


class Answer(Reply):
    roles = (*RAILROAD, Role.CLERK)
    form_class = forms.AnswerForm
    kind = Kind.ANSWER

    @property
    def title(self) -> str:  # type: ignore[override]
        return "Enter the railroad’s answer from paper" if self.actor.is_clerk else "Answer the request"

    @property
    def button(self) -> str:  # type: ignore[override]
        return "Enter the answer" if self.actor.is_clerk else "Send the answer"

    def form_options(self) -> dict[str, Any]:
        allowed = acts.who_may_answer(self.asked, self.roster)
        if self.actor.is_of_railroad and not own_among(self.actor, allowed):
            raise PermissionDenied(f"This request is for {self.asked.now_asked_of} to answer. You can send a message.")
        return {"actor": self.actor, "allowed": allowed}

    class Answers(TypedDict):
        text: str
        documents: list[Document]
        sender: NotRequired[Railroad]
        on: NotRequired[date]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        acts.answer_request(self.actor, self.asked, **answers)
        if self.actor.is_clerk:
            return Done(self.back(), "The answer is entered. Accept it, or ask again.")
        return Done(self.back(), "Your answer is sent. A clerk will accept it, or ask again.")


class Accept(Reply):
    form_class = forms.AcceptanceForm
    kind = Kind.ACCEPTANCE
    title = button = "Accept the answer"

    class Answers(TypedDict):
        text: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.accept_answer(self.actor, self.asked, **answers)
        return self.done("The answer is accepted.")


class AskAgain(Reply):
    form_class = forms.QuestionForm
    kind = Kind.QUESTION
    button = "Send the request"

    @property
    def title(self) -> str:  # type: ignore[override]
        return "Change the request or its date" if self.asked.state == State.OPEN else "Ask again"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "label": "What does the Commission still need?"}

    def new_form(self, *data: Any) -> Any:
        form = super().new_form(*data)
        if self.asked.state == State.OPEN:
            form.initial = {"text": self.asked.question, "due_on": max(self.asked.due_on, self.today)}
        return form

    class Answers(TypedDict):
        text: str
        due_on: date
        documents: list[Document]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.ask_again(self.actor, self.asked, **answers)
        return self.done(f"The request is sent, and its answer is due by {long_date(answers['due_on'])}.")


class Withdraw(Reply):
    form_class = forms.WithdrawalForm
    kind = Kind.WITHDRAWAL
    title = button = "Withdraw the request"

    class Answers(TypedDict):
        text: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.withdraw_request(self.actor, self.asked, **answers)
        return self.done("The request is withdrawn.")
