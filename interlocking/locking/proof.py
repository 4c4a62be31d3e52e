"""The proof: one question to the solver for each signal and each kind of fault."""

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from enum import StrEnum

from interlocking.locking.faults import Fault, Kind, Lookout, origin
from interlocking.locking.frame import Frame
from interlocking.locking.headline import proved_from_the_track as proved_from_the_track  # Released here.
from interlocking.locking.pulls import pulls_of
from interlocking.locking.search import Search
from interlocking.locking.solver import OutOfTimeError, Solver
from interlocking.locking.unwinding import shorten
from interlocking.plans.columns import SIGNALS
from interlocking.plans.gaps import find_gaps
from interlocking.plans.plan import UNKNOWN, Plan

SECONDS = 30.0
FIRST_TURN_SECONDS = 0.25  # Then twice as long in each round, so that one hard question starves no easy one.
MOST_OF_A_KIND = 5

Progress = Callable[[int, int], None]  # Questions settled, and questions in all.


class Verdict(StrEnum):
    PROVED = "proved"
    FAULTY = "faulty"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Outcome:
    faults: Sequence[Fault] = ()
    unsettled: Sequence[str] = ()  # Kinds of fault that were neither found nor ruled out.
    gaps: Sequence[str] = ()  # What the tables plainly leave out.
    basis: str = "routes"
    pulls: Mapping[str, Sequence[int] | None] = field(default_factory=dict)  # For a track's routes, by name.

    @property
    def unsignalled(self) -> list[str]:
        """Routes of the track that the locking never allows. That is no fault."""
        return [name for name, pull in self.pulls.items() if pull is None]

    @property
    def verdict(self) -> Verdict:
        """Of typed routes, proved never means that the plant is safe."""
        if self.faults:
            return Verdict.FAULTY
        return Verdict.UNDECIDED if self.gaps or self.unsettled else Verdict.PROVED


@dataclass(frozen=True)
class Question:
    kind: Kind
    signal: int
    literal: int


def prove(plan: Plan, *, seconds: float = SECONDS, progress: Progress = lambda settled, total: None) -> Outcome:
    if any(lever.kind == UNKNOWN for lever in plan.levers.values()):
        return Outcome(unsettled=kinds_for(plan), gaps=find_gaps(plan))
    end = time.monotonic() + seconds
    frame = Frame(plan)
    lookout = Lookout(frame)
    search = Search(frame)
    typed = () if plan.track else plan.routes
    faults = [fault for route in typed if (fault := lookout.unworkable(route))][:MOST_OF_A_KIND]
    found = Counter[Kind]()
    with closing(search.solver) as solver:
        waiting = [*_conflicts(solver, lookout), *_others(solver, lookout), *_exposures(solver, lookout)]
        total = len(waiting)
        settled = 0
        turn = FIRST_TURN_SECONDS
        while waiting and time.monotonic() < end:
            asked = waiting
            waiting = []
            for question in asked:
                solver.deadline = end if len(asked) == 1 else min(end, time.monotonic() + turn)
                try:
                    moves = search.reach(question.literal) if found[question.kind] < MOST_OF_A_KIND else None
                except OutOfTimeError:
                    waiting.append(question)
                else:
                    settled += 1
                    if moves is not None:
                        faults.append(_confirmed(lookout, question, moves))
                        found[question.kind] += 1
                progress(settled, total)
            waiting = [question for question in waiting if not found[question.kind]]
            turn *= 2
        solver.deadline = end
        pulls = pulls_of(search) if plan.track else {}
    unsettled = {question.kind for question in waiting}
    if plan.track:
        faults += _never_cleared(lookout, pulls)[:MOST_OF_A_KIND]
        if len(pulls) < len(plan.routes):
            unsettled.add(Kind.UNWORKABLE)
    order = [kind.value for kind in Kind]
    faults.sort(key=lambda fault: order.index(fault.kind))
    return Outcome(faults, [kind.value for kind in Kind if kind in unsettled], find_gaps(plan), plan.basis, pulls)


def kinds_for(plan: Plan) -> list[str]:
    return [kind.value for kind in Kind if plan.track or kind != Kind.EXPOSED]


def _never_cleared(lookout: Lookout, pulls: Mapping[str, list[int] | None]) -> list[Fault]:
    return [
        lookout.never_cleared(number)
        for number, lever in lookout.levers.items()
        if lever.kind in SIGNALS and all(pulls.get(route.name, []) is None for route in lookout.routes_of[number])
    ]


def _confirmed(lookout: Lookout, question: Question, moves: list[int]) -> Fault:
    kind = question.kind
    signal = question.signal
    frame = lookout.frame
    moves = shorten(frame, moves, lambda state: lookout.see(kind, signal, state) is not None)
    states = frame.throw(moves)
    sighting = lookout.see(kind, signal, states[-1])
    if sighting is None or len(states) <= len(moves):
        raise AssertionError(f"The frame does not bear out the solver's {kind} at lever {signal}.")
    return lookout.fault(kind, moves, sighting)


def _signalled(solver: Solver, name: str) -> int:
    pattern = solver.frame.signalled[name]
    return solver.fitting(pattern) if pattern else solver.any_of([])


def _conflicts(solver: Solver, lookout: Lookout) -> list[Question]:
    """Each signal against all those numbered after it, in clauses that grow with the routes and not their pairs."""
    later: dict[str, int] = {}
    questions = []
    by_origin = defaultdict(list)
    for route in lookout.frame.plan.routes:
        by_origin[origin(route)].append(route)
    for (signal, _), routes in sorted(by_origin.items(), reverse=True):
        onto = defaultdict(list)
        for route in routes:
            for section in route.sections:
                onto[section].append(_signalled(solver, route.name))
        meetings = []
        for section, signalled in onto.items():
            own = solver.any_of(signalled)
            if section in later:
                meetings.append(solver.all_of([own, later[section]]))
                own = solver.any_of([own, later[section]])
            later[section] = own
        if meetings:
            questions.append(Question(Kind.CONFLICT, signal, solver.any_of(meetings)))
    return questions[::-1]


def _exposures(solver: Solver, lookout: Lookout) -> Iterator[Question]:
    track = lookout.frame.plan.track
    if track is None:
        return
    threats = {
        side: solver.any_of({solver.fitting(lookout.frame.pattern(each.when)) for each in runaways})
        for side, runaways in track.survey.runaways.items()
    }
    struck = defaultdict(list)
    for route in track.survey.routes:
        if near := [threats[side] for side in route.flanks if side in threats]:
            struck[route.signal].append(solver.all_of([_signalled(solver, route.name), solver.any_of(near)]))
    for signal, ways in struck.items():
        yield Question(Kind.EXPOSED, signal, solver.any_of(ways))


def _others(solver: Solver, lookout: Lookout) -> Iterator[Question]:
    for number, lever in lookout.levers.items():
        clear = solver.now[number]
        routes = lookout.routes_of[number]
        if lever.home:
            yield Question(Kind.DISTANT, number, solver.all_of([clear, -solver.now[lever.home]]))
        if lever.kind in SIGNALS:
            yield Question(
                Kind.UNSET, number, solver.all_of([clear, *(-_signalled(solver, each.name) for each in routes)])
            )
            loose = [
                solver.all_of(
                    [_signalled(solver, route.name), solver.any_of(solver.moving[each] for each in route.needs)]
                )
                for route in routes
            ]
            yield Question(Kind.UNHELD, number, solver.any_of(loose))
