from collections import Counter
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from crossings.acts.railroads import correct_railroad
from crossings.models import Plant
from office.calendar import move_calendar
from office.opening import change_settings
from office.refusals import Refusal
from oversight.acts.reports import amend_report, draft_reports, enter_paper_report, sign_reports
from oversight.models import MonthlyReport, ReportDraft
from permits.acts.endings import cancel_permit
from permits.acts.paper import Signer
from permits.acts.visits import log_routine_visit
from tests.support.cast import TODAY
from tests.support.files import upload
from tests.support.matter import GOOD, Matter, feb, jan, seeded_permit
from tests.support.oversight import FEBRUARY, JANUARY, SOUND, file_reports, owed, road
from tests.support.pages import Form, problems, submit, text_of

SHEET = "/reports/IGN/1904-02/"
EVERY_HOLDER = 64  # 26 plants of two roads, and 4 of three.


def states(month, code=None, on=None):
    return Counter(duty.state for duty in owed(month, code, on))


def paper(cast, tower, code, month, on, **more):
    signer = Signer("A manager", "general-manager")
    return enter_paper_report(
        cast.clerk,
        Plant.objects.get(tower=tower),
        on,
        railroad=road(code),
        month=month,
        signer=signer,
        **{**SOUND, **more},
    )


def answers(tower, **given):
    return {f"tower{tower}-{name}": value for name, value in given.items()}


class TestWhatIsOwed:
    def test_nothing_on_opening_day_and_januarys_are_missing_from_11_february(self, as_, cast, set_today):
        set_today(jan(1))
        clerk = as_(cast.clerk)
        assert "No report is owed yet" in text_of(clerk.get("/reports/"))
        move_calendar(cast.clerk, feb(10))
        assert states(JANUARY) == {"due": EVERY_HOLDER}
        move_calendar(cast.clerk, feb(11))
        assert (states(date(1903, 12, 1)), states(JANUARY)) == ({}, {"missing": EVERY_HOLDER})
        assert "0 filed 0 filed late 0 due 64 missing" in text_of(clerk.get("/reports/"))
        assert "Monthly reports missing" in text_of(clerk.get("/desk/"))

    def test_one_day_in_force_is_enough_and_none_is_not(self, cast, taylor):
        cancel_permit(cast.clerk, seeded_permit(15), feb(1), grounds="Neglect")
        cancel_permit(cast.clerk, seeded_permit(7), feb(2), grounds="Neglect")
        taylor.passed().issue(feb(29))
        towers = [{duty.plant.tower for duty in owed(month, "IGN")} for month in (JANUARY, FEBRUARY)]
        assert (towers[0] - towers[1], towers[1] - towers[0]) == ({15}, {31})

    def test_a_plant_under_two_permits_in_a_month_owes_one(self, cast):
        Matter(cast, 15).permitted()
        assert len(owed(FEBRUARY)) == EVERY_HOLDER

    def test_a_successor_owes_and_files_what_its_predecessor_left(self, cast):
        assert [duty.plant.tower for duty in owed(JANUARY, "CRIG")] == [1, 4, 29]
        correct_railroad(cast.clerk, road("ONW"), successor=road("TP"), succeeded_on=feb(15), reason="Sold")
        assert [
            duty.railroad.code for month in (JANUARY, FEBRUARY) for duty in owed(month, "TP") if duty.plant.tower == 11
        ] == ["ONW", "TP"]
        with pytest.raises(PermissionDenied):
            file_reports(cast.officer("ONW"), "ONW")
        assert len(file_reports(cast.officer("TP"), "ONW")) == 1

    def test_the_office_may_set_another_day_without_making_old_reports_late(self, cast):
        paper(cast, 11, "ONW", JANUARY, feb(10))
        change_settings(cast.administrator, name="N", seat="S", report_due_day=5)
        assert (states(JANUARY, "ONW"), states(FEBRUARY, "ONW")) == ({"filed": 1}, {"missing": 1})

    def test_the_grid_reads_as_of_any_day(self, cast):
        paper(cast, 11, "ONW", JANUARY, feb(15))
        assert [states(JANUARY, "ONW", feb(day)) for day in (10, 14, 15)] == [{"due": 1}, {"missing": 1}, {"late": 1}]


