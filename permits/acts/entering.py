"""Entering permits that were granted outside this system. They send no notice, and print no certificate."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from crossings.models import Crossing, Plant, Railroad
from crossings.roster import Roster, railroads_unchanged
from interlocking.wording import listed
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import Bound, check_date, jurisdiction, today
from office.current import caching_office, the_office
from office.dates import long_date
from office.journal import journaled
from office.models import DocketEntry, Document, Role, User
from office.refusals import Refusal, Refusals, check_fields
from permits.book import Entry, PermitBook, key, left_out
from permits.models import Case, Ending, Permit
from permits.proceeding import lock_permit_book
from permits.stages import OPEN
from permits.towers import HIGHEST_TOWER

NO_DAY = "Give the day on which it ended. If that is not known, give the first on which it had certainly ended."


class LeavesOut(Refusal):
    """A permit would take the place of one that protects more, which may be a slip."""

    def __init__(self, entry: Entry, crossings: list[Crossing]) -> None:
        self.consequence = (
            f"{entry.plant} also protected {listed(crossings)} until {long_date(entry.permit.issued_on)}, and this "
            "permit leaves that out. From then every train would have to stop there."
        )
        advice = "Give the permit all its crossings, or say that it gives the others up."
        super().__init__(f"{self.consequence} {advice}", field="location")


@dataclass(frozen=True)
class OldPlant:
    """One permit. Its plant may be in the register already, or be shared with others that are entered with it.

    The permit may carry its ending. A merger names the other tower in `merged_into`, by its number or as a plant.
    """

    plant: Plant
    permit: Permit
    crossing: Crossing
    railroads: Sequence[Railroad]
    others: Sequence[tuple[Crossing, Sequence[Railroad]]] = ()
    merged_into: Plant | int | None = None
    scans: Sequence[Document] = ()
    gives_up_others: bool = False  # It is meant to leave out crossings that its tower protected until then.

    @property
    def places(self) -> list[tuple[Crossing, Sequence[Railroad]]]:
        return [(self.crossing, self.railroads), *self.others]


@journaled
@caching_office()
@railroads_unchanged()
def enter_old_plants(actor: User, plants: Sequence[OldPlant], *, dry_run: bool = False) -> None:
    require(actor, Role.CLERK, to="enter a plant")
    lock_permit_book()
    batch = Batch()
    refused: dict[int, Refusal] = {}
    # A tower must be in the book before another goes into it, and mergers build on one another.
    by_ending = sorted(enumerate(plants), key=lambda pair: pair[1].permit.ended_on or pair[1].permit.issued_on)
    for step, turns in ((batch.add, list(enumerate(plants))), (batch.merge, by_ending), (batch.check, by_ending)):
        for position, each in turns:
            try:
                if position not in refused:
                    step(each)
            except Refusal as refusal:
                refused[position] = refusal.with_traceback(None)
    if refused:
        raise Refusals(dict(sorted(refused.items())))
    if not dry_run:
        new = batch.book.save()
        for each in plants:
            for crossing, _ in each.places:
                if crossing.known_from and each.permit.issued_on < crossing.known_from:
                    crossing.known_from = each.permit.issued_on
                    crossing.save(update_fields=["known_from"])
            if each.scans:
                each.permit.scans.set(each.scans)
        insert_all(_docket_entry(actor, each) for each in new)


@journaled
def enter_old_ending(
    actor: User, permit: Permit, *, merged_into: Plant | int | None = None, source: str, **ending: object
) -> None:
    """For a permit on record with none. `ending` is its `ending`, `ended_on` and `grounds`."""
    require(actor, Role.CLERK, to="enter an ending")
    lock_permit_book()
    batch = Batch()
    told = Permit(issued_on=permit.issued_on, **ending)
    entry = next(each for each in batch.book.lines[permit.plant_id] if each.permit == permit)
    if entry.permit.ending:
        raise Refusal(f"{permit} already ended on {long_date(entry.permit.ended_on)}.", field="ended_on")
    _check_ending(told, merged_into)
    assert told.ended_on is not None
    if told.ending == Ending.MERGED and merged_into:
        later = batch.book.merge(entry.plant, batch.tower(merged_into), told.ended_on, told.grounds)
        batch.book.check(later, field="merged_into")
    else:
        batch.book.end(entry, told.ended_on, told.ending, told.grounds)
    insert_all(_docket_entry(actor, each) for each in batch.book.save())
    summary = f"{entry.plant}, {entry.plant.location}: the ending of {str(permit).lower()} entered"
    about = [permit, entry.plant, *entry.crossings]
    docket.enter("enter_old_ending", actor, told.ended_on, summary, about=about, detail=source)


def first_known(issued_on: date) -> date | None:
    """For a crossing that comes in with a permit. One older than the books is known from the start."""
    return issued_on if the_office().books_opened_on < issued_on <= today() else None


class Batch:
    def __init__(self) -> None:
        self.book = PermitBook()
        self.roster = Roster.whole()
        self.towers = {plant.tower: plant for plant in self.book.plants.values() if plant.tower}
        self.in_a_case = set(Case.objects.filter(stage__in=OPEN).values_list("crossings", flat=True))
        self.entries: dict[int, Entry] = {}
        self.mergers: dict[int, Permit] = {}

    def tower(self, named: Plant | int) -> Plant:
        if isinstance(named, Plant):
            return self.book.own(named)
        if named not in self.towers:
            raise Refusal(f"There is no tower {named} for it to go into. Enter that too.", field="merged_into")
        return self.towers[named]

    def add(self, each: OldPlant) -> None:
        plant = self.book.own(each.plant)
        permit = each.permit
        crossings = [crossing for crossing, _ in each.places]
        self._check_tower(plant)
        dated = [one for one in crossings if one.known_from and not self._is_known_by_its_permit(one)]
        known = [Bound(one.known_from, f"{one} entered the register") for one in dated if one.known_from]
        check_date(permit.issued_on, earliest=[jurisdiction(), *known], field="issued_on")
        if permit.ending or permit.ended_on or each.merged_into:
            _check_ending(permit, each.merged_into)
        for crossing in crossings:
            if crossing.pk in self.in_a_case and not permit.ending:
                raise Refusal(f"A case is open for {crossing}. Finish or withdraw it first.", field="location")
        if twin := next((one for one in self.book.lines[key(plant)] if one.permit.issued_on == permit.issued_on), None):
            raise Refusal(f"The book already has {twin}. Correct that one instead.", field="issued_on")
        permit.number = 1  # Until it is given its own.
        check_fields(plant)
        check_fields(permit)

        if each.merged_into:  # It runs on until `merge` ends it.
            self.mergers[id(each)] = Permit(ended_on=permit.ended_on, grounds=permit.grounds)
            permit.ended_on = None
            permit.ending = ""
            permit.grounds = ""
        named = [pk for crossing, railroads in each.places for pk in _named(crossing, railroads)]
        entry = self.entries[id(each)] = Entry(permit, plant, crossings, named)
        if permit.ended_on:
            self.book.end(entry, permit.ended_on, permit.ending, permit.grounds)
        self.book.add(entry)
        if (earlier := self.book.before(entry)) is not None:
            self._take_the_place_of(earlier, entry, gives_up_others=each.gives_up_others)

    def _take_the_place_of(self, earlier: Entry, entry: Entry, *, gives_up_others: bool) -> None:
        """Permits that carried the earlier one on now carry this one on."""
        carried_on = self.book.carried_on_from(entry)
        lost = left_out(earlier.crossings, entry)
        if lost and not (gives_up_others or earlier.is_new):
            raise LeavesOut(entry, lost)
        if lost and carried_on:
            words = f"The book has a later change that kept {lost[0]}: {carried_on[0]}. Take that back first."
            raise Refusal(words, field="location")
        for later in carried_on:
            self.book.extend(later, left_out(entry.crossings, earlier))
            if later.plant is entry.plant:
                later.permit.machine = entry.permit.machine
                later.permit.installed_by = entry.permit.installed_by
                self.book.touched[later] = None

    def _is_known_by_its_permit(self, crossing: Crossing) -> bool:
        """Then an earlier permit only shows that it is older than was known."""
        permits = (entry.permit for entry in self.book.at[key(crossing)])
        return any(permit.case_id is None and permit.issued_on == crossing.known_from for permit in permits)

    def _check_tower(self, plant: Plant) -> None:
        if plant.tower is None:
            return
        if not 1 <= plant.tower <= HIGHEST_TOWER:
            raise Refusal(f"A tower number is from 1 to {HIGHEST_TOWER:,}.", field="tower")
        if (holder := self.towers.setdefault(plant.tower, plant)) is not plant:
            raise Refusal(f"{holder} is at {holder.location}. A tower number is never given twice.", field="tower")

    def merge(self, each: OldPlant) -> None:
        if each.merged_into:
            told = self.mergers[id(each)]
            assert told.ended_on is not None
            try:
                plant = self.entries[id(each)].plant
                self.entries[-id(each)] = self.book.merge(
                    plant, self.tower(each.merged_into), told.ended_on, told.grounds
                )
            except Refusal as refusal:
                raise Refusal(*refusal.messages, field="merged_into") from None

    def check(self, each: OldPlant) -> None:
        self.book.check(self.entries[id(each)], field="location")
        if carried_on := self.entries.get(-id(each)):
            self.book.check(carried_on, field="merged_into")


def _named(crossing: Crossing, railroads: Sequence[Railroad]) -> list[int]:
    """With the days on which each is at the crossing, where the register has them."""
    ids = [railroad.pk for railroad in railroads]
    parties = crossing.railroad_ids if crossing.pk and "known_railroad_ids" in vars(crossing) else []
    return parties if set(parties) == set(ids) else ids


def _check_ending(permit: Permit, merged_into: Plant | int | None) -> None:
    """Fills in what the rest implies."""
    permit.ending = permit.ending or (Ending.MERGED if merged_into else Ending.UNKNOWN)
    if permit.ended_on is None:
        raise Refusal(NO_DAY, field="ended_on")
    if merged_into and permit.ending != Ending.MERGED:
        raise Refusal("Name another tower only for a plant that was merged into it.", field="merged_into")
    if permit.ending == Ending.MERGED and not merged_into:
        raise Refusal("Name the tower that it went into. If that is not known, call it retired.", field="merged_into")
    if permit.ending == Ending.SUPERSEDED:
        raise Refusal("Leave the ending blank, and enter the later permit: that supersedes it.", field="ending")
    check_date(permit.ended_on, earliest=[Bound(permit.issued_on, "the permit was issued")], field="ended_on")


def _docket_entry(actor: User, entry: Entry) -> DocketEntry:
    plant = entry.plant
    permit = entry.permit
    return docket.entry(
        "enter_old_plant",
        actor,
        permit.issued_on,
        f"{plant}, {plant.location}: permit entered from the record of the past",
        about=[permit, plant, *entry.crossings],
        detail=permit.change or permit.source,
    )
