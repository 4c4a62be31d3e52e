"""The filters and the table of compliance, which the pages and the API share."""

from functools import cached_property
from typing import Any

import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.utils.html import format_html
from django_tables2.data import TableData

from crossings.lists import RailroadField, RailroadsTable
from crossings.models import Crossing, Order
from crossings.roster import Roster
from office.calendar import today
from office.current import policies
from office.dates import long_date
from office.filters import LARGEST_NUMBER, FilterForm
from office.forms import DayField, QuickSelect
from office.money import dollars
from office.prepared import prepared
from office.sql import ids_of
from office.templatetags.record import mark
from oversight.compliance import Obligation, State
from oversight.obligations import Obligations
from permits.spellings import crossing_ids_containing


@prepared
def _interlocking_orders() -> QuerySet[Order]:
    return Order.objects.filter(kind=Order.Kind.INTERLOCKING).only("dated", "place")


def _order_choices() -> list[tuple[object, str]]:
    return [("", "Any"), *((order.pk, str(order)) for order in _interlocking_orders())]


class ComplianceFilters(FilterForm):
    q = forms.CharField(label="Location", required=False)
    order = forms.ModelChoiceField(
        Order.objects.filter(kind=Order.Kind.INTERLOCKING), required=False, empty_label="Any", widget=QuickSelect
    )
    railroad = RailroadField(required=False)
    state = forms.ChoiceField(choices=[("", "Any"), *State.choices], required=False)
    list_number = forms.IntegerField(min_value=0, max_value=LARGEST_NUMBER, required=False)
    crossing = forms.IntegerField(min_value=0, max_value=LARGEST_NUMBER, required=False, widget=forms.HiddenInput)
    as_of = DayField(required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["order"].widget.choices = _order_choices  # The field's own would take two slower queries.

    @cached_property
    def roster(self) -> Roster:
        return Roster((self.is_valid() and self.cleaned_data["as_of"]) or today())

    def _crossing_ids(self) -> list[int] | None:
        """None stands for all."""
        asked = self.cleaned_data
        named = crossing_ids_containing(asked["q"]) if asked["q"] else None
        numbers = {"pk": asked["crossing"], "list_number": asked["list_number"]}
        if given := {field: number for field, number in numbers.items() if number is not None}:
            return [pk for pk in ids_of(Crossing.objects.filter(**given)) if named is None or pk in named]
        return named

    def obligations(self) -> Obligations:
        asked = self.cleaned_data
        roster = self.roster
        return Obligations(
            roster,
            order=asked["order"],
            crossings=self._crossing_ids(),
            railroads=roster.with_predecessors([asked["railroad"].pk]) if asked["railroad"] else None,
            state=asked["state"],
        )


class ObligationData(TableData):
    """Lets a table sort and page in the database."""

    data: Obligations

    def __init__(self, data: Obligations, count: int | None) -> None:
        super().__init__(data)
        self.known_count = count

    def __len__(self) -> int:
        return self.data.count() if self.known_count is None else self.known_count

    def order_by(self, aliases: list[str]) -> None:
        self.data = self.data.sorted_by(aliases[0] if aliases else "")


class ObligationTable(RailroadsTable):
    crossing = tables.Column()
    railroad = tables.Column()
    order = tables.Column("Order of", attrs={"td": {"class": "day"}})
    state = tables.Column()
    weeks = tables.Column(attrs={"cell": {"class": "figure"}})
    exposure = tables.Column(attrs={"cell": {"class": "figure"}})
    arithmetic = tables.Column("How it is counted", orderable=False)

    def __init__(self, rows: Obligations, *, count: int | None = None, **options: Any) -> None:
        super().__init__(ObligationData(rows, count), **options)
        if not policies().weekly_penalty:
            self.columns.hide("weeks")
            self.columns.hide("exposure")

    def render_crossing(self, record: Obligation) -> str:
        doubt = mark("Possible duplicate", "caution") if record.crossing.is_doubtful else ""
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
