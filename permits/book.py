"""The permit book, read into memory, for acts that write several permits which must fit one another.

Permits of the past come in any order, and a change of crossings carries one permit on as another. Each is threaded into
its plant's line of permits here, and checked against the rest. Nothing is written until `save`.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import count

from django.db.models import Model, Q

from crossings.models import Crossing, Plant
from crossings.roster import Roster
from office import docket
from office.bulk import insert_all
from office.current import the_office
from office.dates import long_date
from office.refusals import Refusal
from permits.holders import holders_of
from permits.models import Ending, Holder, Permit, Visit


@dataclass(eq=False)
class Entry:
    """A permit with its plant and crossings, any of which may not be saved yet."""

    permit: Permit
    plant: Plant
    crossings: list[Crossing]
    railroad_ids: Sequence[int] = ()  # For a new one.
    next: "Entry | None" = None  # The one that takes its place, where the book has changed that.
    is_new: bool = field(init=False)

    def __post_init__(self) -> None:
        self.is_new = self.permit.pk is None

    def __str__(self) -> str:
        name = "a permit" if self.is_new else str(self.permit).lower()
        return f"{name} of {long_date(self.permit.issued_on)}, for {self.plant.in_words}"

    @property
    def last_day(self) -> date:
        """The day after its last, to be exact."""
        return self.permit.ended_on or date.max

    def overlaps(self, other: "Entry") -> bool:
        return max(self.permit.issued_on, other.permit.issued_on) < min(self.last_day, other.last_day)


def key(record: Model) -> int:
    """A model cannot be hashed until it is saved."""
    return record.pk or -id(record)


class PermitBook:
    def __init__(self) -> None:
        """Read it under the register's lock."""
        self.plants = Plant.objects.in_bulk()
        self.lines: dict[int, list[Entry]] = defaultdict(list)  # By plant, oldest first.
        self.at: dict[int, list[Entry]] = defaultdict(list)  # By crossing.
        self.touched: dict[Entry, None] = {}
        self.touched_plants: dict[int, Plant] = {}
        for permit in Permit.objects.prefetch_related("crossings").order_by("issued_on", "number"):
            entry = Entry(permit, self.plants[permit.plant_id], list(permit.crossings.all()))
            self.lines[permit.plant_id].append(entry)
            self._index(entry)

    def _index(self, entry: Entry) -> None:
        for crossing in entry.crossings:
            self.at[key(crossing)].append(entry)

    def own(self, plant: Plant) -> Plant:
        """The book's own copy."""
        return self.plants[plant.pk] if plant.pk else plant

    def in_force(self, plant: Plant, on: date) -> Entry | None:
        return next((each for each in self.lines[key(plant)] if each.permit.issued_on <= on < each.last_day), None)

    def add(self, entry: Entry) -> None:
        """A permit with no ending of its own runs until its plant's next."""
        line = self.lines[key(entry.plant)]
        place = sum(each.permit.issued_on <= entry.permit.issued_on for each in line)
        line.insert(place, entry)
        self._index(entry)
        self.touched[entry] = None
        if entry.plant.crossing_id is None and place == 0:
            self.touched_plants[key(entry.plant)] = entry.plant
        if place > 0:
            self._follow(line[place - 1], entry)
        if place + 1 < len(line):
            self._follow(entry, line[place + 1])

    def _follow(self, earlier: Entry, later: Entry) -> None:
        if earlier.permit.ending in ("", Ending.SUPERSEDED):
            earlier.permit.ended_on = later.permit.issued_on
            earlier.permit.ending = Ending.SUPERSEDED
        if earlier.permit.ending != Ending.MERGED:
            earlier.next = later
            self.touched[earlier] = None

    def carry_on(self, old: Entry, on: date, crossings: list[Crossing], change: str) -> Entry:
        """From `on`, a plant protects other crossings. Whatever later ended the old permit ends the new one."""
        was = old.permit
        permit = Permit(
            issued_on=on,
            machine=was.machine,
            installed_by=was.installed_by,
            change=change,
            ended_on=was.ended_on,
            ending=was.ending,
            grounds=was.grounds,
            ending_recorded_at=was.ending_recorded_at,
            displaced=was.displaced,
            replaced_by_id=was.replaced_by_id,
        )
        new = Entry(permit, old.plant, crossings, self._railroads_at(crossings), next=old.next)
        was.ending = ""
        was.grounds = ""
        was.displaced = []
        self.add(new)
        return new

    def _railroads_at(self, crossings: Iterable[Crossing]) -> list[int]:
        """A crossing that is not saved yet has those of the permit that brought it."""
        return [
            pk
            for crossing in crossings
            for pk in (crossing.railroad_ids if crossing.pk else self.at[key(crossing)][0].railroad_ids)
        ]

    def end(self, entry: Entry, on: date, ending: str, grounds: str) -> None:
        entry.permit.ended_on = on
        entry.permit.ending = ending
        entry.permit.grounds = grounds
        self.touched[entry] = None
        if ending in (Ending.RETIRED, Ending.MERGED):
            entry.plant.retired_on = on
            entry.plant.retired_because = grounds
            self.touched_plants[key(entry.plant)] = entry.plant

    def merge(self, plant: Plant, into: Plant, on: date, grounds: str, *, field: str = "merged_into") -> Entry:
        """One tower takes over another's crossings, with no day on which they are not under permit."""
        if key(plant) == key(into):
            raise Refusal("A tower cannot be merged into itself.", field=field)
        ours = self.needed(plant, on, field="on")
        theirs = self.needed(into, on, field=field)
        if ours is not self.lines[key(plant)][-1]:
            raise Refusal(f"It cannot have been merged then: the book has {self.lines[key(plant)][-1]}.", field="on")
        if ours.permit.ending:
            ended = f"{ours.permit.get_ending_display().lower()}, on {long_date(ours.permit.ended_on)}"
            raise Refusal(f"The book has a later ending of {ours} ({ended}). Take that back first.", field="on")
        held = set(map(key, theirs.crossings))
        if gained := [each for each in ours.crossings if key(each) not in held]:
            self._check_kept(gained, after=theirs, field=field)
            change = f"{into} takes over the crossings of {plant.in_words}."
            theirs = self.carry_on(theirs, on, [*theirs.crossings, *gained], change)
        self.end(ours, on, Ending.MERGED, grounds)
        ours.next = theirs
        return theirs

    def _check_kept(self, gained: list[Crossing], *, after: Entry, field: str) -> None:
        """A later permit without them would say that the tower gave them up, which nobody has recorded."""
        line = self.lines[key(after.plant)]
        for later in line[line.index(after) + 1 :]:
            if lost := [each for each in gained if key(each) not in map(key, later.crossings)]:
                advice = "Take that back first" if later.permit.change else "Enter that permit with all its crossings"
                raise Refusal(f"The book has {later}, which leaves out {lost[0]}. {advice}.", field=field)

    def needed(self, plant: Plant, on: date, *, field: str) -> Entry:
        if entry := self.in_force(plant, on):
            return entry
        raise Refusal(f"{plant} had no permit in force on {long_date(on)}.", field=field)

    def check(self, entry: Entry, *, field: str) -> None:
        """Once everything is added, ended and merged."""
        plant = entry.plant
        neighbours = [*self.lines[key(plant)], *(other for each in entry.crossings for other in self.at[key(each)])]
        for other in neighbours:
            if other is not entry and other.overlaps(entry):
                ended = f"until {long_date(other.last_day)}" if other.permit.ended_on else "with no ending"
                words = f"Two permits would be in force at once: the book has {other}, {ended}."
                if other.plant is not plant:
                    words += " If these are two crossings, give each its own spot in the town."
                raise Refusal(words, field=field)
        if plant.retired_on and entry.last_day > plant.retired_on:
            retired = long_date(plant.retired_on)
            raise Refusal(f"It would be in force after {plant.in_words} was retired, on {retired}.", field=field)
        last = self.lines[key(plant)][-1]
        if last is not entry and entry.permit.ending in (Ending.RETIRED, Ending.MERGED):
            raise Refusal(f"{plant} cannot have been retired then: the book has {last}.", field=field)

    def save(self) -> list[Entry]:
        """Gives the new entries."""
        new = sorted((each for each in self.touched if each.is_new), key=lambda each: bool(each.permit.change))
        self._save_plants()
        for entry, number in zip(new, count(docket.next_number("permit", len(new)) if new else 0), strict=False):
            entry.permit.plant = entry.plant
            entry.permit.number = number
            entry.permit.is_practice = the_office().is_demo
        insert_all(each.permit for each in new)
        insert_all(
            Permit.crossings.through(permit_id=each.permit.pk, crossing_id=crossing.pk)
            for each in new
            for crossing in each.crossings
        )
        roster = Roster.whole()
        holders: list[Holder] = [one for each in new for one in holders_of(each.permit, each.railroad_ids, roster)]
        insert_all(holders)
        for entry in self.touched:
            if entry.next or not entry.is_new:
                self._save_ending(entry)
        return new

    def _save_plants(self) -> None:
        for its_key, plant in self.touched_plants.items():
            plant.crossing = plant.crossing or self.lines[its_key][0].crossings[0]
            if plant.pk:
                plant.save()
        insert_all(plant for plant in self.touched_plants.values() if plant.pk is None)

    def _save_ending(self, entry: Entry) -> None:
        permit = entry.permit
        later = entry.next
        if later:
            permit.replaced_by = later.permit
        permit.save()
        if later and permit.ending == Ending.MERGED:
            Plant.objects.filter(pk=entry.plant.pk).update(merged_into=later.plant)
        if not entry.is_new and permit.ended_on:
            self._hand_on_visits(entry)

    def _hand_on_visits(self, entry: Entry) -> None:
        """A visit belongs to the permit in force on its day."""
        since = Q(visited_on__gte=entry.last_day) | Q(visited_on=None, called_off=False)
        for visit in entry.permit.visits.filter(since):
            if then := self.in_force(entry.plant, visit.visited_on or the_office().today):
                Visit.objects.filter(pk=visit.pk).update(permit=then.permit)
            elif visit.is_awaited:
                Visit.objects.filter(pk=visit.pk).update(called_off=True)
