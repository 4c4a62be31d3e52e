import pytest
from django.core.exceptions import PermissionDenied

from crossings.acts.railroads import correct_railroad
from crossings.models import Railroad
from office.refusals import Refusal
from permits.acts import decisions, drafting
from permits.acts.opening import start_application
from permits.models import Case
from tests.support.cast import TODAY
from tests.support.matter import Matter, feb, jan


def test_an_application_needs_a_plan_at_a_stated_scale_and_each_profile(taylor):
    assert taylor.draft().file.contents.missing == [
        "Not stated: scale of the plan (Rule 1).",
        "Missing paper: Plan (Rule 1).",
        "Missing paper: Profile of the International & Great Northern Railroad (Rule 1).",
        "Missing paper: Profile of the Missouri, Kansas & Texas Railway of Texas (Rule 1).",
    ]


def test_a_petition_needs_three_drawings_and_each_companys_rules(taylor):
    papers = taylor.approved().draft("petition").file.contents.papers
    assert [slot.short_name for slot in papers if slot.required] == [
        "As-built plan",
        "Locking diagram",
        "Manipulation sheet",
        "Operating rules, I. & G. N.",
        "Operating rules, M. K. & T.",
    ]


def test_a_small_scale_is_pointed_out_and_left_to_the_commission(taylor):
    drafting.state_particulars(taylor.officer, taylor.draft().complete().case, TODAY, scale=200)
    assert "Rule 1 asks for at most 100 ft to the inch" in taylor.file.contents.cautions[0]
    assert taylor.sign().lodge().stage == "application-filed"


def test_a_draft_never_holds_a_wrong_value(taylor):
    with pytest.raises(Refusal, match="greater than or equal to 1"):
        drafting.state_particulars(taylor.officer, taylor.draft().case, TODAY, scale=0)


def test_nothing_is_signed_or_filed_while_a_paper_is_missing(taylor):
    taylor.draft()
    for act in (taylor.sign, taylor.lodge):
        with pytest.raises(Refusal, match=r"Missing paper: Plan \(Rule 1\)"):
            act()


def test_fort_worth_cannot_be_filed_with_three_of_four_signatures(cast):
    matter = Matter(cast, 10).draft().complete()
    matter.sign(*matter.officers[:3])
    with pytest.raises(Refusal, match=r"^The Gulf, Colorado & Santa Fe Railway has not signed.*\(Rule 3\)\.$"):
        matter.lodge()
    assert matter.sign(matter.officers[3]).lodge().stage == "application-filed"


@pytest.mark.parametrize("change", ["particulars", "paper", "other paper"])
def test_any_change_voids_every_signature_and_says_so(taylor, change):
    signed = taylor.draft().complete().sign().file.contents.version
    if change == "particulars":
        drafting.state_particulars(taylor.officer, taylor.case, TODAY, scale=50)
    else:
        slot = "plan" if change == "paper" else "other"
        drafting.attach_papers(taylor.officer, taylor.case, TODAY, slot=slot, documents=[taylor.document("new.pdf")])
    assert len(taylor.file.contents.awaited) == 2
    assert signed.signatures.count() == 2
    assert "voids the signing" in taylor.officers[1].notices.latest("pk").body


def test_saving_without_a_change_voids_nothing(taylor):
    taylor.draft().complete().sign()
    drafting.state_particulars(taylor.officer, taylor.case, TODAY, scale=100)
    drafting.attach_papers(taylor.officer, taylor.case, TODAY, slot="plan", documents=[taylor.document("plan.pdf")])
    assert taylor.file.contents.awaited == []


def test_an_officer_signs_only_the_version_read(taylor):
    read = taylor.draft().complete().file.contents.version
    drafting.state_particulars(taylor.officers[1], taylor.case, TODAY, scale=50)
    with pytest.raises(Refusal, match="changed since you read it"):
        drafting.sign_filing(taylor.officer, taylor.case, TODAY, version=read)


def test_staff_draft_and_file_but_do_not_sign(taylor, cast):
    taylor.officer = cast.staff("IGN")
    taylor.draft().complete()
    with pytest.raises(PermissionDenied, match="general manager or general superintendent"):
        taylor.sign(taylor.officer)
    assert taylor.sign().lodge().stage == "application-filed"


def test_one_officer_of_two_parties_signs_for_both(taylor):
    Railroad.objects.get(code="MKT").officials.add(taylor.officer)
    assert taylor.draft().complete().sign(taylor.officer).file.contents.awaited == []


