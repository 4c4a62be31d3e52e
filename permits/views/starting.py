"""Pages that begin a filing at a crossing, here or from paper."""

from collections.abc import Mapping
from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django import forms
from django.core.exceptions import BadRequest, ValidationError
from django.shortcuts import get_object_or_404

from crossings.forms.fields import CrossingField, CrossingsField, crossing_choices
from crossings.models import Crossing, Railroad
from office.act_view import Done, Doubt
from office.docket import Facts
from office.models import Document
from permits import steps
from permits.acts.drafting import revise_filing
from permits.acts.opening import casefile_at, start_application, start_petition
from permits.acts.paper import Signer, enter_paper_filing
from permits.acts.tables import OfferedTables
from permits.casefile import Casefile
from permits.contents import Slot, required_slots
from permits.draft_replies import after_saving
from permits.figures import doubts_about_figures
from permits.forms.draft import DraftForm
from permits.forms.filings import PaperFilingForm, StartForm
from permits.lookups import roster_today
from permits.models import Case, Filing
from permits.proceeding import check_right
from permits.views.base import StepView
from permits.visibility import crossings_of

SAVED = "The draft is started. You can leave it and come back."


class AtCrossing(StepView):
    template_name = "permits/start.html"
    kind: str

    @cached_property
    def crossing(self) -> Crossing:
        return get_object_or_404(Crossing, pk=self.kwargs["pk"])

    @cached_property
    def others(self) -> list[Crossing]:
        return []

    @cached_property
    def file(self) -> Casefile:
        file = casefile_at(self.crossing, self.kind, roster_today(self.request), self.others)
        check_right(self.actor, file, self.step)
        return file

    def caption(self) -> str:
        return str(self.crossing)

    def back(self) -> str:
        return (self.case if self.case.pk else self.crossing).get_absolute_url()

    def facts(self) -> Facts:
        return {"Stage": self.case.get_stage_display()}

    def context(self) -> dict[str, Any]:
        slots = required_slots(self.case, self.kind, self.file.parties)
        changing = self.step == steps.START_APPLICATION and self.case.kind == Case.Kind.CHANGE
        return {
            "heading": "Apply to change the plant" if changing else "",
            "file": self.file,
            "slots": slots,
            "rule": self.case.cite(self.kind),
        }


class Start(AtCrossing):
    """Starts a draft, with as much of it as its sender has to hand."""

    form_class = DraftForm

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "file": self.file, "kind": self.kind}

    def fill_in(self, case: Case, answers: Mapping[str, Any]) -> Done:
        revise_filing(self.actor, case, self.today, particulars=answers["particulars"], papers=answers["papers"])
        return after_saving(self.actor, case, SAVED)


class StartApplication(Start):
    step = steps.START_APPLICATION
    kind = Filing.Kind.APPLICATION
    button = "Start the application"

    def new_form(self, *data: Any) -> forms.BaseForm:
        form = super().new_form(*data)
        own = crossings_of(self.actor, self.file.roster).exclude(pk__in=[each.pk for each in self.file.crossings])
        others = None if self.case.pk else crossing_choices().filter(pk__in=own)
        form.fields.update(StartForm(others=others).fields)
        return form

    class Answers(TypedDict):
        others: list[Crossing]
        particulars: dict[str, int | str | None]
        papers: dict[Slot, list[Document]]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        case = start_application(self.actor, self.crossing, self.today, others=list(answers.get("others", ())))
        return self.fill_in(case, answers)


class StartPetition(Start):
    step = steps.START_PETITION
    kind = Filing.Kind.PETITION
    button = "Start the petition"

    class Answers(TypedDict):
        particulars: dict[str, str | None]
        papers: dict[Slot, list[Document]]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        return doubts_about_figures(answers["particulars"])

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return self.fill_in(start_petition(self.actor, self.crossing, self.today), answers)


class FromPaper(AtCrossing):
    template_name = "permits/paper.html"
    form_class = PaperFilingForm

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "file": self.file, "kind": self.kind}

    class Answers(TypedDict):
        on: date
        scans: list[Document]
        enclosed: list[str]
        scale: int | None
        not_known: list[str]
        tables: OfferedTables | None
        signers: dict[Railroad, Signer]
        machine: NotRequired[str]
        functions: NotRequired[int | None]
        levers: NotRequired[int | None]
        installed_by: NotRequired[str]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        return doubts_about_figures(answers)

    def perform(self, **answers: Unpack[Answers]) -> Done:
        case = enter_paper_filing(self.actor, self.crossing, kind=self.kind, others=self.others, **answers)
        offered = answers.get("tables")
        notes = offered.tables.notes if offered else []
        said = [f"The {self.kind} is entered as case {case.number}.", *notes]
        return Done(case.get_absolute_url(), " ".join(said))


class EnterPaperApplication(FromPaper):
    step = steps.ENTER_PAPER_APPLICATION
    kind = Filing.Kind.APPLICATION
    button = "Enter the application"

    @cached_property
    def others(self) -> list[Crossing]:
        """Further crossings come in the address, because they decide who must have signed."""
        chosen = [each for each in self.request.GET.getlist("also") if each]
        try:
            return list(CrossingsField(Crossing.objects.all(), required=False).clean(chosen))
        except ValidationError as error:
            raise BadRequest from error

    def chooser(self) -> CrossingField:
        return CrossingField(crossing_choices().exclude(pk__in=[each.pk for each in self.file.crossings]))

    def pickers(self) -> Mapping[str, forms.Field]:
        return {"also": self.chooser()}

    def context(self) -> dict[str, Any]:
        widget = self.chooser().widget
        widget.value_from_datadict(self.request.GET, {}, "also")
        chooser = None if self.case.pk else widget.render("also", None, {"id": "also"})
        return {**super().context(), "chooser": chooser, "is_searching": bool(widget.words)}


class EnterPaperPetition(FromPaper):
    step = steps.ENTER_PAPER_PETITION
    kind = Filing.Kind.PETITION
    button = "Enter the petition"
