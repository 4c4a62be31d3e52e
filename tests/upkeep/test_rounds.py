"""Planning a round, its pack, the briefing and the calendar feed."""

from datetime import date, datetime
from unittest import mock

import icalendar
import pytest
from django.utils import timezone

from commission.people.acts import shut_out
from permits.acts.endings import cancel_permit
from tests.support.cast import TODAY
from tests.support.files import pdf_pages
from tests.support.matter import feb, seeded_permit
from tests.support.oversight import FEBRUARY, accident, file_reports
from tests.support.pages import Form, problems, submit, text_of
from tests.support.tracks import sound_crossing
from tests.support.upkeep import LAMP, log_visit
from upkeep.acts.rounds import plan_round
from upkeep.calendar_feed import make_feed
from upkeep.models import CalendarFeed, Round

PLAN = "/rounds/plan/"


def towers(client, query=""):
    return [row.record.plant.tower for row in client.get(f"{PLAN}?{query}").context["table"].page.object_list]


def test_plants_are_listed_by_need_and_filtered(cast, derail, as_):
    log_visit(cast, seeded_permit(7).plant, feb(1), found=[LAMP])
    log_visit(cast, seeded_permit(1).plant, feb(2))
    reports = file_reports(cast.officer("TP"), "TP", FEBRUARY, failures=2, failure_details="A wire")
    inspector = as_(cast.inspector)
    assert towers(inspector)[:2] == [15, 7]
    assert towers(inspector, "trouble=defects") == [15, 7]
    assert set(towers(inspector, "trouble=failures")) == {report.plant.tower for report in reports}
    assert towers(inspector, "sort=-last_visit")[:3] == [15, 1, 7]
    assert {1, 7, 15} & set(towers(inspector, "unvisited=1904-02-02")) == {7}
    assert "No report" in text_of(inspector.get(f"{PLAN}?q=Hearne")), "Unknown is not zero."


def test_each_column_sorts_and_what_is_not_known_comes_last(cast, as_):
    log_visit(cast, seeded_permit(7).plant, feb(1), found=[LAMP])
    reports = file_reports(cast.officer("TP"), "TP", FEBRUARY, failures=2, failure_details="A wire")
    reported = sorted(report.plant.tower for report in reports)
    inspector = as_(cast.inspector)
    assert towers(inspector, "sort=plant") == towers(inspector, "sort=-plant")[::-1] == list(range(1, 31))
    assert towers(inspector, "sort=-open_defects")[0] == towers(inspector, "sort=last_visit")[-1] == 7
    for sort in ("failures", "-failures"):
        assert towers(inspector, f"sort={sort}")[: len(reported)] == reported

    sound = {report.plant.tower for report in file_reports(cast.officer("HTC"), "HTC", FEBRUARY)}
    sound = sorted(sound.difference(reported))
    unknown = [tower for tower in range(1, 31) if tower not in (*sound, *reported)]
    with mock.patch("upkeep.planning_table.PLANTS_AT_A_TIME", 4):
        assert towers(inspector, "sort=failures") == sound + reported + unknown
        assert towers(inspector, "sort=-failures") == reported + sound + unknown


def test_a_plant_with_no_report_is_not_put_after_one_that_was_visited(cast, as_):
    reported = file_reports(cast.officer("TP"), "TP", FEBRUARY)[0].plant
    log_visit(cast, reported, feb(1))
    assert towers(as_(cast.inspector))[-1] == reported.tower


def test_a_round_is_planned_changed_and_made(cast, hearne, taylor, as_):
    inspector, other = as_(cast.inspector), seeded_permit(7).plant
    inspection = taylor.petitioned().set_for(TODAY).file.awaited_visit
    notices = cast.officer("IGN").notices.count()
    submit(inspector, PLAN, plants=[hearne.pk, other.pk], inspections=[inspection.pk])
    round = Round.objects.get()
    assert (round.stops.count(), cast.officer("IGN").notices.count()) == (3, notices)

    first, second, third = (f"stop-{stop.pk}" for stop in round.stops.all())
    submit(inspector, f"{round.get_absolute_url()}change/", **{first: "9", second: "2", third: ""})
    assert [stop.plant for stop in round.stops.all()] == [hearne, other]
    assert "2 visits to make" in text_of(inspector.get("/desk/"))
    log_visit(cast, hearne)
    cancel_permit(cast.clerk, seeded_permit(7), TODAY, grounds="G")
    page = text_of(inspector.get(round.get_absolute_url()))
    assert ("Favourable" in page, "Not in service" in page, "Log the visit" in page) == (True, True, False)
    assert as_(cast.named("second-inspector")).get(f"{round.get_absolute_url()}change/").status_code == 403


