"""The state's outline and its towns, and where a crossing lies."""

import csv
import json
import math
from dataclasses import dataclass
from functools import cache, cached_property

from django.conf import settings

from crossings.spellings import spellings
from interlocking.files.text import fold

Point = tuple[float, float]


@dataclass(frozen=True)
class Place:
    name: str
    longitude: float
    latitude: float


@dataclass(frozen=True, eq=False)
class State:
    name: str
    rings: list[list[Point]]
    towns: dict[str, Place]

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        longitudes, latitudes = zip(*(point for ring in self.rings for point in ring), strict=True)
        return min(longitudes), min(latitudes), max(longitudes), max(latitudes)

    def project(self, longitude: float, latitude: float, size: float) -> Point:
        """Equirectangular, true at the middle latitude, with the longer side `size` long."""
        west, south, east, north = self.bounds
        narrowing = math.cos(math.radians((south + north) / 2))
        scale = size / max((east - west) * narrowing, north - south)
        return (longitude - west) * narrowing * scale, (north - latitude) * scale

    def place(self, location: str, longitude: float | None, latitude: float | None) -> Place | None:
        """A crossing's own position, or else its town's centre."""
        if longitude is None or latitude is None:
            return next((self.towns[each] for each in sorted(spellings(location)) if each in self.towns), None)
        west, south, east, north = self.bounds
        return (
            Place(location, longitude, latitude) if west <= longitude <= east and south <= latitude <= north else None
        )


@cache
def get_state(name: str) -> State | None:
    folder = settings.RECORD_FOLDER / "geo"
    features = json.loads((folder / "states.geojson").read_text(encoding="utf-8"))["features"]
    polygons = next((each["geometry"]["coordinates"] for each in features if each["properties"]["name"] == name), None)
    if polygons is None:
        return None
    towns = {
        fold(spelling): Place(row["town"], float(row["longitude"]), float(row["latitude"]))
        for row in csv.DictReader((folder / "towns.csv").read_text(encoding="utf-8").splitlines())
        for spelling in (row["town"], *row["also"].split(";"))
        if row["state"] == name and spelling
    }
    return State(name, [polygon[0] for polygon in polygons], towns)
