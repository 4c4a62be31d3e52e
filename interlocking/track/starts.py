"""Tracks for a railroad to start from. Their distances meet the rules, and are not those of any real place."""

from collections.abc import Callable

from interlocking.plans.columns import FITTINGS, TRACKS
from interlocking.plans.tables import Cells, Tables
from interlocking.track.editing import Drawing

LENGTH = 6_000
MIDDLE = 3_000
DERAIL = 450
BACKUP_DERAIL = 220
HOME = 55
DISTANT = 1_500  # Each from the one before.
BETWEEN_TRACKS = 15
OPPOSITE = {"up": "down", "down": "up"}


def _main(drawing: Drawing, name: str, railroad: str, length: int = LENGTH) -> str:
    drawing.add_row(TRACKS.key, name=name, length_ft=length, railroad=railroad, **{"class": "high-speed"})
    return name


def _guard(
    drawing: Drawing, track: str, faces: str, *, point: int = MIDDLE, shared: Cells | None = None
) -> dict[str, str]:
    """A distant, a home and a derail before the point. Gives the derail's levers, for another to share."""
    back = -1 if faces == "up" else 1
    drawing.add_fitting(track, point + back * (DERAIL + HOME + DISTANT), "distant", faces=faces)
    drawing.add_fitting(track, point + back * (DERAIL + HOME), "home", faces=faces)
    row = drawing.add_fitting(track, point + back * DERAIL, "derail", locked=True, faces=faces, **(shared or {}))
    return {key: drawing.row(FITTINGS.key, row)[key] for key in ("lever", "lock")}


def _single_line(drawing: Drawing, name: str, railroad: str) -> str:
    _main(drawing, name, railroad)
    _guard(drawing, name, "down", shared=_guard(drawing, name, "up"))
    return name


def _names(first: str, second: str) -> tuple[str, str]:
    return f"{first} main", f"{second} {'main' if second != first else 'branch'}"


def single_crossing(first: str, second: str) -> Tables:
    drawing = Drawing()
    names = _names(first, second)
    for name, railroad in zip(names, (first, second), strict=True):
        _single_line(drawing, name, railroad)
    drawing.add_fitting(names[0], MIDDLE, "diamond", meets=names[1], meets_ft=MIDDLE)
    return drawing.tables


def double_track(first: str, second: str) -> Tables:
    """The first railroad's two tracks are each run one way, with a dwarf and a derail against backing."""
    drawing = Drawing()
    (main, crossed) = _names(first, second)
    for index, (name, faces) in enumerate(((main, "up"), (f"{first} second", "down"))):
        _guard(drawing, _main(drawing, name, first), faces)
        beyond = 1 if faces == "up" else -1
        drawing.add_fitting(name, MIDDLE + beyond * (BACKUP_DERAIL + HOME), "dwarf", faces=OPPOSITE[faces])
        drawing.add_fitting(name, MIDDLE + beyond * BACKUP_DERAIL, "derail", locked=True, faces=OPPOSITE[faces])
        drawing.add_fitting(name, MIDDLE, "diamond", meets=crossed, meets_ft=MIDDLE + index * BETWEEN_TRACKS)
    _main(drawing, crossed, second)
    _guard(drawing, crossed, "up")
    _guard(drawing, crossed, "down", point=MIDDLE + BETWEEN_TRACKS)
    return drawing.tables


def junction(first: str, second: str) -> Tables:
    drawing = Drawing()
    (main, branch) = _names(first, second)
    _main(drawing, main, first)
    _main(drawing, branch, second, MIDDLE)
    drawing.add_fitting(main, MIDDLE - HOME - DISTANT, "distant", faces="up")
    drawing.add_fitting(main, MIDDLE - HOME, "home", faces="up")
    drawing.add_fitting(main, MIDDLE, "switch", locked=True, faces="up", meets=branch, meets_ft=0)
    _guard(drawing, main, "down")
    _guard(drawing, branch, "down", point=0)
    return drawing.tables


def drawbridge(first: str, second: str) -> Tables:
    """The channel is a track for boats. Its signals stand for the open draw, and conflict with the trains'."""
    drawing = Drawing()
    main = _single_line(drawing, f"{first} main", first)
    drawing.add_row(TRACKS.key, name="Channel", length_ft=1_000, railroad=first, waterway="yes")
    drawing.add_fitting(main, MIDDLE, "diamond", meets="Channel", meets_ft=500)
    for faces, place in (("up", 400), ("down", 600)):
        drawing.add_fitting("Channel", place, "home", faces=faces)
        drawing.rows["levers"][-1]["description"] = f"Opens the draw to boats going {faces}"
    return drawing.tables


STARTS: dict[str, tuple[str, Callable[[str, str], Tables]]] = {
    "single": ("Single crossing", single_crossing),
    "double": ("Double track", double_track),
    "junction": ("Junction", junction),
    "drawbridge": ("Drawbridge", drawbridge),
}
