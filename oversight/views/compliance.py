"""Compliance by order, by railroad and by crossing. The pages and the API share one set of filters."""

from datetime import date
from functools import cached_property
from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html
from django.views import View

from crossings.lists import RailroadField, RailroadsTable
from crossings.models import Order
from crossings.roster import Roster
from office.access import PUBLIC
from office.calendar import today
from office.dates import long_date
from office.forms import DayField
from office.grouping import grouped
from office.lists import LARGEST_NUMBER, FilterForm, dated_context, sort_and_page
from office.money import dollars
from office.templatetags.record import mark
from oversight.compliance import Obligation, State, Tally, by_operator, obligations


class ComplianceFilters(FilterForm):
    q = forms.CharField(label="Location", required=False)
    order = forms.ModelChoiceField(
        Order.objects.filter(kind=Order.Kind.INTERLOCKING), required=False, empty_label="Any"
    )
    railroad = RailroadField(required=False)
    state = forms.ChoiceField(choices=[("", "Any"), *State.choices], required=False)
    list_number = forms.IntegerField(min_value=0, max_value=LARGEST_NUMBER, required=False)
    crossing = forms.IntegerField(min_value=0, max_value=LARGEST_NUMBER, required=False, widget=forms.HiddenInput)
    as_of = DayField(required=False)

    @cached_property
    def roster(self) -> Roster:
        return Roster((self.is_valid() and self.cleaned_data["as_of"]) or today())

    def obligations(self) -> list[Obligation]:
        asked, roster = self.cleaned_data, self.roster
        where = {"order": asked["order"], "crossing": asked["crossing"], "crossing__list_number": asked["list_number"]}
        rows = obligations(roster, **{name: value for name, value in where.items() if value is not None})
        named = roster.with_predecessors([asked["railroad"].pk]) if asked["railroad"] else roster.railroads
        words = asked["q"].casefold()
        return [
            row
            for row in rows
            if row.railroad.pk in named
            and asked["state"] in ("", row.state)
            and any(words in place.casefold() for place in (row.crossing.location, row.crossing.printed_location))
        ]


class ObligationTable(RailroadsTable):
    crossing = tables.Column(order_by="crossing__location")
    railroad = tables.Column(order_by="railroad__name")
    order = tables.Column("Order of", order_by="order__dated", attrs={"td": {"class": "day"}})
    state = tables.Column()
    weeks = tables.Column(attrs={"cell": {"class": "figure"}})
    exposure = tables.Column(attrs={"cell": {"class": "figure"}})
    arithmetic = tables.Column("How it is counted", orderable=False)

    def render_crossing(self, record: Obligation) -> str:
        doubt = mark("Doubtful", "caution") if record.crossing.is_doubtful else ""
        return format_html("{} {}", self.link(record.crossing, record.crossing), doubt)

    def render_railroad(self, record: Obligation) -> str:
        operator = self.roster.operator(record.railroad.pk)
        return record.railroad.abbreviation + ("" if operator == record.railroad else f" (now {operator.abbreviation})")

    def render_order(self, record: Obligation) -> str:
        return self.link(record.order, long_date(record.order.dated))

    def render_state(self, record: Obligation) -> str:
        return mark(record.state.label, record.tone)

    def render_exposure(self, record: Obligation) -> str:
        return dollars(record.exposure)

    def render_arithmetic(self, record: Obligation) -> str:
        later = record.varied_by
        varied = format_html(" ({})", self.link(later, f"varied on {long_date(later.dated)}")) if later else ""
        return format_html('<span class="aside">{}{}</span>', record.arithmetic, varied)


class CompliancePage(View):
    roles = (PUBLIC,)
    template_name: str

    def figures(self, rows: list[Obligation], roster: Roster, on: date) -> dict[str, Any]:
        raise NotImplementedError

    def get(self, request: HttpRequest) -> HttpResponse:
        form = ComplianceFilters(request.GET)
        on = form.roster.on
        context = {"form": form, "narrowed": set(form.changed_data) - {"as_of"}, **dated_context(request, on)}
        if not form.is_valid():
            return render(request, self.template_name, context, status=400)
        rows = form.obligations()
        return render(
            request, self.template_name, {**context, "total": Tally(rows), **self.figures(rows, form.roster, on)}
        )


class ByOrder(CompliancePage):
    template_name = "compliance/orders.html"

    def figures(self, rows: list[Obligation], roster: Roster, on: date) -> dict[str, Any]:
        return {"tallies": {order: Tally(its) for order, its in grouped(rows, lambda row: row.order).items()}}


class ByRailroad(CompliancePage):
    template_name = "compliance/railroads.html"

    def figures(self, rows: list[Obligation], roster: Roster, on: date) -> dict[str, Any]:
        return {"tallies": by_operator(rows, roster)}


class ByCrossing(CompliancePage):
    template_name = "compliance/crossings.html"

    def figures(self, rows: list[Obligation], roster: Roster, on: date) -> dict[str, Any]:
        return {"table": sort_and_page(ObligationTable(rows, request=self.request, on=on), self.request)}
