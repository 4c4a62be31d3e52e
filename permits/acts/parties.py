"""A road joins or leaves a crossing on a date. It joins or leaves the permits there with it."""

from datetime import date

from crossings.models import Crossing, Party, Railroad
from crossings.models.terms import parties_through_time
from crossings.notices import parties_at, tell_railroads
from crossings.roster import Roster
from office import docket
from office.access import require
from office.calendar import Bound, check_date, jurisdiction
from office.dates import long_date
from office.journal import journaled
from office.models import DocketEntry, Role, User
from office.refusals import Refusal, require_text
from permits.holders import holders_of
from permits.models import Holder, Permit
from permits.proceeding import lock_permit_book


@journaled
def join_crossing(actor: User, crossing: Crossing, on: date, *, railroad: Railroad, authority: str) -> None:
    crossing, roster = _begin(actor, crossing, on, authority)
    if roster.operator(railroad.pk) != railroad:
        raise Refusal(f"The {railroad} had been taken over by that day. Choose its successor.", field="railroad")
    for party in _terms_of(crossing, railroad, roster):
        if party.left_on is None or party.left_on >= on:
            since = f" from {long_date(party.joined_on)}" if party.joined_on else ""
            until = f" until {long_date(party.left_on)}" if party.left_on else ""
            raise Refusal(f"The {party.railroad} is already on record here{since}{until}.", field="railroad")
    Party.objects.create(crossing=crossing, railroad=railroad, joined_on=on)
    _finish("join_crossing", actor, crossing, on, railroad, "joins", authority)


@journaled
def leave_crossing(actor: User, crossing: Crossing, on: date, *, railroad: Railroad, authority: str) -> None:
    """`on` is the first day on which it is no longer there."""
    crossing, roster = _begin(actor, crossing, on, authority)
    terms = [party for party in _terms_of(crossing, railroad, roster) if party.named.is_there(on)]
    if not terms:
        raise Refusal(f"The {railroad} was not a party here on {long_date(on)}.", field="railroad")
    for party in terms:
        if party.left_on:
            raise Refusal(f"It is on record as leaving on {long_date(party.left_on)}. Take that back first.")
        if party.joined_on == on:
            raise Refusal("It joined on that very day. If it never did, take that back.", field="on")
        party.left_on = on
        party.save()
    fewest = 2 if crossing.kind == Crossing.Kind.CROSSING else 1
    if any(len(there) < fewest for there in parties_through_time(Crossing.objects.get(pk=crossing.pk).railroad_ids)):
        advice = "If another took its place, record that first. If the crossing is gone, retire its plant."
        raise Refusal(f"That would leave {crossing} with too few railroads. {advice}", field="railroad")
    _finish("leave_crossing", actor, crossing, on, railroad, "leaves", authority)


def _begin(actor: User, crossing: Crossing, on: date, authority: str) -> tuple[Crossing, Roster]:
    require(actor, Role.CLERK, to="record a change of railroads")
    lock_permit_book()
    crossing = Crossing.objects.get(pk=crossing.pk)
    known = [Bound(crossing.known_from, f"{crossing} entered the register")] if crossing.known_from else []
    check_date(on, earliest=[jurisdiction(), *known])
    require_text(authority, "Name the order or paper that this rests on.", field="authority")
    return crossing, Roster(on)


def _terms_of(crossing: Crossing, railroad: Railroad, roster: Roster) -> list[Party]:
    """Its own, and those of the companies that it had taken over."""
    return list(crossing.parties.filter(railroad__in=roster.with_predecessors([railroad.pk])))


def _finish(act: str, actor: User, crossing: Crossing, on: date, railroad: Railroad, does: str, authority: str) -> None:
    roster = Roster(on)
    summary = f"The {roster.railroads[railroad.pk]} {does} {crossing}"
    permits = list(crossing.permits.overlapping(on, None))
    entry = docket.enter(
        act, actor, on, summary, about=[crossing, railroad, *permits], detail=authority.strip(), public=True
    )
    for permit in permits:
        _follow_the_parties(permit, railroad, roster, entry)
    tell_railroads(entry, [*parties_at([crossing]), railroad], crossing.get_absolute_url())


def _follow_the_parties(permit: Permit, railroad: Railroad, roster: Roster, entry: DocketEntry) -> None:
    """Make the railroad's days as a holder those on which it is at any of the permit's crossings."""
    company = Roster.whole().operator(railroad.pk)
    same = roster.as_of(date.max).with_predecessors([company.pk])
    named = [pk for crossing in permit.crossings.all() for pk in crossing.railroad_ids if pk in same]
    wanted = {(each.railroad_id, each.joined_on): each for each in holders_of(permit, named, roster)}
    for holder in permit.holders.filter(railroad__in=same):
        if kept := wanted.pop((holder.railroad_id, holder.joined_on), None):
            holder.left_on = kept.left_on
        else:
            holder.struck_by = entry
        holder.save()
    Holder.objects.bulk_create(wanted.values())
