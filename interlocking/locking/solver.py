"""Encodes one move of the frame as clauses, in an incremental SAT solver."""

import time
from collections.abc import Iterable, Sequence
from itertools import count

from pysat.solvers import Minisat22

from interlocking.locking.frame import Frame, Pattern, State

CONFLICTS_BETWEEN_LOOKS_AT_THE_CLOCK = 2_000


class OutOfTimeError(Exception):
    pass


class Solver:
    """Variables 1 to n are the levers now, and n + 1 to 2n the levers after one move or none. True is reversed."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.size = len(frame.numbers)
        self.deadline = float("inf")
        self.now = {lever: index for index, lever in enumerate(frame.numbers, 1)}
        self.moving = {lever: index + 2 * self.size for lever, index in self.now.items()}
        self._sat = Minisat22()
        self._fresh = count(3 * self.size + 1)
        self._all_normal = [-variable for variable in range(1, 2 * self.size + 1)]
        self._patterns: dict[Pattern, int] = {}
        self._one_move()
        for row in frame.rows:
            in_force = self.fitting(row.in_force)
            in_force_after = self.variable()
            self.add([in_force_after, *(-self.after(each) for each in self.literals(row.in_force))])
            for literal in self.literals(row.satisfied):
                self.add([-in_force, literal])
                self.add([-in_force_after, self.after(literal)])
            for lever in row.locking.locks:
                self.add([-in_force, -self.moving[lever]])

    def _one_move(self) -> None:
        earlier = self.variable()
        for lever, now in self.now.items():
            after = self.after(now)
            moving = self.moving[lever]
            so_far = self.variable()
            for sign in (1, -1):
                self.add([moving, sign * now, -sign * after])
                self.add([-moving, sign * now, sign * after])
            self.add([-moving, -earlier])
            self.add([-moving, so_far])
            self.add([-earlier, so_far])
            earlier = so_far

    def close(self) -> None:
        self._sat.delete()

    def variable(self) -> int:
        return next(self._fresh)

    def add(self, clause: Sequence[int]) -> None:
        self._sat.add_clause(clause)

    def after(self, literal: int) -> int:
        return literal + self.size if literal > 0 else literal - self.size

    def literals(self, pattern: Pattern) -> list[int]:
        frame = self.frame
        return [
            self.now[lever] if frame.is_reversed(pattern.reversed, lever) else -self.now[lever]
            for lever in frame.levers_in(pattern.levers)
        ]

    def fitting(self, pattern: Pattern) -> int:
        """A literal that is true exactly when the levers now fit the pattern."""
        if pattern not in self._patterns:
            literals = self.literals(pattern)
            self._patterns[pattern] = fits = self.all_of(literals)
            self.add([fits, *(-literal for literal in literals)])
        return self._patterns[pattern]

    def all_of(self, literals: Iterable[int]) -> int:
        """A literal that can be true only if all of these are."""
        variable = self.variable()
        for literal in literals:
            self.add([-variable, literal])
        return variable

    def any_of(self, literals: Iterable[int]) -> int:
        """A literal that can be true only if one of these is."""
        variable = self.variable()
        self.add([-variable, *literals])
        return variable

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTimeError

    def find(self, assumptions: Sequence[int]) -> State | None:
        """A state in which the assumptions hold, with few levers reversed, or None if there is none."""
        self._sat.set_phases(self._all_normal)
        while True:
            self.check_time()
            self._sat.conf_budget(CONFLICTS_BETWEEN_LOOKS_AT_THE_CLOCK)
            found = self._sat.solve_limited(assumptions)
            if found is not None:
                break
        if not found:
            return None
        return sum(1 << (literal - 1) for literal in self._sat.get_model()[: self.size] if literal > 0)

    def needed(self) -> set[int]:
        """After `find` has found nothing: assumptions that are enough to rule every state out."""
        return set(self._sat.get_core() or ())
