"""The Commission sees all. A railroad sees the defects at its plants, and its own apparatus, tests and failures."""

from collections.abc import Iterable
from typing import TypeVar

from django.db.models import Model, Q, QuerySet

from crossings.models import Crossing, Plant
from crossings.roster import Roster
from office.models import User
from office.prepared import prepared
from office.sql import any_of
from oversight.visibility import own_railroads
from permits.models import Case, Ending, Permit
from permits.visibility import crossing_ids_for
from upkeep.models import Defect, DefectStep, SignalFailure
from upkeep.models.defects import DefectQuerySet

Row = TypeVar("Row", bound=Model)


def defects_for(user: User, roster: Roster) -> DefectQuerySet:
    if user.is_of_commission:
        return Defect.objects.all()
    return Defect.objects.filter(pk__in=any_of(_ids_of_defects_at(crossing_ids_for(user, roster))))


@prepared
def _ids_of_defects_at(crossing_ids: list[int]) -> QuerySet:
    """To plan this takes longer than to answer it, and a page would do so several times."""
    return defects_at(crossing_ids).order_by().values_list("pk", flat=True)


def defects_at(crossings: Iterable[Crossing | int]) -> DefectQuerySet:
    plants = Permit.objects.filter(crossings__in=crossings).exclude(ending=Ending.SUPERSEDED).values("plant")
    cases = Case.objects.filter(crossings__in=crossings)
    without_a_plant = Q(plant=None) & (Q(case__in=cases) | Q(crossing__in=crossings))
    merged = Plant.objects.filter(merged_into__in=plants)
    return Defect.objects.filter(Q(plant__in=plants) | Q(plant__in=merged) | without_a_plant)


def defect_steps_for(user: User, roster: Roster) -> QuerySet[DefectStep]:
    return DefectStep.objects.filter(defect__in=defects_for(user, roster))


def own_rows(rows: QuerySet[Row], user: User, roster: Roster) -> QuerySet[Row]:
    """Of apparatus, or of anything else that is one railroad's. One that was taken over has handed it all on."""
    if user.is_of_commission:
        return rows
    operating = [road for road in user.railroads.all() if roster.operator(road.pk) == road]
    return rows.filter(railroad__in=own_railroads(user, roster) if operating else [])


def failures_for(user: User, roster: Roster) -> QuerySet[SignalFailure]:
    return own_rows(SignalFailure.objects.all(), user, roster)