class TestAnOfficersMonth:
    def test_fixed_facts_carry_over_and_the_condition_never_does(self, as_, cast):
        file_reports(
            cast.officer("IGN"),
            "IGN",
            condition="worn",
            failures=3,
            failure_details="Pipe",
            repairs="Oiled",
            towermen=3,
        )
        values = Form(as_(cast.officer("IGN")), SHEET).values
        assert {
            name.partition("-")[2]: value[0]
            for name, value in values.items()
            if name.startswith("tower15-") and value[0]
        } == {
            "towermen": "3",
            "worked": "always",
            "maintained_by": "The road",
        }

    def test_staff_fill_in_and_an_officer_signs_those_that_are_complete(self, as_, cast):
        filled = {**answers(7, **SOUND), **answers(8, **SOUND), **answers(9, condition="unsafe", failures="0")}
        submit(as_(cast.staff("IGN")), SHEET, **filled)
        assert (ReportDraft.objects.count(), MonthlyReport.objects.count()) == (3, 0)
        officer = as_(cast.officer("IGN"))
        assert "2 ready to sign" in text_of(officer.get("/desk/"))
        assert "Tower 9, Navasota, still needs: number of towermen" in text_of(officer.get(f"{SHEET}sign/"))
        assert "2 reports are filed" in text_of(submit(officer, f"{SHEET}sign/"))
        assert (states(FEBRUARY, "IGN"), ReportDraft.objects.count()) == ({"filed": 2, "due": 4}, 1)

    def test_an_error_names_its_plant_and_keeps_the_rest(self, as_, cast):
        form = Form(as_(cast.officer("IGN")), SHEET)
        response = form.send(**answers(7, **SOUND), **answers(8, failures="many"))
        assert "Tower 8. Number of failures: Enter a whole number." in problems(response)
        assert form.after(response).values["tower7-condition"] == ["good"]

    def test_a_draft_changed_under_the_signing_page_is_not_signed(self, as_, cast):
        submit(as_(cast.staff("IGN")), SHEET, **answers(7, **SOUND))
        form = Form(as_(cast.officer("IGN")), f"{SHEET}sign/")
        submit(as_(cast.staff("IGN")), SHEET, **answers(7, condition="worn", failure_details="A pipe is bent"))
        assert "Safe, but needs repair" in problems(form.send())
        assert not MonthlyReport.objects.exists()

    def test_signing_is_all_or_nothing_and_for_officers(self, cast):
        plants = list(Plant.objects.filter(tower__in=[7, 8]))
        draft_reports(cast.staff("IGN"), road("IGN"), FEBRUARY, {plants[0]: SOUND, plants[1]: {**SOUND, "failures": 2}})
        with pytest.raises(PermissionDenied):
            sign_reports(cast.staff("IGN"), road("IGN"), FEBRUARY, TODAY, plants=plants)
        with pytest.raises(Refusal, match=r"Tower 8 is still to be answered: what failed.*Rule 7"):
            sign_reports(cast.officer("IGN"), road("IGN"), FEBRUARY, TODAY, plants=plants)
        assert not MonthlyReport.objects.exists()


