"""Lines of the test sheet that try each term of the locking by itself.

A refused lever shows nothing about a term if another term would refuse it too. So each term is tried in a position
where it alone refuses some move. A machine that lacks the term allows that move, and fails the line. If no such
position can be reached, the term is idle: a machine without it moves just as the sheet does.
"""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from interlocking.locking.frame import Frame, Pattern, Row, State
from interlocking.locking.search import Search
from interlocking.locking.solver import OutOfTimeError
from interlocking.locking.trial_sheet import MOST_TRIALS, Trial, TrialSheet
from interlocking.locking.unwinding import shorten
from interlocking.plans.plan import Plan

SECONDS_FOR_ONE = 1.0


class Term(NamedTuple):
    """One lever that one row locks. A lever that is held both ways is two terms, one for each way that it stands."""

    row: int  # Its index among the frame's rows.
    lever: int
    is_reversed: bool


def with_every_term_tried(plan: Plan, sheet: TrialSheet, *, seconds: float) -> TrialSheet:
    """The sheet, with further levers to try on its lines, and further lines where none will serve."""
    end = time.monotonic() + seconds
    search = Search(Frame(plan))
    lines = _Lines(search, sheet.trials)
    untried = set(sheet.untried)
    with closing(search.solver) as solver:
        for term in lines.refusals_by:
            solver.deadline = min(end, time.monotonic() + SECONDS_FOR_ONE)
            try:
                is_settled = term in lines.tried or lines.add(term)
            except OutOfTimeError:
                is_settled = False
            if not is_settled:
                untried.add(search.frame.rows[term.row].locking.lever)
    return TrialSheet(lines.trials, sorted(untried))


class _Lines:
    def __init__(self, search: Search, trials: Sequence[Trial]) -> None:
        self.search = search
        self.frame = frame = search.frame
        # The same refusals, by the term that makes them and by the lever that is refused.
        self.refusals_by: dict[Term, list[tuple[int, Pattern]]] = defaultdict(list)
        self.refusals_of: dict[int, list[tuple[Term, Pattern]]] = defaultdict(list)
        for index, row in enumerate(frame.rows):
            for term, lever, pattern in _refusals(frame, index, row):
                self.refusals_by[term].append((lever, pattern))
                self.refusals_of[lever].append((term, pattern))
        self.trials = list(trials)
        self.most_lines = len(trials) + MOST_TRIALS
        self.ends = [frame.throw(trial.moves)[-1] for trial in trials]
        self.tried = {
            self._sole_obstacle(state, lever)
            for trial, state in zip(self.trials, self.ends, strict=True)
            for lever in trial.refused
        }

    def _sole_obstacle(self, state: State, lever: int) -> Term | None:
        """The term that refuses this lever, if exactly one does."""
        found = None
        for term, pattern in self.refusals_of[lever]:
            if state & pattern.levers == pattern.reversed and term != found:
                if found:
                    return None
                found = term
        return found

    def add(self, term: Term) -> bool:
        """Try the term, or show that it is idle. False if the sheet has no room. It may raise OutOfTimeError."""
        self.search.solver.check_time()
        for lever, pattern in self.refusals_by[term]:
            for index, state in enumerate(self.ends):
                if state & pattern.levers == pattern.reversed and self._sole_obstacle(state, lever) == term:
                    trial = self.trials[index]
                    self.trials[index] = replace(trial, refused=sorted({*trial.refused, lever}))
                    return True
        for lever, pattern in self.refusals_by[term]:
            moves = self._moves_to_single_out(term, lever, pattern)
            if moves is None:
                continue
            if len(self.trials) >= self.most_lines:
                return False
            self.trials.append(Trial(moves, [lever]))
            self.ends.append(self.frame.throw(moves)[-1])
            break
        return True

    def _moves_to_single_out(self, term: Term, lever: int, pattern: Pattern) -> list[int] | None:
        solver = self.search.solver
        rivals = {its for other, its in self.refusals_of[lever] if other != term and _can_both_fit(pattern, its)}
        moves = self.search.reach(*solver.literals(pattern), *(-solver.fitting(each) for each in rivals))
        if moves is None:
            return None
        return shorten(self.frame, moves, lambda state: self._sole_obstacle(state, lever) == term)


def _refusals(frame: Frame, index: int, row: Row) -> Iterator[tuple[Term, int, Pattern]]:
    """Each move that a term of the row refuses, with how the levers stand before it."""
    in_force = row.in_force
    for lever in row.locking.locks:
        bit = frame.bits[lever]
        is_held_one_way = bool(bit & row.satisfied.levers)
        for stand in [row.satisfied.reversed & bit] if is_held_one_way else [0, bit]:
            term = Term(index, lever, bool(stand))
            if held := _with_lever(in_force, bit, stand):
                yield term, lever, held
            if is_held_one_way and (broken := _with_lever(in_force, bit, stand ^ bit)):
                # No move may bring the row into force while the lever stands the wrong way.
                for mover in frame.levers_in(in_force.levers):
                    yield term, mover, Pattern(broken.levers, broken.reversed ^ frame.bits[mover])


def _with_lever(pattern: Pattern, bit: int, stand: int) -> Pattern | None:
    """None if the pattern has that lever the other way."""
    more = Pattern(bit, stand)
    return Pattern(pattern.levers | bit, pattern.reversed | stand) if _can_both_fit(pattern, more) else None


def _can_both_fit(one: Pattern, other: Pattern) -> bool:
    return not (one.reversed ^ other.reversed) & one.levers & other.levers
