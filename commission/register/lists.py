"""The five lists of the register, as pages."""

from html import escape
from typing import Any

from django.db.models import QuerySet
from django.utils.html import format_html
from django.utils.safestring import SafeString

from commission.register import filters
from commission.templatetags.standing import permit_mark, standing_mark
from crossings.lists import RailroadsTable
from crossings.models import Crossing, DraftOrder, Order, Plant, Railroad
from crossings.suggestions import likely_town
from office.access import PUBLIC
from office.current import policies
from office.dates import long_date
from office.list_tables import Column, Table, figure
from office.lists import ListView
from office.sorting import Natural
from office.templatetags.record import mark, practice
from permits.figures import Total, counted_with_totals, totals_of
from permits.models import Permit
from permits.standing import NO_STOP, Standing, by_standing, by_tower, count_in_standing

NOT_KNOWN = "Not known"


class RailroadTable(RailroadsTable):
    name = Column("Railroad")
    code = Column("Code")
    abbreviation = Column("Abbreviation")
    status = Column("Status", "pk", orderable=False)

    def render_name(self, record: Railroad, value: str) -> str:
        return self.link(record, record.as_named_on(self.on))

    def render_abbreviation(self, record: Railroad) -> str:
        return record.as_named_on(self.on).abbreviation

    def render_status(self, record: Railroad) -> str:
        operator = self.roster.operator(record.pk)
        if operator == record:
            return "Operating"
        return format_html("Taken over by the {}", self.link(operator, operator.abbreviation))


class RailroadList(ListView):
    roles = (PUBLIC,)
    filters = filters.RailroadFilters
    imports = "railroads"
    table = RailroadTable
    title = "Railroads"
    noun = "railroad,railroads"
    when_empty = "A clerk adds the railroads first, then their crossings."
    add = ("Add a railroad", "add-railroad")

    def rows(self) -> QuerySet:
        return Railroad.objects.order_by(Natural("name"), "pk")


class CrossingTable(RailroadsTable):
    location = Column("Location")
    railroads = Column("Railroads", "pk", orderable=False)
    trains = Column("Trains", "standing", orderable=False)
    standing = Column("Standing")
    list_number = figure("List no.", "list_number")
    tower = figure("Tower", "tower")

    def render_location(self, record: Crossing, value: str) -> str:
        doubt = mark("Possible duplicate", "caution") if record.is_doubtful else ""
        return SafeString(f"{self.link(record, value)}{escape(record.kind_mark)} {doubt}")

    def order_tower(self, crossings: QuerySet, is_descending: bool) -> tuple[QuerySet, bool]:
        return by_tower(crossings, self.on, descending=is_descending), True

    def order_standing(self, crossings: QuerySet, is_descending: bool) -> tuple[QuerySet, bool]:
        return by_standing(crossings, self.on, descending=is_descending), True

    def render_railroads(self, record: Crossing) -> str:
        return self.roads(record.railroad_ids)

    def render_trains(self, value: str) -> str:
        return "Need not stop" if value in NO_STOP else "May not cross" if value == Standing.FORBIDDEN else "Must stop"

    def render_standing(self, value: str) -> str:
        return standing_mark(value)


class ListByTown(ListView):
    def suggestion(self, words: str) -> str:
        return likely_town(words)


class CrossingList(ListByTown):
    roles = (PUBLIC,)
    filters = filters.CrossingFilters
    imports = "crossings"
    table = CrossingTable
    title = "Crossings"
    terms = "crossing, standing, permit, tower, list number, as of"
    noun = "crossing,crossings"
    intro = "Trains must stop at every grade crossing that is not under permit."
    when_empty = "A clerk adds a crossing once its railroads are in the register."
    add = ("Add a crossing", "add-crossing")

    def rows(self) -> QuerySet:
        return Crossing.objects.all()

    def quick_count(self, filters: Any) -> int | None:
        standing = filters.form.cleaned_data["standing"]
        is_the_only_filter = set(filters.form.changed_data) - {"as_of"} == {"standing"}
        return count_in_standing(standing, filters.on) if is_the_only_filter and standing in Standing.values else None


