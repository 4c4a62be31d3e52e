"""The list of crossings as GeoJSON (RFC 7946), with the same filters."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_safe

from commission.api.exporting import ROWS_AT_A_TIME, filter_mistakes
from commission.api.public import Crossings
from commission.front.geography import State, get_state
from crossings.models import Crossing
from office.access import PUBLIC, open_to
from office.current import policies

CREDIT = "Town centres are from GeoNames (https://www.geonames.org/), under CC BY 4.0."


@open_to(PUBLIC)
@require_safe
def crossings_geojson(request: HttpRequest) -> HttpResponse:
    register = Crossings(request=request)
    if not register.form.is_valid():
        return filter_mistakes(request, register)
    serializer, state = register.get_serializer(), get_state(policies().state)
    features = []
    for crossing in register.found().iterator(ROWS_AT_A_TIME):
        point, position = _where(crossing, state)
        properties = {**serializer.to_representation(crossing), "position": position}
        geometry = {"type": "Point", "coordinates": point} if point else None
        features.append({"type": "Feature", "id": crossing.pk, "geometry": geometry, "properties": properties})
    collection: dict[str, Any] = {"type": "FeatureCollection", "attribution": CREDIT, "features": features}
    headers = {"Content-Disposition": f'attachment; filename="crossings-{register.roster.on}.geojson"'}
    return JsonResponse(collection, content_type="application/geo+json", headers=headers)


def _where(crossing: Crossing, state: State | None) -> tuple[list[float], str]:
    """Its longitude and latitude, and what they are of."""
    if crossing.longitude is not None and crossing.latitude is not None:
        return [crossing.longitude, crossing.latitude], "own"
    town = state.place(crossing.location, None, None) if state else None
    return ([town.longitude, town.latitude], "town centre") if town else ([], "not known")
