"""Where each crossing lies. Pages share the answer for as long as the table is unchanged, as they do the railroads."""

from functools import cache, lru_cache
from typing import NamedTuple

from commission.front.geography import Place, State
from crossings.models import Crossing
from office.sql import current_digest


class Places(NamedTuple):
    by_id: dict[int, Place]
    unplaced: int


def places_of_crossings(state: State | None) -> Places:
    return _places(state, current_digest("crossings_crossing"))


@lru_cache(maxsize=1)
def _places(state: State | None, digest: object) -> Places:
    positions = Crossing.objects.order_by().values_list("pk", "location", "longitude", "latitude")
    if state is None:
        return Places({}, positions.count())
    place_of = cache(state.place)
    places = {pk: place_of(location, longitude, latitude) for pk, location, longitude, latitude in positions}
    known = {pk: place for pk, place in places.items() if place}
    return Places(known, len(places) - len(known))
