"""The page on which a clerk excuses monthly reports, and sees what is excused."""

from datetime import date
from typing import Any, TypedDict, Unpack

from django import forms
from django.core.paginator import Paginator
from django.urls import reverse

from crossings.forms.fields import PlantField, RailroadChoiceField
from crossings.models import Plant, Railroad
from office.act_view import ActView, Done
from office.forms import MonthField, TextField
from office.models import Role
from oversight.acts.excuses import excuse_reports
from oversight.models import Excuse

EXCUSES_ON_A_PAGE = 10


class ExcuseForm(forms.Form):
    sometimes_needed = ("plant", "railroad")

    plant = PlantField(Plant.objects.exclude(crossing=None), required=False, help_text="Choose none for all plants.")
    railroad = RailroadChoiceField(Railroad.objects.all(), required=False, empty_label="Every railroad at the plant")
    first_month = MonthField(help_text="For example, January 1904.")
    last_month = MonthField()
    reason = TextField(help_text="The railroads concerned will see this.")


class ExcuseReports(ActView):
    policy = "report_due_day"
    roles = (Role.CLERK,)
    form_class = ExcuseForm
    template_name = "reports/excuses.html"
    title = "Excuse monthly reports"
    button = "Excuse them"
    intro = "They are no longer owed, and nobody is reminded of them. Any that were filed stay on record."

    def back(self) -> str:
        return reverse("reports")

    def form_options(self) -> dict[str, Any]:
        return {"initial": {name: self.request.GET.get(name) for name in ("plant", "railroad")}}

    def context(self) -> dict[str, Any]:
        excuses = Excuse.objects.select_related("plant", "railroad")
        return {"page": Paginator(excuses, EXCUSES_ON_A_PAGE).get_page(self.request.GET.get("page"))}

    class Answers(TypedDict):
        plant: Plant | None
        railroad: Railroad | None
        first_month: date
        last_month: date
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(reverse("excuse-reports"), f"{excuse_reports(self.actor, **answers)}.")
