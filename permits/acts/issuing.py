"""Issuing a permit."""

from collections.abc import Sequence
from datetime import date

from crossings.models import Plant
from office.calendar import Bound, check_not_before
from office.docket import next_number
from office.journal import journaled
from office.models import User
from office.refusals import Refusal
from permits import guards, steps
from permits.acts.decisions import approvers
from permits.acts.opening import last_permit_at
from permits.casefile import Casefile
from permits.certificate import print_certificate
from permits.holders import holders_of
from permits.models import Case, Ending, Holder, Permit
from permits.proceeding import Proceeding, lock_permit_book
from permits.signals import permit_issued
from permits.towers import HIGHEST_TOWER, next_tower, stands_at
from permits.variances import Reasons, allow_variances

__all__ = ["HIGHEST_TOWER", "follows", "issue_permit", "next_tower"]


@journaled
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
    file = proceeding.file
    case = proceeding.case
    if on != file.roster.on and (open_then := guards.no_unsafe_defect(file, on)):
        raise Refusal(*open_then, field="on")
    earlier = list(dict.fromkeys(filter(None, map(last_permit_at, file.crossings))))
    check_not_before(on, [bound for permit in earlier for bound in follows(permit)], rule=case.cite("permit"))
    earlier = [permit for permit in earlier if permit.ending != Ending.SUPERSEDED]  # Its plant dropped the crossing.
    allowed = allow_variances(file, variances or {})
    case.plant = _plant(file, tower)
    petition = file.contents.version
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
    Holder.objects.bulk_create(holders_of(permit, file.railroad_ids, file.roster))
    permit_issued.send(Permit, permit=permit)
    replaced = [line for old in earlier for line in _replace(old, permit)]
    proceeding.record(
        f"permit {permit.number} issued for {permit.plant.in_words}",
        detail="\n".join(["Trains may cross without stopping.", *replaced]),
        variances=allowed,
        commissioners=approvers(case, commissioners),
        about=[permit, permit.plant, *earlier],
        what_next="The permit is ready to print, from the case or from the public register.",
    )
    print_certificate(actor, permit)
    return permit


def follows(earlier: Permit, later: Permit | None = None) -> list[Bound]:
    """A permit cannot start while an earlier one that ended by itself was still in force."""
    bounds = [Bound(earlier.issued_on, f"permit {earlier.number} was issued")]
    if earlier.ended_on and (earlier.has_own_ending or (earlier.replaced_by != later and _gave_up_a_crossing(earlier))):
        bounds.append(Bound(earlier.ended_on, f"permit {earlier.number} ended"))
    return bounds


def _gave_up_a_crossing(permit: Permit) -> bool:
    later = permit.replaced_by
    return bool(later and permit.crossings.exclude(pk__in=later.crossings.all()).exists())


def _plant(file: Casefile, tower: int | None) -> Plant:
    if plant := file.case.plant:
        if tower not in (None, plant.tower):
            raise Refusal(f"This plant is {plant.in_words}, and keeps that number.", field="tower")
        return plant
    if tower is not None and not 1 <= tower <= HIGHEST_TOWER:
        raise Refusal(f"A tower number is from 1 to {HIGHEST_TOWER:,}.", field="tower")
    crossing = file.case.crossing
    if taken := Plant.objects.filter(tower=tower or 0).first():
        if taken.crossing_id is None and stands_at(taken, crossing.location):
            taken.crossing = crossing  # It was known only from a booklet, and this is its first permit.
            taken.save()
            return taken
        raise Refusal(f"{taken} is at {taken.location}. A tower number is never given twice.", field="tower")
    return Plant.objects.create(tower=tower or next_tower(), location=crossing.location, crossing=crossing)


def _replace(old: Permit, new: Permit) -> list[str]:
    """End what the new permit takes the place of, and say so."""
    said = []
    same_plant = old.plant == new.plant
    if not old.ending:
        old.ended_on = new.issued_on
        old.ending = Ending.SUPERSEDED if same_plant else Ending.MERGED
    if old.plant.retired_on is None:
        old.replaced_by = new
        old.save()
        said.append(f"It takes the place of permit {old.number}.")
    if not same_plant and old.plant.retired_on is None:
        old.plant.retired_on = new.issued_on
        old.plant.merged_into = new.plant
        old.plant.save()
        said.append(f"{old.plant} is merged into {new.plant.in_words}.")
    return said
