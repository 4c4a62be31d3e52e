"""Template tags that draw maps."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.safestring import mark_safe

from commission.front.geography import Place, get_state
from commission.front.positions import places_of_crossings
from commission.front.state_map import Marker, draw_map
from crossings.models import Plant
from office.current import policies

register = template.Library()


@register.simple_tag
def plant_map(plants: Sequence[tuple[Plant, str, str]]) -> dict[str, Any]:
    """Each plant comes with a few words and their tone. Gives the `picture`, and how many are `unplaced`."""
    state = get_state(policies().state)
    if state is None or not plants:
        return {}
    markers: dict[Place, Any] = {}
    places = places_of_crossings(state).by_id
    for plant, words, tone in plants:
        if place := places.get(plant.crossing_id or 0):
            marker = Marker(tone, f"{plant}, {plant.location}: {words.lower()}", plant.get_absolute_url())
            markers.setdefault(place, []).append(marker)
    picture = draw_map(state, markers, f"Map of {state.name}, with the plants of the list.")
    return {"picture": mark_safe(picture), "unplaced": len(plants) - sum(map(len, markers.values()))}
