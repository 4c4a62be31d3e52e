"""Writes crossings as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterable
from typing import IO

from rest_framework.serializers import Serializer

from commission.front.geography import State, get_state
from crossings.models import Crossing
from office.current import policies

CREDIT = "Town centres are from GeoNames (https://www.geonames.org/), under CC BY 4.0."


def write_geojson(serializer: Serializer, crossings: Iterable[Crossing], file: IO[bytes]) -> None:
    state = get_state(policies().state)
    features = []
    for crossing in crossings:
        point, position = _where(crossing, state)
        properties = {**serializer.to_representation(crossing), "position": position}
        geometry = {"type": "Point", "coordinates": point} if point else None
        features.append({"type": "Feature", "id": crossing.pk, "geometry": geometry, "properties": properties})
    file.write(json.dumps({"type": "FeatureCollection", "attribution": CREDIT, "features": features}).encode())


def _where(crossing: Crossing, state: State | None) -> tuple[list[float], str]:
    """Its longitude and latitude, and what they are of."""
    if crossing.longitude is not None and crossing.latitude is not None:
        return [crossing.longitude, crossing.latitude], "own"
    town = state.place(crossing.location, None, None) if state else None
    return ([town.longitude, town.latitude], "town centre") if town else ([], "not known")
