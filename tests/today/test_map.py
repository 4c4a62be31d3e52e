import json
import re
from html import unescape
from random import Random

import pytest
from django.conf import settings

from commission.front.geography import get_state
from commission.front.state_map import draw_map
from crossings.acts.crossings import add_crossing, add_crossings
from crossings.models import Crossing
from tests.support.oversight import road
from tests.support.pages import text_of

STATES = json.loads((settings.RECORD_FOLDER / "geo" / "states.geojson").read_text())["features"]


def test_every_state_is_drawn_and_has_its_towns_within_its_bounds():
    assert len(STATES) == 52
    for name in (each["properties"]["name"] for each in STATES):
        state = get_state(name)
        width, height = map(float, re.search(r'viewBox="\S+ \S+ (\S+) (\S+)"', draw_map(state, {}, "")).groups())
        assert 0.2 < width / height < 5, name
        assert sum(map(state.shows, state.towns.values())) > 0.98 * len(state.towns), name
    assert get_state("Ohio").place("Fostoria", None, None).latitude == pytest.approx(41.157)


def circles(client, address):
    page = client.get(address).content.decode()
    return [(unescape(href), int(size.replace(",", ""))) for href, size in re.findall(CIRCLE, page)]


CIRCLE = r'<circle[^>]*data-href="([^"]+)"[^>]*><title>([\d,]+) crossing'


def test_any_number_of_crossings_is_gathered_and_each_can_be_reached(cast, client):
    random, roads = Random(1), [road("IGN"), road("TP")]
    scattered = [(random.gauss(31, 0.1), random.gauss(-99, 0.1)) for _ in range(1500)]
    placed = len(client.get("/").context["placed"])
    new = [
        Crossing(location=f"Practice {n}", latitude=north, longitude=east) for n, (north, east) in enumerate(scattered)
    ]
    add_crossings(cast.clerk, [(crossing, roads) for crossing in new])
    address, depth = "/?as_of=1904-02-01", 0
    assert sum(size for _, size in circles(client, "/")) == placed + 1500
    while found := circles(client, address):
        address, depth = found[0][0], depth + 1
        assert "as_of=1904-02-01" in address
        assert depth < 5
    assert "Practice" in str(client.get(address).context["placed"][0])
    assert "Show all of it" in text_of(client.get(address))


def test_a_crowd_at_one_spot_leads_to_the_list(cast, client):
    roads = [road("IGN"), road("TP")]
    add_crossings(cast.clerk, [(Crossing(location=f"Lubbock, yard {n}"), roads) for n in range(450)])
    assert circles(client, "/")[0] == ("/crossings/?q=Lubbock", 450)


@pytest.mark.parametrize("area", ["1,2,3", "nan,nan,nan,nan", "0,0,0,0", "5,5,1,1", "-inf,0,inf,1", "x"])
def test_an_area_that_is_no_box_shows_the_whole_state(db, client, area):
    assert not client.get("/", {"area": area}).context["is_zoomed"]


def test_crossings_export_as_geojson_and_say_what_each_position_is_of(cast, client):
    roads = [road("IGN"), road("TP")]
    add_crossing(cast.clerk, railroads=roads, location="Practice A", latitude=31.5, longitude=-97.25)
    add_crossing(cast.clerk, railroads=roads, location="Practice B")
    response = client.get("/export/crossings.geojson?q=Practice")
    found = [(each["geometry"], each["properties"]["position"]) for each in json.loads(response.getvalue())["features"]]
    assert found == [({"type": "Point", "coordinates": [-97.25, 31.5]}, "own"), (None, "not known")]
    assert response["Content-Type"] == "application/geo+json"
    [taylor] = json.loads(client.get("/export/crossings.geojson?list_number=19").getvalue())["features"]
    assert (taylor["properties"]["position"], taylor["properties"]["standing"]) == ("town centre", "ordered")
    assert client.get("/export/crossings.geojson?as_of=never").status_code == 400
