"""The inspector's test sheet: pulls that the machine must allow, and pulls that it must refuse."""

import time
from collections.abc import Iterator
from contextlib import closing

from interlocking.locking.faults import Lookout
from interlocking.locking.frame import Frame, Pattern, Row
from interlocking.locking.search import Search
from interlocking.locking.solver import OutOfTimeError
from interlocking.locking.term_trials import with_every_term_tried
from interlocking.locking.trial_sheet import MOST_TRIALS, Trial, TrialSheet
from interlocking.locking.unwinding import shorten
from interlocking.plans.plan import Plan, Route

__all__ = ["MOST_TRIALS", "SECONDS", "SECONDS_FOR_ONE", "Trial", "TrialSheet", "draw_up"]

SECONDS = 10.0
SECONDS_FOR_ONE = 0.5


def draw_up(plan: Plan, *, seconds: float = SECONDS) -> TrialSheet:
    """Each route as the manipulation sheet sets it; each row of the locking, from both sides; and each term.

    The rows and the terms have `seconds` each.
    """
    end = time.monotonic() + seconds
    frame = Frame(plan)
    lookout = Lookout(frame)
    search = Search(frame)
    routes: list[Trial] = []
    untried: set[int] = set()
    for route in plan.routes:
        if len(routes) >= MOST_TRIALS or time.monotonic() > end:
            untried.add(route.signal)
        elif not lookout.unworkable(route):
            routes.append(_of_route(frame, route))
    refused: dict[tuple[int, ...], set[int]] = {}
    with closing(search.solver) as solver:
        for row in frame.rows:
            for pattern, levers in _settings(frame, row):
                solver.deadline = min(end, time.monotonic() + SECONDS_FOR_ONE) if len(refused) < MOST_TRIALS else 0
                try:
                    moves = search.reach(*solver.literals(pattern))
                except OutOfTimeError:
                    untried.add(row.locking.lever)
                    break
                if moves is not None:
                    moves = shorten(frame, moves, pattern.fits)
                    state = frame.throw(moves)[-1]
                    refused.setdefault(tuple(moves), set()).update(
                        each for each in levers if frame.obstacle(state, each)
                    )
    rows = [Trial(list(moves), sorted(levers)) for moves, levers in sorted(refused.items()) if levers]
    return with_every_term_tried(plan, TrialSheet(routes + rows, sorted(untried)), seconds=seconds)


def _of_route(frame: Frame, route: Route) -> Trial:
    state = frame.throw(route.pull)[-1]
    rivals = {each.signal for each in frame.plan.routes if not route.sections.keys().isdisjoint(each.sections)}
    tried = sorted({*route.needs, *rivals} - {route.signal})
    return Trial(list(route.pull), [lever for lever in tried if frame.obstacle(state, lever)], route.name)


def _settings(frame: Frame, row: Row) -> Iterator[tuple[Pattern, list[int]]]:
    """With the row in force, what it locks is held. With any one term wrong, its own lever is."""
    locking = row.locking
    own = frame.bits[row.locking.lever]
    levers = row.in_force.levers | row.satisfied.levers
    right = row.in_force.reversed | row.satisfied.reversed
    yield row.in_force, list(locking.locks)
    for lever in locking.locks:
        bit = frame.bits[lever]
        if bit & row.satisfied.levers:
            # A term may be wrong only together with others, as a lock is with its derail.
            yield Pattern(levers, (right ^ bit) & ~own), [locking.lever]
            yield Pattern(row.in_force.levers | bit, (row.in_force.reversed | (~right & bit)) & ~own), [locking.lever]
        else:
            for stand in (0, bit):
                yield Pattern(row.in_force.levers | bit, row.in_force.reversed | stand), [lever]
