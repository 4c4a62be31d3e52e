"""The whole docket, for the Commission's own people."""

import django_filters
from django.db.models import QuerySet
from django.template.loader import render_to_string

from office.access import COMMISSION
from office.filters import DayFilter, Filters
from office.list_tables import Column, Table, figure
from office.lists import ListView
from office.matching import containing
from office.models import DocketEntry


class DocketFilters(Filters):
    q = django_filters.CharFilter(label="Words or a person's name", method="search")
    effective_from = DayFilter("effective_on", "gte", label="Took effect from")
    effective_to = DayFilter("effective_on", "lte", label="Up to and including")

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        return rows.filter(containing(words, "summary", "detail", "actor_name"))


class DocketTable(Table):
    number = figure("Entry", "pk")
    effective = Column("Took effect", "effective_on")
    summary = Column("What was done", orderable=False)
    actor = Column("By", "actor_name")
    recorded = Column("Recorded", "recorded_at")

    def render_summary(self, record: DocketEntry) -> str:
        return render_to_string("office/entry.html", {"record": record})


class DocketList(ListView):
    roles = COMMISSION
    filters = DocketFilters
    table = DocketTable
    title = "Docket"
    noun = "entry,entries"
    intro = "Every act, newest first. Entries are never changed or removed."
    when_empty = "Entries appear here as the office acts."

    def rows(self) -> QuerySet:
        return DocketEntry.objects.order_by("-pk")
