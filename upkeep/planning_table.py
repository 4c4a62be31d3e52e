"""The filters and the table of the plants from which a round is planned."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django_tables2.data import TableData

from crossings.lists import RailroadFilter, crossing_ids_of
from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.calendar import today
from office.filters import ChoiceFilter, DayFilter, Filters
from office.list_tables import Column, Table, figure
from office.sql import any_of
from office.templatetags.record import mark
from permits.models import Permit
from upkeep.briefing import RECENT_MONTHS
from upkeep.planning import Candidate, Reasons, plants_in_service

TROUBLES = {"unsafe": "An unsafe defect", "defects": "Open defects", "failures": "Recent failures"}


class PlanningFilters(Filters):
    q = django_filters.CharFilter(label="Town or tower", method="search")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    trouble = ChoiceFilter(label="With", method="by_trouble", choices=list(TROUBLES.items()))
    unvisited = DayFilter(label="Not visited since", method="by_last_visit")

    def __init__(self, request: HttpRequest, reasons: Reasons) -> None:
        super().__init__(request.GET or {"": ""}, plants_in_service(reasons.on), request=request)
        self.reasons = reasons

    def search(self, plants: QuerySet, name: str, words: str) -> QuerySet:
        return plants.filter(pk__in=Plant.objects.called(words))

    def by_railroad(self, plants: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        permits = Permit.objects.in_force(today()).filter(crossings__in=crossing_ids_of(railroad, Roster(today())))
        return plants.filter(pk__in=permits.values("plant"))

    def by_trouble(self, plants: QuerySet, name: str, trouble: str) -> QuerySet:
        reasons = self.reasons
        having = {"unsafe": reasons.unsafe, "defects": reasons.open_defects, "failures": reasons.failures}
        return plants.filter(pk__in=any_of(having[trouble]))

    def by_last_visit(self, plants: QuerySet, name: str, day: date) -> QuerySet:
        return plants.exclude(pk__in=any_of(pk for pk, last in self.reasons.last_visits.items() if last >= day))


class PlanningData(TableData):
    """Lets a table sort the plants' ids, and read only those of its page."""

    def __init__(self, reasons: Reasons, by_tower: list[int]) -> None:
        super().__init__(reasons.ranked(by_tower))
        self.reasons = reasons
        self.by_tower = by_tower

    def __len__(self) -> int:
        return len(self.data)

    def __getitem__(self, part: slice) -> list[Candidate]:
        return self.reasons.candidates(self.data[part])

    def order_by(self, aliases: list[str]) -> None:
        """What is not known comes last, either way."""
        if not aliases:
            return
        column = aliases[0].removeprefix("-")
        values = self._values(column)
        known = sorted(
            (pk for pk in self.by_tower if pk in values), key=values.__getitem__, reverse=column != aliases[0]
        )
        self.data = known + [pk for pk in self.by_tower if pk not in values]

    def _values(self, column: str) -> Mapping[int, Any]:
        match column:
            case "plant":
                return dict(Plant.objects.exclude(tower=None).values_list("pk", "tower"))
            case "last_visit":  # A plant with no visit on record has gone longest without one.
                return dict.fromkeys(self.by_tower, date.min) | self.reasons.last_visits
            case "open_defects":
                return {pk: self.reasons.open_defects[pk] for pk in self.by_tower}
        return self.reasons.known_failures(self.by_tower)


class PlanningTable(Table):
    plant = Column("Plant")
    need = Column("Why go", orderable=False)
    last_visit = Column("Last visit", default="None on record")
    open_defects = figure("Open defects", "open_defects")
    failures = figure(f"Failures in {RECENT_MONTHS} months", "failures", default="No report")

    def __init__(self, rows: PlanningData, *, request: HttpRequest, on: date) -> None:
        super().__init__(rows, request=request, on=on)
        self.ticked = request.POST.getlist("plants")

    def render_plant(self, value: Plant) -> str:
        name = f"{value}, {value.location}"
        box = '<input type="checkbox" name="plants" value="{0}" id="plant-{0}" aria-label="{1}"{2}>'
        checked = " checked" if str(value.pk) in self.ticked else ""
        return format_html(
            '<span class="pick">{} {}</span>', format_html(box, value.pk, name, checked), self.link(value, name)
        )

    def render_need(self, value: tuple[str, str]) -> str:
        return mark(*value)
