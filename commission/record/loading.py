"""Enters the printed record. It holds no applications or inspections, and none is made up for it."""

from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import Any

from django.db import transaction

from commission.record.reading import Mistakes, RecordError, read_file
from crossings.models import Crossing, Order, OrderLine, Party, Plant, Railroad
from office import docket
from office.refusals import Refusal, save_valid
from permits.models import Holder, Permit

BOOKS_OPEN_ON = date(1904, 1, 1)

Entry = dict[str, Any]


@transaction.atomic
def load_record(folder: Path) -> None:
    loader = Loader(folder)
    loader.each("railroads.toml", "railroad", loader.railroad)
    loader.each("crossings.toml", "crossing", loader.crossing)
    loader.each("orders.toml", "order", loader.order)
    loader.each("plants.toml", "plant", loader.plant)


class Loader:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.railroads: dict[str, Railroad] = {}
        self.crossings: dict[str, Crossing] = {}
        self.parties: dict[Crossing, list[Railroad]] = {}

    def each(self, file_name: str, table: str, enter: Callable[[Entry], None]) -> None:
        file = read_file(self.folder / file_name)
        if not isinstance(file.get(table), list) or file.keys() - {table, "source"}:
            raise RecordError(f"{file_name}: it must hold a source and [[{table}]] entries, and nothing else.")
        self.mistakes = Mistakes(file_name)
        for position, entry in enumerate(file[table], 1):
            self.place = f"{table} {position}"
            with self.mistakes.at(self.place):
                enter({"source": file.get("source", ""), **entry})
        self.mistakes.stop_if_any()

    def railroad(self, entry: Entry) -> None:
        successor = self._named([entry.pop("successor")])[0] if "successor" in entry else None
        railroad = Railroad(successor=successor, **entry)
        save_valid(railroad)
        self.railroads[railroad.code] = railroad

    def crossing(self, entry: Entry) -> None:
        key = str(entry.pop("key", None) or entry["list_number"])
        railroads = self._named(entry.pop("railroads"))
        crossing = Crossing(**entry)
        save_valid(crossing)
        if len(railroads) < 2 or key in self.crossings:
            raise Refusal("A crossing needs at least two railroads, and a list number or key of its own.")
        Party.objects.bulk_create(Party(crossing=crossing, railroad=railroad) for railroad in railroads)
        self.crossings[key] = crossing
        self.parties[crossing] = railroads

    def order(self, entry: Entry) -> None:
        headings = entry.pop("heading", [])
        order = Order(**entry)
        save_valid(order)
        for heading in headings:
            for number, line in enumerate(heading["lines"], 1):
                with self.mistakes.at(f"{self.place}, {heading['railroad']} line {number}"):
                    self._line(order, heading["railroad"], line)
        docket.enter("load_record", None, order.dated, f"{order} entered from the printed record", about=[order])

    def _line(self, order: Order, heading: str, line: Entry) -> None:
        crossing = self._crossing(line.pop("crossing"))
        railroad, *crossed = self._parties(crossing, [heading, *line.pop("crossed")])
        printed_railroads, printed_location = line.pop("printed")
        entered = OrderLine(
            order=order,
            crossing=crossing,
            railroad=railroad,
            printed_railroads=printed_railroads,
            printed_location=printed_location,
            **line,
        )
        entered.clean_fields(exclude=["order", "crossing", "railroad"])
        entered.save()
        entered.crossed.add(*crossed)

    def plant(self, entry: Entry) -> None:
        crossing = self._crossing(entry.pop("crossing"))
        railroads = self._parties(crossing, entry.pop("railroads"))
        figures = {name: entry.pop(name) for name in ("functions", "levers", "machine", "installed_by")}
        permit = Permit(issued_on=entry.pop("authorized_on"), source=entry["source"], **figures)
        if other := crossing.permits.first():
            raise Refusal(f"{other.plant} already protects {crossing}.")
        plant = Plant(crossing=crossing, **entry)
        save_valid(plant)
        permit.plant = plant
        permit.number = docket.next_number("permit")
        permit.clean_fields()
        permit.save()
        permit.crossings.add(crossing)
        Holder.objects.bulk_create(Holder(permit=permit, railroad=railroad) for railroad in railroads)
        summary = f"{plant}, {plant.location}: permit entered from the printed table"
        docket.enter("load_record", None, permit.issued_on, summary, about=[permit, plant, crossing])

    def _named(self, codes: Iterable[str]) -> list[Railroad]:
        if unknown := [code for code in codes if code not in self.railroads]:
            raise Refusal(f"No railroad entered so far has the code {', '.join(map(str, unknown))}.")
        railroads = [self.railroads[code] for code in codes]
        if len(set(railroads)) < len(railroads):
            raise Refusal("A railroad is named twice.")
        return railroads

    def _crossing(self, key: int | str) -> Crossing:
        if str(key) not in self.crossings:
            raise Refusal(f"No crossing has the list number or key {key}.")
        return self.crossings[str(key)]

    def _parties(self, crossing: Crossing, codes: list[str]) -> list[Railroad]:
        railroads = self._named(codes)
        if strangers := [railroad.code for railroad in railroads if railroad not in self.parties[crossing]]:
            raise Refusal(f"{', '.join(strangers)} is not among the railroads of {crossing}.")
        return railroads
