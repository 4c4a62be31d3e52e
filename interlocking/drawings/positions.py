"""Lays out the track for drawing. It keeps the order of things, and is not to scale."""

from collections.abc import Hashable
from itertools import groupby, pairwise
from math import hypot

from interlocking.drawings.lines import ACROSS, UPRIGHT, Line, Lines
from interlocking.drawings.spacing import Spacing
from interlocking.track.layout import Layout
from interlocking.track.parts import CROSSINGS, MEETINGS, Spot

Point = tuple[float, float]

GAP = 46  # The least between two things on a line.
LOOP = 92  # How far from its line a loop runs back.
LANE = 92  # Between parallel lines.
FEET_TO_A_FURTHER_UNIT = 25
MOST_FURTHER = 44
SMOOTHINGS = 60


class Positions:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.lines = Lines(layout)
        # Where two tracks meet, both spots are one point. It belongs to a line that has a lane of its own.
        self.same = {spot: spot for spot in layout.spots}
        self.crossed_by: dict[Spot, Line] = {}
        for fitting in layout.of_kind(*MEETINGS):
            own, other = fitting.spots[:: -1 if self._line(fitting.spot).is_link else 1]
            self.same[other] = own
            crosses = self._line(other)
            if fitting.kind in CROSSINGS and not crosses.is_link and crosses.axis != self._line(own).axis:
                self.crossed_by[own] = crosses
        self.points = self._on_lanes()
        self._on_links()

    def _line(self, spot: Spot) -> Line:
        return self.lines.line_of[spot[0]]

    def _variable(self, spot: Spot, axis: int) -> Hashable:
        """What fixes a spot along an axis: a line's lane, or else the spot itself."""
        spot = self.same[spot]
        line = self._line(spot)
        return self.crossed_by.get(spot, spot) if line.axis == axis else line

    def _on_lanes(self) -> dict[Spot, Point]:
        at = [self._spaced(axis) for axis in (ACROSS, UPRIGHT)]
        points = {}
        aside = self._past_their_own_lines()
        for spot in (each for each in set(self.same.values()) if not self._line(each).is_link):
            point = [at[axis][self._variable(spot, axis)] for axis in (ACROSS, UPRIGHT)]
            point[1 - self._line(spot).axis] -= LOOP * aside.get(spot, 0)
            points[spot] = (point[ACROSS], -point[UPRIGHT])
        return points

    def _past_their_own_lines(self) -> dict[Spot, int]:
        """How often its line has met itself before each spot. From there on it cannot keep its lane."""
        times: dict[Spot, int] = {}
        for line in self.lines.in_order:
            meetings = 0
            for spot, _ in groupby(self.same[each] for each in line.spots[:: line.sign]):
                if self._line(spot) is line:
                    meetings += spot in times
                    times.setdefault(spot, meetings)
        return times

    def _spaced(self, axis: int) -> dict[Hashable, float]:
        spacing = Spacing()
        for spot in self.layout.spots:
            if not self._line(self.same[spot]).is_link:
                spacing.add(self._variable(spot, axis))
        for line in self.lines.in_order:
            for first, second in pairwise(line.spots[:: line.sign]) if line.axis == axis else ():
                if first[0] == second[0]:
                    further = min(MOST_FURTHER, float(abs(second[1] - first[1])) / FEET_TO_A_FURTHER_UNIT)
                    turning = GAP * sum(end in self.lines.turnouts for end in (first, second))
                    gap = GAP + further + turning
                    spacing.keep_apart(self._variable(first, axis), self._variable(second, axis), gap)
        for link in self.lines.links:
            self._make_room_for(link, spacing, axis)
        lanes = self._lanes(1 - axis)
        at = {}
        for _ in range(2):  # As they would like to lie; and then, in the order that gives, each apart from the next.
            for one, other in pairwise(lanes):
                spacing.keep_apart(one, other, LANE)
            for lane in lanes:
                spacing.add(lane)
            at = spacing.solve()
            lanes.sort(key=at.__getitem__)
        for lane in lanes:
            at[lane] += next(filter(None, (self.layout.tracks[name].offset for name, _ in lane.spots)), 0)
        return at

    def _make_room_for(self, link: Line, spacing: Spacing, axis: int) -> None:
        switches = self.lines.switches_onto(link)
        anchors = self.lines.anchors(link)
        if any(self._line(each.spot).is_link for each in switches):
            return  # A slip, which lies in a corner that is there already.
        rails = len({self.same[spot] for spot in link.spots} - set(self.lines.joints)) - 1
        gap = GAP * (rails / (len(anchors) - 1) + 0.5)
        for switch, ends in ((switches[0], anchors), (switches[1], anchors[::-1])):
            parent = self._line(switch.spot)
            for first, second in (
                pairwise(ends[:: self.lines.facing(switch) * parent.sign]) if parent.axis == axis else ()
            ):
                spacing.keep_apart(self._variable(first, axis), self._variable(second, axis), gap)

    def _lanes(self, axis: int) -> list[Line]:
        """Each beside the line that it branches from, on whichever side is free."""
        lanes: list[Line] = []
        for line in self.lines.in_order:
            if line.axis == axis and line.beside in lanes:
                place = lanes.index(line.beside)
                lanes.insert(place if place == 0 and len(lanes) > 1 else place + 1, line)
            elif line.axis == axis:
                lanes.append(line)
        return lanes

    def _on_links(self) -> None:
        """Each spot midway between its neighbours, so that two links that cross do so at one point."""
        first = [link for link in self.lines.links if all(self.same[link.spots[end]] in self.points for end in (0, -1))]
        self._smooth(first)
        self._smooth([link for link in self.lines.links if link not in first])  # These start from those.

    def _smooth(self, links: list[Line]) -> None:
        neighbours: dict[Spot, list[Spot]] = {}
        for link in links:
            spots = list(dict.fromkeys(self.same[spot] for spot in link.spots))
            start, end = self.points[spots[0]], self.points[spots[-1]]
            for index, spot in enumerate(spots[1:-1], 1):
                if spot in neighbours or spot not in self.points:
                    self.points[spot] = toward(start, end, distance(start, end) * index / (len(spots) - 1))
                    neighbours.setdefault(spot, []).extend((spots[index - 1], spots[index + 1]))
        for _ in range(SMOOTHINGS):
            for spot, near in neighbours.items():
                xs, ys = zip(*map(self.points.__getitem__, near), strict=True)
                self.points[spot] = (sum(xs) / len(xs), sum(ys) / len(ys))

    def point(self, spot: Spot) -> Point:
        return self.points[self.same[spot]]

    def path(self, low: Spot, high: Spot) -> list[Point]:
        """Of the rail between two neighbouring spots. A turnout slants across to its lane."""
        start, end = self.point(low), self.point(high)
        if loop := self._loop(low, start, end):
            return [start, *loop, end]
        return [start, *self._bend(low, start, end), *self._bend(high, end, start), end]

    def _loop(self, low: Spot, start: Point, end: Point) -> list[Point]:
        """A rail that goes back to an earlier point of its line is led round, clear of the line."""
        line = self._line(low)
        way = line.sign * self.lines.along[low[0]]  # 1 if the rail should go toward the right or the top.
        first, last = (start, end)[::way]
        forward = (1, 0) if line.axis == ACROSS else (0, -1)
        advance = (last[0] - first[0]) * forward[0] + (last[1] - first[1]) * forward[1]
        if line.is_link or advance > 0:
            return []
        ahead_of = [(each[0] + forward[0], each[1] + forward[1]) for each in (first, last)]
        side = -LOOP if line.axis == ACROSS else LOOP
        out, over = (toward(first, ahead_of[0], GAP, right) for right in (0, side))
        return [out, over, toward(last, ahead_of[1], GAP / 2, side)][::way]

    def _bend(self, spot: Spot, here: Point, there: Point) -> list[Point]:
        line = self._line(spot)
        is_even = line.is_link or spot not in self.lines.turnouts
        if is_even or abs(there[line.axis] - here[line.axis]) <= GAP:
            return []
        onward = here[line.axis] + (GAP if there[line.axis] > here[line.axis] else -GAP)
        inner = next((each for each in line.spots if self._line(self.same[each]) is line), None)
        lane = self.point(inner)[1 - line.axis] if inner else here[1 - line.axis] - LANE / 2
        return [(onward, lane) if line.axis == ACROSS else (lane, onward)]

    def beyond(self, spot: Spot, way: int) -> Point:
        """The next point of the picture along a track. Past its end, the track is carried straight on."""
        spots = self.layout.spots_on[spot[0]]
        index = spots.index(spot)
        if not 0 <= index + way < len(spots):
            return toward(self.point(spot), self.beyond(spot, -way), -GAP)
        return self.path(spot, spots[index + 1])[1] if way > 0 else self.path(spots[index - 1], spot)[-2]


def distance(one: Point, other: Point) -> float:
    return hypot(other[0] - one[0], other[1] - one[1])


def toward(start: Point, goal: Point, length: float, right: float = 0) -> Point:
    """So far toward the goal, and so far to the right of one who faces it."""
    whole = distance(start, goal)
    dx, dy = ((goal[0] - start[0]) / whole, (goal[1] - start[1]) / whole) if whole else (1, 0)
    return start[0] + dx * length - dy * right, start[1] + dy * length + dx * right
