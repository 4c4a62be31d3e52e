"""The page on which a round is planned: a list and a map of the plants in service, to be ticked."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

import django_filters
from django import forms
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from crossings.lists import RailroadFilter, crossing_ids_of
from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.access import COMMISSION
from office.act_view import ActView, Done
from office.calendar import today
from office.filters import ChoiceFilter, DayFilter, Filters
from office.forms import DayField
from office.list_tables import Column, Table, figure, sort_and_page
from office.models import User
from office.templatetags.record import mark
from permits.forms.inspections import inspector_field, sole_inspector
from permits.models import Permit, Visit
from upkeep.acts.rounds import plan_round
from upkeep.briefing import RECENT_MONTHS
from upkeep.planning import NEEDS, need_of, plants_to_visit

MOST_ON_THE_MAP = 400
TROUBLES = {
    "unsafe": ("An unsafe defect", Q(unsafe_defects__gt=0)),
    "defects": ("Open defects", Q(open_defects__gt=0)),
    "failures": ("Recent failures", Q(failures__gt=0)),
}


class PlanningFilters(Filters):
    q = django_filters.CharFilter(label="Town or tower", method="search")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    trouble = ChoiceFilter(
        label="With", method="by_trouble", choices=[(key, label) for key, (label, _) in TROUBLES.items()]
    )
    unvisited = DayFilter(label="Not visited since", method="by_last_visit")

    def search(self, plants: QuerySet, name: str, words: str) -> QuerySet:
        return plants.filter(pk__in=Plant.objects.called(words))

    def by_railroad(self, plants: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        permits = Permit.objects.in_force(today()).filter(crossings__in=crossing_ids_of(railroad, Roster(today())))
        return plants.filter(pk__in=permits.values("plant"))

    def by_trouble(self, plants: QuerySet, name: str, trouble: str) -> QuerySet:
        return plants.filter(TROUBLES[trouble][1])

    def by_last_visit(self, plants: QuerySet, name: str, day: date) -> QuerySet:
        return plants.filter(Q(last_visit=None) | Q(last_visit__lt=day))


class LastVisitColumn(Column):
    def order(self, queryset: QuerySet, is_descending: bool) -> tuple[QuerySet, bool]:
        """A plant with no visit on record has gone longest without one."""
        last_visit = F("last_visit")
        order = last_visit.desc(nulls_last=True) if is_descending else last_visit.asc(nulls_first=True)
        return queryset.order_by(order, "pk"), True


class PlanningTable(Table):
    plant = Column("Plant", "pk", order_by=("tower",))
    need = Column("Why go", "pk", orderable=False)
    last_visit = LastVisitColumn("Last visit", default="None on record")
    open_defects = figure("Open defects", "open_defects")
    failures = figure(f"Failures in {RECENT_MONTHS} months", "failures", default="No report")

    def __init__(self, rows: QuerySet, *, request: HttpRequest, on: date) -> None:
        super().__init__(rows, request=request, on=on)
        self.ticked = request.POST.getlist("plants")

    def render_plant(self, record: Plant) -> str:
        name = f"{record}, {record.location}"
        box = '<input type="checkbox" name="plants" value="{0}" id="plant-{0}" aria-label="{1}"{2}>'
        checked = " checked" if str(record.pk) in self.ticked else ""
        return format_html(
            '<span class="pick">{} {}</span>', format_html(box, record.pk, name, checked), self.link(record, name)
        )

    def render_need(self, record: Plant) -> str:
        return mark(*need_of(record, self.on))


class RoundForm(forms.Form):
    day = DayField(label="Day of the round", help_text="If there is a round on that day already, these join it.")

    def __init__(self, *args: Any, asks_whose: bool, inspections: QuerySet[Visit]) -> None:
        super().__init__(*args)
        self.initial = {"day": today(), "inspector": sole_inspector()}
        in_service = Plant.objects.filter(pk__in=Permit.objects.in_force(today()).values("plant"))
        self.fields["plants"] = forms.ModelMultipleChoiceField(
            in_service, required=False, error_messages={"invalid_choice": "One of these is no longer in service."}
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
        by_need = [F(name).desc(nulls_last=True) for name in ("unsafe_defects", "open_defects", "failures")]
        plants = plants_to_visit(self.today).order_by(*by_need, F("last_visit").asc(nulls_first=True), "tower", "pk")
        filters = PlanningFilters(self.request.GET or {"": ""}, plants, request=self.request)
        found = filters.qs if filters.is_valid() else plants.none()
        found = found.only("tower", "location", "crossing")
        table = sort_and_page(PlanningTable(found, request=self.request, on=self.today), self.request)
        on_the_map = list(found[:MOST_ON_THE_MAP])
        # To rank the plants is costly, so a page in the map's own order takes its rows from the map's.
        if "sort" not in self.request.GET and table.page.end_index() <= len(on_the_map):
            table.page.object_list.data = on_the_map[table.page.start_index() - 1 : table.page.end_index()]
        return {
            "filters": filters.form,
            "narrowed": filters.form.has_changed(),
            "table": table,
            "needs": NEEDS,
            "on_the_map": [(plant, *need_of(plant, self.today)) for plant in on_the_map],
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
