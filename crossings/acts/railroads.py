from collections.abc import Sequence
from typing import Any

from django.db import transaction

from crossings.models import Railroad
from crossings.roster import Roster, spelling_key
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import check_date, today
from office.current import read_once
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, assign, check_each, check_fields


def add_railroad(actor: User, **facts: Any) -> Railroad:
    return add_railroads(actor, [Railroad(**facts)])[0]


@transaction.atomic
@read_once()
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


@transaction.atomic
def correct_railroad(actor: User, railroad: Railroad, *, reason: str, **facts: Any) -> Railroad:
    require(actor, Role.CLERK, to="correct a railroad")
    lock_register()
    railroad = Railroad.objects.get(pk=railroad.pk)
    before, old_code = railroad.facts(), railroad.code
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
