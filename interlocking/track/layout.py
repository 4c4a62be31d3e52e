"""The track as a graph. Everything that follows a train along it goes by `Layout.legs`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from interlocking.track.parts import (
    ALL_SIGNALS,
    CROSSINGS,
    DOWN,
    MEETINGS,
    STOP_SIGNALS,
    UP,
    Fitting,
    Spot,
    Track,
    feet,
)

Heading = tuple[int, int]  # Leaving the spot of this number, up or down.
Side = tuple[int, bool]  # A switch or diamond by its row; and whether it is entered on the track that it meets.


@dataclass(frozen=True, slots=True)
class Rail:
    """The track between two neighbouring spots."""

    name: str
    track: Track
    start: Fraction
    end: Fraction


@dataclass(frozen=True, slots=True)
class Leg:
    """Running over one rail, and through whatever stands at its far end."""

    rail: int
    length: Fraction
    onward: Heading
    signal: Fitting | None = None  # One that governs this train.
    fitting: Fitting | None = None  # Anything but a signal.
    is_facing: bool = False
    by_met_track: bool = False  # At a switch this is the reversed leg.

    @property
    def kind(self) -> str:
        return self.fitting.kind if self.fitting else ""

    @property
    def stop_signal(self) -> Fitting | None:
        return self.signal if self.signal and self.signal.kind in STOP_SIGNALS else None

    @property
    def side(self) -> Side | None:
        return (self.fitting.row, self.by_met_track) if self.fitting and self.kind in ("switch", "diamond") else None


class Layout:
    def __init__(self, tracks: Sequence[Track], fittings: Sequence[Fitting]) -> None:
        self.tracks = {track.name: track for track in tracks}
        self.fittings = {fitting.row: fitting for fitting in fittings}
        self.standing_at: dict[Spot, list[Fitting]] = defaultdict(list)
        places = {track.name: {Fraction(0), track.length_ft} for track in tracks}
        for fitting in fittings:
            for name, place in fitting.spots:
                self.standing_at[name, place].append(fitting)
                places[name].add(place)
        self.spots_on = {name: [(name, place) for place in sorted(its)] for name, its in places.items()}
        self.spots = [spot for its in self.spots_on.values() for spot in its]
        self.numbers = {spot: number for number, spot in enumerate(self.spots)}
        self.rails: list[Rail] = []
        self.legs: dict[Heading, list[Leg]] = defaultdict(list)  # Two at facing points, and none at an open end.
        for name, spots in self.spots_on.items():
            for low, high in pairwise(spots):
                self._lay_rail(self.tracks[name], low, high)

    def _lay_rail(self, track: Track, low: Spot, high: Spot) -> None:
        name = f"{section_name(track.name)} {feet(low[1])}–{feet(high[1])}"
        self.rails.append(Rail(name, track, low[1], high[1]))
        for start, end, way in ((low, high, UP), (high, low, DOWN)):
            self.legs[self.numbers[start], way] = self._through(end, way, len(self.rails) - 1, high[1] - low[1])

    def _through(self, spot: Spot, way: int, rail: int, length: Fraction) -> list[Leg]:
        straight = (self.numbers[spot], way)
        there = self.standing_at.get(spot, [])
        if not there or there[0].kind in ALL_SIGNALS:
            return [Leg(rail, length, straight, signal=next((each for each in there if each.way == way), None))]
        fitting = there[0]
        if fitting.kind == "overpass":
            return [Leg(rail, length, straight)]
        is_met = fitting.kind in MEETINGS and spot == fitting.met
        if fitting.kind == "joint":
            return [Leg(rail, length, self.inward(fitting.spot if is_met else fitting.met), fitting=fitting)]
        if fitting.kind == "diamond":
            return [Leg(rail, length, straight, fitting=fitting, by_met_track=is_met)]
        if is_met:
            return [Leg(rail, length, (self.numbers[fitting.spot], -fitting.way), fitting=fitting, by_met_track=True)]
        legs = [Leg(rail, length, straight, fitting=fitting, is_facing=fitting.way == way)]
        if fitting.kind == "switch" and fitting.way == way:
            legs.append(Leg(rail, length, self.inward(fitting.met), fitting=fitting, is_facing=True, by_met_track=True))
        return legs

    def inward(self, end: Spot) -> Heading:
        return self.numbers[end], UP if end[1] == 0 else DOWN

    def past(self, fitting: Fitting) -> Heading:
        """Of a train that has passed a signal or a derail the way that it faces."""
        return self.numbers[fitting.spot], fitting.way

    def of_kind(self, *kinds: str) -> list[Fitting]:
        return [fitting for fitting in self.fittings.values() if fitting.kind in kinds]

    @cached_property
    def channels(self) -> set[str]:
        """The waterways. One with a class or a fitting that only a railway has is taken for a railway."""
        marked = {name for name, each in self.tracks.items() if each.is_waterway and not each.is_said_to_be_high_speed}
        railways = set()
        for fitting in self.fittings.values():
            names = {name for name, _ in fitting.spots}
            is_a_bridge = fitting.kind in CROSSINGS and not names <= marked
            if fitting.kind != "home" and not is_a_bridge:
                railways |= names
        return marked - railways

    def open_ends(self) -> list[Spot]:
        """Where trains come into the plant."""
        ends = (spot for spots in self.spots_on.values() for spot in (spots[0], spots[-1]))
        return [end for end in ends if not any(_joins_at(each, end) for each in self.standing_at.get(end, ()))]


def _joins_at(fitting: Fitting, end: Spot) -> bool:
    return fitting.kind == "joint" or (fitting.kind == "switch" and fitting.met == end)


def section_name(words: str) -> str:
    """Sections are written with commas between them."""
    return words.replace(",", " ").replace(";", " ")
