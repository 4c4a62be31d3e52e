"""Entries that a new one may be repeating."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import islice

from crossings.models import Crossing, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.models.terms import parties_through_time
from crossings.roster import Roster, spelling_key
from crossings.spellings import spellings, without_state
from interlocking.files.text import fold

MOST_SHOWN = 5
NEAR_ENOUGH = 0.8  # As alike as Tayler is to Taylor.
NEAR_ENOUGH_FOR_A_RAILROAD = 0.9  # Their names are much alike: Texas Northern is not Texas Southern.


def crossings_of_the_same_roads(railroads: Sequence[Railroad]) -> list[Crossing]:
    """Those at which two or more of these railroads meet."""
    roster = Roster.whole()
    wanted = set(roster.operators(railroad.pk for railroad in railroads))
    near = Crossing.objects.filter(railroads__in=roster.with_predecessors(each.pk for each in wanted)).distinct()
    return [
        crossing
        for crossing in with_railroad_ids(near)
        if len(wanted.intersection(roster.operators(map(int, crossing.railroad_ids)))) >= min(2, len(wanted))
    ]


def crossings_like(location: str, railroads: Sequence[Railroad]) -> list[Crossing]:
    """Those of the same roads in the same town, or in one spelt much like it."""
    names = spellings(without_state(location))
    alike = (each for each in crossings_of_the_same_roads(railroads) if _any_alike(names, spellings(each.location)))
    return list(islice(alike, MOST_SHOWN))


def same_crossing(location: str, railroads: Sequence[Railroad]) -> Crossing | None:
    """The one crossing of just these roads at this place, if there is one and no other that it could be."""
    roster = Roster.whole()
    place = fold(without_state(location))
    wanted = set(roster.operators(railroad.pk for railroad in railroads))
    there = [each for each in crossings_of_the_same_roads(railroads) if place in spellings(each.location)]
    same = [each for each in there if wanted in _roads_through_time(each, roster)]
    return same[0] if len(same) == 1 else None


def _roads_through_time(crossing: Crossing, roster: Roster) -> list[set[Railroad]]:
    return [{roster.operator(pk) for pk in there} for there in parties_through_time(crossing.railroad_ids)]


def railroads_like(name: str) -> list[Railroad]:
    names = frozenset([spelling_key(name)])
    alike = (
        each
        for each in Railroad.objects.all()
        if _any_alike(names, frozenset(map(spelling_key, each.spellings)), NEAR_ENOUGH_FOR_A_RAILROAD)
    )
    return list(islice(alike, MOST_SHOWN))


def _any_alike(ours: frozenset[str], theirs: frozenset[str], least: float = NEAR_ENOUGH) -> bool:
    return any(SequenceMatcher(None, one, other).ratio() >= least for one in ours for other in theirs)
