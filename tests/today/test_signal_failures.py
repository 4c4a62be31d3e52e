from dataclasses import replace
from datetime import date, datetime, time

import pytest
from django.utils import timezone

from mistakes.acts import strike_out
from office.calendar import move_calendar
from office.refusals import Refusal
from oversight.acts.accidents import complete_accident_report
from oversight.models import AccidentReport
from oversight.reminders import send_reminders
from tests.support.oversight import accident, road
from tests.support.pages import submit, text_of
from tests.support.today import a_failure
from tests.support.upkeep import DERAIL, LAMP, log_visit, stages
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
    crash = accident(cast.officer("IGN"), hearne.crossing, occurred_on=date(1904, 3, 4), occurred_at=time(23)).accident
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


class TestADefectThatIsNamed:
    def found(self, cast, hearne, defect):
        log_visit(cast, hearne, date(1904, 3, 1), found=[defect], works_safely=False)
        return Defect.objects.get()

    def test_another_railroads_is_not_reported_repaired(self, cast, hearne, as_):
        theirs = self.found(cast, hearne, replace(DERAIL, railroad=road("HTC")))
        failure = a_failure(cast, hearne, defect=theirs, correction="Rewired")
        page = submit(as_(cast.staff("IGN")), f"{failure.get_absolute_url()}add/", correction="All new", reason="More")
        assert "to repair, so it stays as it was" in text_of(page)
        assert (stages(), theirs.steps.count()) == (["to-repair"], 0)

    def test_its_own_is_and_becomes_unsafe(self, cast, hearne):
        a_failure(cast, hearne, defect=self.found(cast, hearne, LAMP), correction="Rewired")
        defect = Defect.objects.get()
        assert (stages(), defect.severity, defect.due_on) == (["to-verify"], "unsafe", date(1904, 3, 8))


def test_a_corrected_report_corrects_its_defect_and_the_clerks_are_told(cast, hearne, undo):
    failure = a_failure(cast, hearne, correction="Rewired")
    right = {"occurred_on": date(1904, 3, 2), "description": "Signal 4 stood clear", "correction": ""}
    complete_failure(cast.staff("IGN"), failure, **right, reason="The wrong signal")
    defect = Defect.objects.get()
    assert (defect.found_on, defect.description) == (date(1904, 3, 2), "False proceed: Signal 4 stood clear")
    assert stages() == ["to-repair"]
    assert cast.clerk.notices.filter(subject=f"{defect} changed", body__contains="Signal 4").exists()
    undo("complete_failure")
    assert (Defect.objects.get().found_on, stages()) == (date(1904, 3, 6), ["to-verify"])


class TestThe24Hours:
    @pytest.fixture
    def crash(self, cast, hearne):
        return accident(
            cast.officer("IGN"), hearne.crossing, occurred_on=date(1904, 3, 4), occurred_at=time(15)
        ).accident

    def test_they_run_from_the_accident_and_not_from_the_failure(self, cast, hearne, crash):
        call = {"telephoned_on": date(1904, 3, 5), "telephoned_at": time(14)}
        a_failure(cast, hearne, occurred_on=date(1904, 3, 2), accident=crash, **call)
        assert clocks()[0] == ("Telephone call", "5 March 1904 at 3:00 p.m.", "Made in time")

    @pytest.mark.parametrize(
        ("hours", "reason"),
        [
            ({"learned": 14}, "before the accident, on 4 March 1904 at 3:00 p.m"),
            ({"telephoned": 14}, "before the accident"),
            ({"learned": 17, "telephoned": 16}, "before you learned of the accident"),
        ],
    )
    def test_times_out_of_order_are_refused(self, cast, hearne, crash, hours, reason):
        times = {f"{name}_at": time(hour) for name, hour in hours.items()}
        days = {f"{name}_on": date(1904, 3, 4) for name in hours}
        with pytest.raises(Refusal, match=reason):
            a_failure(cast, hearne, occurred_on=date(1904, 3, 2), accident=crash, **times, **days)

    @pytest.mark.parametrize(
        ("happened", "told", "is_late"),
        [
            ("2026-10-31 15:00", "2026-11-01 14:30", True),
            ("2026-10-31 15:00", "2026-11-01 14:00", False),
            ("2026-03-07 15:00", "2026-03-08 15:30", False),
            ("2026-03-07 15:00", "2026-03-08 16:01", True),
            ("2026-11-01 01:30", "2026-11-02 01:30", False),  # That hour came twice.
        ],
    )
    def test_they_are_hours_that_passed_when_the_clocks_change(self, cast, hearne, crash, happened, told, is_late):
        happened, told = datetime.fromisoformat(happened), datetime.fromisoformat(told)
        failure = a_failure(cast, hearne, occurred_on=date(1904, 3, 4), occurred_at=time(9), accident=crash)
        failure.learned_on, failure.learned_at = happened.date(), happened.time()
        failure.telephoned_on, failure.telephoned_at = told.date(), told.time()
        report = AccidentReport(
            occurred_on=happened.date(),
            occurred_at=happened.time(),
            reported_on=told.date(),
            reported_at=told.time(),
            source="",
        )
        with timezone.override("America/New_York"):
            assert (failure.clocks[0].is_late, report.is_late) == (is_late, is_late)


class TestWhenTheAccidentsTimeIsCorrected:
    @pytest.fixture
    def report(self, cast, hearne):
        return accident(cast.officer("IGN"), hearne.crossing, occurred_on=date(1904, 3, 4), occurred_at=time(15))

    @pytest.fixture
    def failure(self, cast, hearne, report):
        day = date(1904, 3, 4)
        call = {"telephoned_on": day, "telephoned_at": time(16)}
        return a_failure(cast, hearne, occurred_on=day, occurred_at=time(14), accident=report.accident, **call)

    @pytest.mark.parametrize(
        ("facts", "reason"),
        [
            ({"occurred_at": time(20)}, "after the federal agency was telephoned.* 4 March 1904 at 4:00 p.m. Correct"),
            ({"occurred_on": date(1904, 3, 2)}, "before signal failure .* on 4 March 1904. Correct"),
        ],
    )
    def test_an_impossible_one_is_refused(self, cast, report, failure, facts, reason):
        with pytest.raises(Refusal, match=reason):
            complete_accident_report(cast.officer("IGN"), report, **facts)
        assert AccidentReport.objects.get().occurred == datetime(1904, 3, 4, 15)

    @pytest.mark.parametrize(("hour", "due"), [(16, "4:00 p.m."), (9, "2:00 p.m.")])
    def test_the_clock_follows_it_but_never_runs_from_before_the_failure(self, cast, report, failure, hour, due):
        complete_accident_report(cast.officer("IGN"), report, occurred_at=time(hour))
        assert clocks()[0] == ("Telephone call", f"5 March 1904 at {due}", "Made in time")

    def test_another_railroad_is_told_nothing_that_the_failures_report_says(self, cast, hearne, failure):
        theirs = accident(cast.officer("HTC"), hearne.crossing, occurred_on=date(1904, 3, 4), occurred_at=time(15))
        complete_accident_report(cast.officer("HTC"), theirs, occurred_at=time(20))
        with pytest.raises(Refusal, match="another railroad’s report") as refused:
            complete_accident_report(cast.officer("HTC"), theirs, occurred_on=date(1904, 3, 2))
        assert "March" not in str(refused.value)

    def test_a_failure_that_already_disagrees_can_still_be_added_to(self, cast, failure):
        AccidentReport.objects.update(occurred_at=time(20))
        complete_failure(cast.staff("IGN"), failure, cause="A crossed wire")
        assert SignalFailure.objects.get().cause == "A crossed wire"