class OrderTable(Table):
    dated = Column("Order of")
    title = Column("Subject")
    deadline = Column("Deadline")
    crossings = figure("Crossings", "crossing_count")
    lines = figure("Lines", "line_count")

    def render_dated(self, record: Order) -> str:
        return self.link(record, long_date(record.dated))


class OrderList(ListView):
    roles = (PUBLIC,)
    filters = filters.OrderFilters
    imports = "order-lines"
    table = OrderTable
    title = "Orders"
    terms = "order"
    noun = "order,orders"
    when_empty = "No order had been made by this day. A clerk enters each one as it is made."
    template_name = "orders/list.html"

    @property
    def add(self) -> tuple[str, str] | None:  # type: ignore[override]
        return ("Draft an order", "add-draft-order") if policies().general_orders else None

    def drafts(self) -> QuerySet:
        return DraftOrder.objects.all()

    def rows(self) -> QuerySet:
        return Order.objects.order_by("dated", "pk")


class PlantTable(RailroadsTable):
    tower = figure("Tower", "plant__tower", default=NOT_KNOWN)
    location = Column("Location", "plant__location")
    railroads = Column("Railroads", "pk", orderable=False)
    functions = figure("Functions", "functions", default=NOT_KNOWN)
    levers = figure("Levers", "levers", default=NOT_KNOWN)
    machine = Column("Machine", default=NOT_KNOWN)
    installed_by = Column("Installed by", default=NOT_KNOWN)
    authorized = Column("Authorized", "issued_on", attrs={"td": {"class": "day"}})
    state = Column("Permit")

    def render_location(self, record: Permit, value: str) -> str:
        return self.link(record.plant, value) + practice(record.is_practice)

    def render_railroads(self, record: Permit) -> str:
        return self.roads(record.railroad_ids)

    def render_state(self, value: str) -> str:
        return permit_mark(value)


class PlantList(ListByTown):
    roles = (PUBLIC,)
    filters = filters.PlantFilters
    imports = "plants"
    table = PlantTable
    template_name = "register/plants.html"
    title = "Plants"
    terms = "interlocking plant, tower, function, lever, permit"
    noun = "plant,plants"
    when_empty = "No plant was in service on this day. A plant enters the register with its first permit."
    add = ("Enter a permit of the past", "past-permit")

    def rows(self) -> QuerySet:
        return Permit.objects.order_by("plant__tower", "pk")

    def record_of(self, row: Permit) -> Plant:
        return row.plant

    def known_from_booklets(self) -> QuerySet:
        return Plant.objects.filter(crossing=None)

    def totals(self, rows: QuerySet) -> str:
        return _in_words(*totals_of(rows))

    def count_and_totals(self, filters: Any) -> tuple[int, str]:
        count, functions, levers = counted_with_totals(filters.qs)
        return count, _in_words(functions, levers)


def _in_words(functions: Total, levers: Total) -> str:
    if functions.number == 0:
        return ""
    notes = " ".join(filter(None, (functions.note, levers.note)))
    return f"{functions} and {levers}" + (f". {notes}" if notes else "")


class PermitTable(RailroadsTable):
    number = Column("Permit")
    tower = figure("Tower", "plant__tower", default=NOT_KNOWN)
    location = Column("Location", "plant__location")
    railroads = Column("Railroads", "pk", orderable=False)
    issued = Column("Issued", "issued_on", attrs={"td": {"class": "day"}})
    state = Column("State")
    ended = Column("Ended", attrs={"td": {"class": "day"}})

    def render_number(self, record: Permit) -> str:
        return self.link(record, record)

    def render_railroads(self, record: Permit) -> str:
        return self.roads(record.railroad_ids)

    def render_state(self, value: str) -> str:
        return permit_mark(value)


class PermitList(ListByTown):
    roles = (PUBLIC,)
    filters = filters.PermitFilters
    table = PermitTable
    title = "Permits"
    intro = "A plant keeps its tower number for life. Each permit for it has a number of its own."
    terms = "permit, tower"
    noun = "permit,permits"
    when_empty = "No permit had been issued by this day. One follows a petition and a favourable inspection."
    add = ("Enter a permit of the past", "past-permit")

    def rows(self) -> QuerySet:
        return Permit.objects.order_by("-number")
