"""Slips in test records, and acts that come in an unusual order."""

from datetime import date
from decimal import Decimal

import pytest

from commission.safekeeping.verify import faults
from mistakes.acts import strike_out
from office.calendar import move_calendar
from office.refusals import Refusal
from permits.acts.endings import retire_plant
from tests.support.cast import TODAY
from tests.support.matter import feb, jan
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.today import a_failure, add_piece, due, record
from tests.support.upkeep import DERAIL, log_visit, stages
from tests.today.test_periodic_tests import PAGE, answers
from upkeep.acts.apparatus import change_apparatus
from upkeep.acts.defects import report_repair, verify_repair
from upkeep.findings import Seen
from upkeep.models import Defect, TestRecord
from upkeep.planning import Reasons

FAILED = "Apparatus that failed, and has not passed since"


@pytest.fixture
def cable(cast, hearne):
    piece = add_piece(cast, hearne, "cable")
    record(cast, piece, feb(3), reading="150 k", left="out-of-service")
    return piece


@pytest.mark.parametrize("by_a_visit", [True, False])
def test_a_piece_whose_defect_is_closed_unreported_is_still_due_its_retest(cast, hearne, cable, as_, by_a_visit):
    if by_a_visit:
        log_visit(cast, hearne, seen=[Seen(Defect.objects.get(), is_repaired=True)])
    else:
        verify_repair(cast.inspector, Defect.objects.get(), TODAY, text="A new cable is in")
    assert (stages(), due(cable).due_on) == (["verified"], TODAY)
    officer = as_(cast.officer("IGN"))
    assert FAILED in text_of(officer.get("/desk/"))
    assert "has not been passed since" in text_of(officer.get(Defect.objects.get().get_absolute_url()))
    assert "Apparatus that must be out of service" in text_of(as_(cast.clerk).get("/desk/"))
    record(cast, cable, reading="5 M")
    assert FAILED not in text_of(officer.get("/desk/"))


def test_striking_that_visit_withdraws_the_call_for_a_retest(cast, hearne, cable):
    visit = log_visit(cast, hearne, seen=[Seen(Defect.objects.get(), is_repaired=True)])
    strike_out(cast.clerk, visit, reason="The wrong plant")
    assert (stages(), due(cable).is_a_retest, list(faults())) == (["to-repair"], False, [])


def test_a_visit_that_arrives_after_the_railroads_report_still_closes_the_defect(cast, hearne):
    log_visit(cast, hearne, feb(1), found=[DERAIL], works_safely=False)
    report_repair(cast.staff("IGN"), Defect.objects.get(), TODAY, text="A new derail")
    log_visit(cast, hearne, date(1904, 3, 6), seen=[Seen(Defect.objects.get(), is_repaired=True)])
    assert stages() == ["verified"]


def test_a_railroad_that_hands_a_piece_on_keeps_what_it_signed(cast, cable, as_):
    first, second = as_(cast.officer("IGN")), as_(cast.officer("HTC"))
    page = Form(first, f"/tests/apparatus/{cable.pk}/change/").send(railroad=road("HTC").pk, reason="Agreed")
    assert "Only that railroad or a clerk can hand it back" in text_of(page)
    change_apparatus(cast.officer("IGN"), cable, railroad=road("HTC"), reason="Agreed")
    assert "is now the Houston & Texas Central" in cast.officer("HTC").notices.latest("pk").body
    assert FAILED in text_of(second.get("/desk/"))
    kept = first.get("/tests/records/")
    assert "150,000 ohms" in text_of(kept)
    assert cable.get_absolute_url() not in kept.text
    assert "150,000 ohms" in text_of(second.get(cable.get_absolute_url()))


@pytest.mark.parametrize(
    ("day", "parts", "question"),
    [
        ("7 March 1903", {"reading": "4:40"}, "Check the year"),
        ("7 March 1904", {"reading": "4.30", "left": "awaiting-repair"}, "reads as 4.3 seconds"),
        ("7 March 1904", {"reading": "430"}, "reads as 430 seconds"),
    ],
)
def test_a_likely_slip_is_asked_about_before_it_is_signed(cast, hearne, as_, day, parts, question):
    given = answers(add_piece(cast, hearne, "timer"), "timer", **parts)
    assert question in text_of(Form(as_(cast.staff("IGN")), PAGE).send(on=day, sign="on", **given))
    assert not TestRecord.objects.exists()


def test_a_new_set_time_is_asked_about(cast, hearne, as_):
    timer = add_piece(cast, hearne, "timer")
    record(cast, timer, reading="300")
    page = Form(as_(cast.staff("IGN")), f"/tests/apparatus/{timer.pk}/change/").send(set_seconds="4.30", reason="Reset")
    assert "from 300 seconds to 4.3 seconds" in text_of(page)
    timer.refresh_from_db()
    assert timer.set_seconds == Decimal(300)


def test_a_wrong_day_and_a_wrong_unit_are_told_together(cast, hearne, as_):
    given = answers(add_piece(cast, hearne, "cable"), "insulation", reading="12 volts")
    said = problems(Form(as_(cast.staff("IGN")), PAGE).send(on="8 March 1904", sign="on", **given))
    assert "has not come yet" in said
    assert "is not a reading in ohms" in said


def test_a_plant_cannot_end_before_its_last_test(cast, hearne, cable):
    with pytest.raises(Refusal, match="was tested on 3 February 1904"):
        retire_plant(cast.clerk, hearne, jan(10), grounds="Taken down")


def test_a_failure_reported_late_has_a_due_date_and_counts_in_planning(cast, hearne):
    failure = a_failure(cast, hearne, occurred_on=jan(2))
    assert failure.defect.due_on >= TODAY
    assert Reasons(TODAY).failures[hearne.pk] == 1
    move_calendar(cast.clerk, date(1904, 5, 1))
    assert not Reasons(date(1904, 5, 1)).failures[hearne.pk]


def test_the_day_is_confirmed(cast, hearne, as_):
    given = answers(add_piece(cast, hearne, "relay"), "relay", result="passed")
    assert "for 7 March 1904" in text_of(submit(as_(cast.staff("IGN")), PAGE, sign="on", **given))
