"""Hearings, orders made in the office, decrees, gates and traffic returns."""

from datetime import date, time
from decimal import Decimal

import pytest

from crossings.acts.crossings import add_crossing
from crossings.acts.gates import record_gates
from crossings.acts.hearings import call_off_hearing, continue_hearing, hold_hearing, notice_hearing
from crossings.acts.issuing import issue_order, save_draft_order
from crossings.models import DraftOrder, Hearing, Order
from office.refusals import Refusal
from oversight.acts.grades import decree_crossing
from oversight.acts.traffic import file_traffic_return
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.matter import Matter, feb, jan
from tests.support.oversight import extend, listed, road, standing_under_orders
from tests.support.pages import Form, problems, submit, text_of

NEXT_YEAR = date(1905, 6, 30)


def printed(client, order):
    return pdf_text(b"".join(client.get(f"/orders/{order.pk}/order.pdf").streaming_content))


class TestHearings:
    @pytest.fixture
    def hearing(self, cast):
        return notice_hearing(
            cast.clerk, jan(4), subject="Bay City", place="Austin", day=feb(1), at=time(10), crossings=[listed(29)]
        )

    def test_notice_goes_to_the_parties_or_for_a_general_hearing_to_all(self, cast, hearing):
        assert (cast.officer("CB").notices.count(), cast.officer("TP").notices.count()) == (1, 0)
        notice_hearing(cast.clerk, TODAY, subject="Everything", place="Austin", day=date(1904, 4, 1), at=time(10))
        assert "set for 1 April 1904 at 10 a.m." in cast.officer("TP").notices.get().subject.replace("10:00", "10")

    def test_it_is_continued_and_then_held_on_the_day_of_its_notice(self, as_, cast, hearing, client):
        submit(
            as_(cast.clerk), f"/hearings/{hearing.pk}/continue/", on="2/1/1904", day="2/15/1904", reason="Counsel ill"
        )
        with pytest.raises(Refusal, match="is set for 15 February 1904"):
            hold_hearing(cast.clerk, hearing, feb(14), minutes="Both roads")
        submit(as_(cast.clerk), f"/hearings/{hearing.pk}/hold/", minutes="Both roads appeared")
        pages = [text_of(client.get(f"/hearings/{hearing.pk}/?as_of={day}")) for day in (jan(31), feb(14), feb(15))]
        assert all(
            words in page
            for words, page in zip(("Set for 1 Feb", "Set for 15 Feb", "Held on 15 Feb"), pages, strict=True)
        )

    def test_one_called_off_goes_no_further_and_supports_no_order(self, cast, hearing):
        call_off_hearing(cast.clerk, hearing, jan(20), minutes="Settled")
        with pytest.raises(Refusal, match="called off on 20 January"):
            continue_hearing(cast.clerk, hearing, feb(1), day=feb(9), at=time(10), reason="x")
        draft = save_draft_order(
            cast.clerk, None, title="T", deadline=NEXT_YEAR, hearing=hearing, crossings=[listed(29)]
        )
        with pytest.raises(Refusal, match="has not been held"):
            issue_order(cast.clerk, draft, TODAY)

    def test_its_day_cannot_come_before_its_notice(self, cast):
        with pytest.raises(Refusal, match="when it is announced"):
            notice_hearing(cast.clerk, feb(2), subject="S", place="P", day=feb(1), at=time(10))
        assert not Hearing.objects.exists()


