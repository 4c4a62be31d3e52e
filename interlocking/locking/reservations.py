"""What keeps a plant from being called safe, though no order of moves leads to a fault in its locking."""

import logging
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

from interlocking.locking.frame import Frame
from interlocking.locking.search import Search
from interlocking.locking.solver import OutOfTimeError
from interlocking.plans.columns import PROTECTIONS
from interlocking.plans.plan import Plan, PlanTrack
from interlocking.track.parts import POINTS, Fitting
from interlocking.wording import listed, quoted

logger = logging.getLogger(__name__)

SECONDS_FOR_LOCKS = 2.0
MOST_NAMED = 5
LACKS = {
    "is_signalled": ("a crossing or junction is not signalled", "A train that has passed no signal can reach"),
    "has_its_home_ahead": (
        "a distant follows the wrong home",
        "The next home or dwarf is not always the one that the lever names, after",
    ),
    "has_derail": ("an approach has no derail", "There is no derail for"),
    "spur_has_derail": ("a spur has no derail", "A track with no derail comes in at"),
    "has_backup_derail": ("a back-up derail is missing", "There is no derail against backing for"),
}


@dataclass(frozen=True)
class Reservation:
    brief: str  # It follows "but" in the headline.
    words: str  # It says where, in a sentence or two.


def find_reservations(plan: Plan) -> list[Reservation]:
    """They hold under any rulebook. A plan of typed routes has none, since it is never called safe."""
    if plan.track is None:
        return []
    return [
        *_protections_lacking(plan, plan.track),
        *_crossings_in_doubt(plan.track),
        *_waterways_with_rails(plan.track),
        *_levers_that_do_nothing(plan, plan.track),
    ]


def _protections_lacking(plan: Plan, track: PlanTrack) -> Iterator[Reservation]:
    has_no_derail = not track.layout.of_kind("derail") and bool(track.layout.of_kind("diamond", "switch"))
    if has_no_derail:
        yield Reservation("the plant has no derail", "No derail stops a train that runs past its signal.")
    for key, (brief, start) in LACKS.items():
        places = [quoted(row["name"], 120) for row in plan.values(PROTECTIONS) if row.get(key) == "no"]
        if places and not (has_no_derail and key.endswith("derail")):
            yield Reservation(brief, f"{start} {_some(places)}.")


def _crossings_in_doubt(track: PlanTrack) -> Iterator[Reservation]:
    if tangled := track.ground.tangled_if_through_tracks_run_on:
        yield Reservation(
            "a diamond may be left out",
            f"Unless a secondary track stops short, two of {_some(list(map(quoted, tangled)))} must cross where the "
            "tables give no diamond. Check that on the ground. If they do cross, add the diamond or the overpass.",
        )
    for one, neighbour, crossed in track.ground.crossings_in_doubt[:MOST_NAMED]:
        yield Reservation(
            "a diamond may be left out",
            f"{quoted(neighbour)} crosses {quoted(crossed)}, and {quoted(one)} beside it does not. "
            "Check that on the ground. If they do cross, add the diamond or the overpass.",
        )


def _waterways_with_rails(track: PlanTrack) -> Iterator[Reservation]:
    layout = track.layout
    marked = [quoted(name) for name, each in layout.tracks.items() if each.is_waterway and name not in layout.channels]
    if marked:
        yield Reservation(
            "a railway track is marked as a waterway",
            f"A waterway has only home signals and the tracks that bridge it, and is not high-speed. "
            f"So the rules for a railway are applied to {_some(marked)}.",
        )


def _levers_that_do_nothing(plan: Plan, track: PlanTrack) -> Iterator[Reservation]:
    worked = {lever for fitting in track.layout.fittings.values() for lever in (fitting.lever, fitting.lock)}
    locking = {row.lever for row in plan.locking if row.locks.keys() - {row.lever}}
    off_the_track = [lever for lever in plan.working_levers if lever.number not in worked]
    # A lock that is on no fitting may hold something that is not drawn, such as a bridge.
    idle_locks = [str(lever) for lever in off_the_track if lever.kind == "lock" and lever.number not in locking]
    if idle_locks:
        yield Reservation("a lock holds nothing", f"Nothing is held by {_some(idle_locks)}.")
    if loose := [f"{points} (lock {points.lock})" for points in _not_held_by_their_locks(plan, track)]:
        words = f"The locking sheet is not shown to hold {_some(loose)} while the lock is reversed."
        yield Reservation("a lock holds nothing", words)
    if idle := [str(lever) for lever in off_the_track if lever.kind != "lock"]:
        words = f"The proof knows nothing of what is worked by {_some(idle)}. Draw it, or make the lever spare."
        yield Reservation("a lever works nothing on the track", words)


def _not_held_by_their_locks(plan: Plan, track: PlanTrack) -> list[Fitting]:
    """Nearly every lock has a plain row that holds its points. Only the others need the solver."""
    plainly_held = {(row.lever, lever) for row in plan.locking if not row.when for lever in row.locks}
    locked = (points for points in track.layout.of_kind(*POINTS) if points.lock)
    doubtful = [points for points in locked if (points.lock, points.lever) not in plainly_held]
    if not doubtful:
        return []
    search = Search(Frame(plan))
    with closing(search.solver) as solver:
        solver.deadline = time.monotonic() + SECONDS_FOR_LOCKS
        return [points for points in doubtful if _may_move_while_locked(search, points)]


def _may_move_while_locked(search: Search, points: Fitting) -> bool:
    assert points.lock is not None
    solver = search.solver
    try:
        return search.reach(solver.now[points.lock], solver.moving[points.worked_by]) is not None
    except OutOfTimeError:
        logger.info("The time ran out before it was known whether lock %s holds its points.", points.lock)
        return True


def _some(names: list[str]) -> str:
    more = [f"{len(names) - MOST_NAMED:,} more"] if len(names) > MOST_NAMED else []
    return listed([*names[:MOST_NAMED], *more])
