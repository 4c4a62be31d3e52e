"""Allocates and checks tower numbers."""

from collections.abc import Collection
from itertools import count

from crossings.models import Edition, Plant
from crossings.spellings import spellings
from interlocking.files.text import fold
from office.models import DocketEntry
from office.refusals import Refusal
from office.triggers import guards_lifted

HIGHEST_TOWER = 99_999
NEAR = 10


def next_tower() -> int:
    """The lowest number that no plant has, in service or retired."""
    used = set(Plant.objects.values_list("tower", flat=True))
    return next(number for number in count(1) if number not in used)


def permitted_towers() -> set[int]:
    return set(filter(None, Plant.objects.exclude(crossing=None).values_list("tower", flat=True)))


def is_far_from(tower: int, others: Collection[int]) -> bool:
    """More often a slip than not. In an office with no towers, the next is 1."""
    return tower > NEAR and not any(near in others for near in range(tower - NEAR, tower + NEAR + 1) if near != tower)


def doubt_about(tower: int | None, *, instead_of: int | None = None) -> str:
    """What to ask of a number that has just been typed, if anything."""
    others = permitted_towers() - {instead_of}
    if tower is None or tower in (instead_of, *others) or not is_far_from(tower, others):
        return ""
    return f"Tower {tower} is far from any number in use. The next is {next_tower()}."


def stands_at(plant: Plant, location: str) -> bool:
    """In the same town, whichever of the two also names the spot."""
    return fold(plant.location) in fold(location) or bool(spellings(plant.location) & spellings(location))


def renumber(plant: Plant, entry: DocketEntry) -> None:
    """Save a plant's corrected number. A tower of that number known only from a booklet, at that place, is this one."""
    if plant.tower is None and plant.permits.exclude(case=None).exists():
        raise Refusal("The office gave this plant its number, so it cannot be left blank.", field="tower")
    if plant.tower is not None and not 1 <= plant.tower <= HIGHEST_TOWER:
        raise Refusal(f"A tower number is from 1 to {HIGHEST_TOWER:,}.", field="tower")
    with guards_lifted():
        if holder := Plant.objects.filter(tower=plant.tower or 0).exclude(pk=plant.pk).first():
            if holder.crossing_id or not stands_at(holder, plant.location):
                raise Refusal(f"{holder} is at {holder.location}. A tower number is never given twice.", field="tower")
            Edition.objects.filter(plant=holder).update(plant=plant)
            Plant.objects.filter(pk=holder.pk).update(struck_by=entry)
            Plant.objects.filter(pk=plant.pk).update(known_from=holder.known_from)
        Plant.objects.filter(pk=plant.pk).update(tower=plant.tower)
