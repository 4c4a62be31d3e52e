"""Signs that a plan's tables leave something out.

The proof knows the ground only through the tables. Where they are plainly incomplete, finding no fault shows
nothing, and the verdict is undecided.
"""

from collections import defaultdict

from interlocking.accents import unaccented
from interlocking.plans.cells import LONGEST_NAME
from interlocking.plans.columns import SIGNALS
from interlocking.plans.plan import UNKNOWN, Plan, PlanTrack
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
        return _gaps_in_the_track(plan, plan.track)
    if kinds.isdisjoint(SIGNALS):
        return ["The tables list no home or dwarf signal, so the locking has nothing to be proved against."]
    if not plan.routes:
        return ["The tables list no route, so the locking has nothing to be proved against."]
    gaps = [routes_never_meet(plan), _points_in_no_route(plan), _locks_in_no_row(plan), _sections_spelt_twice(plan)]
    return [gap for gap in gaps if gap]


def _gaps_in_the_track(plan: Plan, track: PlanTrack) -> list[str]:
    if not plan.routes:
        return ["The track gives no route, so the locking has nothing to be proved against. Place its signals."]
    return [gap for gap in (_groups_apart(track), _crossing_left_out(track)) if gap]


def _groups_apart(track: PlanTrack) -> str:
    groups = track.ground.groups_apart()
    if not groups:
        return ""
    named = [_some([quoted(name) for name in group]) for group in groups[:MOST_NAMED]]
    return (
        f"The tracks fall into {len(groups):,} groups that meet nowhere: {'; '.join(named)}. "
        "Add the diamond, the overpass or the switch where they meet."
    )


def _crossing_left_out(track: PlanTrack) -> str:
    ground = track.ground
    if not ground.tangled_tracks:
        return ""
    first, *others = ground.tangled_tracks
    is_whole = len(ground.tangled_tracks) < ground.MOST_TANGLED
    names = [*map(quoted, ground.tangled_tracks), *([] if is_whole else ["the other tracks"])]
    unmet = [quoted(name) for name in others if not ground.meetings.has_edge(first, name)]
    hint = f" See first whether {quoted(first)} crosses {listed(unmet, 'or')}." if unmet else ""
    return (
        f"{listed(names)} cannot lie on the ground without a crossing that the tables leave out.{hint} "
        "Add its diamond or overpass. A high-speed track is taken to run on for ever, so mark as secondary any "
        "that ends within the plant."
    )


def routes_never_meet(plan: Plan) -> str:
    """Of three railroads, two may run side by side and meet only the third. But each must be linked to the rest.

    A signal that names no railroad may be the only one of its railroad, so it too must be linked.
    """
    sections: dict[str, set[str]] = {
        quoted(lever.railroad, LONGEST_NAME): set() for lever in plan.working_levers if lever.railroad
    }
    signals_onto: dict[str, set[int]] = defaultdict(set)
    is_any_blank = False
    for route in plan.routes:
        signal = plan.levers[route.signal]
        is_any_blank = is_any_blank or not signal.railroad
        owner = quoted(signal.railroad, LONGEST_NAME) if signal.railroad else str(signal)
        sections.setdefault(owner, set()).update(route.sections)
        for section in route.sections:
            signals_onto[section].add(route.signal)

    linked = _linked_to_the_first(sections)
    apart = [owner for owner in sections if owner not in linked]
    if not apart:
        return ""
    remedy = NAME_THE_CROSSING + (" Or name each signal’s railroad." if is_any_blank else "")
    if is_any_blank and all(len(onto) == 1 for onto in signals_onto.values()):
        return f"No two signals lead onto one track section, so no conflict could be found. {remedy}"
    return (
        f"The routes of {_some(linked)} share no track section with those of {_some(apart)}, "
        f"so no conflict between them could be found. {remedy}"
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
