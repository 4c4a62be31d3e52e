"""Paper filings, decisions and inspections."""

from dataclasses import replace
from datetime import date, time

import pytest
from django.core.exceptions import PermissionDenied

from crossings.acts.crossings import correct_crossing
from crossings.models import Plant, Railroad
from office.models import DocketEntry
from office.refusals import Refusal
from permits.acts import decisions, inspections
from permits.acts.endings import cancel_permit
from permits.acts.visits import log_routine_visit
from permits.models import Case
from tests.support.cast import TODAY
from tests.support.matter import BAD, GOOD, Matter, feb, jan, seeded_permit

BAY_CITY = 29


class TestPaper:
    def test_bay_city_goes_from_a_paper_petition_to_a_permit_with_true_dates(self, cast):
        matter = Matter(cast, BAY_CITY).paper("petition", feb(1)).inspect()
        permit = matter.issue(feb(18))
        assert (permit.plant.tower, matter.standing(feb(17)), matter.standing(feb(18))) == (31, "approved", "permitted")
        assert [each.name for each in matter.file.contents.given.values()] == ["Manager of CB", "Manager of NYTM"]

    @pytest.mark.parametrize(
        ("lacking", "cause"),
        [
            ({"signers": {}}, r"No one is named as signing for the Cane Belt Railroad.*Rule 3"),
            ({"enclosed": ["as-built-plan"]}, r"Missing paper: Locking diagram \(Rule 2\)"),
            ({"scans": []}, "Missing paper: Scan"),
            ({"levers": None}, "Not stated: number of working levers"),
        ],
    )
    def test_it_needs_all_that_any_filing_needs(self, cast, lacking, cause):
        with pytest.raises(Refusal, match=cause):
            Matter(cast, BAY_CITY).paper("petition", feb(1), **lacking)
        assert not Case.objects.exists()

    def test_it_takes_the_place_of_a_draft(self, taylor):
        case = taylor.draft().complete().case
        assert (taylor.applied().case, taylor.stage, len(taylor.file.filings)) == (case, "application-filed", 1)

    def test_a_signature_is_recorded_for_the_company_of_the_day(self, cast):
        matter = Matter(cast, 43).paper("application", date(1903, 10, 1))
        assert "CRIT" in [railroad.code for railroad in matter.file.contents.signed_by]


class TestOrderOfSteps:
    def test_a_petition_needs_an_approved_plan(self, taylor):
        with pytest.raises(Refusal, match=r"No plan has been approved.*Rule 2"):
            taylor.draft("petition")
        with pytest.raises(Refusal, match=r"Plan awaiting decision.*needs an approved plan.*Rule 2"):
            taylor.applied().draft("petition")

    def test_a_draft_cannot_be_approved(self, taylor):
        with pytest.raises(Refusal, match=r"“Approve the plan” is not open.*Application in draft.*Rule 1"):
            decisions.approve_plan(taylor.clerk, taylor.draft().complete().sign().case, TODAY)

    def test_an_inspection_needs_a_petition(self, taylor):
        with pytest.raises(Refusal, match=r"needs a filed petition.*Rule 4"):
            taylor.approved().set_for(TODAY)

    @pytest.mark.parametrize(
        ("on", "cause"),
        [
            (jan(3), "before 4 January 1904, when the application was filed"),
            (date(1904, 3, 8), "today is 7 March 1904"),
        ],
    )
    def test_a_date_follows_the_last_step_and_is_not_after_today(self, taylor, on, cause):
        with pytest.raises(Refusal, match=cause):
            decisions.approve_plan(taylor.clerk, taylor.applied().case, on)


