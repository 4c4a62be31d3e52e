"""Typing or uploading a draft's plan tables."""

from functools import cached_property
from typing import Any, TypedDict, Unpack

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.views.decorators.http import require_safe

from downloads.errands import Errand
from interlocking.plans.standard import standard_crossing
from interlocking.plans.tables import Tables
from interlocking.plans.writing import as_workbook
from interlocking.track.starts import STARTS
from office.access import PUBLIC, open_to
from office.act_view import Done, NoAnswers
from office.docket import Facts
from office.documents import WORKBOOK, download
from permits import steps
from permits.acts import drafting
from permits.acts.tables import OfferedTables
from permits.casefile import Casefile
from permits.contents import Slot
from permits.forms.tables import TablesForm, TablesUpload
from permits.plan_context import two_railroads
from permits.views.drafting import Revision

NOT_YET_YOURS = "Its distances are not those of your plant: put yours in their place."


class OnTables(Revision):
    @cached_property
    def errand(self) -> Errand:
        return Errand()

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        response = super().dispatch(request, *args, **kwargs)
        self.errand.hand_over()
        return response

    def context(self) -> dict[str, Any]:
        return {**super().context(), "errand": self.errand}

    def facts(self) -> Facts:
        return {"Plan tables": str(self.file.contents.version.tables or ""), **self.signatures()}


class EditTables(OnTables):
    step = steps.REVISE
    form_class: type[TablesUpload] = TablesForm
    template_name = "plans/edit.html"
    title = "Plan tables"
    button = "Save and check"

    @property
    def start(self) -> str:
        asked = self.request.GET.get("start", "")
        return asked if asked in (*STARTS, "standard") else ""

    def starting_point(self) -> tuple[Tables, str]:
        """The tables to show, and a word on where they come from if they are not yet the draft's own."""
        file = self.file
        version = self.file.contents.version
        first, second = two_railroads(file)
        if self.start in STARTS:
            tables = STARTS[self.start][1](first, second)
            words = f"This is a {STARTS[self.start][0].lower()} to start from. {NOT_YET_YOURS}"
        elif self.start == "standard":
            tables = standard_crossing(first, second if second != first else f"{first} branch")
            tables.rename_railroads({f"{first} branch": first})
            words = "This is the standard crossing of two single tracks. Make it yours, and fill in the distances."
        elif version.tables:
            return version.tables.plan.tables(), ""
        elif file.sheet and (filed := file.sheet.plan):
            tables = filed.tables()
            words = "These are the tables last filed. Change whatever differs now."
        else:
            tables = Tables()
            words = ""
        plant = tables.rows.setdefault("plant", {}).setdefault(1, {"name": self.case.crossing.location})
        plant |= {key: str(value) for key in ("scale", "machine") if (value := getattr(version, key))}
        return tables, words

    def form_options(self) -> dict[str, Any]:
        return {"file": self.file, "present": self.starting_point()[0], "errand": self.errand}

    def context(self) -> dict[str, Any]:
        # What is typed over a standard plan is kept on the device apart from the draft's own tables.
        starts = [(key, name) for key, (name, _) in STARTS.items()]
        return {
            **super().context(),
            "origin": self.starting_point()[1],
            "occasion": self.start,
            "starts": starts,
            "pressed": "design" if self.sent.get("design") else "",
        }

    class Answers(TypedDict):
        tables: OfferedTables

    def perform(self, **answers: Unpack[Answers]) -> Done:
        drafting.attach_tables(self.actor, self.case, self.today, errand=self.errand, **answers)
        version = Casefile.read(self.case, self.today).contents.version
        said = [
            f"The plan tables are saved. They count {version.levers} working levers and {version.functions} functions.",
            *answers["tables"].tables.notes,
        ]
        return Done(reverse("plan", args=[self.case.number, version.pk]), " ".join(said))


class RemoveTables(OnTables):
    step = steps.REVISE
    title = button = "Take the tables out"
    intro = (
        "The filing will rest on its drawings alone, and be marked as not checked. Earlier versions keep their tables."
    )

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        drafting.attach_tables(self.actor, self.case, self.today, tables=None)
        return self.done("The filing has no plan tables.")


class SheetsForm(forms.Form):
    def __init__(self, *args: Any, slots: list[Slot]) -> None:
        super().__init__(*args)
        self.fields["slots"] = forms.MultipleChoiceField(
            label="Papers to make from the track",
            choices=[(slot.key, slot.name) for slot in slots],
            initial=[slot.key for slot in slots],
            widget=forms.CheckboxSelectMultiple,
        )


class UseSheetsAsPapers(OnTables):
    step = steps.REVISE
    form_class = SheetsForm
    title = "Use the plan’s own sheets as papers"
    button = "Attach them"
    intro = (
        "Each is added as a PDF, and is made again whenever the plan changes. The diagram is not to scale, and gives "
        "its distances in figures: attach a scale drawing as well if the Commission asks for one."
    )

    def obstacles(self) -> list[str]:
        none_left = ["The draft has no track, or its sheets are attached already."]
        return super().obstacles() or ([] if drafting.slots_for_sheets(self.file.contents) else none_left)

    def form_options(self) -> dict[str, Any]:
        return {"slots": drafting.slots_for_sheets(self.file.contents)}

    class Answers(TypedDict):
        slots: list[str]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        drafting.attach_sheets_of_the_plan(self.actor, self.case, self.today, errand=self.errand, **answers)
        return self.done("The sheets are attached.")


@open_to(PUBLIC)
@require_safe
def blank_workbook(request: HttpRequest) -> HttpResponse:
    return download(as_workbook(Tables()), "plan-tables.xlsx", WORKBOOK)
