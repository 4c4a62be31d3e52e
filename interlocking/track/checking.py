"""From the rows of tracks and fittings to a layout, and to everything that is wrong with them."""

from collections.abc import Iterator, Mapping
from typing import Any

from interlocking.plans.columns import FITTINGS, TRACKS
from interlocking.plans.tables import Problem
from interlocking.track.layout import Layout
from interlocking.track.parts import ALL_SIGNALS, MEETINGS, POINTS, STOP_SIGNALS, Fitting, Spot, Track, feet
from interlocking.wording import quoted

Rows = Mapping[int, Mapping[str, Any]]
Mistake = tuple[str, str]  # A column's key, and the message.

WORKED = (*ALL_SIGNALS, *POINTS)
NEEDED_BY = {"faces": WORKED, "lever": WORKED, "meets": MEETINGS, "meets_ft": MEETINGS}
TAKEN_BY = {**NEEDED_BY, "lock": POINTS, "detector_bar_ft": POINTS, "falling_grade": ("derail",)}
LEVERS_FOR = {
    "home": STOP_SIGNALS,
    "dwarf": STOP_SIGNALS,
    "distant": ("distant",),
    "derail": ("derail", "switch-and-lock"),
    "switch": ("switch", "switch-and-lock", "frog"),
}


def lay_out(tracks: Rows, fittings: Rows, lever_kinds: Mapping[int, str | None]) -> tuple[Layout, list[Problem]]:
    """The layout leaves out each row that cannot be placed, so that the rest can still be drawn."""
    checker = _Checker(lever_kinds, {row.get("lever") for row in fittings.values() if row.get("kind") == "switch"})
    for number, row in tracks.items():
        checker.add_track(number, row)
    for number, row in fittings.items():
        checker.add_fitting(number, row)
    return Layout(list(checker.tracks.values()), checker.fittings), checker.problems


def _a(kind: str) -> str:
    return f"an {kind}" if kind == "overpass" else f"a {kind}"


class _Checker:
    def __init__(self, lever_kinds: Mapping[int, str | None], switch_levers: set[int | None]) -> None:
        self.lever_kinds = lever_kinds
        self.switch_levers = switch_levers
        self.named: set[str] = set()
        self.tracks: dict[str, Track] = {}  # By name, in lower case.
        self.fittings: list[Fitting] = []
        self.standing_at: dict[Spot, list[Fitting]] = {}
        self.problems: list[Problem] = []

    def add_track(self, number: int, row: Mapping[str, Any]) -> None:
        name = row.get("name", "").casefold()
        self.named.add(name)
        if row.get("length_ft") == 0:
            self.problems.append(Problem("A track must have some length.", TRACKS.key, number, "length_ft"))
        elif name and "length_ft" in row:
            self.tracks.setdefault(name, Track.of(number, row))

    def add_fitting(self, number: int, row: Mapping[str, Any]) -> None:
        """A cell that could not be read is None. It has been named already."""
        mistakes = [*self._lacks(row), *self._off_the_track(row)]
        needed = ["track", "at_ft", "kind", *(key for key, kinds in NEEDED_BY.items() if row.get("kind") in kinds)]
        names = [row.get(key) for key in ("track", "meets") if key in needed]
        if not mistakes and all(row.get(key) is not None for key in needed) and all(map(self._track, names)):
            values = dict(row)
            for key in {"track", "meets"}.intersection(needed):
                values[key] = self.tracks[row[key].casefold()].name
            fitting = Fitting(number, **values)
            mistakes = [*self._misjoined(fitting), *self._crowded(fitting)]
            if not mistakes:
                self.fittings.append(fitting)
                for spot in fitting.spots:
                    self.standing_at.setdefault(spot, []).append(fitting)
        for column, message in (*mistakes, *self._wrong_levers(row)):
            self.problems.append(Problem(message, FITTINGS.key, number, column))

    def _track(self, name: str | None) -> Track | None:
        return self.tracks.get((name or "").casefold())

    def _lacks(self, row: Mapping[str, Any]) -> Iterator[Mistake]:
        if kind := row.get("kind"):
            for key, kinds in TAKEN_BY.items():
                if key in row and kind not in kinds:
                    yield key, f"{_a(kind).capitalize()} takes nothing here."
                elif key not in row and kind in NEEDED_BY.get(key, ()):
                    yield key, f"This is blank, and {_a(kind)} needs it."

    def _off_the_track(self, row: Mapping[str, Any]) -> Iterator[Mistake]:
        for name_key, place_key in (("track", "at_ft"), ("meets", "meets_ft")):
            name = row.get(name_key)
            place = row.get(place_key)
            if name and name.casefold() not in self.named:
                yield name_key, f"There is no track {quoted(name)} in the table of tracks."
            elif (track := self._track(name)) and place is not None and place > track.length_ft:
                length = feet(track.length_ft)
                yield place_key, f"{feet(place)} ft is past the end of {quoted(track.name)}, which is {length} ft long."

    def _misjoined(self, fitting: Fitting) -> Iterator[Mistake]:
        ends = {"switch": {"meets_ft": 1}, "joint": {"at_ft": 0, "meets_ft": 1}}.get(fitting.kind, {})
        for column, which in ends.items():
            name, place = fitting.spots[which]
            length = self.tracks[name.casefold()].length_ft
            if place not in (0, length):
                middle = f"{feet(place)} ft is in the middle of {quoted(name)}"
                yield column, f"A {fitting.kind} meets the end of a track, and {middle}. Give 0 or {feet(length)}."
        if fitting.kind in MEETINGS and fitting.spot == fitting.met:
            yield "meets_ft", f"{_a(fitting.kind).capitalize()} cannot meet its own place."

    def _crowded(self, fitting: Fitting) -> Iterator[Mistake]:
        for column, spot in zip(("at_ft", "meets_ft"), fitting.spots, strict=False):
            for other in self.standing_at.get(spot, ()):
                are_back_to_back = {fitting.kind, other.kind} <= set(ALL_SIGNALS) and fitting.faces != other.faces
                if not are_back_to_back:
                    place = f"{quoted(spot[0])} at {feet(spot[1])} ft"
                    yield column, f"The {other.kind} in row {other.row} is already on {place}."

    def _wrong_levers(self, row: Mapping[str, Any]) -> Iterator[Mistake]:
        kind = row.get("kind", "")
        lever = row.get("lever", 0)
        lock = row.get("lock", 0)
        its_kind = self.lever_kinds.get(lever)
        works_with_its_switch = kind == "derail" and its_kind == "switch" and lever in self.switch_levers
        if its_kind and its_kind not in LEVERS_FOR.get(kind, (its_kind,)) and not works_with_its_switch:
            yield "lever", f"Lever {lever} is a {its_kind}, and cannot work a {kind}."
        if self.lever_kinds.get(lock) not in (None, "lock"):
            yield "lock", f"Lever {lock} is a {self.lever_kinds[lock]}, not a lock."
