"""A table of plants. Each row is a permit; rows with the same tower and date are one permit's several crossings."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from commission.importing.columns import Column, derived, one_of, or_unknown, whole, yes_or_no
from commission.importing.kinds.crossings import RAILROADS
from commission.importing.kinds.kind import Kind, given, positions_of
from commission.importing.kinds.known_permits import FIGURES, NEW, KnownPermits
from commission.importing.places import ID, LIST_NUMBER, LOCATION
from commission.importing.table import Row
from crossings.acts.crossings import add_crossings
from crossings.models import Crossing, Machine, Plant, Railroad
from crossings.roster import abbreviated
from interlocking.files.text import fold
from office.refusals import Refusal, Refusals
from permits.acts.entering import NO_DAY, LeavesOut, OldPlant, enter_old_plants, first_known
from permits.book import key
from permits.figures import doubts_about_figures
from permits.models import Ending, Permit
from permits.towers import is_far_from, stands_at

Place = tuple[Crossing, Sequence[Railroad]]
ENDING = one_of(
    Ending, canceled="cancelled", revoked="cancelled", abandoned="retired", closed="retired", consolidated="merged"
)


def _optional(name: str, label: str, read: Callable[[str], Any] = str, also: str = "", **options: bool) -> Column:
    return Column(name, label, or_unknown(read), also, **options)


def _number_or_new(text: str) -> int | str:
    return NEW if fold(text) == NEW else whole(text)


class Plants(Kind):
    title = "Plants"
    renamed = {"issued_on": "authorized_on", "on": "ended_on"}

    def columns(self) -> list[Column]:
        levers = "Working levers|Number of working levers|No of working levers|Number of levers"
        machine = one_of(Machine, electric="electrical", elec="electrical", mech="mechanical")
        authorized = "Authorized|Authorised|Operation authorized by Commission|Date|Date of the permit"
        return [
            _optional("tower", "Tower", whole, "Number|No|Tower number|Tower no"),
            replace(LOCATION, required=True),
            Column("railroads", "Railroads", self.read.railroads, RAILROADS, required=True),
            _optional("functions", "Functions", whole, "Number of functions|No of functions", is_summed=True),
            _optional("levers", "Levers", whole, levers, is_summed=True),
            _optional("machine", "Machine", machine, "Character of machine|Kind of machine"),
            _optional("installed_by", "Installed by", also="Builder|Built by"),
            Column("authorized_on", "Authorized on", self.read.day, authorized, required=True),
            Column("ended_on", "Ended on", self._ended_on, "Ended|Date ended"),
            _optional("ending", "Ending", ENDING, "How it ended"),
            _optional("merged_into", "Merged into", whole, "Merged into tower"),
            _optional("grounds", "Grounds"),
            _optional("source", "Source"),
            ID,
            LIST_NUMBER,
            _optional("permit", "Permit", _number_or_new),
            _optional("gives_up_others", "Gives up other crossings", yes_or_no),
            *derived("permit_state", "practice"),
        ]

    def _ended_on(self, text: str) -> Any:
        """To say that the day is not known is to say that it ended, which must not pass for its being in force."""
        if fold(text) and or_unknown(str)(text) is None:
            raise ValueError(f"{NO_DAY} Leave it blank for one that has not ended.")
        return or_unknown(self.read.day)(text)

    def prepare(self, rows: Sequence[Row]) -> None:
        self.known = KnownPermits(self, rows)
        self.plants = {plant.tower: plant for plant in Plant.objects.exclude(tower=None)}
        self.unnumbered = {plant.crossing_id: plant for plant in Plant.objects.filter(tower=None)}
        self.towers = {*filter(None, self.known.by_tower), *filter(None, (row.values.get("tower") for row in rows))}
        self.new_crossings: dict[Any, Crossing] = {}
        self.first_rows: dict[tuple[int, Any], Row] = {}
        self.further_rows: dict[int, list[Place]] = {}

    def understand(self, row: Row) -> None:
        values = row.values
        tower = values.setdefault("tower", None)
        place = None if tower in self.known.by_tower and tower else self._crossing(row)
        if permit := self.known.meant_by(row, place[0] if place else None):
            self.only_once(row, (permit.pk, fold(values["location"]), frozenset(values["railroads"])))
            self.known.compare(row, permit)
            crossing_id = self.known.crossing_meant(row, permit)
        else:
            place = place or self._crossing(row)
            self._new_permit(row, place)
            crossing_id = place[0].pk
        if row.status != "unchanged":
            row.changes += [doubt.words for doubt in doubts_about_figures(values)]
        row.understood = {**given(row, *values), "crossing": crossing_id}

    def _new_permit(self, row: Row, place: Place) -> None:
        values = row.values
        crossing = place[0]
        tower = values["tower"]
        source = values.get("source") or self.source
        self.only_once(row, (tower, values["authorized_on"], key(crossing)))
        row.changes = [] if crossing.pk else ["Its crossing is new as well."]
        plant = self.plants.get(tower) if tower else self._unnumbered_plant(crossing, values["authorized_on"])
        if (
            tower
            and plant
            and not stands_at(plant, values["location"])
            and crossing.pk not in self.known.crossings_of(plant)
        ):
            raise Refusal(f"{plant} is at {plant.location}, and its number is never given twice.", field="location")
        if tower and (tower, values["authorized_on"]) in self.first_rows:
            self._further_crossing(row, place)
            return
        if plant is None:
            plant = Plant(tower=tower, location=values["location"], source=source)
            if tower:
                self.plants[tower] = plant
                if is_far_from(tower, self.towers):
                    row.changes.append(f"Tower {tower} is far from any other number.")
        if not tower and not values.get("ended_on"):
            self.unnumbered[key(crossing)] = plant
        facts = given(row, *FIGURES, "ended_on", "ending", "grounds")
        permit = Permit(issued_on=values["authorized_on"], source=source, **facts)
        others = self.further_rows.setdefault(row.number, [])
        gives_up_others = bool(values.get("gives_up_others"))
        old = OldPlant(plant, permit, *place, others, values.get("merged_into"), gives_up_others=gives_up_others)
        if tower and (granted := [each for each in self.known.by_tower.get(tower, ()) if not each.change]):
            last = granted[-1]
            row.changes.append(
                f"It is a further permit of tower {tower}. To correct the date of {str(last).lower()} instead, "
                f"write {last.number} for it in a column headed Permit."
            )
        self.first_rows[tower, values["authorized_on"]] = row
        self.is_new(row, old)

    def _unnumbered_plant(self, crossing: Crossing, day: date) -> Plant | None:
        """Permits with no tower number at one crossing are one plant's, until that is retired."""
        plant = self.unnumbered.get(key(crossing))
        return None if plant and plant.retired_on and plant.retired_on <= day else plant

    def _further_crossing(self, row: Row, place: Place) -> None:
        first = self.first_rows[row.values["tower"], row.values["authorized_on"]]
        for name, value in given(row, *FIGURES, "ended_on", "ending", "merged_into").items():
            if value != first.values.get(name):
                raise Refusal(f"Row {first.number} is about the same permit, and says otherwise.", field=name)
        self.further_rows[first.number].append(place)
        row.status = "new"
        row.changes.append(f"It is a further crossing of the permit in row {first.number}.")

    def _crossing(self, row: Row) -> Place:
        """With the railroads as the register names them, which may be those that the row's have taken over."""
        values = row.values
        places = self.places
        roads = places.roads(values["railroads"])
        known = values.get("crossing") in places.by_id and places.goes_by(
            places.by_id[values["crossing"]], values["location"]
        )
        values["crossing"] = values.get("crossing") if known else None  # It may be another office's id.
        there = places.in_town(values["location"], values["railroads"])
        crossing = places.numbered(row) or places.one_of(row, [each for each in there if places.had(each, roads)])
        if crossing is None and there:
            crossing = there[0]
        if crossing is None:
            return self._new_crossing(row, roads), values["railroads"]
        if not places.had(crossing, roads):
            raise Refusal(
                f"The railroads of that crossing at {crossing.location} are {abbreviated(places.parties(crossing))}",
                field="railroads",
            )
        return crossing, [self.roster.railroads[pk] for pk in crossing.railroad_ids]

    def _new_crossing(self, row: Row, roads: set[Railroad]) -> Crossing:
        """Rows for the same place and roads share one. If two towers stood there at once, the act refuses them."""
        location = row.values["location"]
        fresh = Crossing(location=location, source=row.values.get("source") or self.source)
        crossing = self.new_crossings.setdefault((fold(location), frozenset(roads)), fresh)
        since = first_known(row.values["authorized_on"])
        if crossing is fresh or (crossing.known_from and row.values["authorized_on"] < crossing.known_from):
            crossing.known_from = since
        return crossing

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        lacking = {
            id(place[0]): (at, place) for at, each in enumerate(new) for place in each.places if place[0].pk is None
        }
        refused: dict[int, Refusal] = {}
        try:
            with positions_of([at for at, _ in lacking.values()]):
                add_crossings(self.actor, [place for _, place in lacking.values()], dry_run=dry_run)
        except Refusals as refusals:
            refused |= refusals.by_position
        try:
            with positions_of(range(len(new))):
                enter_old_plants(self.actor, new, dry_run=dry_run or bool(refused))
        except Refusals as refusals:
            refused = {**_with_advice_for_a_table(refusals), **refused}
        if refused:
            raise Refusals(refused)


def _with_advice_for_a_table(refusals: Refusals) -> dict[int, Refusal]:
    advice = (
        "Add a row for each such crossing, with the same tower and date. "
        "Or write “yes” in a column headed Gives up other crossings."
    )
    return {
        position: Refusal(f"{each.consequence} {advice}", field="location") if isinstance(each, LeavesOut) else each
        for position, each in refusals.by_position.items()
    }