class TestDecisions:
    @pytest.mark.parametrize("act", [decisions.return_filing, decisions.deny_filing])
    def test_all_but_approval_needs_reasons(self, taylor, act):
        with pytest.raises(Refusal, match=r"reasons \(Rule 1\)"):
            act(taylor.clerk, taylor.applied().case, TODAY, reasons="")

    def test_approval_changes_the_standing_from_its_date(self, taylor):
        assert (taylor.approved().standing(jan(10)), taylor.standing(jan(11))) == ("ordered", "approved")

    def test_a_denial_ends_the_case_and_frees_the_crossing(self, taylor):
        decisions.deny_filing(taylor.clerk, taylor.applied().case, jan(9), reasons="Unsafe")
        assert (taylor.stage, taylor.draft().case.number) == ("denied", 2)

    def test_a_second_plan_that_is_denied_leaves_the_first_approved(self, taylor):
        decisions.deny_filing(
            taylor.clerk, taylor.approved().paper("application", feb(1)).case, feb(2), reasons="Worse"
        )
        assert taylor.stage == "approved"

    def test_closing_a_case_unbuilt_lets_its_approval_lapse(self, taylor):
        decisions.close_case(taylor.clerk, taylor.approved().case, feb(1), reasons="Abandoned")
        assert (taylor.standing(jan(31)), taylor.standing(feb(1))) == ("approved", "ordered")
        with pytest.raises(Refusal, match="No plan has been approved"):
            taylor.draft("petition")

    def test_it_lapses_an_approval_from_before_the_books_too(self, cast):
        matter = Matter(cast, BAY_CITY).approved()
        decisions.close_case(cast.clerk, matter.case, feb(1), reasons="Abandoned")
        assert matter.standing() == "unprotected"
        with pytest.raises(Refusal, match="No plan has been approved"):
            matter.draft("petition")

    def test_a_party_added_since_the_signing_must_sign_too(self, taylor):
        railroads = Railroad.objects.filter(code__in=["IGN", "MKT", "TP"])
        correct_crossing(taylor.clerk, taylor.passed().crossing, railroads=railroads, reason="Left out")
        with pytest.raises(Refusal, match=r"Texas & Pacific Railway is a party, and did not sign.*Rule 3"):
            taylor.issue()

    def test_only_a_clerk_decides(self, taylor, cast):
        taylor.applied()
        for user in (cast.inspector, cast.administrator, taylor.officer):
            with pytest.raises(PermissionDenied, match="Only a clerk may approve the plan"):
                decisions.approve_plan(user, taylor.case, TODAY)


