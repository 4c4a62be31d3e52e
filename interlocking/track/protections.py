"""The protection that a track has or lacks: signals, derails and locks, in the places that need them."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from interlocking.track.layout import Heading, Leg
from interlocking.track.measuring import Measurements, Values
from interlocking.track.parts import POINTS, STOP_SIGNALS, Fitting
from interlocking.track.runs import is_facing_derail, is_trailing_switch, runs, stops_a_train


class Protections:
    def __init__(self, measured: Measurements, lever_kinds: Mapping[int, str]) -> None:
        self.measured = measured
        self.layout = measured.layout
        self.lever_kinds = lever_kinds

    def rows(self) -> list[Values]:
        """A row for each place that needs some protection, saying whether it has it."""
        rows: list[tuple[str, str, object]] = []
        past_no_signal = list(self._reached_from_outside(lambda leg: leg.stop_signal))
        unsignalled = {leg.fitting for leg in past_no_signal}
        for diamond in self.layout.of_kind("diamond"):
            rows.append((str(diamond), "is_signalled", diamond not in unsignalled))
        facing = (leg.fitting for leg in past_no_signal if leg.kind == "switch" and leg.is_facing)
        for switch in dict.fromkeys([*self._junctions_left_open(), *facing]):
            rows.append((str(switch), "is_signalled", False))
        for distant in self.layout.of_kind("distant"):
            rows.append((str(distant), "has_its_home_ahead", distant not in self.measured.astray))
        for approach in self.measured.found:
            if not self.measured.is_for_backing(approach):
                rows.append((approach.name, "has_derail", approach.derail))
            if approach.signal.kind == "home" and approach.track.is_high_speed:
                rows.append((approach.name, "has_distant", approach.signal in self.measured.distants))
            if self.measured.is_one_way_of_a_double_line(approach):
                rows.append((approach.name, "has_backup_derail", self.measured.backup_distance(approach) is not None))
        for switch, has_derail in self._spurs().items():
            rows.append((str(switch), "spur_has_derail", has_derail))
        for points in self._facing_points():
            is_locked = points.lock or self.lever_kinds.get(points.worked_by) == "switch-and-lock"
            rows.append((str(points), "has_facing_lock", is_locked))
        return [{"name": name[:120], key: "yes" if has else "no"} for name, key, has in rows]

    def _reached_from_outside(self, stops: Callable[[Leg], object]) -> Iterator[Leg]:
        layout = self.layout
        for end in layout.open_ends():
            heading = layout.inward(end)
            there = layout.standing_at.get(end, [])
            on_arrival = [leg for each in there if (leg := _met_at_an_end(each, heading))]
            yield from on_arrival
            if not any(map(stops, on_arrival)):
                yield from (run.legs[-1] for run in runs(layout, heading, stops))

    def _junctions_left_open(self) -> list[Fitting]:
        """Where a train that has passed no signal and no derail can run in on a signalled one from the side."""
        signalled = {leg.side for leg in self._signalled_legs()}
        entering = (leg for leg in self._reached_from_outside(stops_a_train) if is_trailing_switch(leg))
        found = (
            leg.fitting for leg in entering if leg.fitting and (leg.fitting.row, not leg.by_met_track) in signalled
        )
        return list(dict.fromkeys(found))

    def _signalled_legs(self) -> Iterator[Leg]:
        for signal in self.layout.of_kind(*STOP_SIGNALS):
            yield from (
                run.legs[-1] for run in runs(self.layout, self.layout.past(signal), lambda leg: leg.stop_signal)
            )

    def _spurs(self) -> dict[Fitting, bool]:
        """Each switch by which a track comes in between a derail and the crossing."""
        found: dict[Fitting, bool] = {}
        for approach in self.measured.found:
            is_past_the_derail = False
            for leg in approach.run.legs[:-1]:
                is_past_the_derail = is_past_the_derail or is_facing_derail(leg)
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
        met = {leg.fitting for leg in self._signalled_legs() if leg.is_facing}
        return [each for each in self.layout.of_kind(*POINTS) if each in met]


def protections_in(readings: list[Measurements], lever_kinds: Mapping[int, str]) -> list[Values]:
    """The first reading's rows, and whatever else another reading finds lacking."""
    rows, *others = (Protections(reading, lever_kinds).rows() for reading in readings)
    for row in (each for its in others for each in its):
        if "no" in row.values() and row not in rows:
            rows = [each for each in rows if (each["name"], each.keys()) != (row["name"], row.keys())]
            rows.append(row)
    return rows


def _met_at_an_end(fitting: Fitting, heading: Heading) -> Leg | None:
    """What stands at the very end of a track, as a leg of no length for a train that comes in there."""
    if fitting.kind in STOP_SIGNALS:
        return Leg(-1, Fraction(0), heading, signal=fitting) if fitting.way == heading[1] else None
    is_facing = fitting.kind in POINTS and fitting.way == heading[1]
    return Leg(-1, Fraction(0), heading, fitting=fitting, is_facing=is_facing)
