"""Entries that a new one may be repeating."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from crossings.models import Crossing, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.roster import Roster
from crossings.spellings import spellings, without_state

MOST_SHOWN = 5
NEAR_ENOUGH = 0.85  # As alike as Rosenburg is to Rosenberg.


def crossings_like(location: str, railroads: Sequence[Railroad]) -> list[Crossing]:
    """Those in the same town, or one spelt much like it, at which the same railroads meet."""
    roster = Roster.whole()
    wanted = set(roster.operators(railroad.pk for railroad in railroads))
    names = spellings(without_state(location))
    near = Crossing.objects.filter(railroads__in=roster.with_predecessors(each.pk for each in wanted)).distinct()
    found = []
    for crossing in with_railroad_ids(near):
        shared = wanted.intersection(roster.operators(crossing.railroad_ids))
        if len(shared) >= min(2, len(wanted)) and _any_alike(names, spellings(crossing.location)):
            found.append(crossing)
    return found[:MOST_SHOWN]


def _any_alike(ours: frozenset[str], theirs: frozenset[str]) -> bool:
    return any(SequenceMatcher(None, one, other).ratio() >= NEAR_ENOUGH for one in ours for other in theirs)
