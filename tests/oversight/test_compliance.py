from collections import Counter
from datetime import date, timedelta

import pytest

from crossings.models import Order
from crossings.roster import Roster
from office.refusals import Refusal
from oversight.acts.grades import record_separation
from oversight.compliance import weeks_in_default
from oversight.obligations import Obligations
from permits.acts.endings import cancel_permit, retire_plant
from tests.support.matter import Matter, feb, jan, seeded_permit
from tests.support.oversight import extend, listed, road, standing_under_orders, vary
from tests.support.pages import text_of

pytestmark = pytest.mark.django_db

END_OF_1903, DEADLINE_1904 = date(1903, 12, 31), date(1904, 6, 30)


def api(client, query):
    return client.get(f"/api/v1/compliance/?page_size=1000&{query}").json()["results"]


class TestTheRecord:
    def test_the_1902_order_at_the_end_of_1903(self, client):
        rows = api(client, f"as_of=1903-12-31&order={Order.objects.get(dated__year=1902).pk}")
        crossings = {row["crossing"]: (row["state"], row["doubtful"]) for row in rows}
        assert Counter(crossings.values()) == {
            ("on-time", False): 4,
            ("late", False): 13,
            ("overdue", False): 5,
            ("overdue", True): 2,
        }
        page = text_of(client.get("/compliance/?as_of=1903-12-31"))
        assert "24 crossings, deadline 30 June 1903 7 overdue (2 possible duplicates) 13 late 4 on time" in page

    @pytest.mark.parametrize(
        ("number", "roads", "state", "complied_on", "weeks", "exposure"),
        [
            (1, ["GHSA", "HTC"], "late", "1903-07-15", 2, "1000.00"),
            (19, ["IGN", "MKT"], "overdue", None, 26, "13000.00"),
            (6, ["GHSA", "SAAP"], "late", "1903-07-06", 0, "0.00"),
            (11, ["GCSF", "HTC"], "on-time", "1903-06-24", 0, "0.00"),
            (2, ["CRIT", "FWDC", "GCSF"], "late", "1903-10-21", 16, "8000.00"),
            (43, ["CRIT", "FWB", "FWDC", "GCSF", "STLSW"], "pending", None, 0, "0.00"),
        ],
    )
    def test_each_bound_railroad_has_a_row(self, client, number, roads, state, complied_on, weeks, exposure):
        rows = api(client, f"as_of=1903-12-31&list_number={number}")
        assert sorted(row["railroad"] for row in rows) == roads
        assert {(row["state"], row["complied_on"], row["weeks"], row["exposure"]) for row in rows} == {
            (state, complied_on, weeks, exposure)
        }

    def test_the_arithmetic_is_shown(self, client):
        page = text_of(client.get("/compliance/crossings/?as_of=1903-12-31&q=Taylor"))
        assert "30 June 1903 to 31 December 1903 is 184 days: 26 whole weeks × $500 = $13,000" in page

    @pytest.mark.parametrize(
        ("days", "state", "weeks"), [(0, "pending", 0), (1, "overdue", 0), (6, "overdue", 0), (7, "overdue", 1)]
    )
    def test_the_deadline_is_the_last_good_day_and_only_whole_weeks_count(self, days, state, weeks):
        assert standing_under_orders(19, date(1903, 6, 30) + timedelta(days))["IGN"] == (state, weeks)

    def test_both_readings_with_the_doubtful_apart(self):
        # H. & T. C.: Chaney Junction 2, Eureka 0, Hearne 2, Waco 5, Fort Worth 26; and doubtful Dallas 26.
        roster = Roster(END_OF_1903)
        tally = Obligations(roster).by_operator()[0][road("HTC")]
        assert (tally.per_crossing, tally.per_company) == (35 * 500, 26 * 500)
        assert (tally.doubtful_per_crossing, tally.doubtful_per_company) == (26 * 500, 0)

    def test_a_successor_answers_for_its_predecessor(self, client):
        assert {row["railroad"] for row in api(client, "railroad=CRIG")} == {"CRIT"}

    def test_an_order_is_unknown_before_its_date(self, client):
        assert api(client, "as_of=1902-06-04") == []

    @pytest.mark.parametrize("query", ["state=lazy", "order=x", "order=%00", "crossing=" + "9" * 30, "as_of=never"])
    def test_a_bad_filter_is_named(self, client, query):
        assert list(client.get(f"/api/v1/compliance/?{query}").json()) == [query.split("=")[0]]
        assert client.get(f"/compliance/?{query}").status_code == 400


def test_the_first_permit_stops_the_count_for_good(taylor):
    cancel_permit(taylor.clerk, taylor.permitted(), feb(20), grounds="Neglect")
    assert standing_under_orders(19)["IGN"] == ("late", 33)


