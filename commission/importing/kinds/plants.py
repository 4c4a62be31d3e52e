from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from commission.importing.columns import Column, derived, one_of, whole
from commission.importing.kinds.crossings import RAILROADS
from commission.importing.kinds.kind import Kind, given, positions_of
from commission.importing.places import ID, LIST_NUMBER, LOCATION
from commission.importing.table import Row
from crossings.acts.crossings import add_crossings
from crossings.models import Crossing, Machine, Plant
from crossings.roster import abbreviated
from crossings.spellings import spellings
from interlocking.files.text import fold
from office.grouping import grouped
from office.refusals import Refusal, Refusals
from permits.acts.entering import OldPlant, enter_old_plants
from permits.acts.permit_corrections import correct_permit
from permits.models import Holder, Permit

FIGURES = ("functions", "levers", "machine", "installed_by")


class Plants(Kind):
    title = "Plants"
    renamed = {"issued_on": "authorized_on"}

    def columns(self) -> list[Column]:
        return [
            Column("tower", "Tower", whole, "Number|No|Tower number|Tower no", required=True),
            replace(LOCATION, required=True),
            Column("railroads", "Railroads", self.read.railroads, RAILROADS, required=True),
            Column(
                "functions", "Functions", whole, "Number of functions|No of functions", required=True, is_summed=True
            ),
            Column(
                "levers",
                "Levers",
                whole,
                "Working levers|Number of working levers|No of working levers|Number of levers",
                required=True,
                is_summed=True,
            ),
            Column(
                "machine",
                "Machine",
                one_of(Machine, electric="electrical", elec="electrical", mech="mechanical"),
                "Character of machine|Kind of machine",
                required=True,
            ),
            Column("installed_by", "Installed by", also="Builder|Built by", required=True),
            Column(
                "authorized_on",
                "Authorized on",
                self.read.day,
                "Authorized|Authorised|Operation authorized by Commission|Date|Date of the permit",
                required=True,
            ),
            ID,
            LIST_NUMBER,
            *derived("permit", "permit_state", "practice"),
        ]

    def prepare(self, rows: Sequence[Row]) -> None:
        self.permits = grouped(Permit.objects.select_related("plant"), lambda permit: permit.plant.tower)
        self.holders = grouped(Holder.objects.values_list("permit", "railroad"), lambda holder: holder[0])

    def understand(self, row: Row) -> None:
        values = row.values
        self.only_once(row, values["tower"])
        if permits := self.permits.get(values["tower"]):
            permit = next((each for each in permits if each.issued_on == values["authorized_on"]), permits[-1])
            self._compare(row, permit)
            crossing_id = permit.plant.crossing_id
        else:
            crossing, railroads = self._crossing(row)
            plant = Plant(tower=values["tower"], location=values["location"], source=self.source)
            permit = Permit(issued_on=values["authorized_on"], source=self.source, **given(row, *FIGURES))
            self.is_new(row, OldPlant(plant, permit, crossing, railroads))
            crossing_id, row.changes = crossing.pk, [] if crossing.pk else ["Its crossing is new as well."]
        row.understood = {**given(row, *values), "crossing": crossing_id}

    def _crossing(self, row: Row) -> tuple[Crossing, Sequence[Any]]:
        """With the railroads as the register names them, which may be those that the row's have taken over."""
        values, places = row.values, self.places
        roads = places.roads(values["railroads"])
        known = values.get("crossing") in places.by_id and places.goes_by(
            places.by_id[values["crossing"]], values["location"]
        )
        values["crossing"] = values.get("crossing") if known else None  # It may be another office's id.
        there = places.in_town(values["location"], values["railroads"])
        crossing = places.numbered(row) or places.one_of(
            row, [each for each in there if len(places.parties(each)) == len(roads)]
        )
        if crossing is None and there:
            crossing = there[0]
        if crossing is None:
            self.only_once(
                row, (fold(values["location"]), frozenset(roads)), "new crossing. Give each its own spot in the town"
            )
            return Crossing(location=values["location"], source=self.source), values["railroads"]
        if roads != set(parties := places.parties(crossing)):
            raise Refusal(f"The railroads of {crossing} are {abbreviated(parties)}", field="railroads")
        return crossing, [self.roster.railroads[pk] for pk in crossing.railroad_ids]

    def _compare(self, row: Row, permit: Permit) -> None:
        values, plant = row.values, permit.plant
        crossing = self.places.by_id[plant.crossing_id or 0]
        if fold(values["location"]) not in spellings(plant.location) and not self.places.goes_by(
            crossing, values["location"]
        ):
            raise Refusal(f"{plant} is at {plant.location}, and its number is never given twice.", field="location")
        holders = self.roster.operators(pk for _, pk in self.holders[permit.pk])
        if self.places.roads(values["railroads"]) != set(holders):
            raise Refusal(
                f"{permit} is held by {abbreviated(holders)} A change of roads needs a new one.", field="railroads"
            )
        values["location"] = plant.location
        if fold(values["installed_by"]) in (fold(permit.installed_by), fold(plant.printed_builder)):
            values["installed_by"] = permit.installed_by

        def correct(changed: dict[str, Any]) -> None:
            facts = {"issued_on" if key == "authorized_on" else key: value for key, value in changed.items()}
            correct_permit(self.actor, permit, reason=self.source, **facts)

        self.compare(row, {key: getattr(permit, key) for key in FIGURES} | {"authorized_on": permit.issued_on}, correct)

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        lacking = [(at, (each.crossing, each.railroads)) for at, each in enumerate(new) if each.crossing.pk is None]
        refused: dict[int, Refusal] = {}
        try:
            with positions_of([at for at, _ in lacking]):
                add_crossings(self.actor, [crossing for _, crossing in lacking], dry_run=dry_run)
        except Refusals as refusals:
            refused |= refusals.by_position
        try:
            with positions_of(range(len(new))):
                enter_old_plants(self.actor, new, dry_run=dry_run or bool(refused))
        except Refusals as refusals:
            refused = {**refusals.by_position, **refused}
        if refused:
            raise Refusals(refused)
