"""The derived table of standings, and the railroads that pages share, are never out of date."""

from datetime import date, timedelta
from unittest import mock

import pytest

from commission.safekeeping.derived import work_out_derived_tables
from commission.safekeeping.verify import faults
from crossings.acts.issuing import vary_order
from crossings.models import Crossing, Order, Railroad
from mistakes.acts import take_back
from office.models import DocketEntry
from office.request_cache import read_only_request
from office.tasks import refresh_stale_tables
from oversight.acts.grades import record_separation
from permits.acts.endings import cancel_permit, retire_plant
from permits.models import Permit, StaleStanding, StandingPeriod
from permits.standing import count_standings, with_standing
from tests.support.cast import TODAY
from tests.support.matter import Matter, seeded_permit
from tests.support.pages import text_of

DAYS = [date(1901, 1, 1), date(1902, 6, 5), date(1903, 6, 30), *(TODAY - timedelta(days) for days in range(0, 60, 4))]


def read():
    rows = {on: list(with_standing(Crossing.objects.all(), on).values_list("pk", "standing", "tower")) for on in DAYS}
    return rows, [count_standings(on) for on in DAYS]


def check_pages_agree_with_the_facts():
    by_the_facts = read()
    with read_only_request():
        assert read() == by_the_facts
    assert list(faults()) == []


def test_each_kind_of_act_keeps_it_right_in_its_own_transaction(cast, taylor):
    clerk, ordered = cast.clerk, Matter(cast, 62).crossing
    order = Order.objects.filter(lines__crossing=ordered).first()
    acts = [
        taylor.approved,
        Matter(cast, 59).permitted,
        lambda: cancel_permit(clerk, seeded_permit(15), TODAY - timedelta(9), grounds="Practice"),
        lambda: take_back(clerk, DocketEntry.objects.latest("pk"), reason="A slip"),
        lambda: retire_plant(clerk, seeded_permit(7).plant, TODAY - timedelta(5), grounds="Practice"),
        lambda: vary_order(clerk, order, TODAY, effect="vacate", crossings=[ordered], reasons="Practice"),
        lambda: record_separation(clerk, ordered, agreed_on=TODAY, completed_on=TODAY, terms="T"),
    ]
    for act in acts:
        before = read()
        act()
        assert read() != before
        assert not StaleStanding.objects.exists()
        check_pages_agree_with_the_facts()


def test_a_change_made_outside_any_act_shows_at_once_and_is_swept_up(db):
    Permit.objects.filter(plant__tower=15).update(ended_on=TODAY, ending="cancelled")
    assert StaleStanding.objects.exists()
    check_pages_agree_with_the_facts()
    refresh_stale_tables()
    assert StandingPeriod.objects.filter(standing="cancelled", since=TODAY).exists()
    check_pages_agree_with_the_facts()


def test_so_does_one_made_while_another_act_holds_the_table(cast, client):
    with mock.patch("office.derived.try_lock", return_value=False):
        cancel_permit(cast.clerk, seeded_permit(15), TODAY, grounds="Practice")
    assert "Hearne" in text_of(client.get("/crossings/?standing=cancelled"))


def test_pages_do_read_it_and_verify_works_it_out_again(client, db):
    StandingPeriod.objects.filter(tower=15).update(standing="forfeited")
    assert "Hearne" in text_of(client.get("/crossings/?standing=forfeited"))
    assert [fault[:38] for fault in faults()] == ["The standings (permits_standingperiod)"]
    work_out_derived_tables()
    assert list(faults()) == []


def test_a_filing_that_changes_no_standing_leaves_the_table_right(taylor):
    taylor.applied()
    assert (StaleStanding.objects.count(), list(faults())) == (0, [])


def test_a_changed_railroad_shows_on_the_next_page(client, db):
    for name in ("First new name", "Second new name"):
        assert name not in text_of(client.get("/crossings/"))
        Railroad.objects.filter(code="IGN").update(name=name)
        assert name in text_of(client.get("/crossings/"))


def test_a_moved_crossing_shows_on_the_next_map(client, db):
    assert "Nowhere" not in text_of(client.get("/"))
    Crossing.objects.filter(list_number=19).update(location="Nowhere")
    assert "Nowhere" in text_of(client.get("/")).partition("Not on the map")[2]


@pytest.mark.parametrize("sort", ["tower", "-tower"])
def test_the_order_by_tower_is_that_of_the_facts(client, db, sort):
    def towers():
        return [(row["id"], row["tower"]) for row in client.get(f"/api/v1/crossings/?sort={sort}").json()["results"]]

    from_the_table = towers()
    StaleStanding.objects.create(crossing_id=1)
    assert from_the_table == towers()
    numbers = [tower for _, tower in from_the_table if tower]
    assert numbers == sorted(numbers, reverse=sort.startswith("-")) != []


@pytest.mark.parametrize(
    "query", ["standing=permitted", "standing=ordered&as_of=1903-01-01", "standing=ordered&q=Fort"]
)
def test_the_quick_count_of_a_standing_is_that_of_the_rows(client, db, query):
    def counted():
        return client.get(f"/crossings/?{query}").context["table"].paginator.count

    from_the_table = counted()
    StaleStanding.objects.create(crossing_id=1)
    assert from_the_table == counted() == len(client.get(f"/api/v1/crossings/?{query}").json()["results"]) > 0
