"""Giving things coordinates along one axis, from which must come after which."""

from collections import defaultdict
from collections.abc import Hashable
from graphlib import TopologicalSorter


class Spacing:
    def __init__(self) -> None:
        self.after: dict[Hashable, dict[Hashable, float]] = defaultdict(dict)
        self.before: dict[Hashable, dict[Hashable, float]] = defaultdict(dict)

    def add(self, thing: Hashable) -> None:
        self.before.setdefault(thing, {})

    def keep_apart(self, first: Hashable, second: Hashable, gap: float) -> None:
        """It is passed over if it would contradict what is known, as on a track that loops back."""
        self.add(first)
        self.add(second)
        if not self._leads(second, first):
            self.after[first][second] = self.before[second][first] = max(gap, self.after[first].get(second, 0))

    def _leads(self, start: Hashable, goal: Hashable) -> bool:
        seen = {start}
        waiting = [start]
        while waiting and goal not in seen:
            new = self.after[waiting.pop()].keys() - seen
            seen |= new
            waiting += new
        return goal in seen

    def solve(self) -> dict[Hashable, float]:
        """Each as early as it can be. Then what merely leads up to something is drawn close to it."""
        order = list(TopologicalSorter(self.before).static_order())
        at: dict[Hashable, float] = {}
        leading: set[Hashable] = set()
        for thing in order:
            earlier = self.before[thing]
            at[thing] = max((at[other] + gap for other, gap in earlier.items()), default=0)
            if len(earlier) <= 1 and all(other in leading and len(self.after[other]) == 1 for other in earlier):
                leading.add(thing)
        for thing in reversed(order):
            if thing in leading and self.after[thing]:
                at[thing] = min(at[other] - gap for other, gap in self.after[thing].items())
        return at
