"""The distances that the rulebooks limit, measured on the track, and the protection that it has or lacks."""

import heapq
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any

from interlocking.track.layout import Heading, Layout, Leg
from interlocking.track.parts import POINTS, STOP_SIGNALS, Fitting, Track

Values = dict[str, Any]


@dataclass(frozen=True)
class Run:
    legs: tuple[Leg, ...]
    distance: Fraction


def runs(layout: Layout, start: Heading, stops: Callable[[Leg], object] = lambda leg: False) -> Iterator[Run]:
    """The shortest run to the end of each leg that can be reached, nearest first. None goes past a leg that `stops`."""
    order = count()
    waiting: list[tuple[Fraction, int, tuple[Leg, ...]]] = [(Fraction(0), next(order), ())]
    left: set[Heading] = set()
    while waiting:
        distance, _, legs = heapq.heappop(waiting)
        if legs:
            yield Run(legs, distance)
        heading = legs[-1].onward if legs else start
        if heading not in left and not (legs and stops(legs[-1])):
            left.add(heading)
            for leg in layout.legs[heading]:
                heapq.heappush(waiting, (distance + leg.length, next(order), (*legs, leg)))


@dataclass(frozen=True)
class Approach:
    """A signal, and the run from it to the nearest crossing or fouling point."""

    signal: Fitting
    track: Track
    run: Run

    @property
    def name(self) -> str:
        return f"{self.signal.track}, {self.signal.faces}, signal {self.signal.lever}"[-120:]

    @property
    def guards(self) -> Leg:
        return self.run.legs[-1]

    @property
    def derail(self) -> Fitting | None:
        return next((leg.fitting for leg in self.run.legs if _is_facing_derail(leg)), None)

    @property
    def to_the_derail(self) -> Fraction:
        """Or, with none, to the point that it guards."""
        distance = Fraction(0)
        for leg in self.run.legs:
            distance += leg.length
            if _is_facing_derail(leg):
                break
        return distance


