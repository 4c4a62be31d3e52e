"""A clerk's pages for printing letters and recording that they were posted."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from correspondence.acts import letters as acts
from correspondence.printing import letters_paper
from crossings.models import Letter
from crossings.roster import Roster
from downloads.offering import pdf_response
from interlocking.wording import counted
from office import docket
from office.access import open_to, signed_in_user
from office.act_view import ActView, Done
from office.docket import Facts
from office.errors import error_page
from office.forms import DayField, TextField
from office.grouping import group_by
from office.models import Role

LARGEST_BATCH = 200


def _in_envelope_order(letters: QuerySet[Letter]) -> QuerySet[Letter]:
    return letters.select_related("railroad").order_by("railroad__name", "pk")


def _batch() -> QuerySet[Letter]:
    oldest = Letter.objects.waiting().values("pk")[:LARGEST_BATCH]
    return _in_envelope_order(Letter.objects.filter(pk__in=oldest))


@open_to(Role.CLERK)
def batch_pdf(request: HttpRequest) -> HttpResponseBase:
    """The day's batch; or from its form, the letters that are ticked."""
    letters = _batch()
    if request.method == "POST":
        ticked = [pk for pk in request.POST.getlist("letters") if pk.isdecimal() and len(pk) < 18]
        letters = _in_envelope_order(Letter.objects.filter(pk__in=ticked[:LARGEST_BATCH], is_void=False))
    if not letters:
        return error_page(request, 200, "There is nothing to print", "No letter is waiting, or none is ticked.")
    return pdf_response(request, letters_paper(list(letters), signed_in_user(request).name), "letters.pdf")


@open_to(Role.CLERK)
@require_safe
def letter_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    letter = get_object_or_404(Letter, pk=pk, is_void=False)
    clerk = letter.posted_by or signed_in_user(request)
    return pdf_response(request, letters_paper([letter], clerk.name), f"letter-{letter.pk}.pdf")


class PostingForm(forms.Form):
    sometimes_needed = ("reason", "on")

    on = DayField(label="Date posted", required=False)
    reason = TextField(label="If it need not be posted, say why", required=False)


class BatchForm(PostingForm):
    letters = forms.ModelMultipleChoiceField(
        Letter.objects.all(), widget=forms.CheckboxSelectMultiple, error_messages={"required": "Tick at least one."}
    )


class LettersPage(ActView):
    roles = (Role.CLERK,)

    def back(self) -> str:
        return reverse("letters")

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}

    def settle(self, letters: list[Letter], on: date | None, reason: str) -> str:
        """The button that was pressed says what to do."""
        if "set_aside" in self.request.POST:
            acts.set_letters_aside(self.actor, letters, reason=reason)
            return f"{counted(len(letters), 'letter')} set aside."
        acts.post_letters(self.actor, letters, on or self.today)
        return f"{counted(len(letters), 'letter')} recorded as posted."


class PostLetters(LettersPage):
    form_class = BatchForm
    template_name = "correspondence/batch.html"
    title = "The day’s letters"
    intro = "Print them, post them, and then record that you did."
    button = "Record the ticked letters as posted"

    def obstacles(self) -> list[str]:
        return [] if Letter.objects.waiting().exists() else ["No letter is waiting to be posted."]

    def context(self) -> dict[str, Any]:
        """A letter written since the page was first opened has not been printed, so it comes back unticked."""
        batch = list(_batch())
        railroads = Roster(self.today).railroads
        ticked = self.sent.getlist("letters") if self.sent else [str(letter.pk) for letter in batch]
        return {
            "envelopes": list(group_by(batch, lambda letter: railroads[letter.railroad_id]).items()),
            "ticked": [letter for letter in batch if str(letter.pk) in ticked],
            "more": Letter.objects.waiting().count() - len(batch),
        }

    class Answers(TypedDict):
        on: date | None
        reason: str
        letters: QuerySet[Letter]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(self.back(), self.settle(list(answers["letters"]), answers["on"], answers["reason"]))


class OneLetter(LettersPage):
    form_class = PostingForm
    template_name = "correspondence/letter.html"

    @cached_property
    def letter(self) -> Letter:
        return get_object_or_404(Letter, pk=self.kwargs["pk"])

    @property
    def title(self) -> str:  # type: ignore[override]
        return str(self.letter)

    @property
    def button(self) -> str:  # type: ignore[override]
        return "Record it as posted" if self.letter.is_waiting else "Put it back among the letters to post"

    def caption(self) -> str:
        return "Letters"

    def facts(self) -> Facts:
        return {"State": self.letter.outcome[0]}

    def obstacles(self) -> list[str]:
        return ["What it tells of was taken back, so it is not to be posted."] if self.letter.is_void else []

    def new_form(self, *data: Any) -> forms.BaseForm:
        form = super().new_form(*data)
        if not self.letter.is_waiting:
            del form.fields["on"]
            form.fields["reason"].label = "If it was marked in error, or came back, say so"
        return form

    def context(self) -> dict[str, Any]:
        railroad = Roster(self.today).railroads[self.letter.railroad_id]
        return {"letter": self.letter, "railroad": railroad, "entries": docket.entries_about(self.letter)}

    class Answers(TypedDict):
        on: NotRequired[date | None]
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        if self.letter.is_waiting:
            return Done(self.letter.get_absolute_url(), self.settle([self.letter], answers["on"], answers["reason"]))
        acts.put_letters_back(self.actor, [self.letter], reason=answers["reason"])
        return Done(self.letter.get_absolute_url(), "It is put back.")
