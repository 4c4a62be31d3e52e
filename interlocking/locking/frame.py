"""The lever frame: which lever may move, and what holds it if it may not."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from interlocking.plans.plan import Locking, Plan, Route
from interlocking.plans.terms import Stand, Terms
from interlocking.wording import listed

State = int  # One bit for each lever, set while it is reversed.
ALL_NORMAL: State = 0


@dataclass(frozen=True, slots=True)
class Pattern:
    """Some levers, each standing one way."""

    levers: int
    reversed: int

    def fits(self, state: State) -> bool:
        return state & self.levers == self.reversed


@dataclass(frozen=True, slots=True)
class Row:
    locking: Locking
    in_force: Pattern
    satisfied: Pattern


@dataclass(frozen=True)
class Hold:
    """Why a move is refused: the row at fault, and the levers that must move first."""

    levers: tuple[int, ...]
    reason: str


class Frame:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.numbers = list(plan.levers)
        self.bits = {number: 1 << index for index, number in enumerate(self.numbers)}
        self.rows = [
            Row(row, self.pattern({**row.when, row.lever: Stand.REVERSED}), self.pattern(row.locks))
            for row in plan.locking
            if row.when.get(row.lever) != Stand.NORMAL  # Such a row can never be in force.
        ]
        self.naming: dict[int, list[Row]] = {number: [] for number in self.numbers}
        self.bringing: dict[int, list[Row]] = {number: [] for number in self.numbers}
        for row in self.rows:
            for lever in row.locking.locks:
                self.naming[lever].append(row)
            for lever in self.levers_in(row.in_force.levers):
                self.bringing[lever].append(row)
        self._naming = {lever: self._by_own_lever(rows) for lever, rows in self.naming.items()}
        self._bringing = {lever: self._by_own_lever(rows) for lever, rows in self.bringing.items()}
        self._neighbours: dict[int, list[int]] = {}
        self.signalled = {route.name: self._signalled(route) for route in plan.routes}

    def _by_own_lever(self, rows: list[Row]) -> list[tuple[int, list[Row]]]:
        """A row is idle while its own lever is normal, so whole runs of them can be passed over."""
        return [(self.bits[lever], list(its)) for lever, its in groupby(rows, lambda row: row.locking.lever)]

    def pattern(self, terms: Terms) -> Pattern:
        return Pattern(
            sum(self.bits[lever] for lever, stand in terms.items() if stand != Stand.EITHER),
            sum(self.bits[lever] for lever, stand in terms.items() if stand == Stand.REVERSED),
        )

    def _signalled(self, route: Route) -> Pattern | None:
        impossible = route.needs.get(route.signal) == Stand.NORMAL
        return None if impossible else self.pattern({**route.needs, route.signal: Stand.REVERSED})

    def levers_in(self, bits: int) -> Iterator[int]:
        while bits:
            lowest = bits & -bits
            yield self.numbers[lowest.bit_length() - 1]
            bits ^= lowest

    def is_reversed(self, state: State, lever: int) -> bool:
        return bool(state & self.bits[lever])

    def is_signalled(self, state: State, route: Route) -> bool:
        pattern = self.signalled[route.name]
        return pattern is not None and pattern.fits(state)

    def satisfies_all(self, state: State) -> bool:
        return all(row.satisfied.fits(state) for row in self.rows if row.in_force.fits(state))

    def obstacle(self, state: State, lever: int) -> Row | None:
        """The row that forbids moving a lever, in a state that satisfies every row."""
        for own, rows in self._naming[lever]:
            for row in rows if state & own else ():
                if row.in_force.fits(state):
                    return row
        after = state ^ self.bits[lever]
        for own, rows in self._bringing[lever]:
            for row in rows if after & own else ():
                if row.in_force.fits(after) and not row.satisfied.fits(after):
                    return row
        return None

    def step_back(self, state: State, lever: int) -> State | None:
        """The state from which moving this lever gives `state`, if that move is allowed."""
        before = state ^ self.bits[lever]
        for row in self.naming[lever]:
            if row.in_force.fits(before):
                return None
        for row in self.bringing[lever]:
            if row.in_force.fits(before) and not row.satisfied.fits(before):
                return None
        return before

    def neighbours(self, lever: int) -> list[int]:
        """The levers that share a row with this one, where this one helps to bring it into force or is locked by it."""
        if lever not in self._neighbours:
            rows = [row.locking for row in self.bringing[lever]]
            named = [each for row in rows for each in (row.lever, *row.when, *row.locks)]
            named += [each for row in self.naming[lever] for each in row.locking.when]
            self._neighbours[lever] = list(dict.fromkeys(named))
        return self._neighbours[lever]

    def throw(self, moves: Iterable[int], state: State = ALL_NORMAL) -> list[State]:
        """The state at the start and after each move, as far as the first that is refused."""
        states = [state]
        for lever in moves:
            if self.obstacle(state, lever):
                break
            state ^= self.bits[lever]
            states.append(state)
        return states

    def hold(self, state: State, lever: int) -> Hold | None:
        """The obstacle, in a signalman's words."""
        row = self.obstacle(state, lever)
        if row is None:
            return None
        levers = self.plan.levers
        locking = row.locking
        when = f" when {self.standing(locking.when)}" if locking.when else ""
        if lever in locking.locks and row.in_force.fits(state):
            stand = Stand.REVERSED if self.is_reversed(state, lever) else Stand.NORMAL
            return Hold((locking.lever,), f"{levers[locking.lever]}, reversed, locks it {stand}{when}")
        wrong = tuple(self.levers_in((state ^ self.bits[lever] ^ row.satisfied.reversed) & row.satisfied.levers))
        wanted = listed(f"{levers[each]} {locking.locks[each]}" for each in wrong)
        if lever == locking.lever:
            return Hold(wrong, f"it needs {wanted}{when}")
        return Hold((locking.lever, *wrong), f"{levers[locking.lever]}, reversed, needs {wanted}{when}")

    def standing(self, terms: Terms) -> str:
        return listed(f"{lever} is {stand}" for lever, stand in terms.items())
