"""The pairs of routes that the locking lets be signalled together.

Typed routes cannot show that two of them cross on the ground. A person who knows the track can, given this list.
"""

import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import combinations

from interlocking.locking.faults import tell_moves
from interlocking.locking.frame import Frame, State
from interlocking.locking.search import Search
from interlocking.locking.solver import OutOfTimeError
from interlocking.locking.unwinding import shorten
from interlocking.plans.plan import Plan, Route

SECONDS = 10.0
MOST_PAIRS = 3_000


@dataclass(frozen=True)
class Pair:
    routes: Sequence[str]
    moves: Sequence[int]  # From all normal. They leave both routes signalled.

    @property
    def told(self) -> str:
        return tell_moves(self.moves, most=len(self.moves))


@dataclass(frozen=True)
class Pairs:
    pairs: Sequence[Pair] = ()
    is_complete: bool = True  # False if the time or the room ran out, so that there may be more.


def signalled_together(plan: Plan, *, seconds: float = SECONDS) -> Pairs:
    """In the order of the table of routes. Two routes of one signal are one train, and no pair."""
    search = Search(Frame(plan))
    pairs: list[Pair] = []
    with closing(search.solver) as solver:
        solver.deadline = time.monotonic() + seconds
        try:
            for first, second in combinations(plan.routes, 2):
                solver.check_time()
                moves = _moves_to_both(search, first, second) if first.signal != second.signal else None
                if moves is None:
                    continue
                if len(pairs) == MOST_PAIRS:
                    return Pairs(pairs, is_complete=False)
                pairs.append(Pair([first.name, second.name], moves))
        except OutOfTimeError:
            return Pairs(pairs, is_complete=False)
    return Pairs(pairs)


def _moves_to_both(search: Search, first: Route, second: Route) -> list[int] | None:
    frame = search.frame

    def signals_both(state: State) -> bool:
        return frame.is_signalled(state, first) and frame.is_signalled(state, second)

    # Most pairs are had by following the manipulation sheet for one and then the other.
    by_the_sheet = list(dict.fromkeys([*first.pull, *second.pull]))
    states = frame.throw(by_the_sheet)
    if len(states) > len(by_the_sheet) and signals_both(states[-1]):
        return by_the_sheet

    wanted: list[int] = []
    for route in (first, second):
        pattern = frame.signalled[route.name]
        if pattern is None:
            return None
        wanted += search.solver.literals(pattern)
    moves = search.reach(*wanted)
    return None if moves is None else shorten(frame, moves, signals_both)
