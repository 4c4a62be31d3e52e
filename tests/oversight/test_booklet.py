"""The booklet of 1951 as it is printed, and correcting an office that loaded an earlier reading of it."""

import io
from datetime import date
from pathlib import Path

import pytest
from django.core.management import call_command

from commission.record.booklet import load_booklet
from commission.record.reading import RecordError
from crossings.models import Edition, Instruction, Plant
from office.documents import store
from office.models import DocketEntry
from oversight.acts.instructions import file_instructions
from tests.oversight.test_instructions import load
from tests.support.files import pdf
from tests.support.oversight import road
from tests.support.pages import text_of

pytestmark = pytest.mark.django_db

FIRST_READING = Path(__file__).parents[1] / "data" / "tno-1951-as-first-released.toml"


def current():
    return {each.place.partition(",")[0]: each for each in Edition.objects.filter(correction=None)}


def speeds(words):
    """The places that have a speed for something, each with its figures."""
    found = {}
    for place, edition in current().items():
        if limits := tuple(each.mph for each in edition.instructions.filter(kind="speed", subject__contains=words)):
            found[place] = limits
    return found


def towers(*numbers):
    return [f"Tower {number}" for number in numbers]


def card(client, tower):
    return text_of(client.get(f"/plants/{tower}/", {"as_of": "1951-12-01"}))


def run_the_command():
    call_command("load_booklet", stdout=(printed := io.StringIO()))
    return printed.getvalue()


def test_item_101_reaches_every_place_in_its_towns():
    load()
    assert speeds("corporate limits") == {
        **dict.fromkeys(towers(6, 47, 196), (25,)),
        **dict.fromkeys([*towers(13, 26, 30, 68, 81, 86, 108), "Stella"], (18,)),
        **dict.fromkeys(towers(3, 115), (20,)),
        "Tower 17": (18,),
        "Sugar Land": (15,),
        "Alpine to Paisano": (15,),
    }
    assert speeds("San Antonio,") == dict.fromkeys([*towers(105, 112, 121), "East Yard"], (40, 30, 20, 30, 40))
    assert speeds("Kerrville Subdivision") == dict.fromkeys(towers(109, 112), (15, 15, 10))


def test_item_106_reaches_every_place_that_it_governs():
    load()
    every_tower = towers(*Plant.objects.exclude(editions=None).values_list("tower", flat=True))
    assert speeds("railroad crossing") == dict.fromkeys([*every_tower, "Sugar Land", "Wallis", "Stella"], (45,))
    assert speeds("drawbridge") == dict.fromkeys(towers(30, 86), (25,))
    assert speeds("diverging switches") == dict.fromkeys(current(), (15,))


def test_inferior_trains_have_their_direction_and_their_switch():
    load()
    permissions = Instruction.objects.filter(subject__startswith="An inferior").order_by("edition__place", "pk")
    assert [(each.edition.place, each.subject.partition(" set for")[0]) for each in permissions] == [
        ("Sierra Blanca", "An inferior westward train that finds the east switch of the siding"),
        ("Tower 115, Eagle Lake", "An inferior eastward train that finds the west switch of the east siding"),
        ("Tower 17, Rosenberg", "An inferior eastward train that finds the west switch of the Tower 17 siding"),
        ("Tower 17, Rosenberg", "An inferior westward train that finds the east switch of the Rosenberg siding"),
        ("Tower 3, Flatonia", "An inferior eastward train that finds the west siding switch"),
    ]


def test_a_tower_of_1903_shows_its_roads_of_1951_and_keeps_those_of_the_table(client):
    load()
    assert "as the booklet names it: I.-G. N., H. B. & T. and T. & N. O." in card(client, 26)
    assert "T. & N. O.—G. C. & S. F.—H. E. & W. T." in card(client, 26)
    assert "as the booklet names it: T. & N. O. and G. H. & H." in card(client, 30)


def test_loading_again_corrects_an_earlier_reading_and_keeps_it(client):
    first = load_booklet(FIRST_READING)
    assert "Houston18 mph" not in card(client, 26)
    assert "Corrected instructions for 26 places" in run_the_command()
    assert "Within the corporate limits of Houston18 mph" in card(client, 26)
    assert {each.corrects for each in current().values()} == set(first)
    assert DocketEntry.objects.latest("pk").summary.endswith("corrected from print")
    assert "has been corrected" in text_of(client.get(first[0].get_absolute_url()))
    assert text_of(client.get("/instructions/")).count("Sierra Blanca") == 1
    assert "Nothing was changed" in run_the_command()


def test_what_a_clerk_has_filed_again_is_left_alone(client, cast, set_today):
    set_today(date(1952, 1, 1))
    load_booklet(FIRST_READING)
    file_instructions(
        cast.clerk,
        Plant.objects.get(tower=26),
        railroad=road("TNO"),
        title="No. 1",
        effective_on=date(1951, 12, 1),
        booklet=[store(cast.clerk, "booklet.pdf", pdf())],
        instructions=[Instruction(kind="other", subject="As the clerk read it")],
    )
    said = run_the_command()
    assert "Corrected instructions for 25 places" in said
    assert "Tower 26, Houston is left as it is" in said
    assert "As the clerk read it" in card(client, 26)
    assert "Buffalo Bayou drawbridge, unless otherwise authorized25 mph" in card(client, 30)


def test_an_unknown_group_of_speeds_is_named(tmp_path):
    path = tmp_path / "booklet.toml"
    path.write_text(FIRST_READING.read_text(encoding="utf-8") + 'under = ["dallas"]\n', encoding="utf-8")
    with pytest.raises(RecordError, match=r"place 25: \[speeds\] has no group called dallas"):
        load_booklet(path)
    assert not Edition.objects.exists()