def test_a_party_may_decline_with_a_reason_and_sign_later(taylor):
    version = taylor.draft().complete().sign().file.contents.version
    with pytest.raises(Refusal, match="why you decline"):
        drafting.decline_to_sign(taylor.officers[1], taylor.case, TODAY, version=version, reason=" ")
    drafting.decline_to_sign(taylor.officers[1], taylor.case, TODAY, version=version, reason="Wrong tower site")
    assert "Wrong tower site" in taylor.officer.notices.latest("pk").body
    with pytest.raises(Refusal, match="has declined to sign"):
        taylor.lodge()
    assert taylor.sign(taylor.officers[1]).lodge().stage == "application-filed"


def test_a_filed_version_cannot_be_changed(taylor):
    taylor.draft().complete().sign().lodge()
    with pytest.raises(Refusal, match="It needs a filing in draft"):
        drafting.state_particulars(taylor.officer, taylor.case, TODAY, scale=50)


def test_a_returned_filing_is_amended_with_its_papers_and_signed_afresh(taylor):
    decisions.return_filing(taylor.clerk, taylor.draft().complete().sign().lodge().case, TODAY, reasons="No derails")
    drafting.amend_filing(taylor.officers[1], taylor.case, TODAY)
    contents = taylor.file.contents
    assert (contents.missing, len(contents.awaited), taylor.file.return_to_answer.reasons) == ([], 2, "No derails")
    assert taylor.sign().lodge().stage == "application-filed"


def test_a_successor_signs_and_the_old_company_does_not(cast):
    matter = Matter(cast, 43).draft().complete()
    assert [party.code for party in matter.file.parties] == ["FWDC", "STLSW", "CRIG", "GCSF", "FWB"]
    with pytest.raises(PermissionDenied, match="successor acts"):
        matter.sign(cast.officer("CRIT"))


def test_a_takeover_in_mid_draft_keeps_the_paper_and_needs_the_successors_signature(taylor, cast):
    taylor.draft().complete().sign()
    roads = Railroad.objects.in_bulk(["MKT", "TP"], field_name="code")
    correct_railroad(cast.clerk, roads["MKT"], successor=roads["TP"], succeeded_on=TODAY, reason="Sold")
    assert (taylor.file.contents.missing, taylor.file.contents.awaited) == ([], [roads["TP"]])


def test_an_outsider_can_neither_open_a_case_nor_act_in_one(taylor, cast):
    outsider = cast.officer("TP")
    with pytest.raises(PermissionDenied):
        start_application(outsider, taylor.crossing, TODAY)
    with pytest.raises(PermissionDenied):
        drafting.withdraw_filing(outsider, taylor.draft().case, TODAY, reason="Mischief")


def test_a_railroad_cannot_date_an_act_back(taylor):
    with pytest.raises(Refusal, match="Only a clerk may date one back"):
        start_application(taylor.officer, taylor.crossing, feb(1))
    assert not Case.objects.exists()


def test_a_crossing_has_one_open_case(taylor, cast):
    taylor.draft()
    with pytest.raises(Refusal, match="filing in hand"):
        start_application(taylor.officers[1], taylor.crossing, TODAY)
    with pytest.raises(Refusal, match="already open for Taylor"):
        Matter(cast, 59).draft(others=[taylor.crossing])


class TestWithdrawal:
    def test_a_withdrawn_application_blocks_nothing(self, taylor):
        first = taylor.draft().complete().sign().lodge().case
        drafting.withdraw_filing(taylor.officers[1], first, TODAY, reason="Too soon")
        assert taylor.stage == "withdrawn"
        assert taylor.permitted().case.number == first.number + 1

    def test_a_withdrawn_petition_leaves_the_approval_and_holds_back_no_date(self, taylor):
        drafting.withdraw_filing(taylor.officer, taylor.approved().draft("petition").case, TODAY, reason="Not ready")
        assert (taylor.stage, taylor.standing()) == ("approved", "approved")
        assert taylor.paper("petition", jan(20)).stage == "petition-filed"

    def test_it_calls_off_the_inspection_and_tells_the_inspector(self, taylor, cast):
        drafting.withdraw_filing(taylor.officer, taylor.petitioned().set_for(TODAY).case, TODAY, reason="Flood")
        assert taylor.case.visits.get().called_off
        assert "called off" in cast.inspector.notices.latest("pk").subject
        assert taylor.paper("petition", TODAY).inspect(on=TODAY).stage == "passed"

    def test_a_decided_filing_cannot_be_withdrawn(self, taylor):
        with pytest.raises(Refusal, match="not yet decided"):
            drafting.withdraw_filing(taylor.officer, taylor.approved().case, TODAY, reason="Second thoughts")
