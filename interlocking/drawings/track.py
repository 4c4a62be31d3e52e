"""The picture of a track: every line, switch, signal and lever number, as the levers stand."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import ceil
from xml.etree.ElementTree import Element

from interlocking.drawings.labels import Box, Room
from interlocking.drawings.positions import Point, Positions, distance, toward
from interlocking.drawings.svg import FAILED, FAINT, INK, PAPER, canvas, draw, markup
from interlocking.track.layout import Layout, section_name
from interlocking.track.parts import ALL_SIGNALS, DOWN, UP, Fitting, Spot, Track
from interlocking.track.routes import TrackRoute

CLEAR = "#1c6b3c"
CAUTION = "#b87900"
WATER = "#7fa6c4"
CHOSEN = "#1f3a5f"
MARKS = {"added": (CLEAR, "+ "), "removed": (FAILED, "− "), "changed": (CAUTION, "~ "), "chosen": (CHOSEN, "")}
MOST_FITTINGS = 2_000
MARGIN = 16
STRIP_OVERLAP = 70
LONGEST_LABEL = 24


@dataclass(frozen=True)
class Flag:
    """Words in red at a place: a mistake in the tables, or where trains meet. With no place, it stands below."""

    words: str
    spot: Spot | None = None


@dataclass(frozen=True)
class Showing:
    reversed: Collection[int] = ()  # The levers.
    routes: Sequence[TrackRoute] = ()  # Those signalled.
    marks: Mapping[Fitting | Track, str] = field(default_factory=dict)  # Keys of MARKS.
    flags: Sequence[Flag] = ()


def can_be_drawn(layout: Layout) -> bool:
    return len(layout.fittings) + len(layout.tracks) <= MOST_FITTINGS


def spot_of(section: str, layout: Layout) -> Spot | None:
    """Of a switch, a diamond or a rail, by the name that a route has for it."""
    for fitting in layout.fittings.values():
        if section_name(str(fitting)) == section:
            return fitting.spot
    return next(((rail.track.name, (rail.start + rail.end) / 2) for rail in layout.rails if rail.name == section), None)


def draw_track(layout: Layout, showing: Showing | None = None, *, title: str = "The track") -> str:
    return markup(Picture(layout, showing or Showing(), title).svg)


def draw_in_strips(layout: Layout, *, widest: int) -> list[str]:
    """For paper: a picture that is too wide, cut from left to right into strips that overlap a little."""
    svg = Picture(layout, Showing(), "The track").svg
    left, top, width, height = map(float, svg.attrib["viewBox"].split())
    number = ceil(width / widest)
    strips = []
    for index in range(number):
        wide = width / number + (STRIP_OVERLAP if number > 1 else 0)
        svg.set("viewBox", f"{left + index * width / number:.1f} {top} {wide:.1f} {height}")
        svg.set("width", f"{wide:.0f}")
        strips.append(markup(svg))
    return strips


class Picture:
    def __init__(self, layout: Layout, showing: Showing, title: str) -> None:
        self.layout = layout
        self.showing = showing
        self.positions = Positions(layout)
        self.room = Room()
        self.labels: list[Box] = []
        self.symbols: dict[Fitting, Point] = {}
        self.lit = {leg.rail for route in showing.routes for leg in route.legs}
        self.body = Element("g", {"fill": "none", "stroke-linecap": "round", "stroke-linejoin": "round"})
        self.body.set("font-family", "system-ui, 'Liberation Sans', 'Libertinus Serif', sans-serif")
        tracks = {name: self._group(track, "track") for name, track in layout.tracks.items()}
        for index, rail in enumerate(layout.rails):
            self._rail(tracks[rail.track.name], index)
        symbols = [(each, *self._fitting(each)) for each in layout.fittings.values()]
        for spot in filter(None, (flag.spot for flag in showing.flags)):
            self.room.take(Box.around(self._point_at(*spot), 30, 30))
        for flag in (each for each in showing.flags if each.spot):  # First, so that each is next to its place.
            self._flag(flag)
        for fitting, group, near in symbols:
            if fitting.lever:
                self._label(
                    group, f"{fitting.lever} L{fitting.lock}" if fitting.lock else str(fitting.lever), near, fitting
                )
                self._lead(group, fitting, self.labels[-1])
        for name, group in tracks.items():
            self._name(group, layout.tracks[name])
        for flag in (each for each in showing.flags if not each.spot):
            self._flag(flag)
        self.svg = self._framed(title)

    def _framed(self, title: str) -> Element:
        bounds = self.room.bounds
        width, height = bounds.right - bounds.left + 2 * MARGIN, bounds.bottom - bounds.top + 2 * MARGIN
        box = (bounds.left - MARGIN, bounds.top - MARGIN, width, height)
        svg = canvas(*box, width=round(width), height=round(height), role="img", class_="track")
        draw(svg, "title", title)
        svg.append(self.body)
        return svg

    def _colour(self, thing: Fitting | Track, otherwise: str = INK) -> str:
        return MARKS[self.showing.marks[thing]][0] if thing in self.showing.marks else otherwise

    def _group(self, thing: Fitting | Track, kind: str) -> Element:
        group = draw(self.body, "g", stroke=self._colour(thing), data_kind=kind, data_row=thing.row)
        if mark := self.showing.marks.get(thing):
            group.set("data-mark", mark)
        if self.showing.marks.get(thing) == "removed":
            group.set("stroke-dasharray", "2 5")
        return group

    def _line(self, parent: Element, *points: Point, **style: object) -> None:
        draw(parent, "polyline", points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points), **style)

    def _rail(self, group: Element, index: int) -> None:
        rail = self.layout.rails[index]
        track = rail.track
        path = self.positions.path((track.name, rail.start), (track.name, rail.end))
        self.room.take_path(path)
        group.set("data-axis", str(self.positions.lines.line_of[track.name].axis))
        self._line(
            group, *path, stroke="transparent", stroke_width=16, data_from=float(rail.start), data_to=float(rail.end)
        )
        if index in self.lit:
            self._line(group, *path, stroke=CLEAR, stroke_width=7, class_="lit")
        elif track.is_waterway:
            self._line(group, *path, stroke=self._colour(track, WATER), stroke_width=9)
        else:
            self._line(group, *path, stroke_width=3 if track.is_high_speed else 1.8)

    def _fitting(self, fitting: Fitting) -> tuple[Element, Point]:
        """With the place at which its label would best stand."""
        group = self._group(fitting, "fitting")
        draw(group, "title", str(fitting))
        here = self.positions.point(fitting.spot)
        ahead = self.positions.beyond(fitting.spot, fitting.way)
        if fitting.lever:
            self.symbols[fitting] = toward(here, ahead, 9, 15) if fitting.kind in ALL_SIGNALS else here
        is_reversed = fitting.lever in self.showing.reversed
        group.set("data-stands", "reversed" if is_reversed else "normal")
        group.set("data-track", str(self.layout.tracks[fitting.track].row))
        halo = self._colour(fitting, "none")
        draw(group, "circle", cx=here[0], cy=here[1], r=12, fill="transparent", stroke=halo, stroke_width=1.5)
        if fitting.kind in ALL_SIGNALS:
            self._signal(group, fitting, here, ahead, is_clear=is_reversed)
            return group, toward(here, ahead, 2, 32)
        if fitting.kind == "derail":
            self._derail(group, here, ahead, is_closed=is_reversed)
        elif fitting.kind == "switch":
            turnout = self.positions.beyond(fitting.met, UP if fitting.met[1] == 0 else DOWN)
            self._switch(group, here, *((turnout, ahead) if is_reversed else (ahead, turnout)))
            return group, toward(here, toward(here, ahead, 20), -6, -14 * _side(here, ahead, turnout))
        elif fitting.kind == "diamond":
            corners = [toward(here, ahead, *each) for each in ((7, 0), (0, 7), (-7, 0), (0, -7), (7, 0))]
            self._line(group, *corners, fill=PAPER, stroke_width=1.8)
        elif fitting.kind == "overpass":
            self._overpass(group, here, ahead)
        else:
            self._line(group, toward(here, ahead, 0, 3), toward(here, ahead, 0, -3), stroke_width=1)
        return group, toward(here, ahead, 0, -16)

    def _signal(self, group: Element, fitting: Fitting, here: Point, ahead: Point, *, is_clear: bool) -> None:
        """It lies on the engineman's right, and points the way that its trains run."""
        head = toward(here, ahead, 9, 15)
        radius = 3.5 if fitting.kind == "dwarf" else 6
        self._line(group, here, toward(here, ahead, -6, 8), toward(here, ahead, -6, 15), head, stroke_width=1.4)
        colour = CLEAR if is_clear else CAUTION if fitting.kind == "distant" else FAILED
        if fitting.kind == "distant":
            corners = [toward(here, ahead, *each) for each in ((3, 9), (16, 15), (3, 21), (3, 9))]
            self._line(group, *corners, fill=PAPER if is_clear else colour, stroke=colour, stroke_width=2)
        else:
            fill = PAPER if is_clear else colour  # Open or solid, for those who cannot tell the colours apart.
            draw(group, "circle", cx=head[0], cy=head[1], r=radius, fill=fill, stroke=colour, stroke_width=2.5)
        for part in (head, toward(here, ahead, -3, 13)):
            self.room.take(Box.around(part, 16, 16))

    def _derail(self, group: Element, here: Point, ahead: Point, *, is_closed: bool) -> None:
        if is_closed:
            draw(group, "circle", cx=here[0], cy=here[1], r=3, fill=INK)
            self._line(group, toward(here, ahead, 4, 6), toward(here, ahead, 12, 9), stroke_width=1.4)
        else:
            self._line(group, toward(here, ahead, 4), toward(here, ahead, 9), stroke=PAPER, stroke_width=7)
            self._line(group, toward(here, ahead, -2), toward(here, ahead, 12, 9), stroke_width=3)
        self.room.take(Box.around(toward(here, ahead, 7, 5), 14, 14))

    def _overpass(self, group: Element, here: Point, ahead: Point) -> None:
        """Its own track runs on between two parapets, and the other is broken beneath them."""
        ends = (toward(here, ahead, -9), toward(here, ahead, 9))
        self._line(group, *ends, stroke=PAPER, stroke_width=18, stroke_linecap="butt")
        self._line(group, *ends, stroke_width=3)
        for side in (1, -1):
            parapet = ((-13, 10 * side), (-9, 6 * side), (9, 6 * side), (13, 10 * side))
            self._line(group, *(toward(here, ahead, *each) for each in parapet), stroke_width=1.4)

    def _switch(self, group: Element, here: Point, set_for: Point, other: Point) -> None:
        """The way for which it does not stand has a gap."""
        self._line(group, toward(here, other, 6), toward(here, other, 15), stroke=PAPER, stroke_width=5)
        self._line(group, here, toward(here, set_for, min(18, distance(here, set_for))), stroke_width=4)
        draw(group, "circle", cx=here[0], cy=here[1], r=3, fill=INK)

    def _label(self, group: Element, words: str, near: Point, thing: Fitting | Track) -> None:
        sign = MARKS[self.showing.marks[thing]][1] if thing in self.showing.marks else ""
        is_name = isinstance(thing, Track)
        self._text(group, sign + words, near, self._colour(thing, FAINT if is_name else INK), 11 if is_name else 13)

    def _lead(self, group: Element, fitting: Fitting, label: Box) -> None:
        """A number that had to stand nearer to another's symbol is tied to its own by a thin line."""
        own = self.symbols[fitting]
        if any(distance(label.middle, other) < distance(label.middle, own) for other in self.symbols.values()):
            edge = (min(max(own[0], label.left), label.right), min(max(own[1], label.top), label.bottom))
            self._line(group, edge, own, stroke=FAINT, stroke_width=0.6)

    def _text(self, group: Element, words: str, near: Point, colour: str, size: int) -> None:
        box = self.room.place(words, size, near)
        self.labels.append(box)
        x, y = box.middle
        style = {"font_size": size, "font_weight": 400 if size < 13 else 600, "text_anchor": "middle"}
        draw(group, "text", words, x=x, y=y + 0.35 * size, fill=colour, stroke="none", **style)

    def _name(self, group: Element, track: Track) -> None:
        """Beside its first rail, so that it also shows where the track's distances start."""
        path = self.positions.path(*self.layout.spots_on[track.name][:2])
        start, end = max(pairwise(path), key=lambda ends: distance(*ends))
        name = track.name if len(track.name) <= LONGEST_LABEL else f"{track.name[: LONGEST_LABEL - 1]}…"
        self._label(group, name, toward(start, end, distance(start, end) / 2, -12), track)

    def _flag(self, flag: Flag) -> None:
        group = draw(self.body, "g", stroke=FAILED, data_kind="flag")
        if flag.spot is None:
            bounds = self.room.bounds
            self._text(group, flag.words, (bounds.middle[0], bounds.bottom + 14), FAILED, 13)
            return
        here = self._point_at(*flag.spot)
        draw(group, "circle", cx=here[0], cy=here[1], r=14, stroke_width=3)
        self._text(group, flag.words, (here[0], here[1] - 24), FAILED, 13)

    def _point_at(self, name: str, place: Fraction) -> Point:
        """Any place on a track. One past its end is shown at the end."""
        spots = self.layout.spots_on[name]
        low, high = next((pair for pair in pairwise(spots) if place <= pair[1][1]), spots[-2:])
        start, end = self.positions.point(low), self.positions.point(high)
        return toward(start, end, distance(start, end) * min(1.0, float((place - low[1]) / (high[1] - low[1]))))


def _side(here: Point, ahead: Point, other: Point) -> int:
    """1 if the other point lies to the right of one who looks ahead."""
    cross = (ahead[0] - here[0]) * (other[1] - here[1]) - (ahead[1] - here[1]) * (other[0] - here[0])
    return 1 if cross > 0 else -1
