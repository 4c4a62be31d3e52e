"""The state's outline and its towns, and where a crossing lies."""

import csv
import json
import math
from dataclasses import dataclass, replace
from functools import cache, cached_property

from django.conf import settings

from crossings.spellings import spellings
from interlocking.files.text import fold

Point = tuple[float, float]
Area = tuple[float, float, float, float]  # West, south, east and north.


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
    fips: int = 0  # Its number in federal files.
    area: Area | None = None  # The part that is shown, if not all of it.

    def zoomed_to(self, area: Area) -> "State":
        return replace(self, area=area)

    def shows(self, place: Place) -> bool:
        west, south, east, north = self.bounds
        return west <= place.longitude <= east and south <= place.latitude <= north

    @cached_property
    def bounds(self) -> Area:
        if self.area:
            return self.area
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
        place = Place(location, longitude, latitude)
        return place if self.shows(place) else None


@cache
def get_state(name: str) -> State | None:
    folder = settings.RECORD_FOLDER / "geo"
    features = json.loads((folder / "states.geojson").read_text(encoding="utf-8"))["features"]
    feature = next((each for each in features if each["properties"]["name"] == name), None)
    if feature is None:
        return None
    towns = {
        fold(spelling): Place(row["town"], float(row["longitude"]), float(row["latitude"]))
        for file in ("us-towns.csv", "towns.csv")  # The second has the last word.
        for row in csv.DictReader((folder / file).read_text(encoding="utf-8").splitlines())
        if row["state"] == name
        for spelling in (row["town"], *row.get("also", "").split(";"))
        if spelling
    }
    rings = [polygon[0] for polygon in feature["geometry"]["coordinates"]]
    return State(name, rings, towns, feature["properties"]["fips"])
