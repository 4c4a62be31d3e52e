"""Forms for messages, notes, requests and letters."""

from datetime import timedelta
from typing import Any

from django import forms

from correspondence.acts.messages import TOO_LONG
from correspondence.models import Subject
from correspondence.subjects import own_among
from correspondence.threads import messages_about
from crossings.models import Railroad
from crossings.roster import Roster
from office.calendar import today
from office.forms import DayField, TextField
from office.models import User
from office.prepared import first
from office.uploads import DocumentsField
from oversight.models import Accident

DAYS_TO_ANSWER = 14
EVERY_PARTY = ""


def railroad_field(label: str, choices: dict[str, str], railroads: list[Railroad], **options: Any) -> forms.Field:
    """Radio buttons whose values are railroads' codes. The empty one cleans to None."""
    by_code = {railroad.code: railroad for railroad in railroads}
    return forms.TypedChoiceField(
        label=label,
        choices=list(choices.items()),
        coerce=by_code.__getitem__,
        empty_value=None,
        required=EVERY_PARTY not in choices,
        widget=forms.RadioSelect,
        **options,
    )


def _by_name(railroads: list[Railroad]) -> dict[str, str]:
    return {railroad.code: railroad.name for railroad in railroads}


class WritingForm(forms.Form):
    """Words and files. The act says what is wrong with empty words, since it knows what they are for."""

    sometimes_needed = ("text", "only_with", "railroad")

    def __init__(self, *args: Any, actor: User, label: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["text"] = TextField(label=label, required=False, error_messages={"max_length": TOO_LONG})
        self.fields["documents"] = DocumentsField(actor, label="Attachments", required=False)

    def ask_for_sender(self, actor: User, allowed: list[Railroad]) -> None:
        """A clerk enters a railroad's letter. Someone who serves two of the parties says for which they write."""
        senders = allowed if actor.is_clerk else own_among(actor, allowed)
        if actor.is_clerk or len(senders) > 1:
            only = senders[0].code if len(senders) == 1 else None
            self.fields["sender"] = railroad_field("From which railroad?", _by_name(senders), senders, initial=only)
        if actor.is_clerk:
            self.fields["on"] = DayField(label="Date received", initial=today())
            self.fields["documents"].label = "Scan of the letter and its papers"
        self.order_fields(["sender", "on"])


class MessageForm(WritingForm):
    def __init__(self, *args: Any, actor: User, subject: Subject, parties: list[Railroad]) -> None:
        super().__init__(*args, actor=actor, label="Your message")
        if actor.is_of_railroad:
            self.ask_for_sender(actor, parties)
        candidates = own_among(actor, parties) if actor.is_of_railroad else parties
        readers = {EVERY_PARTY: "The Commission and every party"}
        readers |= {road.code: f"The Commission and the {road.abbreviation} alone" for road in candidates}
        confidant = _likely_confidant(actor, subject, candidates)
        initial = confidant.code if confidant else EVERY_PARTY
        self.fields["only_with"] = railroad_field("Who may read it?", readers, candidates, initial=initial)


def _likely_confidant(writer: User, subject: Subject, candidates: list[Railroad]) -> Railroad | None:
    """A reply to a private message starts out as private. So does what a railroad writes on an accident."""
    if isinstance(subject, Accident) and writer.is_of_railroad:
        return next(iter(candidates), None)
    roster = Roster(today())
    last = first(messages_about(writer, subject, roster)[::-1])
    if last is None or not last.is_private:
        return None
    readers = roster.operators(railroad.pk for railroad in last.railroads.all())
    return next((railroad for railroad in readers if railroad in candidates), None)


class LetterReceivedForm(WritingForm):
    def __init__(self, *args: Any, actor: User, subject: Subject, parties: list[Railroad]) -> None:
        super().__init__(*args, actor=actor, label="What it says")
        self.ask_for_sender(actor, parties)
        self.fields["is_private"] = forms.BooleanField(
            label="The other parties may not read it", required=False, initial=isinstance(subject, Accident)
        )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        answers["only_with"] = answers.get("sender") if answers.pop("is_private", False) else None
        return answers


class QuestionForm(WritingForm):
    def __init__(self, *args: Any, actor: User, label: str = "What does the Commission need?") -> None:
        super().__init__(*args, actor=actor, label=label)
        self.fields["due_on"] = DayField(label="Answer due by", initial=today() + timedelta(DAYS_TO_ANSWER))
        self.order_fields(["text", "due_on"])


class RequestForm(QuestionForm):
    def __init__(self, *args: Any, actor: User, subject: Subject, parties: list[Railroad]) -> None:
        super().__init__(*args, actor=actor)
        choices = {} if isinstance(subject, Accident) else {EVERY_PARTY: "Any of the parties"}
        choices |= _by_name(parties)
        self.fields["railroad"] = railroad_field("Who must answer?", choices, parties, initial=EVERY_PARTY)
        self.order_fields(["railroad"])


class AnswerForm(WritingForm):
    def __init__(self, *args: Any, actor: User, allowed: list[Railroad]) -> None:
        super().__init__(*args, actor=actor, label="What it says" if actor.is_clerk else "Your answer")
        self.ask_for_sender(actor, allowed)


class AcceptanceForm(forms.Form):
    text = TextField(label="Anything to tell the railroad", required=False)


class WithdrawalForm(forms.Form):
    text = TextField(label="Why is it no longer needed?", help_text="The railroad will read this.")
