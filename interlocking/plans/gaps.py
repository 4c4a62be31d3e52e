"""Signs that a plan's tables leave something out.

The proof knows the track only through the typed routes. Where they are plainly incomplete, finding no fault shows
nothing, and the verdict is undecided.
"""

from collections import defaultdict

from interlocking.accents import unaccented
from interlocking.plans.columns import SIGNALS
from interlocking.plans.plan import UNKNOWN, Plan
from interlocking.track.layout import Layout
from interlocking.wording import listed, quoted

POINTS = ("switch", "switch-and-lock", "derail", "frog")
MOST_NAMED = 10
NAME_THE_CROSSING = "Give the place where they meet one name, in the routes of both."


def find_gaps(plan: Plan) -> list[str]:
    """Each in a sentence or two, with what to do about it."""
    kinds = {lever.kind for lever in plan.levers.values()}
    if UNKNOWN in kinds:
        return ["The locking sheet comes alone. With no levers and no routes, it has nothing to be proved against."]
    if plan.track:
        return _gaps_in_the_track(plan, plan.track.layout)
    if kinds.isdisjoint(SIGNALS):
        return ["The tables list no home or dwarf signal, so the locking has nothing to be proved against."]
    if not plan.routes:
        return ["The tables list no route, so the locking has nothing to be proved against."]
    gaps = [routes_never_meet(plan), _points_in_no_route(plan), _locks_in_no_row(plan), _sections_spelt_twice(plan)]
    return [gap for gap in gaps if gap]


def _gaps_in_the_track(plan: Plan, layout: Layout) -> list[str]:
    if not plan.routes:
        return ["The track gives no route, so the locking has nothing to be proved against. Place its signals."]
    railroads = {track.railroad for track in layout.tracks.values()} - {None}
    meetings = ({layout.tracks[name].railroad for name, _ in each.spots} for each in layout.fittings.values())
    met = {railroad for together in meetings if len(together) > 1 for railroad in together}
    if len(railroads) > 1 and (apart := sorted(map(str, railroads - met))):
        whose = _some([quoted(each) for each in apart])
        return [f"The tracks of {whose} meet no other railroad’s. Add the diamond or the switch where they do."]
    return []


def routes_never_meet(plan: Plan) -> str:
    """Of three railroads, two may run side by side and meet only the third. But each must be linked to the rest."""
    sections: dict[str, set[str]] = {lever.railroad: set() for lever in plan.working_levers if lever.railroad}
    signals_onto: dict[str, set[int]] = defaultdict(set)
    for route in plan.routes:
        if railroad := plan.levers[route.signal].railroad:
            sections[railroad].update(route.sections)
        for section in route.sections:
            signals_onto[section].add(route.signal)

    signals = {route.signal for route in plan.routes}
    if any(plan.levers[signal].railroad is None for signal in signals):
        # Whose routes they are is not stated, so any two signals may be two railroads'.
        if len(signals) > 1 and all(len(onto) == 1 for onto in signals_onto.values()):
            return f"No two signals lead onto one track section, so no conflict could be found. {NAME_THE_CROSSING}"
        sections = {railroad: its for railroad, its in sections.items() if its}

    linked = _linked_to_the_first(sections)
    apart = [railroad for railroad in sections if railroad not in linked]
    if not apart:
        return ""
    return (
        f"The routes of {_some([quoted(each) for each in linked])} share no track section with those of "
        f"{_some([quoted(each) for each in apart])}, so no conflict between them could be found. {NAME_THE_CROSSING}"
    )


def _linked_to_the_first(sections: dict[str, set[str]]) -> list[str]:
    linked = list(sections)[:1]
    for railroad in linked:  # The list grows as links are found.
        for other in sections:
            if other not in linked and not sections[railroad].isdisjoint(sections[other]):
                linked.append(other)
    return linked


def _points_in_no_route(plan: Plan) -> str:
    needed = {lever for route in plan.routes for lever in route.needs}
    unneeded = [str(lever) for lever in plan.levers.values() if lever.kind in POINTS and lever.number not in needed]
    if not unneeded:
        return ""
    return (
        f"No route needs {_some(unneeded)}, so the proof cannot tell whether a train is safe there. "
        "Under Needs, say how each must stand for every route that passes over it."
    )


def _locks_in_no_row(plan: Plan) -> str:
    rows = [{row.lever, *row.locks, *row.when} for row in plan.locking]
    named = {lever for levers in rows if len(levers) > 1 for lever in levers}  # One that locks only itself is idle.
    idle = [str(lever) for lever in plan.levers.values() if lever.kind == "lock" and lever.number not in named]
    if not idle:
        return ""
    return f"The locking sheet never mentions {_some(idle)}. Add what each one locks, and which signals need it."


def _sections_spelt_twice(plan: Plan) -> str:
    spellings: dict[str, dict[str, str]] = defaultdict(dict)
    for route in plan.routes:
        for key, name in route.sections.items():
            spellings[unaccented(key)][key] = name
    for names in spellings.values():
        if len(names) > 1:
            named = listed(map(quoted, names.values()))
            return f"{named} look like one track section, but the proof takes them for two. Spell it one way."
    return ""


def _some(names: list[str]) -> str:
    if len(names) <= MOST_NAMED:
        return listed(names)
    return listed([*names[:MOST_NAMED], f"{len(names) - MOST_NAMED:,} more"])
