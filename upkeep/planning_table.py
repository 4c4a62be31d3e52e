"""The filters and the table of the plants from which a round is planned."""

from collections.abc import Container, Iterable, Iterator, Mapping
from datetime import date
from itertools import chain, islice
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django_tables2.data import TableData

from crossings.lists import RailroadFilter, crossing_ids_of
from crossings.models import Plant, Railroad
from crossings.models.plants import PlantQuerySet
from crossings.roster import Roster
from office.calendar import today
from office.filters import ChoiceFilter, DayFilter, Filters
from office.grouping import batches
from office.list_tables import Column, Table, figure
from office.sql import any_of, ids_of
from office.templatetags.record import mark
from permits.models import Permit
from upkeep.briefing import RECENT_MONTHS
from upkeep.planning import Candidate, Reasons, plants_in_service

PLANTS_AT_A_TIME = 250
TROUBLES = {"unsafe": "An unsafe defect", "defects": "Open defects", "failures": "Recent failures"}


class PlanningFilters(Filters):
    q = django_filters.CharFilter(label="Town or tower", method="search")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    trouble = ChoiceFilter(label="With", method="by_trouble", choices=list(TROUBLES.items()))
    unvisited = DayFilter(label="Not visited since", method="by_last_visit")

    def __init__(self, request: HttpRequest, reasons: Reasons) -> None:
        super().__init__(request.GET or {"": ""}, plants_in_service(reasons.on), request=request)
        self.reasons = reasons

    def search(self, plants: PlantQuerySet, name: str, words: str) -> QuerySet:
        return plants.called(words)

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
        self.sort = ""

    def __len__(self) -> int:
        return len(self.data)

    def __getitem__(self, part: slice) -> list[Candidate]:
        return self.reasons.candidates(list(islice(self._in_order(), part.start, part.stop)))

    def order_by(self, aliases: list[str]) -> None:
        self.sort = aliases[0] if aliases else ""

    def _in_order(self) -> Iterable[int]:
        """What is not known comes last, either way. It is worked out only as far as it is read."""
        reasons = self.reasons
        descending = self.sort.startswith("-")
        match self.sort.removeprefix("-"):
            case "plant":
                return self._by_number() if descending else self.by_tower
            case "last_visit":  # A plant with no visit on record has gone longest without one.
                return self._by_value(reasons.last_visits, self._without(reasons.last_visits), descending)
            case "open_defects":
                return self._by_value(reasons.open_defects, self._without(reasons.open_defects), descending)
            case "failures":
                known = self._by_value(reasons.failures, self._without_failures(is_reported=True), descending)
                return chain(known, self._without_failures(is_reported=False))
        return list(self.data)

    def _by_number(self) -> list[int]:
        """From the highest."""
        unnumbered = set(ids_of(Plant.objects.filter(tower=None)))
        return [*reversed(list(self._without(unnumbered))), *filter(unnumbered.__contains__, self.by_tower)]

    def _by_value(self, values: Mapping[int, Any], least: Iterable[int], descending: bool) -> Iterable[int]:
        others = sorted(filter(values.__contains__, self.by_tower), key=values.__getitem__, reverse=descending)
        return chain(others, least) if descending else chain(least, others)

    def _without(self, ids: Container[int]) -> Iterator[int]:
        return (pk for pk in self.by_tower if pk not in ids)

    def _without_failures(self, *, is_reported: bool) -> Iterator[int]:
        plant_ids = self._without(self.reasons.failures)
        for some in batches(plant_ids, PLANTS_AT_A_TIME):
            reported = self.reasons.known_failures(some)
            yield from (pk for pk in some if (pk in reported) == is_reported)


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
