"""Draws marks on a track's picture: mistakes in its tables, and departures from another plan."""

from collections.abc import Sequence
from dataclasses import replace

from interlocking.drawings.track import Flag, Showing, can_be_drawn, draw_track
from interlocking.plans.building import layout_so_far
from interlocking.plans.cells import read_cell
from interlocking.plans.columns import FITTINGS, OF_THE_TRACK, TABLES, TRACKS
from interlocking.plans.tables import Cells, Problem, Tables
from interlocking.track.layout import Layout
from interlocking.track.parts import Fitting, Spot, Track

MOST_FLAGS = 30


def draw_tables(tables: Tables, problems: Sequence[Problem], *, chosen: tuple[str, int] | None = None) -> str:
    """As much as makes sense, with each row that does not flagged. Empty if there is no track to draw."""
    layout = layout_so_far(tables)
    if not layout.tracks or not can_be_drawn(layout):
        return ""
    rows = dict.fromkeys((each.table, each.row) for each in problems if TABLES.get(each.table) in OF_THE_TRACK)
    flags = [
        Flag(f"{TABLES[table].title}, row {row}", _place_of(tables.rows.get(table, {}).get(row or 0, {}), layout))
        for table, row in list(rows)[:MOST_FLAGS]
    ]
    things: dict[tuple[str, int], Fitting | Track] = {(TRACKS.key, each.row): each for each in layout.tracks.values()}
    things |= {(FITTINGS.key, row): each for row, each in layout.fittings.items()}
    marks = {things[chosen]: "chosen"} if chosen in things else {}
    return draw_track(layout, Showing(marks=marks, flags=flags))


def _place_of(cells: Cells, layout: Layout) -> Spot | None:
    names = {name.casefold(): name for name in layout.tracks}
    for name_key, place_key in (("track", "at_ft"), ("meets", "meets_ft")):
        name = names.get(cells.get(name_key, "").casefold())
        place, _ = read_cell(FITTINGS.column(place_key), cells.get(place_key, ""))
        if name and place is not None:
            return name, place
    return None


def draw_overlay(approved: Layout, built: Layout) -> str:
    """Both in one picture. A fitting that has moved is removed from one place and added at another."""
    marks: dict[Fitting | Track, str] = {}
    tracks = []
    for name in {**built.tracks, **approved.tracks}:
        old = approved.tracks.get(name)
        new = built.tracks.get(name)
        longest = max(each.length_ft for each in (old, new) if each)
        tracks.append(replace(new or approved.tracks[name], length_ft=longest))
        if not (old and new) or old.length_ft != new.length_ft:
            marks[tracks[-1]] = "changed" if old and new else "added" if new else "removed"

    before = {_place(each): each for each in approved.fittings.values()}
    fittings = list(built.fittings.values())
    for fitting in fittings:
        was = before.pop(_place(fitting), None)
        if was is None or (was.lever, was.lock) != (fitting.lever, fitting.lock):
            marks[fitting] = "changed" if was else "added"
    for row, gone in enumerate(before.values(), max(built.fittings, default=0) + 1):
        if not any(spot in built.standing_at for spot in gone.spots):  # What took its place is marked as added.
            fittings.append(replace(gone, row=row))
            marks[fittings[-1]] = "removed"
    both = Layout(tracks, fittings)
    title = "The track as built, over the track as approved"
    return draw_track(both, Showing(marks=marks), title=title) if can_be_drawn(both) else ""


def _place(fitting: Fitting) -> tuple[object, ...]:
    return fitting.kind, fitting.faces, frozenset(fitting.spots)
