"""The inspector's test sheet from the track: every route, and every pair that conflicts, in few pulls.

With a route signalled, one refused lever shows that all the routes which need it the other way are shut out. The
remaining rivals are set as far as the machine allows, and the next lever must be refused. Each pair is tried once.
Then each term of the locking is tried by itself.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from interlocking.locking.frame import Frame, State
from interlocking.locking.pulls import in_working_order
from interlocking.locking.term_trials import with_every_term_tried
from interlocking.locking.trials import SECONDS, Trial, TrialSheet
from interlocking.plans.plan import Plan
from interlocking.plans.terms import Stand
from interlocking.track.routes import Survey, TrackRoute


def draw_up_from_the_track(
    plan: Plan, pulls: Mapping[str, Sequence[int] | None], *, seconds: float = SECONDS
) -> TrialSheet:
    """`pulls` are the proof's. A route that is never signalled is tried only as another's rival."""
    assert plan.track is not None
    sheet = _Sheet(Frame(plan), plan.track.survey)
    at_rest = [lever for lever in plan.levers if sheet.frame.obstacle(0, lever)]
    trials = [Trial([], at_rest)] if at_rest else []
    for index, route in enumerate(sheet.survey.routes):
        if pull := pulls.get(route.name):
            trials += sheet.trials_of(index, route, list(pull))
    untried = sorted({route.signal for route in plan.routes if route.name not in pulls})
    return with_every_term_tried(plan, TrialSheet(trials, untried), seconds=seconds)


class _Sheet:
    def __init__(self, frame: Frame, survey: Survey) -> None:
        self.frame = frame
        self.survey = survey
        self.done = 0  # A bit for each route whose every conflict has been tried.
        self.tried: set[tuple[int, int]] = set()  # A signal, and a lever that it has been seen to hold.
        self.needing: dict[tuple[int, Stand], int] = defaultdict(int)
        for index, route in enumerate(survey.routes):
            for term in route.needs.items():
                self.needing[term] |= 1 << index

    def trials_of(self, index: int, route: TrackRoute, pull: list[int]) -> Iterator[Trial]:
        state = self.frame.throw(pull)[-1]
        rivals = self.survey.conflicts[index] & ~self.done
        self.done |= 1 << index
        refused: dict[tuple[int, ...], set[int]] = defaultdict(set)
        refused[()] = self._not_yet_seen_held(route, state)

        shut_out = {
            lever: self.needing[lever, Stand.NORMAL if stand == Stand.REVERSED else Stand.REVERSED]
            for lever, stand in route.needs.items()
        }
        for lever in refused[()] & shut_out.keys():
            rivals &= ~shut_out[lever]
        for lever in sorted(shut_out, key=lambda each: -(shut_out[each] & rivals).bit_count()):
            if shut_out[lever] & rivals and self.frame.obstacle(state, lever):
                refused[()].add(lever)
                rivals &= ~shut_out[lever]
        for rival in self.survey.routes_in(rivals):
            moves, lever_refused = self._attempt(rival, state)
            if lever_refused:
                refused[moves].add(lever_refused)
        for moves, levers in refused.items():
            yield Trial([*pull, *moves], sorted(levers), route.name)

    def _not_yet_seen_held(self, route: TrackRoute, state: State) -> set[int]:
        """Its own points, and the derails that shield it, once for each signal."""
        derails = {each.derail.worked_by for side in route.flanks for each in self.survey.runaways.get(side, ())}
        new = {lever for lever in (*route.needs, *derails) if (route.signal, lever) not in self.tried}
        held = {lever for lever in new if self.frame.obstacle(state, lever)}
        self.tried.update((route.signal, lever) for lever in held)
        return held

    def _attempt(self, rival: TrackRoute, state: State) -> tuple[tuple[int, ...], int | None]:
        """The moves toward a rival that the machine allows, and the lever that it then refuses."""
        frame = self.frame
        wrong = [
            each for each, stand in rival.needs.items() if frame.is_reversed(state, each) != (stand == Stand.REVERSED)
        ]
        wanted = in_working_order(frame.plan, wrong)
        if not frame.is_reversed(state, rival.signal):
            wanted.append(rival.signal)
        made = len(frame.throw(wanted, state)) - 1
        return tuple(wanted[:made]), wanted[made] if made < len(wanted) else None