class TestSecondReports:
    def test_an_amendment_keeps_the_original_and_its_timeliness(self, as_, cast):
        first = paper(cast, 11, "ONW", JANUARY, feb(9))
        amended = {"condition": "worn", "failure_details": "A pipe is bent", "reason": "Looked again"}
        page = text_of(submit(as_(cast.officer("ONW")), f"/reports/{first.pk}/amend/", **amended))
        assert all(
            words in page
            for words in (
                "Amended on 7 March 1904",
                "Looked again",
                "The original, filed on 9 February",
                "ConditionGood",
            )
        )
        assert states(JANUARY, "ONW") == {"filed": 1}

    def test_a_second_on_paper_offers_to_amend_the_first_with_what_was_typed(self, as_, cast):
        paper(cast, 11, "ONW", JANUARY, feb(9))
        form = Form(as_(cast.clerk), "/plants/11/paper-report/")
        response = form.send(
            railroad=road("ONW").pk, month="Jan. 1904", signer="A", scans=upload(), **{**SOUND, "towermen": 5}
        )
        assert "already reported on tower 11 for January 1904, on 9 February 1904. You can amend" in problems(response)
        assert form.after(response).send(reason="A second sheet came").status_code == 302
        amendment = MonthlyReport.objects.current().get()
        assert (amendment.revision, amendment.towermen, amendment.scans.count()) == (2, 5, 1)

    def test_a_second_typed_while_the_first_was_filed_is_kept_to_amend_it(self, as_, cast):
        officer = as_(cast.officer("IGN"))
        form = Form(officer, SHEET)
        first = paper(cast, 7, "IGN", FEBRUARY, TODAY)
        response = form.send(**answers(7, **{**SOUND, "repairs": "Typed at length"}))
        assert "Amend the first with it" in text_of(officer.get(response.url))
        assert Form(officer, f"/reports/{first.pk}/amend/").values["repairs"] == ["Typed at length"]


@pytest.mark.parametrize(
    ("tower", "code", "month", "on", "cause"),
    [
        (30, "GHSA", date(1903, 11, 1), feb(1), r"Tower 30 had no permit in force in November 1903.*Rule 7"),
        (11, "TP", JANUARY, feb(1), "was not on that plant's permit"),
        (11, "ONW", date(1904, 3, 1), TODAY, "March 1904 is not over"),
        (11, "ONW", JANUARY, jan(31), "when January 1904 was over"),
    ],
)
def test_a_report_that_cannot_be_is_refused_with_the_reason(cast, tower, code, month, on, cause):
    with pytest.raises(Refusal, match=cause):
        paper(cast, tower, code, month, on)


def test_a_month_with_no_permit_has_no_blank(as_, cast):
    assert "had no permit in force in January 1904" in problems(as_(cast.officer("TM")).get("/reports/TM/1904-01/"))


@pytest.mark.parametrize("answer", ["visit", "amendment"])
def test_an_unsafe_plant_is_on_the_inspectors_desk_until_it_is_answered(as_, cast, answer):
    plant, desk = Plant.objects.get(tower=11), as_(cast.inspector)
    log_routine_visit(cast.inspector, plant, TODAY, report=GOOD)
    (report,) = file_reports(cast.officer("ONW"), "ONW", condition="unsafe", failure_details="Signal sticks at clear")
    assert "Signal sticks at clear" in cast.inspector.notices.get().body
    assert "Signal sticks at clear" in text_of(desk.get("/desk/"))
    if answer == "visit":
        log_routine_visit(cast.inspector, plant, TODAY, report=GOOD)
    else:
        amend_report(cast.officer("ONW"), report, TODAY, reason="Wrong tower", condition="good")
    assert "Plants reported unsafe" not in text_of(desk.get("/desk/"))


def test_one_road_does_not_read_anothers_report_on_their_shared_plant(as_, cast):
    (report,) = file_reports(cast.officer("ONW"), "ONW")
    other = as_(cast.officer("TNO"))
    assert other.get(report.get_absolute_url()).status_code == 404
    assert "O. & N. W." not in text_of(other.get("/reports/?railroad=ONW"))


def test_a_company_taken_over_is_not_shown_its_successors_reports_as_missing(cast):
    correct_railroad(cast.clerk, road("CRIG"), reason="Practice.", successor=road("TP"), succeeded_on=date(1904, 1, 10))
    file_reports(cast.officer("TP"), "TP")
    assert owed(JANUARY, "CRIG") == []
    assert {duty.state for duty in owed(JANUARY, "TP") if duty.plant.tower == 1} == {"late"}
