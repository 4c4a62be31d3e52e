from typing import Any

from django.db import transaction

from crossings.models import Railroad
from crossings.roster import Roster, spelling_key
from office import docket
from office.access import require
from office.calendar import check_date, today
from office.locks import lock
from office.models import Role, User
from office.refusals import Refusal, assign, save_valid


@transaction.atomic
def add_railroad(actor: User, **facts: Any) -> Railroad:
    require(actor, Role.CLERK, to="add a railroad")
    lock("railroads")
    railroad = Railroad(**facts)
    _save(railroad)
    docket.enter("add_railroad", actor, today(), f"{railroad} entered in the register", about=[railroad], public=True)
    return railroad


@transaction.atomic
def correct_railroad(actor: User, railroad: Railroad, *, reason: str, **facts: Any) -> Railroad:
    require(actor, Role.CLERK, to="correct a railroad")
    lock("railroads")
    railroad = Railroad.objects.get(pk=railroad.pk)
    before, old_code = railroad.facts(), railroad.code
    assign(railroad, facts)
    if spelling_key(old_code) not in map(spelling_key, railroad.spellings):
        railroad.aliases = [
            *railroad.aliases,
            old_code,
        ]  # Links and files that use the old code keep working.
    _save(railroad)
    docket.enter_correction(
        "correct_railroad", actor, today(), str(railroad), before, railroad.facts(), reason, about=[railroad]
    )
    return railroad


def _save(railroad: Railroad) -> None:
    roster = Roster.whole()
    named = {"code": [railroad.code], "name": [railroad.name], "abbreviation": [railroad.abbreviation]}
    for field, spellings in {**named, "aliases": railroad.aliases}.items():
        for spelling in spellings:
            if (other := roster.find(spelling)) and other != railroad:
                raise Refusal(f"“{spelling}” already means the {other}. One spelling names one railroad.", field=field)
    if railroad.successor_id and railroad in roster.succession(railroad.successor_id):
        raise Refusal("A railroad cannot succeed itself, directly or through others.", field="successor")
    if railroad.succeeded_on:
        check_date(railroad.succeeded_on, earliest=[], field="succeeded_on")
    save_valid(railroad)
