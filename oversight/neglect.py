"""Counts the weeks for which each company neglected each order, however many crossings were late."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from crossings.roster import Roster
from crossings.takeovers import unions


@dataclass(frozen=True)
class Neglect:
    """The time for which a railroad had not obeyed an order at a crossing."""

    order_id: int
    crossing_id: int
    railroad_id: int
    since: date
    until: date

    @property
    def key(self) -> tuple[int, int, int]:
        return self.order_id, self.crossing_id, self.railroad_id

    @property
    def days(self) -> range:
        return range(self.since.toordinal(), self.until.toordinal())


def weeks_by_company(neglects: Iterable[Neglect], roster: Roster) -> dict[tuple[int, int], int]:
    """By the ids of order and railroad. Once two railroads are one company, a day that both were late counts once."""
    days: dict[tuple[int, int], set[int]] = defaultdict(set)
    for each in neglects:
        days[each.order_id, each.railroad_id].update(each.days)
    joined = unions(roster)
    weeks = {}
    for (order, railroad), its_days in days.items():
        own = set(its_days)
        for union in (each for each in joined if each.absorbed == railroad):
            own -= {day for day in days.get((order, union.continuing), ()) if day >= union.on.toordinal()}
        weeks[order, railroad] = len(own) // 7
    return weeks
