"""The lists of tests may have millions of rows, and say so when they have not counted them all."""

from unittest import mock

from tests.support.pages import text_of
from tests.support.today import add_piece


def test_a_count_that_stopped_short_is_given_as_a_least_and_every_page_can_be_reached(cast, hearne, as_):
    for number in range(1, 8):
        add_piece(cast, hearne, "timer", name=f"Relay {number}")
    clerk = as_(cast.clerk)
    with mock.patch("office.list_tables.ROWS_PER_PAGE", 2), mock.patch("office.paging.ROWS_COUNTED_AHEAD", 4):
        zero, first, second, third, last, beyond = (
            text_of(clerk.get(f"/tests/apparatus/?page={page}")) for page in (0, 1, 2, 3, 4, 99)
        )
    assert ("More than 4 pieces" in first, "Page 1 Next" in first) == (True, True)
    assert "More than 6 pieces" in second
    assert ("More than" in third, "7 pieces" in third, "Page 3 of 4" in third) == (False, True, True)
    assert ("Relay 7" in last, zero, beyond) == (True, first, last)
