"""Issuing a permit."""

from collections.abc import Sequence
from datetime import date
from itertools import count

from django.db import transaction

from crossings.models import Plant
from crossings.roster import Roster
from interlocking.files.text import fold
from office.calendar import Bound, check_not_before
from office.docket import next_number
from office.models import User
from office.refusals import Refusal
from permits import steps
from permits.acts.decisions import approvers
from permits.acts.opening import last_permit_at
from permits.casefile import Casefile
from permits.certificate import print_certificate
from permits.models import Case, Ending, Holder, Permit
from permits.proceeding import Proceeding, lock_permit_book
from permits.variances import Reasons, allow_variances

HIGHEST_TOWER = 99_999


@transaction.atomic
def issue_permit(
    actor: User,
    case: Case,
    on: date,
    *,
    tower: int | None = None,
    variances: Reasons | None = None,
    commissioners: Sequence[str] = (),
) -> Permit:
    """`tower` is the number on a paper permit for a new plant. Otherwise the office gives the next."""
    lock_permit_book()
    proceeding = Proceeding(actor, case, steps.ISSUE, on)
    file, case = proceeding.file, proceeding.case
    earlier = list(dict.fromkeys(filter(None, map(last_permit_at, file.crossings))))
    check_not_before(on, [bound for permit in earlier for bound in follows(permit)])
    allowed = allow_variances(file, variances or {})
    case.plant = _plant(file, tower)
    petition = file.contents.version
    assert petition.functions is not None
    assert petition.levers is not None
    permit = Permit.objects.create(
        number=next_number("permit"),
        plant=case.plant,
        case=case,
        is_practice=case.is_practice,
        issued_on=on,
        machine=petition.machine,
        functions=petition.functions,
        levers=petition.levers,
        installed_by=petition.installed_by,
    )
    permit.crossings.set(file.crossings)
    for railroad in Roster(on).operators(pk for crossing in file.crossings for pk in crossing.railroad_ids):
        Holder.objects.create(permit=permit, railroad=railroad)
    replaced = [line for old in earlier for line in _replace(old, permit)]
    proceeding.record(
        f"permit {permit.number} issued for tower {permit.plant.tower}",
        detail="\n".join(["Trains may cross without stopping.", *replaced]),
        variances=allowed,
        commissioners=approvers(case, commissioners),
        about=[permit, permit.plant, *earlier],
        what_next="The permit is ready to print, from the case or from the public register.",
    )
    print_certificate(actor, permit)
    return permit


def follows(earlier: Permit) -> list[Bound]:
    """A permit cannot start while an earlier one that ended by itself was still in force."""
    bounds = [Bound(earlier.issued_on, f"permit {earlier.number} was issued")]
    if earlier.ended_on and earlier.has_own_ending:
        bounds.append(Bound(earlier.ended_on, f"permit {earlier.number} ended"))
    return bounds


def next_tower() -> int:
    """The lowest number never used. Plants are never deleted, so none comes round again."""
    used = set(Plant.objects.values_list("tower", flat=True))
    return next(number for number in count(1) if number not in used)


def _plant(file: Casefile, tower: int | None) -> Plant:
    if plant := file.case.plant:
        if tower not in (None, plant.tower):
            raise Refusal(f"This plant is tower {plant.tower}, and keeps that number.", field="tower")
        return plant
    if tower is not None and not 1 <= tower <= HIGHEST_TOWER:
        raise Refusal(f"A tower number is from 1 to {HIGHEST_TOWER:,}.", field="tower")
    crossing = file.case.crossing
    if taken := Plant.objects.filter(tower=tower or 0).first():
        if taken.crossing_id is None and fold(taken.location) in fold(crossing.location):
            taken.crossing = crossing  # It was known only from a booklet, and this is its first permit.
            taken.save()
            return taken
        raise Refusal(f"{taken} is at {taken.location}. A tower number is never given twice.", field="tower")
    return Plant.objects.create(tower=tower or next_tower(), location=crossing.location, crossing=crossing)


def _replace(old: Permit, new: Permit) -> list[str]:
    """End what the new permit takes the place of, and say so."""
    said, same_plant = [], old.plant == new.plant
    if not old.ending:
        old.ended_on, old.ending = new.issued_on, Ending.SUPERSEDED if same_plant else Ending.MERGED
    if old.plant.retired_on is None:
        old.replaced_by = new
        old.save()
        said.append(f"It takes the place of permit {old.number}.")
    if not same_plant and old.plant.retired_on is None:
        old.plant.retired_on, old.plant.merged_into = new.issued_on, new.plant
        old.plant.save()
        said.append(f"{old.plant} is merged into tower {new.plant.tower}.")
    return said
