"""Matches an imported row to a crossing. Where it could mean two, the clerk is asked."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from commission.importing.columns import Column, whole
from commission.importing.table import Row
from crossings.forms.fields import crossing_label
from crossings.models import Crossing, OrderLine, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.models.terms import parties_through_time
from crossings.roster import Roster, abbreviated
from crossings.spellings import spellings, without_state
from interlocking.files.text import fold
from interlocking.wording import listed
from office.refusals import Refusal
from permits.models import Permit

NEW = 0  # In place of an id, among the clerk's choices.
ID = Column("crossing", "Crossing", whole, "Crossing id")
LIST_NUMBER = Column("list_number", "List number", whole, "List no|List")
LOCATION = Column("location", "Location", also="Town|Station|Place|At")


class Places:
    def __init__(self, roster: Roster, chosen: Mapping[str, int]) -> None:
        """`chosen` holds the clerk's answers: a crossing's id, by row number."""
        self.roster = roster
        self.chosen = chosen
        self.by_id = with_railroad_ids(Crossing.objects.all()).in_bulk()
        self.by_list_number = {each.list_number: each for each in self.by_id.values()}
        self.by_spelling: dict[str, set[int]] = defaultdict(set)
        known: tuple[Any, ...] = (
            *((each.pk, each.location, each.printed_location) for each in self.by_id.values()),
            *OrderLine.objects.standing().exclude(printed_location="").values_list("crossing", "printed_location"),
            *Permit.objects.values_list("crossings", "plant__location", "plant__printed_location"),
        )
        for pk, *locations in known:
            for spelling in (each for location in locations for each in spellings(location)):
                self.by_spelling[spelling].add(pk)

    def roads(self, railroads: Sequence[Railroad]) -> set[Railroad]:
        return set(self.roster.operators(each.pk for each in railroads))

    def parties(self, crossing: Crossing) -> list[Railroad]:
        return self.roster.operators(crossing.railroad_ids)

    def had(self, crossing: Crossing, roads: set[Railroad]) -> bool:
        """Whether just these were its parties, at any time."""
        return any(roads == set(self.roster.operators(there)) for there in parties_through_time(crossing.railroad_ids))

    def goes_by(self, crossing: Crossing, location: str) -> bool:
        return crossing.pk in self.by_spelling.get(fold(location), ()) or crossing.pk in self.by_spelling.get(
            fold(without_state(location)), ()
        )

    def in_town(self, location: str, railroads: Sequence[Railroad]) -> list[Crossing]:
        """The crossings there that have, or had, all these railroads."""
        there = (
            self.by_id[pk]
            for pk in sorted(self.by_spelling.get(fold(location)) or self.by_spelling[fold(without_state(location))])
        )
        return [
            each for each in there if self.roads(railroads) <= set(self.roster.operators(map(int, each.railroad_ids)))
        ]

    def numbered(self, row: Row) -> Crossing | None:
        """The crossing that a row names by id or list number, if its location agrees."""
        location = row.values.get("location")
        for column, known in ((ID, self.by_id), (LIST_NUMBER, self.by_list_number)):
            if (number := row.values.get(column.key)) is None:
                continue
            if (crossing := known.get(number)) is None:
                raise Refusal(
                    f"No crossing has the {'id' if column == ID else 'list number'} {number}.", field=column.key
                )
            if location and not self.goes_by(crossing, location):
                raise Refusal(f"{column.label} {number} is at {crossing.location}, not {location}.", field=column.key)
            return crossing
        return None

    def one_of(self, row: Row, candidates: list[Crossing], *, or_new: bool = False) -> Crossing | None:
        if len(candidates) < (1 if or_new else 2):
            return candidates[0] if candidates else None
        row.choices = [(each.pk, crossing_label(each)) for each in candidates]
        if or_new:
            row.choices.append((NEW, "None of these: it is a new crossing"))
            if self.chosen.get(str(row.number)) == NEW:
                return None
        if chosen := next((each for each in candidates if each.pk == self.chosen.get(str(row.number))), None):
            return chosen
        could = listed((f"crossing {each.pk} ({each})" for each in candidates[:10]), "or")
        how = "For a new one, give a more exact location" if or_new else "Or give its id in a column headed Crossing"
        raise Refusal(f"This could mean {could}. Say which in the preview. {how}.", field="location")

    def needed(self, row: Row, railroads: Sequence[Railroad]) -> Crossing:
        if crossing := self.numbered(row):
            return crossing
        if not (location := row.values.get("location")):
            raise Refusal("Give the crossing’s location or its list number.", field="location")
        if crossing := self.one_of(row, self.in_town(location, railroads)):
            return crossing
        raise Refusal(f"The register has no crossing of the {abbreviated(railroads)} at {location}.", field="location")
