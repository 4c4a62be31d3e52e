from datetime import date

import pytest

from correspondence.acts import requests
from correspondence.acts.messages import send_message
from mistakes.acts import strike_out, take_back
from office.calendar import move_calendar
from office.models import DocketEntry
from office.refusals import Refusal
from permits.acts import decisions, drafting, inspections
from permits.acts.corrections import correct_date
from permits.models import Case
from permits.stages import Stage
from tests.support.cast import TODAY
from tests.support.matter import GOOD, Matter, jan
from tests.support.pages import Form, problems, submit, text_of
from workload.acts import assign_case, set_targets
from workload.stays import stays_ended
from workload.waiting import Wait, with_waiting


def march(day):
    return date(1904, 3, day)


def wait(matter):
    return str(Wait.of(with_waiting(Case.objects.all()).get(pk=matter.case.pk)))


def numbers(client, query):
    return sorted(each["number"] for each in client.get(f"/api/v1/cases/?{query}").json()["results"])


def test_a_case_is_mine_anothers_or_nobodys(taylor, cast, as_):
    other, clerk, second = Matter(cast, 50).applied(), as_(cast.clerk), cast.named("second-clerk")
    assert "The case is Clerk’s" in text_of(submit(clerk, taylor.applied().url("assign")))
    assert (numbers(clerk, "assigned=me"), numbers(clerk, "assigned=nobody")) == ([2], [1])
    desk = text_of(clerk.get("/desk/"))
    assert "My cases 1 Case 2, Taylor" in desk
    assert "Unassigned cases 1 Case 1" in desk

    assign_case(cast.clerk, other.case, clerk=second)
    assert second.notices.last().subject.endswith("assigned to Second clerk")
    assert numbers(clerk, "assigned=nobody") == []
    second.is_active = False
    second.save()
    assert numbers(clerk, "assigned=nobody") == [1]

    take_back(cast.clerk, DocketEntry.objects.filter(act="assign_case").earliest("pk"), reason="A slip")
    assert numbers(clerk, "assigned=nobody") == [1, 2]
    with pytest.raises(Refusal, match="not a clerk"):
        assign_case(cast.clerk, taylor.case, clerk=cast.inspector)


def test_unread_messages_go_with_the_case(taylor, cast, as_):
    second = cast.named("second-clerk")
    assign_case(cast.clerk, taylor.applied().case, clerk=cast.clerk)
    send_message(taylor.officer, taylor.case, TODAY, text="Any news?")
    assert "Unread messages" not in text_of(as_(second).get("/desk/"))
    assign_case(second, taylor.case, clerk=second)
    assert "Unread messages 1" in text_of(as_(second).get("/desk/"))


def test_a_draft_waits_for_the_railroads_from_its_start(taylor, cast):
    clerk = cast.clerk
    taylor.draft()
    move_calendar(clerk, march(9))
    assert wait(taylor) == "With the railroads 2 days"
    drafting.state_particulars(taylor.officer, taylor.case, march(9), scale=100)
    assert wait(taylor) == "With the railroads 2 days"


def test_a_request_moves_the_wait_to_the_railroad_until_it_is_answered(taylor, cast, as_):
    clerk = cast.clerk
    taylor.paper("application", march(4))
    set_targets(clerk, {Stage.APPLICATION_FILED: 3})
    assert wait(taylor) == "With the Commission 3 days, target of 3 days"
    assert numbers(as_(clerk), "late=yes") == []
    move_calendar(clerk, march(8))
    assert wait(taylor) == "With the Commission 4 days, past the target of 3 days"
    assert numbers(as_(clerk), "late=yes&waiting_on=commission") == [1]
    assert "past the target of 3 days" in text_of(as_(clerk).get("/desk/"))

    asked = requests.ask_for_information(clerk, taylor.case, text="A paper", due_on=march(10))
    move_calendar(clerk, march(10))
    assert wait(taylor) == "With the railroads 2 days, answer due by 10 March 1904"
    move_calendar(clerk, march(11))
    assert "With the railroads 3 days, answer overdue since" in text_of(as_(taylor.officer).get("/desk/"))
    requests.answer_request(taylor.officer, asked, march(11), text="Here")
    assert wait(taylor) == "With the Commission since today, target of 3 days"
    decisions.deny_filing(clerk, taylor.case, march(11), reasons="No")
    assert wait(taylor) == "None"