class TestMakingAnOrder:
    def test_from_traffic_returns_to_a_pdf_grouped_by_railroad(self, as_, cast, client):
        clerk, hillsboro, cleburne = as_(cast.clerk), listed(39), listed(41)
        submit(as_(cast.staff("IGN")), "/railroads/IGN/traffic/", **{f"trains_{listed(42).pk}": "30"})
        file_traffic_return(cast.clerk, road("IGN"), TODAY, counts={listed(42): (Decimal(3), True)})
        submit(
            as_(cast.officer("TBV")),
            "/railroads/TBV/traffic/",
            **{f"trains_{hillsboro.pk}": "4", f"trains_{cleburne.pk}": "2.5"},
        )
        submit(as_(cast.officer("GCSF")), "/railroads/GCSF/traffic/", **{f"trains_{cleburne.pk}": "18"})

        ranking = clerk.get("/orders/traffic/").context["ranking"]
        assert [(each.crossing.list_number, each.trains, each.is_partial) for each in ranking[:3]] == [
            (41, 20.5, False),
            (39, 4, True),
            (42, 3, True),
        ]
        assert {each.crossing.list_number for each in ranking} == {28, 29, 31, 39, 40, 41, 42, 63, 64, 65, 66, 67}

        submit(
            clerk,
            f"/orders/drafts/add/?crossing={hillsboro.pk}&crossing={cleburne.pk}",
            title="For 1905",
            deadline="30 June 1905",
        )
        draft = DraftOrder.objects.get()
        assert (Order.objects.count(), standing_under_orders(41)) == (3, {})
        assert "DRAFT" in pdf_text(clerk.get(f"/orders/drafts/{draft.pk}/draft.pdf").content)
        submit(clerk, draft.get_absolute_url())

        order = Order.objects.last()
        assert (order.lines.count(), standing_under_orders(41)) == (5, {"GCSF": ("pending", 0), "TBV": ("pending", 0)})
        text = printed(client, order)
        assert (
            "Trinity & Brazos Valley: 1. Crossing with G. C. & S. F. at Cleburne. "
            "2. Crossing with M. K. & T. and St. L. S. W. at Hillsboro."
        ) in text
        assert "on or before 30 June 1905" in text
        assert "For 1905" in cast.officer("TBV").notices.latest("pk").subject
        assert 41 not in {each.crossing.list_number for each in clerk.get("/orders/traffic/").context["ranking"]}

    def test_a_crossing_is_not_ordered_twice_nor_a_draft_issued_twice(self, cast):
        first, second = (
            save_draft_order(cast.clerk, None, title="T", deadline=NEXT_YEAR, crossings=[listed(29)]) for _ in range(2)
        )
        issue_order(cast.clerk, first, TODAY)
        with pytest.raises(Refusal, match="already been issued"):
            issue_order(cast.clerk, first, TODAY)
        with pytest.raises(Refusal, match="already under the Order of 7 March 1904"):
            issue_order(cast.clerk, second, TODAY)

    def test_a_deadline_before_the_order_is_refused_and_the_draft_kept(self, as_, cast):
        draft = save_draft_order(cast.clerk, None, title="T", deadline=feb(1), crossings=[listed(29)])
        assert "Its deadline, 1 February 1904, comes before" in problems(
            Form(as_(cast.clerk), draft.get_absolute_url()).send()
        )
        assert DraftOrder.objects.exists()

    def test_a_later_order_is_printed_and_shows_on_the_earlier(self, cast, client):
        later = extend(cast.clerk, 19, NEXT_YEAR)
        assert "Crossing with M. K. & T. at Taylor: deadline extended to 30 June 1905." in printed(client, later)
        for url in ("/orders/2/", "/crossings/19/", later.get_absolute_url()):
            assert "deadline extended to 30 June 1905" in text_of(client.get(url))

    @pytest.mark.parametrize(
        ("page", "answers", "bound"),
        [("extend", {"deadline": "1905-06-30"}, 2), ("amend", {}, 1), ("vacate", {}, 0)],
    )
    def test_each_kind_of_later_order_has_its_page(self, as_, cast, page, answers, bound):
        submit(
            as_(cast.clerk),
            f"/orders/2/{page}/",
            crossings=listed(19).pk,
            railroads=road("IGN").pk,
            reasons="Cause",
            **answers,
        )
        assert (len(standing_under_orders(19)), Order.objects.last().kind) == (bound, "varying")

    def test_a_return_names_only_the_railroads_own_crossings(self, cast):
        with pytest.raises(Refusal, match="not a party"):
            file_traffic_return(cast.officer("TP"), road("TP"), TODAY, counts={listed(29): (Decimal(1), False)})


class TestDecrees:
    @pytest.fixture
    def proposed(self, cast):
        add_crossing(cast.clerk, location="Newtown", list_number=70, railroads=[road("TBV"), road("TP")])
        return Matter(cast, 70)

    def test_one_that_forbids_a_grade_crossing_bars_any_filing_until_another_replaces_it(self, as_, proposed, client):
        url = proposed.crossing.get_absolute_url()
        submit(
            as_(proposed.clerk), f"{url}decree/", newcomer=road("TBV").pk, mode="over", reasons="A hill", on="2/1/1904"
        )
        assert "No train may cross at grade here." in text_of(client.get(url))
        assert "is forbidden" in printed(client, Order.objects.last())
        with pytest.raises(Refusal, match=r"forbids a crossing at grade.*§1"):
            proposed.draft()
        decree_crossing(
            proposed.clerk, proposed.crossing, feb(9), newcomer=road("TBV"), mode="at-grade", reasons="No hill"
        )
        assert [proposed.standing(day) for day in (jan(31), feb(8), feb(9))] == ["unprotected", "forbidden", "ordered"]
        assert proposed.draft().stage == "application-draft"

    def test_it_is_only_for_a_new_crossing(self, cast):
        with pytest.raises(Refusal, match="yet to be made"):
            decree_crossing(cast.clerk, listed(15), TODAY, newcomer=road("HTC"), mode="over", reasons="x")


def test_gates_show_on_the_crossing_and_leave_the_list_of_those_needed(as_, cast, client):
    def needed(query=""):
        return client.get(f"/api/v1/crossings/?gates=needed{query}").json()["count"]

    assert needed() == 39
    page = submit(as_(cast.clerk), "/crossings/19/gates/", installed_on="1 February 1904")
    assert "Every train must stop" in text_of(page)
    assert "Gates have been in place since 1 February 1904" in text_of(page)
    assert (needed(), needed("&as_of=1904-01-31")) == (38, 39)
    with pytest.raises(Refusal, match="already on record"):
        record_gates(cast.clerk, listed(19), installed_on=feb(5))
    submit(as_(cast.clerk), f"/crossings/19/gates/{listed(19).gates.get().pk}/", removed_on="2/20/1904")
    assert needed() == 39
