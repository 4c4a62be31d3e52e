"""The importer of orders' lines."""

from collections.abc import Sequence
from typing import Any

from django.contrib.postgres.aggregates import ArrayAgg

from commission.importing.columns import Column, whole
from commission.importing.kinds.kind import Kind
from commission.importing.places import ID, LIST_NUMBER, LOCATION
from commission.importing.table import Row
from crossings.acts.orders import add_order_lines
from crossings.models import Order, OrderLine
from office.dates import long_date
from office.grouping import group_by
from office.refusals import Refusal


class OrderLines(Kind):
    title = "Order lines"

    def columns(self) -> list[Column]:
        return [
            Column("dated", "Date of the order", self.read.day, "Date|Order of|Order date"),
            Column("order", "Order", self._id_or_date),
            Column("railroad", "Railroad", self.read.railroad, "Heading|Under|Company", required=True),
            Column("crossed", "Roads crossed", self.read.railroads, "Crossing with|With|Road crossed"),
            LOCATION,
            LIST_NUMBER,
            ID,
        ]

    def _id_or_date(self, text: str) -> object:
        return whole(text) if text.isdecimal() and len(text) < 8 else self.read.day(text.removeprefix("Order of "))

    def prepare(self, rows: Sequence[Row]) -> None:
        self.orders = list(Order.objects.filter(kind=Order.Kind.INTERLOCKING))
        lines = OrderLine.objects.standing().order_by().values("pk").annotate(roads=ArrayAgg("crossed"))
        self.lines = group_by(lines.values_list("order", "crossing", "railroad", "roads"), lambda line: line[:3])

    def understand(self, row: Row) -> None:
        order = self._order(row)
        railroad = row.values["railroad"]
        crossed = list(row.values.get("crossed") or ())
        crossing = self.places.needed(row, [railroad, *crossed])
        named = {each.pk for each in crossed}
        entered = self.lines.get((order.pk, crossing.pk, railroad.pk), [])
        if any(not named or named == set(line[3]) for line in entered):
            row.status = "unchanged"
        else:
            self.is_new(row, (OrderLine(order=order, crossing=crossing, railroad=railroad), crossed))
        place = {"crossing": crossing.pk, "list_number": crossing.list_number, "location": crossing.location}
        row.understood = {"order": order.pk, "dated": order.dated, "railroad": railroad, "crossed": crossed, **place}

    def _order(self, row: Row) -> Order:
        stated = row.values.get("order")
        dated = row.values.get("dated")
        pk, dated = (stated, dated) if isinstance(stated, int) else (None, dated or stated)
        if not (pk or dated):
            raise Refusal("Give the date of the order.", field="dated")
        found = [each for each in self.orders if each.dated == dated or (not dated and each.pk == pk)]
        found = [each for each in found if each.pk == pk] or found
        if len(found) > 1:
            ids = ", ".join(str(each.pk) for each in found)
            raise Refusal(f"Orders {ids} all bear that date. Give the number in a column headed Order.", field="dated")
        if not found:
            which = f"of {long_date(dated)}" if dated else f"numbered {pk}"
            raise Refusal(f"There is no order to interlock {which}. Enter the order itself first.", field="dated")
        return found[0]

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        add_order_lines(self.actor, new, dry_run=dry_run)
