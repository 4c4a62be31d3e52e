"""The distances that the rulebooks limit, measured on the track."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from interlocking.track.layout import Layout, Leg
from interlocking.track.parts import CROSSINGS, STOP_SIGNALS, Fitting, Track
from interlocking.track.runs import Run, is_facing_derail, is_trailing_switch, runs, stops_a_train

Values = dict[str, Any]

OF_A_DOUBLE_LINE = {"double_track", "backup_derail_ft"}


@dataclass(frozen=True)
class Approach:
    """A signal, and the run from it to the nearest crossing or fouling point."""

    signal: Fitting
    track: Track
    run: Run
    way: int = 0  # Its number, where the signal has several.

    @property
    def name(self) -> str:
        name = f"{self.signal.track}, {self.signal.faces}, signal {self.signal.lever}"
        return (f"{name}, way {self.way}" if self.way else name)[-120:]

    @property
    def guards(self) -> Leg:
        return self.run.legs[-1]

    @property
    def derail(self) -> Fitting | None:
        return next((leg.fitting for leg in self.run.legs if is_facing_derail(leg)), None)

    @property
    def to_the_derail(self) -> Fraction:
        """Or, with none, to the point that it guards."""
        distance = Fraction(0)
        for leg in self.run.legs:
            distance += leg.length
            if is_facing_derail(leg):
                break
        return distance


class Measurements:
    def __init__(self, layout: Layout, homes: Mapping[int, int | None], *, blank_is_own: bool = False) -> None:
        """`homes` gives each distant lever's home.

        A track that names no railroad is taken for another railroad's, or with `blank_is_own` for the same one's.
        """
        self.blank_is_own = blank_is_own
        self.layout = layout
        self.homes = homes
        self.found = [each for signal in layout.of_kind(*STOP_SIGNALS) for each in self._approaches(signal)]
        self.astray: list[Fitting] = []  # Distants whose next signal is not always their own home.
        self.distants = self._distants()

    def _approaches(self, signal: Fitting) -> list[Approach]:
        """One over each derail that a train from it can meet first, and one for any way that has none."""
        track = self.layout.tracks[signal.track]
        near = list(runs(self.layout, self.layout.past(signal), stops_a_train))
        found = [next((run for run in near if self._is_a_danger(run.legs[-1], track)), None)]
        found += [self._beyond_the_derail(run, track) for run in near if is_facing_derail(run.legs[-1])]
        ways = [] if track.name in self.layout.channels else list(filter(None, found))
        return [Approach(signal, track, run, number if len(ways) > 1 else 0) for number, run in enumerate(ways, 1)]

    def _beyond_the_derail(self, to_it: Run, track: Track) -> Run | None:
        """A spur of its own road is not what a derail guards, unless there is nothing else."""
        beyond = list(runs(self.layout, to_it.legs[-1].onward, lambda leg: leg.stop_signal))
        dangers = [run for run in beyond if self._is_a_danger(run.legs[-1], track)]
        nearest = next(iter(dangers or (run for run in beyond if is_trailing_switch(run.legs[-1]))), None)
        return Run((*to_it.legs, *nearest.legs), to_it.distance + nearest.distance) if nearest else None

    def _is_a_danger(self, leg: Leg, own: Track) -> bool:
        return leg.kind == "diamond" or (is_trailing_switch(leg) and self._joins_another_road(leg, own))

    def _joins_another_road(self, leg: Leg, own: Track) -> bool:
        assert leg.fitting is not None
        other = self.layout.tracks[leg.fitting.spots[not leg.by_met_track][0]]
        return not self._are_one_railroads(own, other)

    def _are_one_railroads(self, one: Track, other: Track) -> bool:
        if one.railroad is None or other.railroad is None:
            return one is other or self.blank_is_own
        return one.railroad == other.railroad

    def _distants(self) -> dict[Fitting, Fraction]:
        """For each signal that has one, how far off its nearest distant stands."""
        found: dict[Fitting, Fraction] = {}
        for distant in self.layout.of_kind("distant"):
            home = self.homes.get(distant.worked_by)
            for run in runs(self.layout, self.layout.past(distant)):
                if (signal := run.legs[-1].stop_signal) and signal.lever == home:
                    found[signal] = min(run.distance, found.get(signal, run.distance))
                    break
            ahead = runs(self.layout, self.layout.past(distant), lambda leg: leg.stop_signal)
            if {signal.lever for run in ahead if (signal := run.legs[-1].stop_signal)} != {home}:
                self.astray.append(distant)
        return found

    def _opposing(self, approach: Approach) -> list[Approach]:
        """Those that come to the same diamond on the same track, from its other side."""
        ours = approach.guards
        return [each for each in self.found if each.guards.side == ours.side and each.guards.onward != ours.onward]

    def is_one_way_of_a_double_line(self, approach: Approach) -> bool:
        diamond = approach.guards.fitting
        if diamond is None or diamond.kind != "diamond" or approach.signal.kind != "home":
            return False
        crossed = diamond.spots[not approach.guards.by_met_track][0]
        over_it = {name for each in self.layout.of_kind(*CROSSINGS) for name in _crossing(each, crossed)}
        tracks = map(self.layout.tracks.__getitem__, over_it)
        line = [each for each in tracks if each.is_high_speed and self._are_one_railroads(each, approach.track)]
        is_run_both_ways = any(each.signal.kind == "home" for each in self._opposing(approach))
        return approach.track.is_high_speed and len(line) > 1 and not is_run_both_ways

    def backup_distance(self, approach: Approach) -> Fraction | None:
        """On its own track: one on a spur that leaves it is the spur's."""
        for run in runs(self.layout, approach.guards.onward, lambda leg: leg.kind == "switch" and leg.by_met_track):
            if run.legs[-1].kind == "derail" and not run.legs[-1].is_facing:
                return run.distance - self._to_the_last_diamond(run)
        return None

    def _to_the_last_diamond(self, run: Run) -> Fraction:
        lengths = [leg.length for leg in run.legs]
        diamonds = [index for index, leg in enumerate(run.legs) if leg.kind == "diamond"]
        return sum(lengths[: diamonds[-1] + 1], Fraction(0)) if diamonds else Fraction(0)

    def is_for_backing(self, approach: Approach) -> bool:
        """A dwarf against the traffic of a double line. Its derail is measured as that track's back-up derail."""
        track = approach.track
        on_a_double_line = (
            each for each in self.found if each.track is track and each.signal.way != approach.signal.way
        )
        return approach.signal.kind == "dwarf" and any(map(self.is_one_way_of_a_double_line, on_a_double_line))

    def approaches(self) -> list[Values]:
        """As the table of approaches would have them. What the track lacks is left out."""
        return [self._measured(each) for each in self.found if not self.is_for_backing(each)]

    def _measured(self, approach: Approach) -> Values:
        derail = approach.derail
        is_double = self.is_one_way_of_a_double_line(approach)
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
            "backup_derail_ft": self.backup_distance(approach) if is_double else None,
        }
        return {key: value for key, value in values.items() if value is not None}


def every_reading(layout: Layout, homes: Mapping[int, int | None]) -> list[Measurements]:
    """Where a railroad is left blank, both readings are measured, so that the blank excuses nothing."""
    readings = [Measurements(layout, homes)]
    if any(track.railroad is None for track in layout.tracks.values()):
        readings.append(Measurements(layout, homes, blank_is_own=True))
    return readings


def approaches_in(readings: list[Measurements]) -> list[Values]:
    """Those of every reading. The first has the nearer dangers, and the second any double line."""
    first, *others = readings
    approaches = first.approaches()
    by_name = {approach["name"]: approach for approach in approaches}
    for approach in (each for reading in others for each in reading.approaches()):
        if approach["name"] not in by_name:
            approaches.append(approach)
        elif approach["double_track"] == "yes":
            by_name[approach["name"]] |= {key: approach[key] for key in approach.keys() & OF_A_DOUBLE_LINE}
    return approaches


def _crossing(fitting: Fitting, crossed: str) -> list[str]:
    """The track that crosses this one at a diamond or an overpass, if it is there."""
    first, second = fitting.track, fitting.met[0]
    return [second] if first == crossed else [first] if second == crossed else []
