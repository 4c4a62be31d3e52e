"""What a false proceed does to a defect that has a history of its own."""

from datetime import date

import pytest

from commission.safekeeping.verify import faults
from mistakes.acts import strike_out
from tests.support.cast import TODAY
from tests.support.pages import submit, text_of
from tests.support.today import a_failure, add_piece, record
from tests.support.upkeep import stages
from upkeep.acts.defects import reopen_defect, report_repair
from upkeep.acts.failures import complete_failure
from upkeep.models import Defect


def march(day):
    return date(1904, 3, day)


def steps(defect):
    return [(step.on.day, step.get_kind_display()) for step in defect.steps.all()]


@pytest.fixture
def repaired(cast, hearne):
    """The defect of a cable that failed on the 2nd, and passed on the 4th."""
    cable = add_piece(cast, hearne, "cable")
    record(cast, cable, march(2), reading="150 k", left="out-of-service")
    record(cast, cable, march(4), reading="5 M")
    return Defect.objects.get()


@pytest.mark.parametrize("day", [4, 6])
def test_a_failure_after_a_repair_reopens_the_defect_until_it_is_corrected(cast, hearne, repaired, day):
    failure = a_failure(cast, hearne, defect=repaired, occurred_on=march(day))
    assert stages() == ["to-repair"]
    complete_failure(cast.staff("IGN"), failure, correction="Rewired")
    assert steps(repaired) == [(4, "Repair reported"), (day, "Reopened by a false proceed"), (7, "Repair reported")]
    assert (stages(), repaired.steps.last().text, list(faults())) == (["to-verify"], "Rewired", [])


def test_a_failure_before_the_repair_leaves_it_and_says_so(cast, hearne, repaired, as_):
    failure = a_failure(cast, hearne, defect=repaired, occurred_on=march(3))
    page = submit(as_(cast.staff("IGN")), f"{failure.get_absolute_url()}add/", correction="A new cable")
    assert "already stands at “Repair to be verified”" in text_of(page)
    assert steps(repaired) == [(4, "Repair reported")]


@pytest.mark.parametrize(("first", "right", "stage"), [(3, 6, "to-repair"), (6, 3, "to-verify")])
def test_the_reopening_follows_the_failures_corrected_day(cast, hearne, repaired, first, right, stage):
    failure = a_failure(cast, hearne, defect=repaired, occurred_on=march(first))
    complete_failure(cast.staff("IGN"), failure, occurred_on=march(right), reason="The wrong day")
    assert stages() == [stage]


def test_adding_a_cause_does_not_reopen_a_repair_made_later_that_day(cast, hearne, repaired):
    reopen_defect(cast.inspector, repaired, march(5), text="Still low")
    failure = a_failure(cast, hearne, defect=repaired)
    report_repair(cast.staff("IGN"), repaired, march(6), text="Rewired")
    complete_failure(cast.staff("IGN"), failure, cause="A crossed wire")
    assert stages() == ["to-verify"]


def test_striking_the_failure_takes_its_steps(cast, hearne, repaired):
    strike_out(cast.clerk, a_failure(cast, hearne, defect=repaired, correction="Rewired"), reason="A slip")
    assert steps(repaired) == [(4, "Repair reported")]


def test_a_withdrawn_correction_does_not_read_as_a_finding(cast, hearne, as_):
    failure = a_failure(cast, hearne, correction="Rewired")
    complete_failure(cast.staff("IGN"), failure, correction="", reason="Not done yet")
    page = text_of(as_(cast.clerk).get(failure.defect.get_absolute_url()))
    assert "Report of repair withdrawn" in page
    assert "found not repaired" not in page.lower()
    reopen_defect(cast.inspector, failure.defect, TODAY, text="Still crossed")
    assert steps(failure.defect)[1:] == [(7, "Report of repair withdrawn"), (7, "Found not repaired")]


@pytest.mark.parametrize(("correction", "stage"), [("", "to-repair"), ("Rewired", "to-verify")])
def test_a_failure_gets_its_own_defect_when_the_test_is_struck(cast, hearne, repaired, undo, correction, stage):
    failure = a_failure(cast, hearne, defect=repaired, correction=correction)
    strike_out(cast.clerk, repaired.test_record, reason="Another cable")
    failure.refresh_from_db()
    own = Defect.objects.get()
    assert (failure.defect, own.description) == (own, "False proceed: Signal 2 stood clear")
    assert (own.severity, own.found_on, stages(), list(faults())) == ("unsafe", march(6), [stage], [])
    undo("strike_out")
    failure.refresh_from_db()
    assert (Defect.objects.get(), failure.defect, failure.opened_its_defect) == (repaired, repaired, False)


def test_a_second_failure_gets_its_own_defect_when_the_first_is_struck(cast, hearne):
    first = a_failure(cast, hearne, occurred_on=march(2))
    second = a_failure(cast, hearne, defect=first.defect)
    strike_out(cast.clerk, first, reason="A slip")
    second.refresh_from_db()
    assert (second.defect, second.defect.found_on) == (Defect.objects.get(), march(6))


def test_a_defect_that_is_itself_struck_does_not_come_back(cast, hearne):
    strike_out(cast.clerk, a_failure(cast, hearne).defect, reason="Entered twice")
    assert not Defect.objects.exists()