class TestLaterOrders:
    def test_an_extension_counts_from_its_own_date(self, cast):
        extend(cast.clerk, 19, date(1904, 2, 22), on=feb(1))
        assert [standing_under_orders(19, day)["MKT"] for day in (jan(31), feb(1), date(1904, 3, 7))] == [
            ("overdue", 30),
            ("pending", 0),
            ("overdue", 2),
        ]

    def test_separate_spells_of_default_are_added_and_overlaps_are_not(self, cast):
        extend(cast.clerk, 19, feb(22), on=feb(1))
        rows = Obligations(Roster(date(1904, 3, 7)), railroads=[road("IGN").pk])
        # Hearne, Milano and Houston overlap, to 29 September: 91 days. Taylor then adds 14.
        assert (rows.total().company_weeks, rows.total().crossing_weeks) == (15, 2 + 9 + 13 + 2)
        assert weeks_in_default(rows) == 15, "An information's sum is the page's."

    def test_vacating_frees_the_crossing(self, cast, taylor):
        vary(cast.clerk, 19, "vacate", on=feb(1))
        assert (len(standing_under_orders(19, jan(31))), standing_under_orders(19)) == (2, {})
        assert (taylor.standing(jan(31)), taylor.standing()) == ("ordered", "unprotected")

    def test_an_amendment_releases_one_road_and_binds_another_from_its_date(self, cast):
        vary(cast.clerk, 19, "amend", on=jan(4), railroads=[road("IGN")])
        assert standing_under_orders(19) == {"IGN": ("overdue", 35)}
        vary(cast.clerk, 19, "amend", on=feb(22), railroads=[road("IGN"), road("MKT")])
        assert standing_under_orders(19) == {"IGN": ("overdue", 35), "MKT": ("overdue", 2)}

    def test_an_amendment_that_keeps_a_successor_keeps_its_predecessors_line(self, cast):
        vary(cast.clerk, 2, "amend", railroads=[road("CRIG")])
        assert standing_under_orders(2) == {"CRIT": ("late", 16)}

    @pytest.mark.parametrize(
        ("effect", "terms", "cause"),
        [
            ("extend", lambda: {"deadline": date(1903, 6, 30)}, "must be after 30 June 1903"),
            ("amend", lambda: {"railroads": [road("TP")]}, "not a party"),
            ("amend", lambda: {"railroads": [road("IGN"), road("MKT")]}, "already bound"),
            ("vacate", lambda: {"on": date(1902, 6, 4)}, "when the order was made"),
        ],
    )
    def test_what_makes_no_sense_is_refused(self, cast, effect, terms, cause):
        with pytest.raises(Refusal, match=cause):
            vary(cast.clerk, 19, effect, **terms())

    def test_what_is_vacated_cannot_be_extended(self, cast):
        vary(cast.clerk, 19, "vacate")
        with pytest.raises(Refusal, match="does not now bind anyone"):
            extend(cast.clerk, 19, DEADLINE_1904)


class TestSeparation:
    @pytest.fixture
    def agreed(self, cast):
        return record_separation(cast.clerk, listed(62), agreed_on=feb(1), terms="A bridge")

    def test_it_suspends_the_order_only_until_the_deadline(self, agreed):
        days = (jan(31), feb(1), DEADLINE_1904, date(1904, 7, 14))
        assert [standing_under_orders(62, day)["TM"] for day in days] == [
            ("pending", 0),
            ("suspended", 0),
            ("suspended", 0),
            ("overdue", 2),
        ]

    @pytest.mark.parametrize(("done", "state"), [(DEADLINE_1904, ("suspended", 0)), (date(1904, 7, 21), ("late", 3))])
    def test_once_done_the_count_stops_and_trains_do_not(self, cast, agreed, set_today, done, state):
        set_today(date(1905, 1, 1))
        record_separation(cast.clerk, listed(62), agreed, completed_on=done)
        assert (standing_under_orders(62)["TM"], Matter(cast, 62).standing(done)) == (state, "separated")
        with pytest.raises(Refusal, match="grades are separated"):
            Matter(cast, 62).applied()

    def test_a_lapse_ends_the_suspension(self, cast, agreed):
        record_separation(cast.clerk, listed(62), agreed, lapsed_on=feb(20))
        assert [standing_under_orders(62, feb(day))["TM"][0] for day in (19, 20)] == ["suspended", "pending"]

    def test_one_agreed_after_the_deadline_suspends_nothing(self, cast):
        record_separation(cast.clerk, listed(19), agreed_on=feb(1), terms="A bridge")
        assert standing_under_orders(19)["IGN"][0] == "overdue"

    def test_changing_what_was_recorded_needs_a_reason_and_a_second_agreement_is_refused(self, cast, agreed):
        with pytest.raises(Refusal, match="reason for changing what was recorded: agreed on"):
            record_separation(cast.clerk, listed(62), agreed, agreed_on=feb(2))
        with pytest.raises(Refusal, match="already on record"):
            record_separation(cast.clerk, listed(62), agreed_on=feb(5), terms="Another")

    def test_a_plant_in_service_is_retired_first(self, cast):
        facts = {"agreed_on": jan(1), "terms": "A bridge", "completed_on": feb(1)}
        with pytest.raises(Refusal, match="Retire tower 15 first"):
            record_separation(cast.clerk, listed(15), **facts)
        retire_plant(cast.clerk, seeded_permit(15).plant, feb(1), grounds="Grades separated")
        record_separation(cast.clerk, listed(15), **facts)
        assert (Matter(cast, 15).standing(), standing_under_orders(15)["HTC"]) == ("separated", ("late", 2))
