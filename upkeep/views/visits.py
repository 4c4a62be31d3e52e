"""Logging a visit or an inspection, with the plant's defects."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest

from correspondence.subjects import parties_to
from crossings.roster import Roster
from office.queued_forms import first_made_at
from permits.forms.inspections import report_from
from permits.views import inspecting
from upkeep.findings import itemised
from upkeep.forms.visits import VisitForm
from upkeep.models import Defect
from upkeep.places import at_plant, in_case


class WithDefects(inspecting.Logging):
    request: HttpRequest

    def arguments(self, answers: Mapping[str, Any]) -> dict[str, Any]:
        arguments = report_from(answers)
        found = arguments.pop("found")
        seen = arguments.pop("seen")
        report = itemised(arguments["report"], found=found, seen=seen, made_at=first_made_at(self.request))
        return {**arguments, "report": report}


class LogInspection(WithDefects, inspecting.LogInspection):
    form_class = VisitForm

    def form_options(self) -> dict[str, Any]:
        defects = Defect.objects.filter(in_case(self.case))
        return {**super().form_options(), "defects": defects, "parties": self.file.parties}

    def context(self) -> dict[str, Any]:
        return {**super().context(), "subject": self.case, "queue_title": f"Inspection for {self.case}"}


class LogRoutineVisit(WithDefects, inspecting.LogRoutineVisit):
    form_class = VisitForm

    def form_options(self) -> dict[str, Any]:
        defects = Defect.objects.filter(at_plant(self.plant))
        return {**super().form_options(), "defects": defects, "parties": parties_to(self.plant, Roster(self.today))}

    def context(self) -> dict[str, Any]:
        return {**super().context(), "subject": self.plant, "queue_title": f"Visit to {self.caption()}"}
