"""The importer of crossings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from commission.importing.columns import Column, degrees, derived, one_of, whole, yes_or_no
from commission.importing.kinds.kind import Kind, given
from commission.importing.places import LIST_NUMBER, LOCATION
from commission.importing.table import Row
from crossings.acts.crossings import add_crossings, correct_crossing
from crossings.models import Crossing
from interlocking.files.text import fold

RAILROADS = "Railroads crossing|Names of railroads crossing|Roads|Parties|Companies|Railways"
STATED = ("location", "list_number", "kind", "known_from", "latitude", "longitude", "note")


class Crossings(Kind):
    title = "Crossings"

    def columns(self) -> list[Column]:
        return [
            replace(LOCATION, required=True),
            Column("railroads", "Railroads", self.read.railroads, RAILROADS, required=True),
            replace(LIST_NUMBER, also=f"{LIST_NUMBER.also}|Number|No"),
            Column("id", "Id", whole, "Crossing|Crossing id"),
            Column("kind", "Kind", one_of(Crossing.Kind)),
            Column("known_from", "In the register from", self.read.day),
            Column("latitude", "Latitude", degrees, "Lat"),
            Column("longitude", "Longitude", degrees, "Lon|Long"),
            Column("doubtful", "Doubtful", yes_or_no),
            Column("note", "Note", also="Editorial note"),
            *derived("standing", "must_stop", "tower"),
        ]

    def understand(self, row: Row) -> None:
        values = row.values
        places = self.places
        roads = places.roads(values["railroads"])
        crossing = self._find(row)
        if crossing is None:
            self.only_once(
                row, (fold(values["location"]), frozenset(roads), values.get("list_number"), values.get("id"))
            )
            crossing = Crossing(source=self.source, is_doubtful=bool(values.get("doubtful")), **given(row, *STATED))
            self.is_new(row, (crossing, values["railroads"]))
        else:
            self.only_once(row, crossing.pk)
            if places.goes_by(crossing, values["location"]):
                values["location"] = crossing.location
            parties = tuple(places.parties(crossing))
            values["railroads"] = parties if roads == set(parties) else values["railroads"]
            old = {key: getattr(crossing, key) for key in STATED} | {
                "railroads": parties,
                "doubtful": crossing.is_doubtful,
            }
            self.compare(row, old, lambda changed: self._correct(crossing, changed))
        row.understood = {"list_number": crossing.list_number, **given(row, *values), "id": crossing.pk}

    def _find(self, row: Row) -> Crossing | None:
        """An id counts only if the location or the railroads bear it out, since it may be another office's."""
        values = row.values
        places = self.places
        roads = places.roads(values["railroads"])
        number = values.get("list_number")
        crossing = places.by_id.get(values.get("id"))
        if crossing and (places.goes_by(crossing, values["location"]) or roads == set(places.parties(crossing))):
            return crossing
        if number and number in places.by_list_number:
            return places.numbered(row)
        there = [
            each
            for each in places.in_town(values["location"], values["railroads"])
            if not (number and each.list_number)
        ]
        if same := [each for each in there if len(places.parties(each)) == len(roads)]:
            return places.one_of(row, same)
        # Another office's export has told its crossings apart already.
        larger = places.one_of(row, [] if values.get("id") else there, or_new=True)
        if larger:
            values["railroads"] = places.parties(larger)
        return larger

    def _correct(self, crossing: Crossing, changed: dict[str, Any]) -> None:
        facts = {"is_doubtful" if key == "doubtful" else key: value for key, value in changed.items()}
        correct_crossing(self.actor, crossing, reason=self.source, **facts)

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        add_crossings(self.actor, new, dry_run=dry_run)
