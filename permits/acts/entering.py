"""Entering plants whose permits are older than the office's books, from a table of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from django.db import transaction

from crossings.models import Crossing, Plant, Railroad
from crossings.roster import Roster
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import Bound, check_date, jurisdiction
from office.current import read_once, the_office
from office.models import Role, User
from office.refusals import Refusal, check_each, check_fields
from permits.acts.issuing import HIGHEST_TOWER
from permits.models import Case, Holder, Permit
from permits.proceeding import lock_permit_book
from permits.stages import OPEN


@dataclass(frozen=True)
class OldPlant:
    plant: Plant
    permit: Permit
    crossing: Crossing
    railroads: Sequence[Railroad]


@transaction.atomic
@read_once()
def enter_old_plants(actor: User, plants: Sequence[OldPlant], *, dry_run: bool = False) -> None:
    """A later permit comes only through a case, with its approval and its inspection."""
    require(actor, Role.CLERK, to="enter a plant")
    lock_permit_book()
    roster = Roster.whole()
    towers = set(Plant.objects.values_list("tower", flat=True))
    served = dict(Permit.objects.values_list("crossings", "plant__tower"))
    in_a_case = set(Case.objects.filter(stage__in=OPEN).values_list("crossings", flat=True))
    opened = Bound(the_office().books_opened_on, "the books opened. Enter a later permit through its case")

    def check(each: OldPlant) -> None:
        crossing, tower = each.crossing, each.plant.tower
        if tower in towers or not 1 <= tower <= HIGHEST_TOWER:
            raise Refusal(f"A tower number is from 1 to {HIGHEST_TOWER:,}, and is never given twice.", field="tower")
        towers.add(tower)
        if (other := served.setdefault(crossing.pk or -id(crossing), tower)) != tower:
            raise Refusal(f"Tower {other} already protects {crossing}.", field="location")
        if crossing.pk in in_a_case:
            raise Refusal(f"A case is open for {crossing}. Finish or withdraw it first.", field="location")
        known = [Bound(crossing.known_from, f"{crossing} entered the register")] if crossing.known_from else []
        check_date(each.permit.issued_on, earliest=[jurisdiction(), *known], latest=[opened], field="issued_on")
        each.permit.number = 1  # Until it is given its own.
        check_fields(each.plant)
        check_fields(each.permit)

    check_each(plants, check)
    if dry_run or not plants:
        return
    for each, number in zip(plants, count(docket.next_number("permit", len(plants))), strict=False):
        each.plant.crossing, each.permit.plant, each.permit.number = each.crossing, each.plant, number
        each.permit.is_practice = the_office().is_demo
    insert_all(each.plant for each in plants)
    insert_all(each.permit for each in plants)
    insert_all(Permit.crossings.through(permit_id=each.permit.pk, crossing_id=each.crossing.pk) for each in plants)
    insert_all(
        Holder(permit_id=each.permit.pk, railroad_id=railroad.pk)
        for each in plants
        for railroad in roster.as_of(each.permit.issued_on).operators(road.pk for road in each.railroads)
    )
    insert_all(
        docket.entry(
            "enter_old_plant",
            actor,
            each.permit.issued_on,
            f"{each.plant}, {each.plant.location}: permit entered from a table",
            about=[each.permit, each.plant, each.crossing],
        )
        for each in plants
    )
