"""The railroads' pages in a case."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.forms import BaseForm
from django.http import Http404
from django.urls import reverse

from interlocking.wording import full_stop, listed, quoted
from office.act_view import Done, Doubt, NoAnswers
from office.docket import Facts
from office.models import Document
from permits import steps
from permits.acts import drafting
from permits.acts.inspections import report_repairs
from permits.casefile import Casefile
from permits.contents import SCAN, Slot
from permits.draft_replies import after_saving
from permits.figures import doubts_about_figures
from permits.forms.decisions import RepairsForm, WithdrawalForm
from permits.forms.draft import DraftForm
from permits.forms.filings import DeclineForm, PapersForm, ParticularsForm, SignForm
from permits.papers_on_file import editions_to_cite
from permits.views.base import StepView


class Revision(StepView):
    """Each page guards only its own part, so that two railroads can fill in one draft at once."""

    template_name = "permits/revise.html"

    def signatures(self) -> Facts:
        return {"Signed by": "; ".join(railroad.name for railroad in self.file.contents.signed_by)}


class EditDraft(Revision):
    step = steps.REVISE
    form_class = DraftForm
    template_name = "permits/draft.html"
    title = "Particulars and papers"
    button = "Save"

    @property
    def intro(self) -> str:  # type: ignore[override]
        settled = " What the plan tables state or count is changed there." if self.file.contents.plan else ""
        return f"Fill in what you have. The rest can wait until it is time to sign.{settled}"

    def facts(self) -> Facts:
        return {"Filing": str(self.file.filing), **self.signatures()}

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "file": self.file, "kind": self.file.filing.kind, "contents": self.file.contents}

    class Answers(TypedDict):
        particulars: dict[str, int | str | None]
        papers: dict[Slot, list[Document]]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        return doubts_about_figures(answers["particulars"], self.file.contents.version)

    def perform(self, **answers: Unpack[Answers]) -> Done:
        drafting.revise_filing(self.actor, self.case, self.today, **answers)
        return after_saving(self.actor, self.case, "The draft is saved.")


class StateParticulars(Revision):
    """This page and the next each hold one part of `EditDraft`. Release 0.1.0 had them, so their addresses stay."""

    step = steps.REVISE
    form_class = ParticularsForm
    title = "Particulars"
    button = "Save"

    @property
    def intro(self) -> str:  # type: ignore[override]
        settled = " What the plan tables state or count is changed there." if self.file.contents.plan else ""
        return f"Fill in what you know. The rest can wait until it is time to sign.{settled}"

    def facts(self) -> Facts:
        return {**self.file.contents.particulars, **self.signatures()}

    def form_options(self) -> dict[str, Any]:
        return {"contents": self.file.contents}

    class Answers(TypedDict):
        scale: NotRequired[int | None]
        remarks: str
        installed_by: NotRequired[str]
        machine: NotRequired[str]
        functions: NotRequired[int | None]
        levers: NotRequired[int | None]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        return doubts_about_figures(answers, self.file.contents.version)

    def perform(self, **answers: Unpack[Answers]) -> Done:
        drafting.state_particulars(self.actor, self.case, self.today, **answers)
        return self.done("The particulars are saved.")


class AttachPapers(Revision):
    step = steps.REVISE
    form_class = PapersForm
    button = "Save"

    @cached_property
    def slot(self) -> Slot:
        for slot in self.file.contents.papers:
            if slot.key == self.kwargs["slot"]:
                return slot
        raise Http404

    def facts(self) -> Facts:
        return {self.slot.name: self.file.contents.facts()[self.slot.name], **self.signatures()}

    def form_options(self) -> dict[str, Any]:
        present = self.file.contents.papers[self.slot]
        editions = editions_to_cite(self.file, self.slot).exclude(booklet__in=present)
        return {"actor": self.actor, "slot": self.slot, "present": present, "editions": editions}

    def context(self) -> dict[str, Any]:
        return {**super().context(), "heading": self.slot.name}

    class Answers(TypedDict):
        documents: list[Document]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        drafting.attach_papers(self.actor, self.case, self.today, slot=self.slot.key, **answers)
        name = full_stop(self.slot.name)
        return self.done(f"Saved: {name}" if answers["documents"] else f"No file is under {name}")


class Sign(StepView):
    step = steps.SIGN
    form_class = SignForm
    template_name = "permits/sign.html"
    button = "Sign"

    def context(self) -> dict[str, Any]:
        own = self.file.parties_of(self.actor)
        is_last = set(self.file.contents.awaited) <= set(own)
        return {**super().context(), "signing_for": drafting.the(own), "is_last_to_sign": is_last}

    class Answers(TypedDict):
        read: bool

    def perform(self, **answers: Unpack[Answers]) -> Done:
        drafting.sign_filing(self.actor, self.case, self.today, version=self.file.contents.version)
        if awaited := Casefile.read(self.case, self.today).contents.awaited:
            return self.done(f"You have signed. It now awaits {full_stop(drafting.the(awaited))}")
        if "and_file" in self.request.POST:
            drafting.file_with_commission(self.actor, self.case, self.today)
            filed = f"You have signed, and the {self.file.filing.kind} is filed with the Commission."
            return self.done(f"{filed} {self.notice_given()}")
        return Done(reverse("file", args=[self.case.number]), "You have signed, and it needs no other signature.")


class Decline(StepView):
    step = steps.DECLINE
    form_class = DeclineForm
    intro = "Nothing can be filed while a party declines. You can still sign later."

    class Answers(TypedDict):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        drafting.decline_to_sign(self.actor, self.case, self.today, version=self.file.contents.version, **answers)
        return self.done(f"You have declined to sign. {self.notice_given()}")


class File(StepView):
    step = steps.FILE
    template_name = "permits/review.html"
    intro = "Once filed it cannot be changed, but it can be withdrawn until it is decided."

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        drafting.file_with_commission(self.actor, self.case, self.today)
        return self.done(f"The {self.file.filing.kind} is filed with the Commission. {self.notice_given()}")


class Amend(StepView):
    step = steps.AMEND
    intro = "This reopens the filing as a draft. Every party must then sign again. What was filed stays on record."

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        filed = self.file.contents
        drafting.amend_filing(self.actor, self.case, self.today)
        outcome = "The filing is a draft again. Change what the Commission asked for."
        if filed.version.on_paper:
            outcome += f" It came on paper. {self._where_the_scan_is(filed.papers[SCAN])}"
        return self.done(outcome)

    def _where_the_scan_is(self, scans: list[Document]) -> str:
        draft = Casefile.read(self.case, self.today).contents
        holding = [slot.name for slot, documents in draft.papers.items() if set(scans) & set(documents)]
        if not holding:
            return "There is no scan of it, so attach each paper."
        return f"Its scan stands under {listed(quoted(name, 200) for name in holding)} until you replace it."


class EitherSide(StepView):
    """A step that a railroad takes today, or that a clerk enters from a letter with its date."""

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}

    def new_form(self, *data: Any) -> BaseForm:
        form = super().new_form(*data)
        if not self.actor.is_clerk:
            del form.fields["on"]
        return form


class Withdraw(EitherSide):
    step = steps.WITHDRAW
    form_class = WithdrawalForm
    intro = "This withdraws it for every party, and cannot be undone. It does not stand in the way of a new filing."

    class Answers(TypedDict):
        on: NotRequired[date]
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        drafting.withdraw_filing(self.actor, self.case, **answers)
        return self.done(f"The {self.file.filing.kind} is withdrawn. {self.notice_given()}")


class ReportRepairs(EitherSide):
    step = steps.REPORT_REPAIRS
    form_class = RepairsForm
    template_name = "permits/after_inspection.html"

    class Answers(TypedDict):
        on: NotRequired[date]
        repairs: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        report_repairs(self.actor, self.case, **answers)
        return self.done("The repairs are reported.")
