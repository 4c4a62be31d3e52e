"""Tracks, and the fittings on them."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from interlocking.measures import show_measure

UP = 1
DOWN = -1
WAYS = {"up": UP, "down": DOWN}
STOP_SIGNALS = ("home", "dwarf")
ALL_SIGNALS = (*STOP_SIGNALS, "distant")
POINTS = ("derail", "switch")
CROSSINGS = ("diamond", "overpass")
MEETINGS = ("switch", *CROSSINGS, "joint")

Spot = tuple[str, Fraction]  # A track's name, and a distance from its start.


def feet(distance: Fraction) -> str:
    return show_measure(distance).replace(",", "")


@dataclass(frozen=True, eq=False)
class Track:
    row: int
    name: str
    length_ft: Fraction
    railroad: str | None = None
    is_high_speed: bool = True  # The stricter rules apply unless it is said to be secondary.
    is_waterway: bool = False
    offset: float = 0
    is_said_to_be_high_speed: bool = False

    @classmethod
    def of(cls, row: int, values: Mapping[str, Any]) -> "Track":
        return cls(
            row,
            values["name"],
            values["length_ft"],
            values.get("railroad"),
            is_high_speed=values.get("class") != "secondary",
            is_waterway=values.get("waterway") == "yes",
            offset=float(values.get("offset", 0)),
            is_said_to_be_high_speed=values.get("class") == "high-speed",
        )


@dataclass(frozen=True, eq=False)
class Fitting:
    row: int
    track: str
    at_ft: Fraction
    kind: str
    faces: str | None = None
    lever: int | None = None
    lock: int | None = None
    meets: str | None = None
    meets_ft: Fraction | None = None
    detector_bar_ft: Fraction | None = None
    falling_grade: Fraction | None = None

    def __str__(self) -> str:
        if self.kind in (*CROSSINGS, "joint"):
            return f"{self.kind} of {self.track} at {feet(self.at_ft)} ft with {self.meets}"
        return f"{self.kind} {self.lever} on {self.track} at {feet(self.at_ft)} ft"

    @property
    def way(self) -> int:
        return WAYS[self.faces or "up"]

    @property
    def spot(self) -> Spot:
        return self.track, self.at_ft

    @property
    def met(self) -> Spot:
        assert self.meets is not None
        assert self.meets_ft is not None
        return self.meets, self.meets_ft

    @property
    def spots(self) -> list[Spot]:
        return [self.spot, self.met] if self.kind in MEETINGS else [self.spot]

    @property
    def worked_by(self) -> int:
        assert self.lever is not None
        return self.lever
