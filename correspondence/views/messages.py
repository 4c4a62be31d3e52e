"""The pages for reading and writing on one case, accident or plant."""

from datetime import date
from typing import Any, TypedDict, Unpack

from django.urls import reverse

from correspondence.acts.messages import make_note, send_message
from correspondence.forms import LetterReceivedForm, MessageForm, WritingForm
from correspondence.models import subject_url
from correspondence.threads import show, thread_of
from correspondence.views.base import OnSubject
from crossings.models import Railroad
from crossings.notices import notice_given
from office.access import CASEWORKERS, COMMISSION
from office.act_view import Done
from office.models import Document, Role


class Messages(OnSubject):
    roles = CASEWORKERS
    form_class = MessageForm
    template_name = "correspondence/thread.html"
    title = "Correspondence"
    button = "Send the message"

    def back(self) -> str:
        return super().back() if self.may_write else reverse("messages")

    def obstacles(self) -> list[str]:
        if not self.may_write:
            return ["Your railroad is no longer a party, so it cannot write here."]
        return [] if self.parties else ["No railroad is a party to this, so there is no one to write to."]

    def context(self) -> dict[str, Any]:
        thread = show(self.actor, thread_of(self.actor, self.subject, self.roster))
        return {"thread": thread, "note_url": subject_url(self.subject, "note")}

    class Answers(TypedDict):
        text: str
        documents: list[Document]
        only_with: Railroad | None

    def perform(self, **answers: Unpack[Answers]) -> Done:
        message = send_message(self.actor, self.subject, self.today, **answers)
        others = [railroad for railroad in message.railroads.all() if railroad != message.sender]
        return Done(self.subject.get_absolute_url(), f"Your message is sent. {notice_given(others, '')}".strip())


class EnterLetter(OnSubject):
    roles = (Role.CLERK,)
    form_class = LetterReceivedForm
    title = "Enter a letter from a railroad"
    intro = "It joins the correspondence as that railroad’s message. An answer to a request is entered on the request."
    button = "Enter the letter"

    class Answers(TypedDict):
        sender: Railroad
        on: date
        text: str
        documents: list[Document]
        only_with: Railroad | None

    def perform(self, **answers: Unpack[Answers]) -> Done:
        send_message(self.actor, self.subject, **answers)
        return Done(self.subject.get_absolute_url(), "The letter is entered.")


class MakeNote(OnSubject):
    roles = COMMISSION
    form_class = WritingForm
    template_name = "correspondence/note.html"
    title = "Make an internal note"
    button = "Save the internal note"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "label": "Your note"}

    class Answers(TypedDict):
        text: str
        documents: list[Document]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        make_note(self.actor, self.subject, **answers)
        return Done(self.subject.get_absolute_url(), "The note is saved. No railroad can see it.")
