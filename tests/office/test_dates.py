from datetime import date

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from office.calendar import move_calendar, today
from office.dates import long_date, parse_date
from office.refusals import Refusal
from tests.support.cast import TODAY
from tests.support.pages import Form, problems, submit, text_of


@pytest.mark.parametrize(
    "typed",
    [
        "1903-09-01",
        "9/1/1903",
        "09-01-1903",
        "Sept. 1, 1903",
        "1 September 1903",
        " 1st\N{NO-BREAK SPACE}SEP 1903 ",
        "1-Sep-1903",
    ],
)
def test_spellings(typed):
    assert parse_date(typed) == date(1903, 9, 1)


@pytest.mark.parametrize("typed", ["", "1903", "1.9.1903", "31/1/1903", "1 Smarch 1903", "1900-02-29", "0000-01-01"])
def test_what_is_not_a_date_is_never_guessed(typed):
    with pytest.raises(ValueError, match=r"^(That is not a date|There is no|With full stops)"):
        parse_date(typed)


@seed(1904)
@settings(database=None, deadline=None)
@given(st.dates())
def test_what_the_office_prints_it_reads(day):
    assert parse_date(long_date(day)) == parse_date(day.isoformat()) == day


def test_a_clerk_moves_the_calendar_and_the_header_shows_it(as_, cast):
    assert "Today is 1 April 1904" in text_of(submit(as_(cast.clerk), "/office/calendar/", to="1 April 1904"))


@pytest.mark.parametrize(
    ("to", "cause"), [(TODAY, "only moves forward"), (date(2026, 1, 2), "cannot pass the real date")]
)
def test_the_calendar_has_limits(cast, to, cause):
    with pytest.raises(Refusal, match=cause):
        move_calendar(cast.clerk, to)


def test_the_calendar_runs_a_day_per_day(db, monkeypatch):
    monkeypatch.setattr("django.utils.timezone.localdate", lambda: date(2026, 1, 3))
    assert today() == date(1904, 3, 9)


def test_a_long_jump_is_confirmed_for_that_very_date(as_, cast):
    form = Form(as_(cast.clerk), "/office/calendar/")
    assert "99 years and 11 months ahead" in problems(form.send(to="1 March 2004"))
    assert "11 months and 22 days ahead" in problems(form.send(to="1 March 1905", **{"sure-2004-03-01": "on"}))
    form.send(to="1 March 1905", **{"sure-1905-03-01": "on"})
    assert today() == date(1905, 3, 1)
