"""The kinds of fault: how each is seen in a state of the frame, and how it is told."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from interlocking.locking.frame import Frame, State
from interlocking.plans.plan import Route
from interlocking.plans.terms import Stand
from interlocking.track.layout import section_name
from interlocking.track.routes import TrackRoute
from interlocking.wording import listed, quoted

MOST_MOVES_TOLD = 40
LONGEST_PLACE = 300
NEVER = "No order of moves clears"


class Kind(StrEnum):
    CONFLICT = "conflict"
    UNSET = "unset"
    UNHELD = "unheld"
    DISTANT = "distant"
    UNWORKABLE = "unworkable"
    EXPOSED = "exposed"  # Found only from a track.


TITLES = {
    Kind.CONFLICT: "Two trains can be signalled into a collision",
    Kind.UNSET: "A signal can be cleared with no route set",
    Kind.UNHELD: "Points can be moved under a clear signal",
    Kind.DISTANT: "A distant can be clear with its home at danger",
    Kind.UNWORKABLE: "A route cannot be set as the manipulation sheet says",
    Kind.EXPOSED: "A train that runs past its signal can strike a signalled one from the side",
}


@dataclass(frozen=True)
class Fault:
    kind: str
    moves: Sequence[int]  # The levers to throw from all normal. Every one of them is allowed.
    message: str
    levers: Sequence[int]  # The ones to watch.
    routes: Sequence[str] = ()  # With a track: those to light in the picture.
    place: str = ""  # With a track: the section where the trains meet.

    @property
    def title(self) -> str:
        if self.kind == Kind.UNWORKABLE and self.message.startswith(NEVER):
            return "A signal can never be cleared"
        return TITLES[Kind(self.kind)]


@dataclass(frozen=True)
class Sighting:
    what: str
    levers: tuple[int, ...]
    routes: tuple[str, ...] = ()
    place: str = ""


class Lookout:
    """Sees faults by the frame alone, so each one that the solver proposes is confirmed without it."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.levers = frame.plan.levers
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
        if kind == Kind.EXPOSED:
            return self._exposed(routes, state)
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
                for other in self.routes_of[signal] if signal >= route.signal else ():
                    if origin(other) == origin(route) or not self.frame.is_signalled(state, other):
                        continue
                    if shared := [name for key, name in route.sections.items() if key in other.sections]:
                        return self._meeting(route, other, shared)
        return None

    def _meeting(self, route: Route, other: Route, shared: list[str]) -> Sighting:
        what = f"{self._clear(route)} and {self._clear(other)}"
        levers = (route.signal, other.signal)
        if self.frame.plan.track:
            place = quoted(shared[0], LONGEST_PLACE)
            return Sighting(f"{what}. The two trains meet at {place}", levers, (route.name, other.name), shared[0])
        return Sighting(f"{what}. The two trains meet at {listed(map(quoted, shared[:5]))}", levers)

    def _exposed(self, routes: list[Route], state: State) -> Sighting | None:
        track = self.frame.plan.track
        assert track is not None
        for route in routes:
            assert isinstance(route, TrackRoute)
            for side in route.flanks:
                for runaway in track.survey.runaways.get(side, ()):
                    if self.frame.pattern(runaway.when).fits(state):
                        place = track.layout.fittings[side[0]]
                        what = (
                            f"{self._clear(route)}, and {runaway.derail} is closed. "
                            f"A train that ran past it would strike the route from the side, at the {place}"
                        )
                        levers = (route.signal, runaway.derail.worked_by)
                        return Sighting(what, levers, (route.name,), section_name(str(place)))
        return None

    def never_cleared(self, signal: int) -> Fault:
        why = "for any of its routes" if self.routes_of[signal] else "for a route: the track gives it none"
        return Fault(Kind.UNWORKABLE.value, [], f"{NEVER} {self.levers[signal]} {why}.", [signal])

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
        moves = route.pull[: len(states) - 1]
        state = states[-1]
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
        return Fault(
            kind.value,
            list(moves),
            f"{start} {sighting.what}.",
            list(sighting.levers),
            list(sighting.routes),
            sighting.place,
        )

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


def origin(route: Route) -> tuple[int, int]:
    """Routes from one signal are one train. On a track, one lever may work two signals."""
    return route.signal, route.start.row if isinstance(route, TrackRoute) else 0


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
