"""The five kinds of fault: how each is seen in a state of the frame, and how it is told."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from interlocking.locking.frame import Frame, State
from interlocking.plans.plan import Route
from interlocking.plans.terms import Stand
from interlocking.wording import listed, quoted

MOST_MOVES_TOLD = 40


class Kind(StrEnum):
    CONFLICT = "conflict"
    UNSET = "unset"
    UNHELD = "unheld"
    DISTANT = "distant"
    UNWORKABLE = "unworkable"


TITLES = {
    Kind.CONFLICT: "Two trains can be signalled into a collision",
    Kind.UNSET: "A signal can be cleared with no route set",
    Kind.UNHELD: "Points can be moved under a clear signal",
    Kind.DISTANT: "A distant can be clear with its home at danger",
    Kind.UNWORKABLE: "A route cannot be set as the manipulation sheet says",
}


@dataclass(frozen=True)
class Fault:
    kind: str
    moves: Sequence[int]  # The levers to throw from all normal. Every one of them is allowed.
    message: str
    levers: Sequence[int]  # The ones to watch.

    @property
    def title(self) -> str:
        return TITLES[Kind(self.kind)]


@dataclass(frozen=True)
class Sighting:
    what: str
    levers: tuple[int, ...]


class Lookout:
    """Sees faults by the frame alone, so each one that the solver proposes is confirmed without it."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.levers = frame, frame.plan.levers
        self.routes_of: dict[int, list[Route]] = {lever: [] for lever in self.levers}
        for route in frame.plan.routes:
            self.routes_of[route.signal].append(route)

    def see(self, kind: Kind, signal: int, state: State) -> Sighting | None:
        """The fault of this kind that concerns this signal lever, if the state has one."""
        if not self.frame.is_reversed(state, signal):
            return None
        routes = [route for route in self.routes_of[signal] if self.frame.is_signalled(state, route)]
        if kind == Kind.CONFLICT:
            return self._conflict(routes, state)
        if kind == Kind.UNHELD:
            return self._unheld(routes, state)
        if kind == Kind.UNSET:
            return None if routes else self._unset(signal, state)
        home = self.levers[signal].home
        if home is None or self.frame.is_reversed(state, home):
            return None
        return Sighting(f"{self.levers[signal]} is clear while {self.levers[home]} is at danger", (signal, home))

    def _conflict(self, routes: list[Route], state: State) -> Sighting | None:
        for route in routes:
            for signal in self.frame.levers_in(state):
                for other in self.routes_of[signal] if signal > route.signal else ():
                    shared = [name for key, name in route.sections.items() if key in other.sections]
                    if shared and self.frame.is_signalled(state, other):
                        return Sighting(
                            f"{self._clear(route)} and {self._clear(other)}. "
                            f"The two trains meet at {listed(map(quoted, shared[:5]))}",
                            (route.signal, other.signal),
                        )
        return None

    def _unheld(self, routes: list[Route], state: State) -> Sighting | None:
        for route in routes:
            for lever in route.needs:
                if not self.frame.obstacle(state, lever):
                    what = f"{self._clear(route)}, yet nothing holds {self.levers[lever]}. It can move under the train"
                    return Sighting(what, (route.signal, lever))
        return None

    def _unset(self, signal: int, state: State) -> Sighting:
        routes = self.routes_of[signal]
        if not routes:
            return Sighting(f"{self.levers[signal]} is clear, and the plan gives it no route", (signal,))
        nearest = min(routes, key=lambda route: len(self._wrong(route, state)))
        return Sighting(
            f"{self.levers[signal]} is clear with no route set. {self._lacks(nearest, state)}",
            (signal, *self._wrong(nearest, state)),
        )

    def unworkable(self, route: Route) -> Fault | None:
        states = self.frame.throw(route.pull)
        moves, state = route.pull[: len(states) - 1], states[-1]
        if refused := route.pull[len(moves) :]:
            hold = self.frame.hold(state, refused[0])
            assert hold is not None
            what = f"{self.levers[refused[0]]} will not come for {quoted(route.name)}: {hold.reason}"
            return self.fault(Kind.UNWORKABLE, moves, Sighting(what, (refused[0], *hold.levers)))
        if self.frame.is_signalled(state, route):
            return None
        what = f"the route’s pull {'is done' if route.pull else 'is blank'}, but {self._lacks(route, state)}"
        return self.fault(Kind.UNWORKABLE, moves, Sighting(what, tuple(self._wrong(route, state))))

    def fault(self, kind: Kind, moves: Sequence[int], sighting: Sighting) -> Fault:
        start = f"{tell_moves(moves)} Now" if moves else "With every lever normal,"
        return Fault(kind.value, list(moves), f"{start} {sighting.what}.", list(sighting.levers))

    def _clear(self, route: Route) -> str:
        return f"{self.levers[route.signal]} is clear for {quoted(route.name)}"

    def _wrong(self, route: Route, state: State) -> dict[int, Stand]:
        wanted = [(route.signal, Stand.REVERSED), *route.needs.items()]
        return {
            lever: stand
            for lever, stand in wanted
            if stand != Stand.EITHER and self.frame.is_reversed(state, lever) != (stand == Stand.REVERSED)
        }

    def _lacks(self, route: Route, state: State) -> str:
        wrong = (f"{self.levers[lever]} {stand}" for lever, stand in self._wrong(route, state).items())
        return f"{quoted(route.name)} needs {listed(wrong)}"


def tell_moves(moves: Sequence[int], most: int = MOST_MOVES_TOLD) -> str:
    """Pull 5, 6 and 2; put back 6; pull 8."""
    runs: list[tuple[str, list[int]]] = []
    over: set[int] = set()
    for lever in moves[:most]:
        verb = "put back" if lever in over else "pull"
        over ^= {lever}
        if not runs or runs[-1][0] != verb:
            runs.append((verb, []))
        runs[-1][1].append(lever)
    more = f"; and make {len(moves) - most:,} moves more" if len(moves) > most else ""
    return f"{'; '.join(f'{verb} {listed(levers)}' for verb, levers in runs).capitalize()}{more}."