class Measurements:
    def __init__(self, layout: Layout, lever_kinds: Mapping[int, str], homes: Mapping[int, int | None]) -> None:
        """`homes` gives each distant lever's home."""
        self.layout = layout
        self.lever_kinds = lever_kinds
        self.homes = homes
        self.found = [each for signal in layout.of_kind(*STOP_SIGNALS) if (each := self._approach(signal))]
        self.distants = self._distants()

    def _approach(self, signal: Fitting) -> Approach | None:
        """A spur of its own road is not what a derail guards, unless there is nothing else."""
        track, nearest_join = self.layout.tracks[signal.track], None
        for run in runs(self.layout, self.layout.past(signal), lambda leg: leg.stop_signal):
            leg, approach = run.legs[-1], Approach(signal, track, run)
            is_trailing = leg.kind == "switch" and not leg.is_facing
            if leg.kind == "diamond" or (is_trailing and self._joins_another_road(leg, track)):
                return None if track.is_waterway else approach
            if is_trailing and approach.derail:
                nearest_join = nearest_join or approach
        return nearest_join

    def _joins_another_road(self, leg: Leg, own: Track) -> bool:
        assert leg.fitting is not None
        other = self.layout.tracks[leg.fitting.spots[not leg.by_met_track][0]]
        return None not in (other.railroad, own.railroad) and other.railroad != own.railroad

    def _distants(self) -> dict[Fitting, Fraction]:
        """For each signal that has one, how far off its nearest distant stands."""
        found: dict[Fitting, Fraction] = {}
        for distant in self.layout.of_kind("distant"):
            home = self.homes.get(distant.worked_by)
            for run in runs(self.layout, self.layout.past(distant)):
                if (signal := run.legs[-1].stop_signal) and signal.lever == home:
                    found[signal] = min(run.distance, found.get(signal, run.distance))
                    break
        return found

    def _opposing(self, approach: Approach) -> list[Approach]:
        """Those that come to the same diamond on the same track, from its other side."""
        ours = approach.guards
        return [each for each in self.found if each.guards.side == ours.side and each.guards.onward != ours.onward]

    def _is_one_way_of_a_double_line(self, approach: Approach) -> bool:
        diamond = approach.guards.fitting
        if diamond is None or diamond.kind != "diamond" or approach.signal.kind != "home":
            return False
        crossed = diamond.spots[not approach.guards.by_met_track][0]
        over_it = {name for each in self.layout.of_kind("diamond") for name in _crossing(each, crossed)}
        tracks = map(self.layout.tracks.__getitem__, over_it)
        line = [each for each in tracks if each.is_high_speed and each.railroad == approach.track.railroad]
        is_run_both_ways = any(each.signal.kind == "home" for each in self._opposing(approach))
        return approach.track.is_high_speed and len(line) > 1 and not is_run_both_ways

    def _backup_distance(self, approach: Approach) -> Fraction | None:
        for run in runs(self.layout, approach.guards.onward):
            if run.legs[-1].kind == "derail" and not run.legs[-1].is_facing:
                return run.distance - self._to_the_last_diamond(run)
        return None

    def _to_the_last_diamond(self, run: Run) -> Fraction:
        lengths = [leg.length for leg in run.legs]
        diamonds = [index for index, leg in enumerate(run.legs) if leg.kind == "diamond"]
        return sum(lengths[: diamonds[-1] + 1], Fraction(0)) if diamonds else Fraction(0)

    def _is_for_backing(self, approach: Approach) -> bool:
        """A dwarf against the traffic of a double line. Its derail is measured as that track's back-up derail."""
        track = approach.track
        on_a_double_line = (
            each for each in self.found if each.track is track and each.signal.way != approach.signal.way
        )
        return approach.signal.kind == "dwarf" and any(map(self._is_one_way_of_a_double_line, on_a_double_line))

    def approaches(self) -> list[Values]:
        """As the table of approaches would have them. What the track lacks is left out."""
        return [self._measured(each) for each in self.found if not self._is_for_backing(each)]

    def _measured(self, approach: Approach) -> Values:
        derail, is_double = approach.derail, self._is_one_way_of_a_double_line(approach)
        values = {
            "name": approach.name,
            "railroad": approach.track.railroad,
            "track": "high-speed" if approach.track.is_high_speed else "secondary",
            "derail_ft": approach.run.distance - approach.to_the_derail if derail else None,
            "home_ft": approach.to_the_derail,
            "distant_ft": self.distants.get(approach.signal),
            "detector_bar_ft": derail and derail.detector_bar_ft,
            "falling_grade": derail and derail.falling_grade,
            "double_track": "yes" if is_double else "no",
            "backup_derail_ft": self._backup_distance(approach) if is_double else None,
        }
        return {key: value for key, value in values.items() if value is not None}

    def protections(self) -> list[Values]:
        """A row for each place that needs some protection, saying whether it has it."""
        rows: list[tuple[str, str, object]] = []
        unsignalled = self._diamonds_reached_unsignalled()
        for diamond in self.layout.of_kind("diamond"):
            rows.append((str(diamond), "is_signalled", diamond not in unsignalled))
        for approach in self.found:
            if not self._is_for_backing(approach):
                rows.append((approach.name, "has_derail", approach.derail))
            if self._is_one_way_of_a_double_line(approach):
                rows.append((approach.name, "has_backup_derail", self._backup_distance(approach) is not None))
        for switch, has_derail in self._spurs().items():
            rows.append((str(switch), "spur_has_derail", has_derail))
        for points in self._facing_points():
            is_locked = points.lock or self.lever_kinds.get(points.worked_by) == "switch-and-lock"
            rows.append((str(points), "has_facing_lock", is_locked))
        return [{"name": name[:120], key: "yes" if has else "no"} for name, key, has in rows]

    def _diamonds_reached_unsignalled(self) -> set[Fitting | None]:
        layout, reached = self.layout, set[Fitting | None]()
        for end in layout.open_ends():
            heading = layout.inward(end)
            there = layout.standing_at.get(end, [])
            if not any(each.kind in STOP_SIGNALS and each.way == heading[1] for each in there):
                reached.update(there)
                reached.update(run.legs[-1].fitting for run in runs(layout, heading, lambda leg: leg.stop_signal))
        return reached

    def _spurs(self) -> dict[Fitting, bool]:
        """Each switch by which a track comes in between a derail and the crossing."""
        found: dict[Fitting, bool] = {}
        for approach in self.found:
            is_past_the_derail = False
            for leg in approach.run.legs[:-1]:
                is_past_the_derail = is_past_the_derail or _is_facing_derail(leg)
                if is_past_the_derail and leg.fitting and leg.kind == "switch" and not leg.is_facing:
                    switch = leg.fitting
                    back = self.layout.past(switch) if leg.by_met_track else self.layout.inward(switch.met)
                    found[switch] = found.get(switch, True) and self._is_behind_derails(back)
        return found

    def _is_behind_derails(self, back: Heading) -> bool:
        """Going back along every way that leads here, a derail comes before the track ends."""

        def is_derail(leg: Leg) -> bool:
            return leg.kind == "derail" and not leg.is_facing

        ends = (run.legs[-1] for run in runs(self.layout, back, is_derail))
        return all(is_derail(leg) or self.layout.legs[leg.onward] for leg in ends)

    def _facing_points(self) -> list[Fitting]:
        """Those that a signalled train can meet facing."""
        met: set[Fitting | None] = set()
        for signal in self.layout.of_kind(*STOP_SIGNALS):
            ahead = runs(self.layout, self.layout.past(signal), lambda leg: leg.stop_signal)
            met.update(run.legs[-1].fitting for run in ahead if run.legs[-1].is_facing)
        return [each for each in self.layout.of_kind(*POINTS) if each in met]


def _is_facing_derail(leg: Leg) -> bool:
    return leg.kind == "derail" and leg.is_facing


def _crossing(diamond: Fitting, crossed: str) -> list[str]:
    """The track that crosses this one at a diamond, if it is there."""
    first, second = diamond.track, diamond.met[0]
    return [second] if first == crossed else [first] if second == crossed else []