class TestInspections:
    def test_moving_one_gives_notice_to_the_parties_and_both_inspectors(self, taylor, cast):
        other = cast.named("second-inspector")
        taylor.petitioned().set_for(date(1904, 3, 20))
        inspections.move_inspection(cast.clerk, taylor.case, TODAY, at=time(14, 30), inspector=other, reason="Sooner")
        told = {notice.recipient for notice in DocketEntry.objects.latest("pk").notices.all()}
        assert told == {*taylor.officers, cast.staff("IGN"), cast.inspector, other}
        assert "7 March 1904 at 2:30 p.m." in other.notices.get().subject
        with pytest.raises(PermissionDenied, match="set for Second inspector"):
            inspections.log_inspection(cast.inspector, taylor.case, TODAY, report=GOOD)

    def test_it_is_not_made_before_the_day_of_the_notice(self, taylor, cast):
        taylor.petitioned().set_for(date(1904, 3, 20))
        with pytest.raises(Refusal, match=r"set for 20 March 1904.*Rule 4"):
            inspections.log_inspection(cast.inspector, taylor.case, TODAY, report=GOOD)

    @pytest.mark.parametrize(
        ("on", "cause"), [(jan(31), "when the petition was filed"), (date(2026, 3, 1), "over a year away")]
    )
    def test_its_day_must_be_possible(self, taylor, on, cause):
        with pytest.raises(Refusal, match=cause):
            taylor.petitioned().set_for(on)

    @pytest.mark.parametrize("finding", ["follows_plan", "works_safely", "staff_competent"])
    def test_one_unfavourable_finding_bars_the_permit_until_a_new_inspection(self, taylor, finding):
        taylor.petitioned().inspect(replace(GOOD, **{finding: False, "defects": "Wanting"}))
        with pytest.raises(Refusal, match=r"favourable on all three findings \(Rule 5\)"):
            taylor.issue()
        inspections.report_repairs(taylor.clerk, taylor.case, feb(12), repairs="Mended")
        assert taylor.reinspect(feb(15)).issue().plant.tower == 31

    def test_it_is_the_latest_inspection_that_counts(self, taylor):
        taylor.passed().inspect(BAD, feb(12))
        with pytest.raises(Refusal, match="Rule 5"):
            taylor.issue()

    def test_an_unfavourable_finding_needs_its_defects(self, taylor):
        with pytest.raises(Refusal, match="Name the defects"):
            taylor.petitioned().inspect(replace(BAD, defects=""))

    def test_a_clerk_enters_findings_only_from_the_inspectors_paper(self, taylor):
        taylor.petitioned().set_for(feb(10))
        with pytest.raises(Refusal, match="Attach the paper report"):
            inspections.log_inspection(taylor.clerk, taylor.case, feb(10), report=GOOD)
        report = replace(GOOD, paper_report=[taylor.document()])
        assert inspections.log_inspection(taylor.clerk, taylor.case, feb(10), report=report).inspector.is_inspector

    def test_a_routine_visit_tells_the_clerks_of_trouble_and_cancels_nothing(self, cast):
        plant = Plant.objects.get(tower=15)
        log_routine_visit(cast.inspector, plant, feb(1), report=GOOD)
        assert not cast.clerk.notices.exists()
        log_routine_visit(cast.inspector, plant, feb(2), report=BAD)
        assert "Derail 4 sticks" in cast.clerk.notices.get().body
        assert (cast.officer("HTC").notices.count(), Matter(cast, 15).standing()) == (3, "permitted")
        assert cast.officer("HTC").notices.filter(subject="Tower 15, Hearne: 1 defect to repair").exists()

    def test_a_routine_visit_is_to_a_plant_in_service(self, cast):
        cancel_permit(cast.clerk, seeded_permit(15), feb(1), grounds="Neglect")
        with pytest.raises(Refusal, match="no permit in force on 1 February 1904"):
            log_routine_visit(cast.inspector, Plant.objects.get(tower=15), feb(1), report=GOOD)

    def test_a_later_failure_in_another_case_bars_the_permit(self, cast):
        matter = Matter(cast, BAY_CITY).paper("petition", feb(1)).inspect(BAD, feb(20))
        decisions.deny_filing(cast.clerk, matter.case, feb(21), reasons="Unsafe")
        with pytest.raises(Refusal, match="visit in an earlier case on 20 February 1904"):
            matter.paper("petition", feb(2)).inspect(on=feb(5)).issue(feb(25))

    @pytest.mark.parametrize("day", [10, 12])
    def test_a_later_unfavourable_routine_visit_bars_a_supplemental_permit(self, cast, day):
        matter = Matter(cast, 15).passed()
        log_routine_visit(cast.inspector, matter.case.plant, feb(day), report=BAD)
        with pytest.raises(Refusal, match=f"routine visit on {day} February 1904"):
            matter.issue()


def test_each_step_makes_a_docket_entry_and_notices_for_every_party(taylor):
    start = DocketEntry.objects.latest("pk").pk
    decisions.approve_plan(taylor.clerk, taylor.draft().complete().sign().lodge().case, TODAY)
    taylor.draft("petition").complete().sign().lodge().inspect(BAD, TODAY)
    inspections.report_repairs(taylor.officer, taylor.case, TODAY, repairs="Mended")
    cancel_permit(taylor.clerk, taylor.reinspect(TODAY).issue(TODAY), TODAY, grounds="Neglect")

    entries = list(DocketEntry.objects.filter(pk__gt=start).exclude(act="revise_filing").order_by("pk"))
    filing, visit = "sign_filing sign_filing file_with_commission", "set_inspection log_inspection"
    assert " ".join(entry.act for entry in entries) == (
        f"start_application {filing} approve_plan start_petition {filing} set_inspection open_defects log_inspection "
        f"report_repairs {visit} issue_permit cancel_permit"
    )
    for entry in entries:
        assert set(taylor.officers) <= {notice.recipient for notice in entry.notices.all()}, entry
    assert taylor.officers[1].notices.filter(subject__startswith="Your signature is needed").count() == 4
    assert not taylor.cast.officer("TP").notices.exists()
