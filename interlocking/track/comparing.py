"""Typed routes beside a track, against what the track gives. The proof never relies on the typed ones."""

from collections.abc import Iterator
from itertools import combinations, islice

from interlocking.locking.frame import Frame
from interlocking.locking.pulls import works
from interlocking.plans.columns import ROUTES
from interlocking.plans.plan import Plan, Route
from interlocking.plans.terms import show_terms
from interlocking.wording import quoted

MOST_TOLD = 100


def route_differences(plan: Plan) -> list[str]:
    found = list(islice(_differences(plan), MOST_TOLD + 1))
    return found if len(found) <= MOST_TOLD else [*found[:MOST_TOLD], "There are more differences besides."]


def _differences(plan: Plan) -> Iterator[str]:
    typed = [Route(**row) for row in plan.typed(ROUTES)] if plan.track else []
    unmatched = {route.name: route for route in plan.routes} if typed else {}
    pairs = []
    frame = Frame(plan)
    for ours in sorted(typed, key=lambda route: not any(_is_same(route, each) for each in plan.routes)):
        theirs = _nearest(ours, list(unmatched.values()))
        if theirs is None:
            yield f"The typed route {_name(ours)} is not one that the track gives."
            continue
        del unmatched[theirs.name]
        pairs.append((ours, theirs))
        if ours.needs != theirs.needs:
            yield f"{_name(ours)} is typed as needing {_needs(ours)}. On the track it needs {_needs(theirs)}."
        elif ours.pull and not works(frame, list(ours.pull), theirs):
            yield f"The typed pull of {_name(ours)} does not signal it."
    for route in unmatched.values():
        yield f"The track gives a route that is not typed: {_name(route)}, which needs {_needs(route)}."
    if any(ours.sections.keys() != theirs.sections.keys() for ours, theirs in pairs):
        yield from _different_conflicts(pairs)


def _different_conflicts(pairs: list[tuple[Route, Route]]) -> Iterator[str]:
    for (one, its_track), (other, others_track) in combinations(pairs, 2):
        as_typed = _meet(one, other)
        on_the_track = _meet(its_track, others_track)
        if as_typed != on_the_track and one.signal != other.signal:
            how = (
                "conflict on the track, but not as typed" if on_the_track else "conflict as typed, but not on the track"
            )
            yield f"{_name(one)} and {_name(other)} {how}."


def _is_same(one: Route, other: Route) -> bool:
    return one.signal == other.signal and one.needs == other.needs


def _nearest(typed: Route, routes: list[Route]) -> Route | None:
    """The same signal's route with the fewest needs that differ."""
    own = [route for route in routes if route.signal == typed.signal]
    return min(
        own, key=lambda each: (len(each.needs.items() ^ typed.needs.items()), each.name != typed.name), default=None
    )


def _meet(one: Route, other: Route) -> bool:
    return not one.sections.keys().isdisjoint(other.sections)


def _name(route: Route) -> str:
    return quoted(route.name, 120)


def _needs(route: Route) -> str:
    return show_terms(route.needs) or "nothing"
