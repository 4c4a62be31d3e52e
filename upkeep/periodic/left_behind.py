"""Apparatus that is still listed for a railroad which has left its plant."""

from datetime import date
from typing import NamedTuple

from django.db.models import Count, QuerySet

from correspondence.subjects import own_among, parties_to
from crossings.models import Party, Plant, Railroad
from crossings.roster import Roster
from office.models import User
from office.prepared import prepared
from oversight.visibility import own_railroads
from permits.models import Permit
from upkeep.models import Apparatus, DueTest
from upkeep.places import surviving


class LeftBehind(NamedTuple):
    plant: Plant  # As the pieces name it. It may have been merged into another.
    railroad: Railroad
    pieces: int


def left_behind(roster: Roster, railroad_ids: list[int] | None = None) -> list[LeftBehind]:
    """Of every railroad, unless some are named."""
    rows = [row for row in _pieces_where_a_party_left(roster.on) if railroad_ids is None or row[1] in railroad_ids]
    plants = Plant.objects.in_bulk({plant for plant, _, _ in rows})
    parties = {pk: parties_to(surviving(each), roster) for pk, each in plants.items() if not surviving(each).retired_on}
    return [
        LeftBehind(plants[plant], roster.railroads[railroad], count)
        for plant, railroad, count in rows
        if plant in parties and roster.operator(railroad) not in parties[plant]
    ]


def without_those_left_behind(
    due: QuerySet[DueTest], roster: Roster, railroad_ids: list[int] | None = None
) -> QuerySet[DueTest]:
    """A railroad is not asked for tests at a plant whose pages it can no longer open."""
    for each in left_behind(roster, railroad_ids):
        due = due.exclude(plant=each.plant, railroad=each.railroad)
    return due


def plants_left_by(user: User, roster: Roster) -> set[int]:
    """The ids of those whose tests page the person can no longer open."""
    if not user.is_of_railroad:
        return set()
    plants = _plants_once_left(own_railroads(user, roster), roster.on)
    return {plant.pk for plant in plants if not own_among(user, parties_to(surviving(plant), roster))}


@prepared
def _plants_once_left(railroad_ids: list[int], on: date) -> QuerySet[Plant]:
    crossings = Party.objects.filter(railroad__in=railroad_ids, left_on__lte=on).values("crossing")
    return Plant.objects.filter(pk__in=Permit.objects.filter(crossings__in=crossings).values("plant"))


@prepared
def _pieces_where_a_party_left(on: date) -> QuerySet:
    crossings = Party.objects.filter(left_on__lte=on).values("crossing")
    plants = Permit.objects.filter(crossings__in=crossings).values("plant")
    pieces = Apparatus.objects.filter(plant__in=plants, retired_on=None)
    return pieces.values_list("plant", "railroad").annotate(Count("pk")).order_by("plant_id", "railroad_id")
