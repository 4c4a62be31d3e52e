"""The front page's map of crossings: each by its standing, or in crowds that lead to a closer look."""

from collections import Counter
from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse
from django.utils.safestring import mark_safe

from commission.front.crowds import Crowd, draw_crowd, gather, read_area
from commission.front.geography import Place, State, get_state
from commission.front.positions import places_of_crossings
from commission.front.state_map import Marker, draw_land, draw_map
from crossings.models import Crossing
from crossings.models.crossings import with_railroad_ids
from interlocking.drawings.svg import markup
from office.as_of import as_of_query
from office.current import policies, worded
from office.dates import long_date
from office.sql import any_of
from permits.standing import TONES, Standing, with_standing

MOST_ON_THE_MAP = 400
MOST_PLACES = 120  # More would have to be pushed far from where they lie.
MOST_UNPLACED = 40


def map_context(request: HttpRequest, on: date) -> dict[str, Any]:
    state = get_state(policies().state)
    area = read_area(request.GET.get("area", ""))
    places, unplaced = places_of_crossings(state)
    if state and area:
        state = state.zoomed_to(area)
        unplaced = 0
        places = {pk: place for pk, place in places.items() if state.shows(place)}

    is_crowded = len(places) > MOST_ON_THE_MAP or len(set(places.values())) > MOST_PLACES
    by_name = Crossing.objects.values_list("pk", flat=True)  # Costly, so asked only for those that are shown.
    drawn = [] if is_crowded else list(by_name.filter(pk__in=places))
    listed = list(by_name.exclude(pk__in=any_of(places))[:MOST_UNPLACED]) if unplaced else []
    crossings = with_railroad_ids(with_standing(Crossing.objects.only("location"), on))
    stood = crossings.in_bulk(drawn + listed)
    context = {
        "map": "",
        "crowds": [],
        "is_zoomed": bool(state and area),
        "placed": [stood[pk] for pk in drawn if pk in stood],
        "unplaced": [stood[pk] for pk in listed if pk in stood],
        "left_out": unplaced - len(listed),
    }
    as_of = as_of_query(request, on)
    if state and is_crowded:
        not_yet = set(Crossing.objects.filter(known_from__gt=on).order_by().values_list("pk", flat=True))
        counts = Counter(place for pk, place in places.items() if pk not in not_yet)
        context |= _in_crowds(state, counts, on, as_of)
    elif state:
        context["map"] = _one_by_one(state, {pk: places[pk] for pk in drawn}, stood, on, as_of)
    return context


def _one_by_one(state: State, places: dict[int, Place], stood: dict[int, Any], on: date, as_of: str) -> str:
    markers: dict[Place, Any] = {}
    for pk, place in places.items():
        marker = Marker("", "", "")
        if crossing := stood.get(pk):
            words = f"{crossing}: {worded(Standing(crossing.standing).label).lower()}"
            marker = Marker(TONES[crossing.standing], words, crossing.get_absolute_url() + as_of)
        markers.setdefault(place, []).append(marker)
    words = f"Map of {state.name}, with each crossing’s standing on {long_date(on)}. Its table follows."
    return mark_safe(draw_map(state, markers, words))


def _in_crowds(state: State, counts: Counter[Place], on: date, as_of: str) -> dict[str, Any]:
    picture = draw_land(
        state, f"Map of {state.name}, with its crossings on {long_date(on)} in groups. Their list follows."
    )
    gathered = gather(state, counts)
    crowds = [(crowd.words, _address_of(crowd, as_of)) for crowd in gathered]
    for crowd, (_, address) in zip(gathered, crowds, strict=True):
        draw_crowd(picture, crowd, address)
    return {"map": mark_safe(markup(picture)), "crowds": crowds}


def _address_of(crowd: Crowd, as_of: str) -> str:
    """A closer look; or the list, where a closer look would show no more."""
    if crowd.size > MOST_PLACES and crowd.is_one_spot:
        path = reverse("crossings")
        query = {"q": crowd.chief_place.name}
    else:
        path = reverse("home")
        query = {"area": ",".join(f"{edge:.5f}" for edge in crowd.area)}
    return f"{path}{f'{as_of}&' if as_of else '?'}{urlencode(query, safe=',')}"
