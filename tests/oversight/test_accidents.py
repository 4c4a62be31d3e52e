from datetime import date, time

import pytest
from django.core.exceptions import PermissionDenied

from office.documents import store
from office.refusals import Refusal
from oversight.acts.accidents import (
    close_accident,
    complete_accident_report,
    inspect_after_accident,
    link_accidents,
    separate_report,
)
from oversight.models import Accident, AccidentReport
from permits.acts.endings import cancel_permit
from permits.acts.visits import log_routine_visit
from tests.support.cast import TODAY
from tests.support.files import picture, upload
from tests.support.matter import BAD, feb, seeded_permit
from tests.support.oversight import accident, listed, road
from tests.support.pages import Form, problems, submit, text_of

DETAILS = {
    "killed": 1,
    "injured": 2,
    "trains": "No. 3",
    "signals": "Danger",
    "weather": "Fog",
    "damage": "An engine",
    "cause": "Speed",
}


@pytest.fixture
def first(cast):
    return accident(cast.officer("IGN"), listed(15), killed=0, injured=2)


def public_count(client, query=""):
    return client.get(f"/accidents/{query}").context["total"]


def test_clerks_inspectors_and_the_other_road_are_told_at_once(as_, cast, first):
    for person in (cast.clerk, cast.named("second-clerk"), cast.inspector, cast.officer("HTC")):
        assert "Killed: 0. Injured: 2." in person.notices.get().body
    assert "Add your report" in text_of(as_(cast.officer("HTC")).get("/desk/"))
    assert "Accidents to follow up" in text_of(as_(cast.clerk).get("/desk/"))


@pytest.mark.parametrize(("at", "late"), [(time(12, 1), False), (time(11, 59), True)])
def test_a_report_after_24_hours_is_taken_and_marked_late(cast, at, late):
    assert accident(cast.staff("IGN"), listed(15), occurred_at=at).is_late == late


@pytest.mark.parametrize("when", [{"occurred_on": "8 March 1904"}, {"occurred_at": "12:30"}])
def test_one_in_the_future_is_refused_and_nothing_is_lost(as_, cast, when):
    form = Form(as_(cast.officer("IGN")), "/crossings/15/accident/")
    response = form.send(account="A long account", photographs=upload("wreck.png", picture()), **when)
    assert "cannot be in the future: it is now 12:00 p.m. on 7 March 1904" in problems(response)
    form.after(response).send(occurred_on="7 March 1904", occurred_at="11:30")
    assert (AccidentReport.objects.get().account, AccidentReport.objects.get().photographs.count()) == (
        "A long account",
        1,
    )


class TestOneAccidentCountedOnce:
    def test_two_roads_reports_near_in_time_are_linked_even_across_midnight(self, cast, client, first):
        second = accident(
            cast.officer("HTC"), listed(15), occurred_on=TODAY, occurred_at=time(0, 30), killed=1, injured=1
        )
        assert second.accident == first.accident
        assert public_count(client) == {"accidents": 1, "killed": 1, "injured": 2}
        assert public_count(client, "?as_of=1904-03-05")["accidents"] == 0

    def test_reports_further_apart_are_put_to_the_clerk_who_can_link_and_part_them(self, as_, cast, client, first):
        second = accident(cast.officer("HTC"), listed(15), occurred_at=time(11, 59))
        assert f"perhaps the same as accident {first.accident_id}" in text_of(as_(cast.clerk).get("/desk/"))
        submit(as_(cast.clerk), f"/accidents/{second.accident_id}/link/", same_as=first.accident_id)
        assert public_count(client)["accidents"] == 1
        assert as_(cast.clerk).get(second.accident.get_absolute_url()).url == first.accident.get_absolute_url()
        separate_report(cast.clerk, second, reason="One was at noon")
        assert public_count(client)["accidents"] == 2

    def test_a_road_can_say_that_its_report_is_of_a_known_accident(self, as_, cast, first):
        submit(
            as_(cast.officer("HTC")),
            f"/crossings/15/accident/{first.accident_id}/",
            account="Ours",
            occurred_at="18:00",
        )
        assert Accident.objects.get().reports.count() == 2

    def test_accidents_at_two_crossings_are_never_one(self, cast, first):
        with pytest.raises(Refusal, match="another crossing"):
            link_accidents(cast.clerk, first.accident, same_as=accident(cast.officer("IGN"), listed(8)).accident)


