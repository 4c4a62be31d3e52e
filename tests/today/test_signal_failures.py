from datetime import date, time

import pytest

from mistakes.acts import strike_out
from office.calendar import move_calendar
from office.refusals import Refusal
from oversight.reminders import send_reminders
from tests.support.oversight import accident, road
from tests.support.pages import submit, text_of
from tests.support.today import a_failure
from tests.support.upkeep import DERAIL, log_visit, stages
from upkeep.acts.failures import complete_failure
from upkeep.models import Defect, SignalFailure


def clocks():
    return [(clock.duty, clock.due, clock.outcome[0]) for clock in SignalFailure.objects.get().clocks]


def test_a_false_proceed_has_fifteen_days_and_opens_an_unsafe_defect(cast, hearne, as_):
    client, said = (
        as_(cast.staff("IGN")),
        {"occurred_on": "6 March 1904", "occurred_at": "23:00", "description": "Clear"},
    )
    submit(client, "/plants/15/failure/", railroad=road("IGN").pk, **said)
    failure = SignalFailure.objects.get()
    assert (failure.defect.severity, stages()) == ("unsafe", ["to-repair"])
    assert "Still needed: written report by 21 March 1904; cause; correction" in text_of(client.get("/desk/"))
    move_calendar(cast.clerk, date(1904, 3, 21))
    assert clocks() == [("Written report", "21 March 1904", "To be made")]
    move_calendar(cast.clerk, date(1904, 3, 22))
    send_reminders()
    assert "Federal reports not recorded as made" in cast.clerk.notices.latest("pk").body

    submit(
        client, f"{failure.get_absolute_url()}add/", cause="A crossed wire", correction="Rewired", sent_on="3/21/1904"
    )
    assert (clocks()[0][2], stages(date(1904, 3, 22))) == ("Made in time", ["to-verify"])
    assert "Still needed" not in text_of(client.get("/desk/"))
    assert as_(cast.officer("HTC")).get(failure.get_absolute_url()).status_code == 404
    assert "A crossed wire" not in text_of(as_(cast.officer("HTC")).get("/plants/15/"))


def test_an_accident_from_one_has_24_hours_from_when_it_was_learned_of(cast, hearne, as_):
    crash = accident(cast.officer("IGN"), hearne.crossing, occurred_on=date(1904, 3, 4)).accident
    call = {"telephoned_on": date(1904, 3, 5), "telephoned_at": time(23, 1)}
    failure = a_failure(cast, hearne, occurred_on=date(1904, 3, 4), accident=crash, **call)
    assert clocks()[0] == ("Telephone call", "5 March 1904 at 11:00 p.m.", "Made late")
    complete_failure(cast.clerk, failure, learned_on=date(1904, 3, 4), learned_at=time(23, 30))
    assert clocks()[0][2] == "Made in time"
    assert f"It came from signal failure {failure.pk}" in text_of(as_(cast.clerk).get(crash.get_absolute_url()))


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        ({"occurred_on": date(1904, 3, 8)}, "has not come yet"),
        ({"sent_on": date(1904, 3, 5)}, "when the signal failed"),
        ({"telephoned_on": date(1904, 3, 7)}, "both the day and the time"),
    ],
)
def test_dates_out_of_order_are_refused(cast, hearne, facts, reason):
    with pytest.raises(Refusal, match=reason):
        a_failure(cast, hearne, **facts)


def test_striking_one_takes_the_defect_that_it_opened_and_no_other(cast, hearne):
    log_visit(cast, hearne, found=[DERAIL], works_safely=False)
    known = Defect.objects.get()
    for failure in (a_failure(cast, hearne), a_failure(cast, hearne, defect=known)):
        strike_out(cast.clerk, failure, reason="A slip")
    assert list(Defect.objects.all()) == [known]