def test_a_count_starts_afresh_only_when_the_case_changes_hands(taylor, cast, as_):
    clerk = cast.clerk
    asked = requests.ask_for_information(clerk, taylor.paper("application", march(1)).case, text="A", due_on=march(8))
    move_calendar(clerk, march(9))
    [nobodys] = [load for load in as_(clerk).get("/cases/workload/").context["loads"] if load.waits]
    assert (nobodys.late, nobodys.answers_overdue) == (None, 1)
    requests.ask_again(clerk, asked, text="Take more time", due_on=march(20))
    assert wait(taylor).startswith("With the railroads 2 days")
    requests.answer_request(taylor.officer, asked, march(9), text="Here")
    move_calendar(clerk, march(12))
    requests.answer_request(taylor.officer, asked, march(12), text="Any news?")
    assert wait(taylor) == "With the Commission 3 days"
    requests.ask_again(clerk, asked, text="Another", due_on=march(20))
    move_calendar(clerk, march(16))
    assert wait(taylor).startswith("With the railroads 4 days")
    requests.withdraw_request(clerk, asked, text="We have it")
    assert wait(taylor) == "With the Commission since today"


def test_a_corrected_date_corrects_the_wait_and_the_list_sorts_by_it(taylor, cast, as_):
    taylor.paper("application", march(1))
    later = Matter(cast, 50).paper("application", march(2))
    correct_date(cast.clerk, later.file.milestones[0], on=date(1904, 2, 26), reason="Misread")
    rows = as_(cast.clerk).get("/api/v1/cases/?sort=waiting").json()["results"]
    assert [(row["number"], row["waiting_days"], row["late_after"]) for row in rows] == [(2, 10, None), (1, 6, None)]


def test_each_stay_is_measured_from_the_record(taylor, cast):
    taylor.petitioned()  # Filed on 4 January, approved on the 11th, petitioned on 1 February.
    taylor.set_for(march(10))
    withdrawn = Matter(cast, 50).applied()
    drafting.withdraw_filing(cast.clerk, withdrawn.case, jan(5), reason="Too soon")
    assert wait(taylor) == "With the Commission since today"
    move_calendar(cast.clerk, march(12))
    inspections.log_inspection(cast.inspector, taylor.case, march(10), report=GOOD)
    assert [(stay.stage, stay.days) for stay in stays_ended(jan(1), march(12))] == [
        ("application-filed", 7),
        ("approved", 21),
        ("petition-filed", 35),
        ("inspection-set", 3),
    ]
    assert [stay.stage for stay in stays_ended(jan(11), date(1904, 2, 1))] == ["application-filed", "approved"]


def test_the_workload_page_gives_medians_and_no_figure_where_there_is_none(cast, as_):
    for list_number, day in ((19, 6), (50, 9), (51, 30), (52, 10)):
        decisions.approve_plan(cast.clerk, Matter(cast, list_number).applied().case, jan(day))
    Matter(cast, 53).applied()
    assert "cannot be less than 1" in problems(Form(as_(cast.clerk), "/cases/targets/").send(**{"approved": "0"}))
    page = text_of(submit(as_(cast.clerk), "/cases/targets/", **{"application-filed": "14"}))
    assert "Plan awaiting decision The Commission 1 1 14 5.5 4" in page  # Of 2, 5, 6 and 26 days.
    assert "Plan approved The railroads 4 — Not set — 0" in page
    assert "Unassigned 1 4 1 0 63" in page


@pytest.mark.parametrize("way_back", ["take back", "strike out"])
def test_an_inspection_that_was_undone_does_not_set_the_waiting_time(taylor, cast, way_back):
    case = taylor.petitioned().case
    mistaken = inspections.set_inspection(cast.clerk, case, march(6), at=None, inspector=cast.inspector)
    if way_back == "take back":
        take_back(cast.clerk, DocketEntry.objects.latest("pk"), reason="A slip")
    else:
        strike_out(cast.clerk, mistaken, reason="A slip")
    inspections.set_inspection(cast.clerk, case, march(1), at=None, inspector=cast.inspector)
    undoing = take_back(cast.clerk, DocketEntry.objects.latest("pk"), reason="A slip")
    take_back(cast.clerk, undoing, reason="It was right")
    assert wait(taylor).startswith("With the Commission 6 days")
    ended = [each.ended_on for each in stays_ended(jan(1), TODAY) if each.stage == Stage.PETITION_FILED]
    assert ended == [march(1)]
