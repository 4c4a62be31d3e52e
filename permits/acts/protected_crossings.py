"""The part of a permit's correction that puts right which crossings it protects."""

from collections.abc import Sequence

from crossings.models import Crossing, Plant
from crossings.roster import Roster
from office.calendar import Bound, check_date
from office.models import DocketEntry
from office.refusals import Refusal
from permits.acts.opening import open_case_at
from permits.book import PermitBook, left_out
from permits.models import Permit


def has_correctable_crossings(permit: Permit) -> bool:
    """One issued here has those of its case, and one that carries another on has those of the change."""
    return permit.case_id is None and not permit.change


def set_crossings(permit: Permit, crossings: Sequence[Crossing]) -> None:
    """Later permits that only carry it on gain what it gains."""
    if not has_correctable_crossings(permit):
        raise Refusal("Only a permit of the past can be given other crossings.", field="crossings")
    if not crossings:
        raise Refusal("A permit protects at least one crossing. To undo it, strike it out.", field="crossings")
    book = PermitBook()
    entry = book.by_id[permit.pk]
    carried_on = book.carried_on_from(entry)
    gained = left_out(crossings, entry)
    lost = [each for each in entry.crossings if each not in crossings]
    if lost and carried_on:
        words = f"The book has a later change that rests on its crossings: {carried_on[0]}. Take that back first."
        raise Refusal(words, field="crossings")
    if not permit.ending and (case := open_case_at([*gained, *lost])):
        raise Refusal(f"{case} is open for these crossings. Finish, withdraw or close it first.", field="crossings")
    known = [Bound(each.known_from, f"{each} entered the register") for each in gained if each.known_from]
    check_date(permit.issued_on, earliest=known, field="crossings")

    entry.crossings = [each for each in entry.crossings if each not in lost]
    for each in (entry, *carried_on):
        book.extend(each, gained)
    book.check(entry, field="crossings")
    book.save()
    permit.crossings.remove(*lost)
    if not permit.plant.permits.filter(crossings=permit.plant.crossing_id).exists():
        permit.plant.crossing = crossings[0]
        Plant.objects.filter(pk=permit.plant_id).update(crossing=crossings[0])


def strike_holders_of(permit: Permit, lost: Sequence[Crossing], mark: DocketEntry) -> None:
    """Those who held it only for crossings that it never protected."""
    roster = Roster.whole().as_of(permit.issued_on)

    def companies(crossings: Sequence[Crossing]) -> set[int]:
        return {roster.operator(pk).pk for crossing in crossings for pk in crossing.railroad_ids}

    gone = companies(lost) - companies(list(permit.crossings.all()))
    ids = [holder.pk for holder in permit.holders.all() if roster.operator(holder.railroad_id).pk in gone]
    permit.holders.filter(pk__in=ids).update(struck_by=mark)
