"""The page on which a round is planned: a list and a map of the plants in service, to be ticked."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django import forms
from django.db.models import QuerySet
from django.urls import reverse

from crossings.models import Plant
from office.access import COMMISSION
from office.act_view import ActView, Done
from office.calendar import today
from office.forms import DayField
from office.list_tables import sort_and_page
from office.models import User
from office.related import by_id
from office.sql import ids_of
from permits.forms.inspections import inspector_field, sole_inspector
from permits.models import Visit
from upkeep.acts.rounds import plan_round
from upkeep.planning import NEEDS, Reasons, plants_in_service
from upkeep.planning_table import PlanningData, PlanningFilters, PlanningTable

MOST_ON_THE_MAP = 400


class RoundForm(forms.Form):
    day = DayField(label="Day of the round", help_text="If there is a round on that day already, these join it.")

    def __init__(self, *args: Any, asks_whose: bool, inspections: QuerySet[Visit]) -> None:
        super().__init__(*args)
        self.initial = {"day": today(), "inspector": sole_inspector()}
        self.fields["plants"] = forms.ModelMultipleChoiceField(
            plants_in_service(today()),
            required=False,
            error_messages={"invalid_choice": "One of these is no longer in service."},
        )
        self.fields["inspections"] = InspectionsField(
            inspections, label="Inspections that are set", required=False, widget=forms.CheckboxSelectMultiple
        )
        if asks_whose:
            self.fields["inspector"] = inspector_field()


class InspectionsField(forms.ModelMultipleChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.case}: {obj.when_set}, {obj.inspector_name}"


class PlanRound(ActView):
    roles = COMMISSION
    form_class = RoundForm
    template_name = "upkeep/plan_round.html"
    title = "Plan a round"
    button = "Make the round"

    @cached_property
    def inspections(self) -> QuerySet[Visit]:
        awaited = Visit.objects.awaited().exclude(case=None).exclude(inspector=None).named().order_by("set_for")
        return awaited.filter(inspector=self.actor) if self.actor.is_inspector else awaited

    def back(self) -> str:
        return reverse("rounds")

    def form_options(self) -> dict[str, Any]:
        return {"asks_whose": self.actor.is_clerk, "inspections": self.inspections}

    def context(self) -> dict[str, Any]:
        reasons = Reasons(self.today)
        filters = PlanningFilters(self.request, reasons)
        rows = PlanningData(reasons, ids_of(filters.qs) if filters.is_valid() else [])
        neediest = rows.data[:MOST_ON_THE_MAP]  # Whatever the table is sorted by.
        plants = by_id(Plant, neediest)
        table = sort_and_page(PlanningTable(rows, request=self.request, on=self.today), self.request)
        return {
            "filters": filters.form,
            "narrowed": filters.form.has_changed(),
            "table": table,
            "needs": NEEDS,
            "on_the_map": [(plants[pk], *reasons.need_of(pk)) for pk in neediest if pk in plants],
        }

    class Answers(TypedDict):
        day: date
        plants: QuerySet[Plant]
        inspections: QuerySet[Visit]
        inspector: NotRequired[User]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        places: list[Plant | Visit] = [*answers["plants"], *answers["inspections"]]
        round = plan_round(self.actor, answers["day"], places=places, inspector=answers.get("inspector"))
        return Done(round.get_absolute_url(), "The round is planned. No railroad is told of it.")
