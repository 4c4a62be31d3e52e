"""Typing or uploading a draft's plan tables."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from interlocking.plans.standard import standard_crossing
from interlocking.plans.tables import Tables
from interlocking.plans.writing import as_workbook
from office.access import PUBLIC, open_to
from office.act_view import Done
from office.docket import Facts
from office.documents import WORKBOOK, download
from permits import steps
from permits.acts import drafting
from permits.casefile import Casefile
from permits.forms.tables import TablesForm
from permits.views.drafting import Revision


class OnTables(Revision):
    def facts(self) -> Facts:
        return {"Plan tables": str(self.file.contents.version.tables or ""), **self.signatures()}


class EditTables(OnTables):
    step = steps.REVISE
    form_class = TablesForm
    template_name = "plans/edit.html"
    title = "Plan tables"
    button = "Save and check"

    def starting_point(self) -> tuple[Tables, str]:
        """The tables to show, and a word on where they come from if they are not yet the draft's own."""
        file, version = self.file, self.file.contents.version
        if self.request.GET.get("start") == "standard":
            first, second = (party.abbreviation for party in (file.parties * 2)[:2])
            tables = standard_crossing(first, second if second != first else f"{first} branch")
            tables.rename_railroads({f"{first} branch": first})
            words = "This is the standard crossing of two single tracks. Make it yours, and fill in the distances."
        elif version.tables:
            return version.tables.plan.tables(), ""
        elif file.sheet and (filed := file.sheet.plan):
            tables, words = (
                filed.tables(),
                "These are the tables last filed. Change whatever differs now.",
            )
        else:
            tables, words = Tables(), ""
        plant = tables.rows.setdefault("plant", {}).setdefault(1, {"name": self.case.crossing.location})
        plant |= {key: str(value) for key in ("scale", "machine") if (value := getattr(version, key))}
        return tables, words

    def form_options(self) -> dict[str, Any]:
        return {"file": self.file, "present": self.starting_point()[0]}

    def context(self) -> dict[str, Any]:
        # What is typed over the standard crossing is kept on the device apart from the draft's own tables.
        occasion = "standard" if self.request.GET.get("start") == "standard" else ""
        return {**super().context(), "origin": self.starting_point()[1], "occasion": occasion}

    def perform(self, **answers: Any) -> Done:
        drafting.attach_tables(self.actor, self.case, self.today, **answers)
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

    def perform(self, **answers: Any) -> Done:
        drafting.attach_tables(self.actor, self.case, self.today, tables=None)
        return self.done("The filing has no plan tables.")


@open_to(PUBLIC)
@require_safe
def blank_workbook(request: HttpRequest) -> HttpResponse:
    return download(as_workbook(Tables()), "plan-tables.xlsx", WORKBOOK)