class TestCompleting:
    def test_it_is_signed_only_when_complete_and_a_change_voids_the_signature(self, cast, first):
        officer, staff = cast.officer("IGN"), cast.staff("IGN")
        with pytest.raises(Refusal, match="without: trains, signals shown, weather, damage, cause"):
            complete_accident_report(officer, first, sign=True)
        with pytest.raises(PermissionDenied):
            complete_accident_report(staff, first, sign=True, **DETAILS)
        complete_accident_report(officer, first, sign=True, **DETAILS)
        assert AccidentReport.objects.get().signer == "Officer ign, general manager"
        complete_accident_report(staff, first, injured=3)
        assert AccidentReport.objects.get().signer == ""

    def test_names_reach_no_one_but_the_road_and_the_commission(self, as_, cast, first):
        photograph = store(cast.officer("IGN"), "wreck.png", picture())
        complete_accident_report(
            cast.officer("IGN"),
            first,
            sign=True,
            casualties="The fireman of No. 3",
            photographs=[photograph],
            **DETAILS,
        )
        pages = [
            "/",
            "/accidents/",
            "/crossings/15/",
            "/plants/15/",
            first.accident.get_absolute_url(),
            "/inbox/",
            "/desk/",
        ]
        for reader in (None, cast.officer("HTC")):
            assert all(b"fireman" not in as_(reader).get(url).content for url in pages)
            assert as_(reader).get(f"/reports/documents/{photograph.pk}/").status_code in (302, 404)
        assert "1 accident, with 1 killed and 2 injured" in text_of(as_(None).get("/crossings/15/"))
        assert "The fireman of No. 3" in text_of(as_(cast.inspector).get(first.accident.get_absolute_url()))

    def test_a_clerk_enters_one_from_paper_with_its_true_date(self, as_, cast):
        facts = {"occurred_on": "2/1/1904", "occurred_at": "09:00", "account": "From the letter", "on": "2/2/1904"}
        submit(as_(cast.clerk), "/crossings/15/accident/", railroad=road("HTC").pk, **facts)
        assert (AccidentReport.objects.get().reported_on, AccidentReport.objects.get().is_late) == (feb(2), False)


class TestFollowingUp:
    def test_the_inspection_that_was_set_is_the_one_logged(self, as_, cast, first):
        other = cast.named("second-inspector")
        inspect_after_accident(cast.clerk, first.accident, date(1904, 3, 9), at=time(9), inspector=other)
        visit = inspect_after_accident(cast.clerk, first.accident, TODAY, at=time(14), inspector=cast.inspector)
        assert "moved to 7 March 1904" in other.notices.latest("pk").subject
        assert "Inspection of Tower 15, Hearne" in text_of(as_(cast.inspector).get("/desk/"))
        assert log_routine_visit(cast.inspector, visit.permit.plant, TODAY, report=BAD) == visit
        grounds = Form(as_(cast.clerk), "/permits/15/cancel/").values["grounds"]
        assert grounds == ["Found on 7 March 1904, after the accident of 6 March 1904: Derail 4 sticks"]

    def test_an_inspector_with_no_account_can_be_named(self, cast, first):
        visit = inspect_after_accident(cast.clerk, first.accident, TODAY, at=time(14), inspector="A practice engineer")
        assert (visit.inspector, visit.inspector_name) == (None, "A practice engineer")

    def test_a_cancellation_calls_off_an_inspection_still_awaited(self, as_, cast, first):
        inspect_after_accident(cast.clerk, first.accident, date(1904, 3, 9), at=time(9), inspector=cast.inspector)
        cancel_permit(cast.clerk, seeded_permit(15), TODAY, grounds="The accident")
        assert Accident.objects.get().inspection.called_off
        assert "Hearne" not in text_of(as_(cast.inspector).get("/desk/"))

    def test_one_at_an_unprotected_crossing_is_taken_and_can_only_be_closed(self, as_, cast):
        crash = accident(cast.officer("IGN"), listed(19)).accident
        with pytest.raises(Refusal, match="none to inspect"):
            inspect_after_accident(cast.clerk, crash, TODAY, at=time(9), inspector=cast.inspector)
        close_accident(cast.clerk, crash, reason="No plant")
        assert "Accidents to follow up" not in text_of(as_(cast.clerk).get("/desk/"))
