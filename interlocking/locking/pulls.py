"""The order in which to pull levers for a route of the track: its line of the manipulation sheet."""

from collections.abc import Sequence
from contextlib import suppress

from interlocking.locking.frame import Frame
from interlocking.locking.search import Search
from interlocking.locking.solver import OutOfTimeError
from interlocking.locking.unwinding import shorten
from interlocking.plans.columns import ROUTES
from interlocking.plans.plan import Plan, Route
from interlocking.plans.terms import Stand


def in_working_order(plan: Plan, levers: list[int]) -> list[int]:
    """Switches, then derails, then their locks."""
    turn = {"derail": 1, "lock": 2}
    return sorted(levers, key=lambda lever: turn.get(plan.levers[lever].kind, 0))


def plain_pull(plan: Plan, route: Route) -> list[int]:
    reversed_ = [lever for lever, stand in route.needs.items() if stand == Stand.REVERSED]
    return [*in_working_order(plan, reversed_), route.signal]


def find_pull(search: Search, route: Route, typed: Sequence[int] = ()) -> list[int] | None:
    """None if the locking never lets it be signalled. It raises OutOfTimeError at the solver's deadline."""
    frame = search.frame
    search.solver.check_time()
    for likely in (list(typed), plain_pull(frame.plan, route)):
        if likely and works(frame, likely, route):
            return likely
    pattern = frame.signalled[route.name]
    moves = search.reach(*search.solver.literals(pattern)) if pattern else None
    if moves is None or pattern is None:
        return None
    moves = shorten(frame, moves, pattern.fits)
    usual = [*in_working_order(frame.plan, moves[:-1]), moves[-1]]
    return usual if works(frame, usual, route) else moves


def pulls_of(search: Search) -> dict[str, list[int] | None]:
    """As many as there is time for. A typed pull stands if it works."""
    plan = search.frame.plan
    pulls = {}
    typed = {
        (row["signal"], frozenset(row.get("needs", {}).items())): row.get("pull", ()) for row in plan.typed(ROUTES)
    }
    with suppress(OutOfTimeError):
        for route in plan.routes:
            its = typed.get((route.signal, frozenset(route.needs.items())), ())
            pulls[route.name] = find_pull(search, route, its)
    return pulls


def works(frame: Frame, moves: list[int], route: Route) -> bool:
    states = frame.throw(moves)
    return len(states) > len(moves) and frame.is_signalled(states[-1], route)
