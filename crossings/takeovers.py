"""Works out from which day two railroads have been one company."""

from datetime import date
from itertools import combinations
from typing import NamedTuple

from crossings.roster import Roster
from office.grouping import group_by


class Union(NamedTuple):
    """From `on`, one company has worked both railroads. What it then does is counted against `continuing` alone."""

    absorbed: int
    continuing: int
    on: date


def unions(roster: Roster) -> list[Union]:
    """Every pair of railroads that were one company by the roster's day, directly or through other takeovers."""
    taken_over = [pk for pk, road in roster.railroads.items() if road.successor_id]
    found = []
    for operator, predecessors in group_by(taken_over, lambda pk: roster.operator(pk).pk).items():
        family = [roster.railroads[pk] for pk in {operator, *predecessors}]
        family.sort(key=lambda road: (road.pk == operator, road.succeeded_on or date.max, road.pk))
        days = [road.succeeded_on for road in family if road.succeeded_on]
        for one, other in combinations(family, 2):
            first_day = min(day for day in days if len(roster.as_of(day).operators([one.pk, other.pk])) == 1)
            found.append(Union(one.pk, other.pk, first_day))
    return found
