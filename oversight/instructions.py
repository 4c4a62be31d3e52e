"""Finds the special instructions that are in effect at a plant."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet

from crossings.models import Crossing, Edition, Plant, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.roster import Roster
from office.prepared import prepared

ROOMY_CARD = 48
CLOSE_CARD = 130  # Lines that fit a printed page at full size, and at a smaller one.


def editions_at(place: Plant | Crossing) -> QuerySet[Edition]:
    """Newest first. A plant has those of every crossing that it has protected, and a crossing those of its plants."""
    return _editions(place.pk, of_a_plant=isinstance(place, Plant))


def read_editions_at(place: Plant | Crossing) -> list[Edition]:
    return _read_editions(place.pk, of_a_plant=isinstance(place, Plant))


def _editions(place: int, *, of_a_plant: bool) -> QuerySet[Edition]:
    if of_a_plant:
        here = Q(plant=place) | Q(crossing__in=Crossing.objects.filter(permits__plant=place))
    else:
        here = Q(crossing=place) | Q(plant__in=Plant.objects.filter(permits__crossings=place))
    editions = Edition.objects.filter(here, correction=None)
    return editions.select_related("railroad").prefetch_related("instructions")


_read_editions = prepared(_editions)


@prepared
def _ever_protected_by(plant: int) -> QuerySet[Crossing]:
    return with_railroad_ids(Crossing.objects.filter(permits__plant=plant))


def railroads_at(place: Plant | Crossing, roster: Roster) -> list[Railroad]:
    """Those that may file there: its parties, and any that the record names there."""
    crossings = _ever_protected_by(place.pk) if isinstance(place, Plant) else [place]
    named = [pk for crossing in crossings for pk in crossing.railroad_ids]
    if isinstance(place, Plant) and place.crossing_id is None:
        named += [road.pk for name in place.printed_railroads.split(" and ") if (road := roster.find(name))]
    return roster.operators([*named, *(edition.railroad_id for edition in read_editions_at(place))])


@dataclass(frozen=True)
class Card:
    editions: list[Edition]

    @classmethod
    def in_effect(cls, editions: list[Edition], roster: Roster) -> "Card":
        """Each railroad's latest by the day."""
        dated = (edition for edition in reversed(editions) if edition.effective_on <= roster.on)
        return cls(list({roster.operator(edition.railroad_id): edition for edition in dated}.values()))

    @property
    def density(self) -> str:
        """How small it must be set to print on one page."""
        lines = sum(
            1 + len(each.subject + each.detail) // 45
            for edition in self.editions
            for each in edition.instructions.all()
        ) + sum(4 + 2 * len(edition.sections) + len(edition.shared_codes) for edition in self.editions)
        return "roomy" if lines <= ROOMY_CARD else "close" if lines <= CLOSE_CARD else "tight"
