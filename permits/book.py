"""The permit book, read into memory, for acts that write several permits which must fit one another.

Permits of the past come in any order, and a change of crossings carries one permit on as another. Each is threaded into
its plant's line of permits here, and checked against the rest. Nothing is written until `save`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import count, takewhile

from django.db.models import Model, Q, TextChoices

from crossings.models import Crossing, Plant
from crossings.roster import Roster
from office import docket
from office.bulk import insert_all
from office.current import the_office
from office.dates import long_date
from office.refusals import Refusal
from permits.holders import add_holders, holders_of
from permits.models import Ending, Holder, Permit, Visit

ANSWER_ON_THE_FORM = "Under the merger’s question about later permits, say"


@dataclass(eq=False)
class Entry:
    """A permit with its plant and crossings, any of which may not be saved yet."""

    permit: Permit
    plant: Plant
    crossings: list[Crossing]
    railroad_ids: Sequence[int] = ()  # For a new one.
    next: "Entry | None" = None  # The one that takes its place, where the book has changed that.
    gained: list[Crossing] = field(default_factory=list)  # Those of its crossings that the book has added to it.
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


class LaterPermits(TextChoices):
    """What is true of a tower's later permits that leave out a crossing which it had gained."""

    COVER_IT = "cover", "They cover those crossings too"
    GAVE_IT_UP = "gave-up", "The tower gave those crossings up with its next permit"


def key(record: Model) -> int:
    """A model cannot be hashed until it is saved."""
    return record.pk or -id(record)


def left_out(crossings: Iterable[Crossing], entry: Entry) -> list[Crossing]:
    """Those of the crossings that a permit does not protect."""
    protected = set(map(key, entry.crossings))
    return [each for each in crossings if key(each) not in protected]


class PermitBook:
    def __init__(self) -> None:
        """Read it under the register's lock."""
        self.plants = Plant.objects.in_bulk()
        self.lines: dict[int, list[Entry]] = defaultdict(list)  # By plant, oldest first.
        self.at: dict[int, list[Entry]] = defaultdict(list)  # By crossing.
        self.touched: dict[Entry, None] = {}
        self.touched_plants: dict[int, Plant] = {}
        self.by_id: dict[int | None, Entry] = {}
        for permit in Permit.objects.prefetch_related("crossings").order_by("issued_on", "number"):
            entry = Entry(permit, self.plants[permit.plant_id], list(permit.crossings.all()))
            self.lines[permit.plant_id].append(entry)
            self.by_id[permit.pk] = entry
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

    def before(self, entry: Entry) -> Entry | None:
        """The permit of the same plant whose place it takes, with no day between."""
        line = self.lines[key(entry.plant)]
        place = line.index(entry)
        return line[place - 1] if place and line[place - 1].permit.ending == Ending.SUPERSEDED else None

    def after(self, entry: Entry) -> Iterator[Entry]:
        """Its plant's later permits, and then those of any tower into which that plant was merged."""
        line = self.lines[key(entry.plant)]
        yield from line[line.index(entry) + 1 :]
        last = line[-1]
        if last.permit.ending == Ending.MERGED and (heir := last.next or self.by_id.get(last.permit.replaced_by_id)):
            yield heir
            yield from self.after(heir)

    def carried_on_from(self, entry: Entry) -> list[Entry]:
        """The later permits that only carry it on, and so protect whatever it does."""
        return list(takewhile(lambda each: bool(each.permit.change), self.after(entry)))

    def extend(self, entry: Entry, crossings: Iterable[Crossing]) -> None:
        """It protects these crossings too, from its first day."""
        for crossing in left_out(crossings, entry):
            entry.crossings = [*entry.crossings, crossing]
            entry.gained.append(crossing)
            self.at[key(crossing)].append(entry)
            self.touched[entry] = None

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

    def merge(
        self, plant: Plant, into: Plant, on: date, grounds: str, *, field: str = "merged_into", later_permits: str = ""
    ) -> Entry:
        """One tower takes over another's crossings, with no day on which they are not under permit."""
        if key(plant) == key(into):
            raise Refusal("A tower cannot be merged into itself.", field=field)
        ours = self.needed(plant, on, field="on")
        theirs = self.needed(into, on, field=field)
        if ours is not self.lines[key(plant)][-1]:
            last = self.lines[key(plant)][-1]
            advice = "Take that back first" if last.permit.change else "If that is wrong, strike it out first"
            raise Refusal(f"It cannot have been merged then: the book has {last}. {advice}.", field="on")
        if ours.permit.ending:
            ended = f"{ours.permit.get_ending_display().lower()}, on {long_date(ours.permit.ended_on)}"
            raise Refusal(f"The book has a later ending of {ours} ({ended}). Take that back first.", field="on")
        if gained := left_out(ours.crossings, theirs):
            for later in self._keeping(gained, after=theirs, answer=later_permits):
                self.extend(later, gained)
            change = f"{into} takes over the crossings of {plant.in_words}."
            theirs = self.carry_on(theirs, on, [*theirs.crossings, *gained], change)
        self.end(ours, on, Ending.MERGED, grounds)
        ours.next = theirs
        return theirs

    def _keeping(self, gained: list[Crossing], *, after: Entry, answer: str) -> list[Entry]:
        """The later permits that go on protecting them. One without them says that they were given up, so ask."""
        keeping = []
        for later in self.after(after):
            lost = left_out(gained, later)
            if lost and not later.permit.change:
                if answer == LaterPermits.GAVE_IT_UP:
                    break
                if later.permit.case_id:
                    advice = f"It was issued here, as printed. {ANSWER_ON_THE_FORM} that the tower gave that up"
                    raise Refusal(f"The book has {later}, which leaves out {lost[0]}. {advice}.", field="later_permits")
                if answer != LaterPermits.COVER_IT:
                    advice = f"{ANSWER_ON_THE_FORM} whether it covers that too, or give that permit all its crossings"
                    raise Refusal(f"The book has {later}, which leaves out {lost[0]}. {advice}.", field="later_permits")
            keeping.append(later)
        return keeping

    def needed(self, plant: Plant, on: date, *, field: str) -> Entry:
        if entry := self.in_force(plant, on):
            return entry
        advice = "If it had one, enter that as a permit of the past first"
        raise Refusal(f"{plant} had no permit in force on {long_date(on)}. {advice}.", field=field)

    def check(self, entry: Entry, *, field: str) -> None:
        """Once everything is added, ended and merged. It covers the later permits that have gained by it."""
        for each in (entry, *(later for later in self.after(entry) if later.gained)):
            self._check(each, field=field)

    def _check(self, entry: Entry, *, field: str) -> None:
        plant = entry.plant
        neighbours = [*self.lines[key(plant)], *(other for each in entry.crossings for other in self.at[key(each)])]
        for other in neighbours:
            if other is not entry and other.overlaps(entry):
                ended = f"until {long_date(other.last_day)}" if other.permit.ended_on else "with no ending"
                words = f"Two permits would be in force at once: the book has {other}, {ended}."
                if other.plant is plant:
                    words += " If the ending belongs to the later of the two, take it back, and record it afterwards."
                else:
                    words += " If these are two crossings, give each its own spot in the town."
                    words += " If one tower took over from the other, record that first, on the plant that went."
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
            for each in self.touched
            for crossing in (each.crossings if each.is_new else each.gained)
        )
        roster = Roster.whole()
        holders: list[Holder] = [one for each in new for one in holders_of(each.permit, each.railroad_ids, roster)]
        insert_all(holders)
        for entry in self.touched:
            if entry.gained:
                add_holders(entry.permit, self._railroads_at(entry.gained), roster)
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
