"""Acts on railroads."""

from collections.abc import Sequence
from datetime import date
from typing import TypedDict, Unpack

from crossings.models import Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster, spelling_key
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import check_date, today
from office.current import caching_office
from office.dates import long_date
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, assign, check_each, check_fields, require_text


class RailroadFacts(TypedDict, total=False):
    name: str
    code: str
    abbreviation: str
    aliases: list[str]
    postal_address: str
    successor: Railroad | None
    succeeded_on: date | None
    source: str
    note: str


@journaled
def add_railroad(actor: User, **facts: Unpack[RailroadFacts]) -> Railroad:
    return add_railroads(actor, [Railroad(**facts)])[0]


@journaled
@caching_office()
def add_railroads(actor: User, railroads: Sequence[Railroad], *, dry_run: bool = False) -> Sequence[Railroad]:
    require(actor, Role.CLERK, to="add a railroad")
    lock_register()
    roster = Roster.whole()
    check_each(railroads, lambda railroad: _check(railroad, roster))
    if not dry_run:
        on = today()
        insert_all(
            docket.entry(
                "add_railroad", actor, on, f"{railroad} entered in the register", about=[railroad], public=True
            )
            for railroad in insert_all(railroads)
        )
    return railroads


@journaled
def correct_railroad(actor: User, railroad: Railroad, *, reason: str, **facts: Unpack[RailroadFacts]) -> Railroad:
    require(actor, Role.CLERK, to="correct a railroad")
    lock_register()
    railroad = Railroad.objects.get(pk=railroad.pk)
    before = railroad.facts()
    old_code = railroad.code
    assign(railroad, facts)
    if spelling_key(old_code) not in map(spelling_key, railroad.spellings):
        railroad.aliases = [
            *railroad.aliases,
            old_code,
        ]  # Links and files that use the old code keep working.
    _check(railroad, Roster.whole())
    railroad.save()
    docket.enter_correction(
        "correct_railroad", actor, today(), str(railroad), before, railroad.facts(), reason, about=[railroad]
    )
    return railroad


@journaled
def rename_railroad(actor: User, railroad: Railroad, on: date, *, name: str, abbreviation: str, authority: str) -> None:
    """Earlier days show the name that it had, and that name still finds it."""
    railroad = _begin_change(actor, railroad, authority, to="rename a railroad")
    check_date(on, earliest=[])
    if on in dict(railroad.renamings):
        raise Refusal(f"It was already renamed on {long_date(on)}. If that is wrong, take it back first.", field="on")
    then = railroad.as_named_on(on)
    if (name, abbreviation) == (then.name, then.abbreviation):
        raise Refusal("That is the name that it has.", field="name")
    summary = f"The {then} is renamed the {name}"
    _enter_name(railroad, on, name, abbreviation)
    _check(railroad, Roster.whole())
    _check(railroad.as_named_on(on), Roster.whole())
    railroad.save()
    docket.enter("rename_railroad", actor, on, summary, about=[railroad], detail=authority, public=True)


def _enter_name(railroad: Railroad, on: date, name: str, abbreviation: str) -> None:
    """The name lasts until the next renaming, if a later one is on record already."""
    then = railroad.as_named_on(on)
    earlier = [each for each in railroad.former_names if each["until"] < on.isoformat()]
    later = railroad.former_names[len(earlier) :]
    earlier.append({"name": then.name, "abbreviation": then.abbreviation, "until": on.isoformat()})
    if later:
        later[0] = {**later[0], "name": name, "abbreviation": abbreviation}
    else:
        railroad.name = name
        railroad.abbreviation = abbreviation
    railroad.former_names = [*earlier, *later]


@journaled
def record_takeover(actor: User, railroad: Railroad, on: date, *, successor: Railroad, authority: str) -> None:
    """From `on`, the successor signs and reports for it."""
    railroad = _begin_change(actor, railroad, authority, to="record a takeover")
    roster = Roster(on)
    if railroad.successor:
        raise Refusal(f"The {railroad.successor} took it over on {long_date(railroad.succeeded_on)}.")
    check_date(on, earliest=[])
    if roster.operator(successor.pk) not in (successor, railroad):
        advice = f"Name the {roster.operator(successor.pk)} instead"
        raise Refusal(f"The {successor} had itself been taken over by that day. {advice}.", field="successor")
    if later := railroad.predecessors.filter(succeeded_on__gte=on).exclude(pk=successor.pk).first():
        took_over = f"The {railroad} took over the {later} on {long_date(later.succeeded_on)}, so it still stood then"
        raise Refusal(f"{took_over}. If that is wrong, correct the {later} first.", field="on")
    railroad.successor = successor
    railroad.succeeded_on = on
    _check(railroad, Roster.whole())
    railroad.save()
    summary = f"The {roster.railroads[railroad.pk]} is taken over by the {roster.railroads[successor.pk]}"
    entry = docket.enter(
        "record_takeover", actor, on, summary, about=[railroad, successor], detail=authority, public=True
    )
    tell_railroads(entry, [railroad, successor], railroad.get_absolute_url())


def _begin_change(actor: User, railroad: Railroad, authority: str, *, to: str) -> Railroad:
    require(actor, Role.CLERK, to=to)
    lock_register()
    require_text(authority, "Name the order or paper that this rests on.", field="authority")
    return Railroad.objects.get(pk=railroad.pk)


def _check(railroad: Railroad, roster: Roster) -> None:
    named = {"code": [railroad.code], "name": [railroad.name], "abbreviation": [railroad.abbreviation]}
    for field, spellings in {**named, "aliases": railroad.aliases}.items():
        for spelling in spellings:
            other = roster.by_spelling.setdefault(spelling_key(spelling), railroad)  # Taken, for those that follow.
            if other is not railroad and other != railroad:
                raise Refusal(f"“{spelling}” already means the {other}. One spelling names one railroad.", field=field)
    if railroad.successor_id and railroad in roster.succession(railroad.successor_id):
        raise Refusal("A railroad cannot succeed itself, directly or through others.", field="successor")
    if railroad.succeeded_on:
        check_date(railroad.succeeded_on, earliest=[], field="succeeded_on")
    if bool(railroad.successor_id) != bool(railroad.succeeded_on):
        raise Refusal("Give both the successor and the date it took over, or neither.")
    check_fields(railroad)
