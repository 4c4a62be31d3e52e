from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from crossings.acts.crossings import add_crossing
from crossings.shares import divide, parse_share, percent
from oversight.acts.grades import decree_crossing
from tests.support.cast import TODAY
from tests.support.matter import Matter
from tests.support.oversight import listed, road
from tests.support.pages import Form, problems, submit, text_of


@seed(1904)
@settings(database=None, deadline=None)
@given(st.integers(0, 10**12), st.lists(st.integers(0, 500), min_size=1, max_size=6).filter(any))
def test_shares_add_up_and_each_is_within_a_cent(cents, weights):
    shares = divide(Decimal(cents) / 100, dict(enumerate(map(Fraction, weights))))
    assert sum(shares.values()) * 100 == cents
    assert all(
        abs(Fraction(shares[payer] * 100) - Fraction(cents * weight, sum(weights))) < 1
        for payer, weight in enumerate(weights)
    )


@pytest.mark.parametrize(
    ("typed", "share", "shown"),
    [
        ("40", "2/5", "40%"),
        ("62.5 %", "5/8", "62.5%"),
        ("1/3", "1/3", "33 1/3%"),
        ("33 1/3%", "1/3", "33 1/3%"),
        ("11/12", "11/12", "91 2/3%"),
        ("0", "0", "0%"),
    ],
)
def test_a_share_is_read_and_shown_exactly(typed, share, shown):
    assert (parse_share(typed), percent(parse_share(typed))) == (Fraction(share), shown)


@pytest.mark.parametrize("typed", ["", "%", "-5", "1/0", "half"])
def test_what_is_no_share_is_refused(typed):
    with pytest.raises(ValueError, match="like 40% or 1/3"):
        parse_share(typed)


def shares(client, crossing, amount):
    sharings = client.get(f"{crossing.get_absolute_url()}costs/", {"amount": amount}).context["sharings"]
    return {title: [str(share) for _, _, share in rows] for title, _, _, rows in sharings}


@pytest.fixture
def clerk(as_, cast):
    return as_(cast.clerk)


def test_building_is_equal_and_upkeep_is_unknown_until_levers_are_counted(clerk):
    assert shares(clerk, listed(17), "$1,000") == {
        "Building": ["333.34", "333.33", "333.33"],
        "Operation and upkeep": [],
    }
    assert "levers that each road’s tracks need are not on record" in text_of(clerk.get("/crossings/17/costs/"))
    form = Form(clerk, "/crossings/17/costs/upkeep/levers/")
    response = form.send(HTC="20", MKT="14", STLSW="9", authority="The roads' letter")
    assert "The levers add up to 43, but tower 21 has 44 working levers." in problems(response)
    form.after(response).send(STLSW="10")
    assert shares(clerk, listed(17), "100")["Operation and upkeep"] == ["45.45", "31.82", "22.73"]


def test_a_count_of_levers_lapses_when_the_plant_is_changed(clerk, cast):
    submit(clerk, "/crossings/15/costs/upkeep/levers/", HTC="12", IGN="10", authority="Letter")
    Matter(cast, 15).permitted()
    assert "is of 22 levers, but the plant has 12" in text_of(clerk.get("/crossings/15/costs/"))


def test_a_contract_overrides_and_must_add_up(clerk):
    form = Form(clerk, "/crossings/17/costs/building/contract/")
    response = form.send(HTC="33", MKT="33", STLSW="33", authority="Contract of 1902")
    assert "The shares add up to 99%" in problems(response)
    form.after(response).send(HTC="1/2", MKT="1/3", STLSW="1/6")
    assert shares(clerk, listed(17), "600.01")["Building"] == ["300.01", "200.00", "100.00"]


def test_the_newcomer_pays_for_building_by_decree_or_by_record_but_gates_are_equal(clerk, cast):
    crossing = add_crossing(cast.clerk, location="Newtown", railroads=[road("TP"), road("TBV")])
    decree_crossing(cast.clerk, crossing, TODAY, newcomer=road("TBV"), mode="at-grade", reasons="Flat")
    assert shares(clerk, crossing, "10") == {
        "Building": ["0.00", "10.00"],
        "Operation and upkeep": [],
        "Gates": ["5.00", "5.00"],
    }
    submit(clerk, "/crossings/19/costs/building/newcomer/", newcomer=road("IGN").pk, authority="Built in 1902")
    assert shares(clerk, listed(19), "10")["Building"] == ["10.00", "0.00"]


@pytest.mark.parametrize("typed", ["1,23", "1.234", "-5", "NaN", "1e30", "ten"])
def test_a_sum_that_is_not_dollars_and_cents_is_refused(clerk, typed):
    response = clerk.get("/crossings/17/costs/", {"amount": typed})
    assert (response.status_code, "Sum to divide" in problems(response)) == (400, True)
