"""The list of defects."""

import django_filters
from django.db.models import Q, QuerySet
from django.template.defaultfilters import truncatechars

from crossings.lists import RailroadFilter, crossing_ids_of
from crossings.models import Railroad
from crossings.models.plants import UNNUMBERED
from crossings.roster import Roster
from office.access import CASEWORKERS, signed_in_user
from office.calendar import today
from office.filters import ChoiceFilter, DatedFilters, WholeNumberFilter
from office.list_tables import Column, Table, figure
from office.lists import ListView
from office.templatetags.record import mark
from office.trigrams import containing_by_index
from permits.models import Permit
from permits.spellings import at_a_place
from upkeep.models import Defect, Severity, Stage
from upkeep.models.defects import OPEN
from upkeep.visibility import defects_for

OPENING = 160
STATES = {"open": Q(stage__in=OPEN), "overdue": Q(is_overdue=True), "closed": ~Q(stage__in=OPEN)}
STATES |= {stage.value: Q(stage=stage) for stage in Stage}


class DefectFilters(DatedFilters):
    q = django_filters.CharFilter(label="Words or a place", method="search")
    state = ChoiceFilter(
        label="State",
        method="by_state",
        choices=[("open", "Open"), ("overdue", "Overdue"), ("closed", "Closed"), *Stage.choices],
    )
    severity = ChoiceFilter(label="Severity", choices=Severity.choices)
    tower = WholeNumberFilter(label="Tower", method="by_tower")
    railroad = RailroadFilter(label="To be repaired by", method="by_railroad")

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        return rows.as_of(self.on)  # type: ignore[attr-defined]

    def search(self, defects: QuerySet, name: str, words: str) -> QuerySet:
        there = at_a_place(words, crossings=["crossing"], plants=["plant"])
        return defects.filter(containing_by_index(words, Defect, "description", "apparatus") | there)

    def by_state(self, defects: QuerySet, name: str, state: str) -> QuerySet:
        return defects.filter(STATES[state])

    def by_tower(self, defects: QuerySet, name: str, tower: int) -> QuerySet:
        if tower > UNNUMBERED:
            return defects.filter(plant=tower - UNNUMBERED)
        return defects.filter(Q(plant__tower=tower) | Q(plant__merged_into__tower=tower))

    def by_railroad(self, defects: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        """Its own, and those that it shares with the others at a plant."""
        roster = Roster(self.on)
        crossings = crossing_ids_of(railroad, roster)
        plants = Permit.objects.filter(crossings__in=crossings).values("plant")
        shared = Q(railroad=None) & (Q(crossing__in=crossings) | Q(plant__in=plants))
        return defects.filter(Q(railroad__in=roster.with_predecessors([railroad.pk])) | shared)


class DefectTable(Table):
    number = figure("Defect", "pk")
    place = Column("Plant", "place", order_by=("plant__tower",))
    what = Column("What is wrong", "in_brief", orderable=False)
    severity = Column("Severity")
    railroad = Column("To be repaired by", "pk", order_by=("railroad__abbreviation",))
    due_on = Column("Due", attrs={"td": {"class": "day"}}, default="Not set")
    stage = Column("State")

    def render_what(self, record: Defect, value: str) -> str:
        return self.link(record, truncatechars(value, OPENING))

    def render_severity(self, record: Defect) -> str:
        return mark(*record.severity_mark)

    def render_railroad(self, record: Defect) -> str:
        return record.railroad.abbreviation if record.railroad else "All at the plant"

    def render_stage(self, record: Defect) -> str:
        return mark(*record.outcome)


class DefectList(ListView):
    roles = CASEWORKERS
    template_name = "upkeep/list.html"
    filters = DefectFilters
    table = DefectTable
    title = "Defects"
    noun = "defect,defects"
    when_empty = "None is on record. They come from visits, failed readings, monthly reports and accidents."

    def rows(self) -> QuerySet:
        return defects_for(signed_in_user(self.request), Roster(today())).named().select_related("case").order_by("-pk")
