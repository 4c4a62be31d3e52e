"""The tracks joined into lines, and which way each line runs in the picture."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations, count, pairwise

from interlocking.track.layout import Layout
from interlocking.track.parts import CROSSINGS, DOWN, UP, Fitting, Spot

ACROSS = 0
UPRIGHT = 1


@dataclass(eq=False)
class Line:
    """Tracks that run on into one another."""

    spots: list[Spot] = field(default_factory=list)
    axis: int = ACROSS
    sign: int = 1  # Whether its spots go toward the right or the top.
    is_link: bool = False  # A crossover or a wye, drawn straight from one switch to the other.
    beside: "Line | None" = None


class Lines:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.line_of: dict[str, Line] = {}
        self.along: dict[str, int] = {}  # Whether a track's own distances go the way of its line.
        self.joints = {spot: each for each in layout.of_kind("joint") for spot in each.spots}
        self.turnouts = {each.met: each for each in layout.of_kind("switch")}
        self.all = [self._line_through(name) for name in layout.tracks if name not in self.line_of]
        self.links = self._links()
        for link in self.links:
            link.is_link = True
        self.in_order: list[Line] = []
        self._orient()

    def _links(self) -> list[Line]:
        """Each after any that it starts from. A ladder is one, though it has switches, if they are all slips."""
        parents = {line: {self.line_of[each.track] for each in self.switches_onto(line)} for line in self.all}
        bearing = set().union(*parents.values())
        plain = [line for line in self.all if len(parents[line]) == 2 and line not in bearing]
        with_spurs = set().union(*(its for line, its in parents.items() if line not in plain))
        ladders = bearing - with_spurs
        return [line for line in self.all if len(parents[line]) == 2 and line in ladders] + plain

    def anchors(self, link: Line) -> list[Spot]:
        """Where a link leaves, crosses and joins lines that have lanes, as spots of theirs."""
        meetings = (each for spot in link.spots for each in self.layout.standing_at.get(spot, ()))
        return [spot for each in meetings for spot in each.spots if not self.line_of[spot[0]].is_link]

    def _next(self, name: str, way: int) -> tuple[str, int] | None:
        end = self.layout.spots_on[name][-1 if way == UP else 0]
        if end not in self.joints:
            return None
        other, place = next(spot for spot in self.joints[end].spots if spot != end)
        return other, UP if place == 0 else DOWN

    def _line_through(self, name: str) -> Line:
        line = Line()
        first = (name, DOWN)
        seen = {name}
        while (earlier := self._next(*first)) and earlier[0] not in seen:
            first = earlier
            seen.add(first[0])
        step: tuple[str, int] | None = (first[0], -first[1])
        while step and step[0] not in self.line_of:
            self.line_of[step[0]] = line
            self.along[step[0]] = step[1]
            line.spots += self.layout.spots_on[step[0]][:: step[1]]
            step = self._next(*step)
        return line

    def switches_onto(self, line: Line) -> list[Fitting]:
        return [self.turnouts[end] for end in (line.spots[0], line.spots[-1]) if end in self.turnouts]

    def facing(self, switch: Fitting) -> int:
        """Whether a train that meets its points is going the way of its line."""
        return switch.way * self.along[switch.track]

    def _orient(self) -> None:
        """Lines that cross are at right angles. Where that leaves a choice, lines that join are parallel."""
        crossing: dict[Line, list[Line]] = defaultdict(list)
        for diamond in self.layout.of_kind(*CROSSINGS):
            first, second = (self.line_of[name] for name, _ in diamond.spots)
            if not (first.is_link or second.is_link):
                crossing[first].append(second)
                crossing[second].append(first)
        parallel = self._parallels()
        order = count()
        placed: set[Line] = set()
        for start in (line for line in self.all if not line.is_link):
            waiting: list[tuple[int, int, Line, int, Line | None]] = [(0, next(order), start, ACROSS, None)]
            while waiting:
                _, _, line, axis, beside = heapq.heappop(waiting)
                if line not in placed:
                    placed.add(line)
                    line.axis = axis
                    line.beside = beside
                    self.in_order.append(line)
                    for other in crossing[line]:
                        heapq.heappush(waiting, (0, next(order), other, 1 - axis, None))
                    for other, _ in parallel[line]:
                        heapq.heappush(waiting, (1, next(order), other, axis, line))
        self._sign(parallel)

    def _parallels(self) -> dict[Line, list[tuple[Line, int]]]:
        """Each line's neighbours, with whether the spots of the two go the same way."""
        found: list[tuple[Line, Line, int]] = []
        for line in self.all:
            switches = self.switches_onto(line)
            if line.is_link:
                found += self._linked_by(line)
                continue
            for switch in switches:
                inward = 1 if switch.met == line.spots[0] else -1
                found.append((self.line_of[switch.track], line, self.facing(switch) * inward))
        parallel: dict[Line, list[tuple[Line, int]]] = defaultdict(list)
        for one, other, same in found:
            parallel[one].append((other, same))
            parallel[other].append((one, same))
        return parallel

    def _linked_by(self, link: Line) -> list[tuple[Line, Line, int]]:
        first, second = self.switches_onto(link)
        lines = [self.line_of[name] for name, _ in self.anchors(link)]
        if any(self.line_of[each.track].is_link for each in (first, second)):
            return []
        same = -self.facing(first) * self.facing(second)
        return [*((one, other, 1) for one, other in pairwise(lines[:-1])), (lines[-2], lines[-1], same)]

    def _sign(self, parallel: dict[Line, list[tuple[Line, int]]]) -> None:
        """Two lines that cross the same two must also meet them in the same order."""
        first_seen: dict[frozenset[Line], tuple[Line, Line]] = {}
        diamonds = {spot: each for each in self.layout.of_kind(*CROSSINGS) for spot in each.spots}
        for line in self.in_order:
            met = (other for spot in line.spots if spot in diamonds for other in diamonds[spot].spots if other != spot)
            for pair in combinations(list(dict.fromkeys(self.line_of[name] for name, _ in met))[:20], 2):
                other, its_first = first_seen.setdefault(frozenset(pair), (line, pair[0]))
                same = 1 if its_first is pair[0] else -1
                parallel[line].append((other, same))
                parallel[other].append((line, same))
        signed: set[Line] = set()
        for start in self.in_order:
            waiting = [] if start in signed else [start]
            signed.add(start)
            for line in waiting:  # The list grows.
                for other, same in parallel[line]:
                    if other not in signed and other.axis == line.axis:
                        other.sign = line.sign * same
                        signed.add(other)
                        waiting.append(other)
