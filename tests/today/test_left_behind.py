"""The apparatus of a railroad that has left the crossing."""

from datetime import date

import pytest

from crossings.roster import Roster
from permits.acts.parties import join_crossing, leave_crossing
from tests.support.cast import TODAY
from tests.support.matter import feb
from tests.support.oversight import road
from tests.support.pages import submit, text_of
from tests.support.today import add_piece
from upkeep.acts.apparatus import change_apparatus
from upkeep.periodic.desk import reminders

TO_HAND_ON = "Apparatus to hand to another railroad"


@pytest.fixture
def piece(cast, hearne, as_):
    """The I. & G. N.'s. Its test is overdue, and so is that of one which the H. & T. C. maintains."""
    add_piece(cast, hearne, "timer", "Their timer", railroad="HTC", new_on=date(1903, 1, 2))
    piece = add_piece(cast, hearne, "timer", new_on=date(1903, 1, 2))
    assert "/plants/15/tests/record/" in as_(cast.officer("IGN")).get("/desk/").text
    join_crossing(cast.clerk, hearne.crossing, feb(20), railroad=road("TP"), authority="A deed")
    leave_crossing(cast.clerk, hearne.crossing, TODAY, railroad=road("IGN"), authority="A deed")
    return piece


def test_the_railroad_is_not_asked_for_tests_that_it_cannot_record(cast, piece, as_):
    client = as_(cast.officer("IGN"))
    for path in ("/desk/", "/tests/", "/tests/apparatus/", piece.get_absolute_url()):
        page = client.get(path)
        assert (path, page.status_code, "/plants/15/tests/" in page.text) == (path, 200, False)
    assert "/plants/15/tests/record/" in as_(cast.officer("HTC")).get("/desk/").text
    assert [matter.railroads for matter in reminders(Roster(TODAY))] == [[road("HTC")]]


def test_the_clerks_have_it_until_it_is_handed_on(cast, piece, as_):
    desk = text_of(as_(cast.clerk).get("/desk/"))
    assert TO_HAND_ON in desk
    assert "The I. & G. N. has left, and is still listed for 1 piece." in desk
    change_apparatus(cast.clerk, piece, railroad=road("TP"), reason="By the deed")
    assert TO_HAND_ON not in text_of(as_(cast.clerk).get("/desk/"))


def test_the_railroad_that_left_can_retire_its_piece_and_lands_on_a_page(cast, piece, as_):
    path = f"{piece.get_absolute_url()}change/"
    page = submit(as_(cast.officer("IGN")), path, retired_on="7 March 1904", reason="Taken out")
    assert (page.status_code, "Timer is saved." in text_of(page)) == (200, True)
    assert TO_HAND_ON not in text_of(as_(cast.clerk).get("/desk/"))
