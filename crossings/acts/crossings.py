"""Acts on crossings."""

from collections.abc import Sequence
from datetime import date
from typing import TypedDict, Unpack

from crossings.models import Crossing, Party, Railroad
from crossings.roster import Roster, railroads_unchanged
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import Bound, check_date, today
from office.current import caching_office, policies, the_office
from office.dates import long_date
from office.journal import journaled
from office.locks import lock_register
from office.models import DocketEntry, Role, User
from office.refusals import Refusal, assign, check_each, check_fields

NewCrossing = tuple[Crossing, Sequence[Railroad]]


class CrossingFacts(TypedDict, total=False):
    location: str
    kind: str
    list_number: int | None
    known_from: date | None
    plan_approved_by: date | None
    latitude: float | None
    longitude: float | None
    printed_location: str
    printed_railroads: str
    source: str
    note: str
    is_doubtful: bool


@journaled
def add_crossing(actor: User, *, railroads: Sequence[Railroad], **facts: Unpack[CrossingFacts]) -> Crossing:
    add_crossings(actor, [(crossing := Crossing(**facts), railroads)])
    return crossing


@journaled
@caching_office()
@railroads_unchanged()
def add_crossings(actor: User, new: Sequence[NewCrossing], *, dry_run: bool = False) -> None:
    require(actor, Role.CLERK, to="add a crossing")
    taken = _list_numbers([crossing for crossing, _ in new])
    check_each(new, lambda each: _check(*each, taken))
    if not dry_run:
        on = today()
        insert_all(crossing for crossing, _ in new)
        insert_all(
            Party(crossing_id=each.pk, railroad_id=road.pk) for each, roads in new for road in dict.fromkeys(roads)
        )
        insert_all(_entry(actor, on, crossing, railroads) for crossing, railroads in new)


def _entry(actor: User, on: date, crossing: Crossing, railroads: Sequence[Railroad]) -> DocketEntry:
    name = crossing.name_with([railroad.pk for railroad in railroads], on)
    return docket.entry("add_crossing", actor, on, f"{name} entered in the register", about=[crossing], public=True)


@journaled
def correct_crossing(
    actor: User,
    crossing: Crossing,
    *,
    reason: str,
    railroads: Sequence[Railroad] | None = None,
    **facts: Unpack[CrossingFacts],
) -> Crossing:
    require(actor, Role.CLERK, to="correct a crossing")
    lock_register()
    crossing = Crossing.objects.get(pk=crossing.pk)
    before = crossing.facts()
    assign(crossing, facts)
    railroads = list(dict.fromkeys(crossing.railroads.all())) if railroads is None else railroads
    _check(crossing, railroads, _list_numbers([crossing]))
    crossing.save()
    _set_parties(crossing, railroads)
    _check_against_orders(crossing)
    if before["Kind"] != crossing.get_kind_display():
        _check_new_kind(crossing)
    if crossing.known_from and before["In the register from"] != long_date(crossing.known_from):
        acts = docket.entries_about(crossing).exclude(act__in=("add_crossing", "correct_crossing"))
        latest = [Bound(entry.effective_on, f"the docket has “{entry.summary}”") for entry in acts]
        check_date(crossing.known_from, earliest=[], latest=latest, field="known_from")
    docket.enter_correction(
        "correct_crossing", actor, today(), str(crossing), before, crossing.facts(), reason, about=[crossing]
    )
    return crossing


def _set_parties(crossing: Crossing, railroads: Sequence[Railroad]) -> None:
    """Every railroad that was ever there. One that joined or left on a date keeps that date."""
    crossing.parties.exclude(railroad__in=railroads).delete()
    named = set(crossing.parties.values_list("railroad", flat=True))
    for railroad in railroads:
        if railroad.pk not in named:
            Party.objects.create(crossing=crossing, railroad=railroad)


def _list_numbers(crossings: Sequence[Crossing]) -> dict[int | None, Crossing]:
    """Who holds the numbers that these want."""
    lock_register()
    holders = Crossing.objects.filter(list_number__in=[each.list_number for each in crossings if each.list_number])
    return {each.list_number: each for each in holders}


def _check(crossing: Crossing, railroads: Sequence[Railroad], taken: dict[int | None, Crossing]) -> None:
    if crossing.kind not in policies().covers:
        raise Refusal(f"The law of this office does not cover a {crossing.kind}.", field="kind")
    if crossing.kind == Crossing.Kind.CROSSING and len(set(railroads)) < 2:
        raise Refusal("A crossing needs at least two railroads.", field="railroads")
    if not railroads:
        raise Refusal(f"A {crossing.kind} needs a railroad.", field="railroads")
    if crossing.known_from:
        check_date(crossing.known_from, earliest=[], field="known_from")
    if crossing.plan_approved_by:
        opened = Bound(the_office().books_opened_on, "the books opened. A later plan needs an application")
        check_date(crossing.plan_approved_by, earliest=[], latest=[opened], field="plan_approved_by")
    if (crossing.latitude is None) != (crossing.longitude is None):
        raise Refusal("Give both latitude and longitude, or neither.", field="longitude")
    check_fields(crossing)
    holder = taken.setdefault(crossing.list_number, crossing)
    if crossing.list_number and holder is not crossing and holder != crossing:
        raise Refusal(f"List number {crossing.list_number} already belongs to {holder.location}.", field="list_number")


def _check_new_kind(crossing: Crossing) -> None:
    line = crossing.order_lines.unvacated(date.max).first()
    if line and crossing.kind in policies().never_ordered:
        raise Refusal(
            f"The {line.order} names this place, and no order can name a {crossing.kind}. Vacate it here first.",
            field="kind",
        )


def _check_against_orders(crossing: Crossing) -> None:
    roster = Roster(today())
    parties = roster.operators(map(int, crossing.railroad_ids))  # Whenever each was there.
    for line in crossing.order_lines.standing().select_related("order", "railroad").prefetch_related("crossed"):
        if crossing.known_from and line.order.dated < crossing.known_from:
            raise Refusal(f"The {line.order} names this crossing before that date.", field="known_from")
        for railroad in (line.railroad, *line.crossed.all()):
            if roster.operator(railroad.pk) not in parties:
                raise Refusal(
                    f"The {line.order} names the {railroad} at this crossing. Correct that line first.",
                    field="railroads",
                )
