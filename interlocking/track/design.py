"""Designing the locking from the track.

The sheet forbids exactly the unsafe positions of the levers, and so allows every route, and every pair of routes, that
can be safe. A signal cannot be reversed unless a route of its own is set, and that route is not exposed and conflicts
with no other that is signalled. Each such rule is made as short as it can be, and is dropped if others imply it. What
could still be moved under a clear signal is then held both ways.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from interlocking.locking.frame import Frame, Pattern
from interlocking.locking.pulls import in_working_order
from interlocking.locking.solver import Solver
from interlocking.plans.columns import ROUTES, SIGNALS
from interlocking.plans.plan import Locking, Plan, PlanTrack, Values
from interlocking.plans.tables import PlanError, Problem
from interlocking.plans.terms import Stand, Terms
from interlocking.track.cubes import Cube, Forbidden, all_but, joined
from interlocking.track.parts import POINTS
from interlocking.track.routes import Runaway, TrackRoute
from interlocking.wording import listed, quoted

NO_TRACK = "The plan has no track to design its locking from. Give its tracks and fittings."


@dataclass(frozen=True)
class Design:
    plan: Plan  # With its locking sheet, and with its routes and their pulls as its typed routes.
    notes: list[str]  # Of each route that is locked out.


def design_locking(plan: Plan) -> Design:
    if plan.track is None:
        raise PlanError(Problem(NO_TRACK))
    designer = _Designer(plan, plan.track)
    cubes = [cube for number, lever in plan.levers.items() if lever.kind in SIGNALS for cube in designer.alone(number)]
    cubes += designer.in_pairs(cubes)
    rows = [*designer.plain_rows(), *map(_row, cubes)]
    designed = replace(plan, locking=_sheet([*rows, *designer.holds(rows)]))
    track = replace(plan.track, rows={**plan.track.rows, ROUTES: designer.manipulation_sheet})
    return Design(replace(designed, track=track), designer.notes)


def _cube(terms: Terms) -> Cube:
    return tuple(lever if stand == Stand.REVERSED else -lever for lever, stand in terms.items())


def _terms(cube: Sequence[int]) -> dict[int, Stand]:
    return {abs(each): Stand.REVERSED if each > 0 else Stand.NORMAL for each in cube}


def _row(cube: Cube) -> Locking:
    """A cube of the signal alone locks it normal for good."""
    return Locking(cube[0], locks=_terms([-cube[-1]]), when=_terms(cube[1:-1]))


def _sheet(rows: list[Locking]) -> tuple[Locking, ...]:
    """One row for each lever and condition. Each locks in the order: reversed, normal, both ways."""
    locks: dict[tuple[int, Cube], dict[int, Stand]] = defaultdict(dict)
    for row in rows:
        locks[row.lever, tuple(sorted(_cube(row.when), key=abs))].update(row.locks)
    order = [Stand.REVERSED, Stand.NORMAL, Stand.EITHER]
    return tuple(
        Locking(lever, dict(sorted(its.items(), key=lambda term: (order.index(term[1]), term[0]))), _terms(when))
        for (lever, when), its in sorted(locks.items(), key=lambda item: (item[0][0], len(item[0][1]), item[0][1]))
    )


class _Designer:
    def __init__(self, plan: Plan, track: PlanTrack) -> None:
        self.plan = plan
        self.survey = track.survey
        self.layout = track.layout
        self.frame = Frame(replace(plan, locking=()))
        self.notes: list[str] = []
        self.manipulation_sheet: list[Values] = []
        self.routes_of: dict[int, list[TrackRoute]] = defaultdict(list)
        for route in self.survey.routes:
            self.routes_of[route.signal].append(route)
        self.patterns = {route.name: self.frame.pattern(route.needs) for route in self.survey.routes}
        self.needs = {route.name: _with_choices_last(route) for route in self.survey.routes}
        self.rivals = dict(zip(self.patterns, self.survey.conflicts, strict=True))
        self.runaways = {
            side: [(self.frame.pattern(each.when), each) for each in its] for side, its in self.survey.runaways.items()
        }

    def plain_rows(self) -> Iterator[Locking]:
        """A distant needs its home, and a lock holds its points whichever way they stand."""
        for number, lever in self.plan.levers.items():
            if lever.home:
                yield Locking(number, {lever.home: Stand.REVERSED})
        for points in self.layout.of_kind(*POINTS):
            if points.lock:
                yield Locking(points.lock, {points.worked_by: Stand.EITHER})

    def alone(self, signal: int) -> list[Cube]:
        """The positions in which one signal lever is unsafe, whatever the other signals do."""
        routes = self.routes_of[signal]
        unsafe = all_but([_cube(route.needs) for route in routes], (signal,))
        for route in routes:
            for runaway in self._threats(route):
                *switches, derail = reversed(_cube(runaway.when))
                unsafe.append(_ending_with((signal, *self.needs[route.name], *switches), derail))
            for other in self._compatible_rivals(route):
                if other.signal == signal:
                    unsafe.append(tuple(dict.fromkeys((signal, *self.needs[route.name], *self.needs[other.name]))))
        with Forbidden(unsafe) as forbidden:
            for route in routes:
                further = forbidden.to_reverse((signal, *_cube(route.needs)))
                if further is None:
                    self.notes.append(self._why_never_safe(route))
                self.manipulation_sheet.append(self._line(route, further))
            if not routes:
                self.notes.append(f"The track gives {self.plan.levers[signal]} no route, so it is locked normal.")
            return _fewest(unsafe, forbidden, known=[], keeping=1)

    def _line(self, route: TrackRoute, further: list[int] | None) -> Values:
        """`further` are levers that turn a runaway aside. With None the route is locked out, and has no pull."""
        stated = {"name": route.name, "signal": route.signal, "needs": route.needs, "occupies": route.occupies}
        if further is None:
            return stated
        points = in_working_order(self.plan, [*(each for each in _cube(route.needs) if each > 0), *further])
        distants = [number for number, lever in self.plan.levers.items() if lever.home == route.signal]
        return {**stated, "pull": (*points, route.signal, *distants)}

    def _threats(self, route: TrackRoute) -> list[Runaway]:
        """Those that can happen while it is set, without any that happens only when another does."""
        own = self.patterns[route.name]
        possible = []
        for side in route.flanks:
            for pattern, runaway in self.runaways.get(side, ()):
                if _can_both_fit(own, pattern):
                    further = Pattern(pattern.levers & ~own.levers, pattern.reversed & ~own.levers)
                    possible.append((further, runaway))
        kept: list[tuple[Pattern, Runaway]] = []
        for further, runaway in sorted(possible, key=lambda each: each[0].levers.bit_count()):
            if not any(each.levers & ~further.levers == 0 and each.fits(further.reversed) for each, _ in kept):
                kept.append((further, runaway))
        return [runaway for _, runaway in kept]

    def _compatible_rivals(self, route: TrackRoute) -> list[TrackRoute]:
        """Most routes that conflict with it need some lever the other way, and so need no locking against it."""
        own = self.patterns[route.name]
        return [
            each
            for each in self.survey.routes_in(self.rivals[route.name])
            if _can_both_fit(own, self.patterns[each.name])
        ]

    def _why_never_safe(self, route: TrackRoute) -> str:
        worked = [lever for fitting in self.layout.fittings.values() for lever in (fitting.lever, fitting.lock)]
        suspects = [lever for each in self._threats(route) for lever in each.when if lever in route.needs]
        if any(other.signal == route.signal for other in self._compatible_rivals(route)) or not suspects:
            suspects.append(route.signal)
        divisible = [str(self.plan.levers[lever]) for lever in dict.fromkeys(suspects) if worked.count(lever) > 1]
        remedy = f"Divide {listed(divisible, 'or')} between two levers." if divisible else "It needs another derail."
        return f"The route {quoted(route.name, 120)} can never be safe, so it is locked out. {remedy}"

    def in_pairs(self, known: list[Cube]) -> list[Cube]:
        """The positions in which two signals are clear for routes that conflict."""
        unsafe: list[Cube] = []
        for route in self.survey.routes:
            for other in self._compatible_rivals(route):
                if route.signal < other.signal:
                    both = joined((route.signal, other.signal), self.needs[route.name], self.needs[other.name])
                    assert both is not None
                    unsafe.append(both)
        with Forbidden([*known, *unsafe]) as forbidden:
            cubes = _fewest(unsafe, forbidden, known=known, keeping=2)
        return [_ending_with(cube, cube[1]) for cube in cubes]

    def holds(self, rows: list[Locking]) -> Iterator[Locking]:
        """Points that could be moved under a clear signal, from one of its routes to another."""
        frame = Frame(replace(self.plan, locking=_sheet(rows)))
        with closing(Solver(frame)) as solver:
            for signal, routes in self.routes_of.items():
                held: dict[int, list[Pattern]] = defaultdict(list)
                for route in routes:
                    own = self.patterns[route.name]
                    for lever in route.needs:
                        if any(when.levers & ~own.levers == 0 and when.fits(own.reversed) for when in held[lever]):
                            continue
                        if self._can_move(solver, route, lever):
                            when = self._while_it_is_needed(route, lever)
                            held[lever].append(frame.pattern(when))
                            yield Locking(signal, {lever: Stand.EITHER}, when)

    def _can_move(self, solver: Solver, route: TrackRoute, lever: int) -> bool:
        own = self.patterns[route.name]
        moved = Pattern(own.levers, own.reversed ^ self.frame.bits[lever])
        if not any(_can_both_fit(moved, self.patterns[other.name]) for other in self.routes_of[route.signal]):
            return False
        signalled = [solver.now[route.signal], *solver.literals(own)]
        return solver.find([*signalled, solver.moving[lever]]) is not None

    def _while_it_is_needed(self, route: TrackRoute, lever: int) -> Terms:
        """As few conditions as tell this route from each of its signal's that does not pass these points."""
        others = [self.patterns[each.name] for each in self.routes_of[route.signal] if lever not in each.needs]
        others = [each for each in others if not _can_both_fit(each, self.patterns[route.name])]
        when = _terms(self.needs[route.name])
        del when[lever]
        for spare in list(when):
            fewer = {each: stand for each, stand in when.items() if each != spare}
            if not any(_can_both_fit(self.frame.pattern(fewer), other) for other in others):
                when = fewer
        return when


def _with_choices_last(route: TrackRoute) -> Cube:
    """Earlier conditions are dropped first, and the facing switches are those that a signalman expects."""
    return tuple(sorted(_cube(route.needs), key=lambda literal: abs(literal) in route.choices))


def _can_both_fit(one: Pattern, other: Pattern) -> bool:
    return not one.levers & other.levers & (one.reversed ^ other.reversed)


def _ending_with(cube: Cube, literal: int) -> Cube:
    return (*dict.fromkeys(each for each in cube if each != literal), literal)


def _fewest(unsafe: list[Cube], forbidden: Forbidden, *, known: list[Cube], keeping: int) -> list[Cube]:
    chosen = []
    with Forbidden(known) as stated:
        for cube in sorted(unsafe, key=len):
            if not stated.rules_out(cube):
                chosen.append(forbidden.shrunk(cube, keeping=keeping))
                stated.add(chosen[-1])
    with Forbidden(known) as stated:
        return stated.without_the_implied(chosen)