@pytest.mark.parametrize(
    ("answers", "complaint"),
    [({"plants": []}, "Tick at least one"), ({"day": "6 March 1904"}, "has passed"), ({"plants": [0]}, "no longer")],
)
def test_a_bad_round_is_refused(cast, hearne, as_, answers, complaint):
    assert complaint in problems(Form(as_(cast.inspector), PLAN).send(**{"plants": [hearne.pk], **answers}))
    assert not Round.objects.exists()


def test_a_clerk_plans_one_for_an_inspector_who_is_told(cast, hearne, as_):
    submit(as_(cast.clerk), PLAN, plants=[hearne.pk], inspector=cast.inspector.pk, day="9 March 1904")
    assert cast.inspector.notices.latest("pk").subject == "Your round of 9 March 1904 has 1 new stop"


@pytest.fixture
def eventful(cast, taylor):
    """Tower 31, with a plan, a defect, a report and an accident."""
    plant = taylor.permitted(tables=sound_crossing()).plant
    log_visit(cast, plant, feb(20), found=[LAMP])
    file_reports(taylor.officer, "IGN", FEBRUARY, failures=3, failure_details="A wire broke")
    accident(taylor.officer, taylor.crossing, injured=2)
    return plant


def test_the_plants_page_is_the_briefing(cast, eventful, as_):
    page = text_of(as_(cast.inspector).get("/plants/31/"))
    for words in (
        "Open defects 1",
        "The lamp is dim",
        "20 February 1904",
        "3 failures",
        "Injured: 2",
        "The test sheet",
    ):
        assert words in page
    assert "As approved on 11 January 1904" in page
    assert "A wire broke" not in text_of(as_(cast.officer("MKT")).get("/plants/31/"))
    for stranger in (None, cast.officer("TP")):
        assert "The lamp is dim" not in text_of(as_(stranger).get("/plants/31/"))


def test_the_pack_has_each_stops_briefing(cast, eventful, hearne, as_):
    round = plan_round(cast.inspector, TODAY, places=[eventful, hearne])
    pages = pdf_pages(as_(cast.inspector).get(f"{round.get_absolute_url()}pack.pdf").getvalue())
    assert all(words in pages[0] for words in ("Round of 7 March 1904", "Tower 31", "Tower 15"))
    assert all(words in pages[1] for words in ("Tower 31", "The lamp is dim", "A wire broke"))


def test_every_page_on_the_packing_list_opens(cast, eventful, as_):
    inspector, round = as_(cast.inspector), plan_round(cast.inspector, TODAY, places=[eventful])
    pages = inspector.get(f"{round.get_absolute_url()}packing-list.json").json()["pages"]
    assert {"/plants/31/", "/plants/31/visit/"} < set(pages)
    assert any(page.endswith("test-sheet/") for page in pages)
    assert {inspector.get(page).status_code for page in pages} == {200}


class TestTheCalendarFeed:
    def events(self, client, feed):
        calendar = icalendar.Calendar.from_ical(client.get(feed.get_absolute_url()).content)
        return {str(event["summary"]): event.start for event in calendar.events}

    def test_each_person_gets_their_own_dates(self, cast, taylor, hearne, derail, client):
        taylor.petitioned().set_for(date(1904, 3, 9))
        plan_round(cast.inspector, TODAY, places=[hearne])
        assert self.events(client, make_feed(cast.inspector)) == {
            "Inspection for Case 1, Taylor": timezone.make_aware(datetime(1904, 3, 9, 10)),
            "Round: Tower 15, Hearne": TODAY,
            f"Repair due: {derail}": feb(21),
        }
        theirs = self.events(client, make_feed(cast.officer("MKT")))
        assert "Inspection for Case 1, Taylor" in theirs
        assert any(words.startswith("Monthly reports due") for words in theirs)
        assert not any("Hearne" in words for words in theirs)

    def test_it_is_revoked_replaced_or_dies_with_the_account(self, cast, as_, client):
        inspector, page = as_(cast.inspector), "/account/calendar/"
        addresses = []
        for _ in range(2):
            submit(inspector, page)
            addresses.append(CalendarFeed.objects.get().get_absolute_url())
        assert [client.get(each).status_code for each in addresses] == [404, 200]
        submit(inspector, page, revoke="")
        assert client.get(addresses[1]).status_code == 404

        feed = make_feed(cast.inspector)
        shut_out(cast.administrator, cast.inspector)
        assert client.get(feed.get_absolute_url()).status_code == 404
