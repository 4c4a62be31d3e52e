"""The whole docket, for the Commission's own people."""

import uuid
from datetime import date
from functools import cached_property

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.html import format_html

from office.access import COMMISSION, signed_in_user
from office.docket import void_change_sets
from office.filters import DayFilter, Filters
from office.list_tables import Column, IndexedColumn, Table, figure
from office.lists import ListView
from office.models import DocketEntry
from office.models.docket import SEARCHED
from office.trigrams import containing_by_index


class DocketFilters(Filters):
    q = django_filters.CharFilter(label="Words or a person's name", method="search")
    effective_from = DayFilter("effective_on", "gte", label="Took effect from")
    effective_to = DayFilter("effective_on", "lte", label="Up to and including")
    about = django_filters.CharFilter(method="about_a_record", widget=forms.HiddenInput)

    def about_a_record(self, rows: QuerySet, name: str, subject: str) -> QuerySet:
        return rows.filter(subjects__contains=[subject])

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        return rows.filter(containing_by_index(words, DocketEntry, *SEARCHED))


class DocketTable(Table):
    number = figure("Entry", "pk")
    effective = IndexedColumn("Took effect", "effective_on")
    summary = Column("What was done", orderable=False)
    actor = IndexedColumn("By", "actor_name")
    recorded = IndexedColumn("Recorded", "recorded_at")

    def __init__(self, rows: QuerySet, *, request: HttpRequest, on: date) -> None:
        super().__init__(rows, request=request, on=on)
        self.is_for_a_clerk = signed_in_user(request).is_clerk

    def render_summary(self, record: DocketEntry) -> str:
        words = render_to_string("office/entry.html", {"record": record, "taken_back": self.taken_back})
        if self.is_for_a_clerk and record.change_set and record.change_set not in self.taken_back:
            link = '{}<p class="aside"><a href="{}">Take back<span class="unseen"> entry {}</span></a></p>'
            return format_html(link, words, record.take_back_url, record.pk)
        return words

    @cached_property
    def taken_back(self) -> set[uuid.UUID]:
        return void_change_sets(entry.change_set for entry in self.page.object_list.data)


class DocketList(ListView):
    roles = COMMISSION
    filters = DocketFilters
    table = DocketTable
    title = "Docket"
    terms = "docket, take back, strike out"
    noun = "entry,entries"
    intro = "Every act, newest first. Entries are never changed or removed. A clerk can take back one made in error."
    when_empty = "Entries appear here as the office acts."
    is_vast = True

    def rows(self) -> QuerySet:
        return DocketEntry.objects.order_by("-pk")
