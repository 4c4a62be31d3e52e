import math
import re
from itertools import combinations
from xml.etree import ElementTree

from crossings.acts.crossings import correct_crossing
from tests.support.illinois import follow
from tests.support.oversight import listed
from tests.support.pages import text_of


def shapes(response):
    """Each crossing on the map, with its place."""
    picture = ElementTree.fromstring(re.search(r'<svg[^>]*class="picture map".*?</svg>', response.content.decode())[0])
    return [
        (path[0].text, tuple(map(float, re.match(r"M(\S+) (.+?)m", path.get("d")).groups())))
        for path in picture.findall("{*}path")
    ]


def test_every_crossing_is_drawn_apart_or_listed(as_, db):
    response = as_(None).get("/?as_of=1903-07-16")
    drawn = shapes(response)
    assert (len(drawn), len(response.context["unplaced"])) == (56, 13)
    assert min(math.dist(one[1], other[1]) for one, other in combinations(drawn, 2)) > 11.5
    assert "Hearne, H. & T. C. × I. & G. N.: under permit" in dict(drawn)
    assert (
        dict(shapes(as_(None).get("/?as_of=1903-07-15")))["Hearne, H. & T. C. × I. & G. N.: ordered"]
        == dict(drawn)["Hearne, H. & T. C. × I. & G. N.: under permit"]
    )
    page = text_of(response)
    assert "On 16 July 1903, 15 of 69 crossings were under permit" in page
    assert [number for day, number in response.context["service_rows"] if day.month == 12] == [5, 30]


def test_a_position_puts_a_crossing_on_the_map_and_its_name_stays_text(as_, cast):
    correct_crossing(cast.clerk, listed(8), reason="Found.", latitude=30.71, longitude=-96.86, location="<b>Milano")
    assert "<b>Milano, I. & G. N. × G. C. & S. F.: under permit" in dict(shapes(as_(None).get("/")))


def test_each_town_with_several_crossings_is_named(as_, db):
    page = as_(None).get("/").content.decode()
    named = re.findall(r'class="name large">([^<]+)', page)
    assert "Houston" in named
    assert len(named) == page.count('class="town"')


def test_illinois_has_its_own_outline_and_no_texas_towns(as_, db):
    follow("il-1905")
    response = as_(None).get("/")
    assert b"Map of Illinois" in response.content
    drawn = {words.partition(",")[0] for words, _ in shapes(response)}
    assert ("El Paso" in drawn, drawn & {"Hearne", "Fort Worth", "Houston"}) == (True, set()), (
        "Illinois has an El Paso."
    )
