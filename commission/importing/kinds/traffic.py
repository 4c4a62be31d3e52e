"""The importer of traffic returns."""

from collections.abc import Sequence
from typing import Any

from commission.importing.columns import Column, decimal, yes_or_no
from commission.importing.kinds.kind import Kind
from commission.importing.places import ID, LIST_NUMBER, LOCATION
from commission.importing.table import Row
from oversight.acts.traffic import file_traffic_counts
from oversight.models import TrafficCount


class TrafficReturns(Kind):
    title = "Traffic returns"
    policy = "general_orders"
    renamed = {"on": "filed_on"}

    def columns(self) -> list[Column]:
        return [
            Column("railroad", "Railroad", self.read.railroad, "Company|Road", required=True),
            LOCATION,
            LIST_NUMBER,
            ID,
            Column("crossed", "Roads crossed", self.read.railroads, "Crossing with|With|Road crossed"),
            Column(
                "trains",
                "Trains a day",
                decimal,
                "Average trains a day|Trains per day|Average trains per day|Average number of trains per day",
                required=True,
                is_summed=True,
            ),
            Column("separation_practicable", "Separation practicable", yes_or_no, "Separation|Practicable"),
            Column("filed_on", "Date filed", self.read.day, "Date|Filed|Received", required=True),
        ]

    def prepare(self, rows: Sequence[Row]) -> None:
        counts = TrafficCount.objects.values_list(
            "railroad", "crossing", "filed_on", "trains", "separation_practicable"
        )
        self.counts = {each[:3]: each[3:] for each in counts}

    def understand(self, row: Row) -> None:
        values = row.values
        railroad = row.values["railroad"]
        crossing = self.places.needed(row, [railroad, *(values.get("crossed") or ())])
        key = (railroad.pk, crossing.pk, values["filed_on"])
        self.only_once(row, key)
        old = self.counts.get(key)
        practicable = values.get("separation_practicable")
        practicable = old[1] if old and practicable is None else practicable
        stated = {"filed_on": values["filed_on"], "trains": values["trains"], "separation_practicable": practicable}
        count = TrafficCount(railroad=railroad, crossing=crossing, **stated)
        if old:
            was = {"trains": old[0], "separation_practicable": old[1]}
            self.compare(row, was, lambda changed: file_traffic_counts(self.actor, [count]))
        else:
            self.is_new(row, count)
        row.understood = {
            "railroad": railroad,
            "crossing": crossing.pk,
            "list_number": crossing.list_number,
            "location": crossing.location,
            **stated,
        }

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        file_traffic_counts(self.actor, new, dry_run=dry_run)
