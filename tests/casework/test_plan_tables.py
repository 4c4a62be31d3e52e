"""Plan tables in the workflow: signing, variances, the proof, and the permit."""

from dataclasses import replace
from datetime import timedelta
from fractions import Fraction

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from benchmarks.frames import rings
from crossings.roster import Roster
from office.models import DocketEntry
from office.refusals import Refusal
from oversight.costs import Works
from permits import proving
from permits.acts import decisions, drafting, endings
from permits.acts.inspections import log_inspection
from permits.checklist import Checklist
from permits.filed_tables import departures
from permits.models import Proof, Variance
from tests.support.cast import TODAY
from tests.support.matter import GOOD, feb, jan
from tests.support.plans import crossing_plan, unopposed

DERAIL = "variance-15-derail_ft"


def built(matter, tables, report=GOOD):
    return matter.approved().paper("petition", feb(1), tables=tables).inspect(report)


def measured(feet):
    return replace(
        GOOD, checklist=Checklist({"tx-1902:15": ""}, {("tx-1902:15", "derail_ft", "A eastward"): Fraction(feet)})
    )


def test_the_tables_are_part_of_what_is_signed(taylor):
    taylor.draft().complete().with_tables(crossing_plan()).sign()
    signed = taylor.file.contents.version
    taylor.with_tables(crossing_plan(derail_ft="450.00 ft"))
    assert taylor.file.contents.version == signed, "The same tables, spelt otherwise, void nothing."
    drafting.state_particulars(taylor.officer, taylor.case, TODAY, remarks="Painted.")
    assert taylor.file.contents.version.tables == signed.tables
    taylor.sign().with_tables(crossing_plan(derail_ft=451))
    assert taylor.file.contents.signed_by == []
    with pytest.raises(DatabaseError), transaction.atomic():
        type(signed.tables).objects.update(data={})
    with pytest.raises(DatabaseError), transaction.atomic():
        Proof.objects.update(verdict="faulty")


def test_tables_must_have_levers_and_name_parties(taylor):
    tables = crossing_plan()
    tables.rows["levers"][1]["railroad"] = "T. & P."
    with pytest.raises(Refusal, match=r"“T\. & P\.”, which is not a party"):
        taylor.draft().with_tables(tables)
    tables = crossing_plan()
    tables.rows["levers"] = {}
    with pytest.raises(Refusal, match="Levers: No lever is listed"):
        taylor.with_tables(tables)


def test_approving_over_a_failed_measurement_needs_a_variance(taylor):
    taylor.applied(tables=crossing_plan(derail_ft=350, home_ft=40))
    with pytest.raises(Refusal) as refused:
        decisions.approve_plan(taylor.clerk, taylor.case, jan(11), variances={DERAIL: " "})
    assert [message[:30] for message in refused.value.messages] == [
        "Rule 9 (home signal) is not me",
        "Rule 15 (derail) is not met. G",
    ]
    assert (taylor.stage, Variance.objects.count()) == ("application-filed", 0)
    decisions.approve_plan(
        taylor.clerk, taylor.case, jan(11), variances={DERAIL: "Slow trains.", "variance-9-home_ft": "A bridge."}
    )
    assert (
        "Variance allowed. Derail, A eastward: 350 ft. Rule 15 asks for at least 400 ft. Reason: Slow trains."
        in DocketEntry.objects.latest("pk").detail
    )


@pytest.mark.parametrize(
    ("as_built", "on_the_ground", "covered"),
    [(350, None, True), (380, None, True), (349, None, False), (300, 360, True)],
)
def test_a_variance_covers_the_plant_as_built_unless_that_is_worse(taylor, as_built, on_the_ground, covered):
    taylor.applied(tables=crossing_plan(derail_ft=350))
    decisions.approve_plan(taylor.clerk, taylor.case, jan(11), variances={DERAIL: "Slow trains."})
    taylor.paper("petition", feb(1), tables=crossing_plan(derail_ft=as_built))
    taylor.inspect(measured(on_the_ground) if on_the_ground else GOOD)
    if not covered:
        with pytest.raises(Refusal, match=r"Rule 15 \(derail\) is not met"):
            taylor.issue()
    taylor.issue(variances={DERAIL: "A culvert."})
    assert [each.reason for each in Variance.objects.all()] == ["Slow trains."] + ([] if covered else ["A culvert."])


def test_an_inspection_fails_on_a_figure_worse_than_its_variance(taylor):
    taylor.applied(tables=crossing_plan(derail_ft=350))
    decisions.approve_plan(taylor.clerk, taylor.case, jan(11), variances={DERAIL: "Slow trains."})
    assert taylor.paper("petition", feb(1)).inspect(measured(300)).stage == "repair"


def test_a_variance_stays_with_the_plant(taylor):
    permit = built(taylor, crossing_plan(derail_ft=350)).issue(variances={DERAIL: "Slow trains."})
    endings.cancel_permit(taylor.clerk, permit, feb(20), grounds="Unstaffed.")
    taylor.paper("petition", feb(22), tables=crossing_plan(derail_ft=350)).inspect(on=feb(23))
    assert taylor.issue(feb(24)).plant == permit.plant


def test_no_permit_issues_on_a_faulty_sheet_however_it_is_come_at(taylor):
    built(taylor, unopposed(), replace(GOOD, locking_held=True))
    with pytest.raises(Refusal, match=r"has a known fault, so no permit can issue \(Rule 26\)\. Pull 3, 4, 2"):
        taylor.issue()
    drafting.withdraw_filing(taylor.clerk, taylor.case, feb(11), reason="To file again.")
    taylor.paper("petition", feb(12)).inspect(on=feb(13))
    with pytest.raises(Refusal, match="This petition has no tables, and the locking sheet last filed"):
        taylor.issue()
    decisions.return_filing(taylor.clerk, taylor.case, feb(14), reasons="Mend the locking.")
    assert taylor.paper("petition", feb(15), tables=crossing_plan()).inspect(on=feb(16)).issue().plant.tower == 31


def test_a_fault_in_the_approved_plan_follows_a_petition_of_drawings_alone(taylor):
    distant_left_free = crossing_plan(without=[1])
    taylor.passed(tables=distant_left_free)
    with pytest.raises(Refusal, match="has a known fault"):
        taylor.issue()


def test_an_undecided_sheet_needs_a_test_by_hand(taylor, settings):
    settings.PROOF_SECONDS = 0.2
    tables = rings(40)
    built(taylor, tables)
    assert taylor.file.contents.proof.verdict == "undecided"
    with pytest.raises(Refusal, match="records no test of it by hand"):
        taylor.issue()
    with pytest.raises(Refusal, match="is at fault does not work safely"):
        taylor.inspect(replace(GOOD, locking_held=False), on=feb(12))
    log_inspection(taylor.cast.inspector, taylor.case, feb(12), report=replace(GOOD, locking_held=True))
    assert taylor.issue().plant.tower == 31


@pytest.fixture
def unproved(taylor):
    taylor.draft().complete()
    drafting.attach_tables(taylor.officer, taylor.case, TODAY, tables=taylor.offer(crossing_plan()))
    return taylor.sign().lodge()


def test_approval_waits_for_the_proof(unproved):
    with pytest.raises(Refusal, match="still being proved"):
        decisions.approve_plan(unproved.clerk, unproved.case, TODAY)
    proving.prove_waiting()
    decisions.approve_plan(unproved.clerk, unproved.case, TODAY)
    assert Proof.objects.values_list("verdict", "settled", "questions").get() == ("proved", 15, 15)


@pytest.mark.parametrize(("minutes", "attempts", "verdict"), [(0, 1, ""), (5, 1, "proved"), (5, 3, "undecided")])
def test_a_proof_whose_worker_died_is_taken_up_again(unproved, minutes, attempts, verdict):
    Proof.objects.update(started_at=timezone.now() - timedelta(minutes=minutes), attempts=attempts)
    proving.prove_waiting()
    assert Proof.objects.get().verdict == verdict


def test_the_tables_feed_the_plants_record_and_the_cost_shares(taylor):
    tables = crossing_plan()
    tables.rows["levers"] |= {
        13: {"number": "13", "kind": "switch-and-lock", "railroad": "I.&G.N. R.R.", "functions": "3"},
        14: {"number": "14", "kind": "spare"},
    }
    permit = built(taylor, tables, replace(GOOD, locking_held=True)).issue()
    assert (permit.levers, permit.functions) == (13, 19)
    sharing = Works(taylor.crossing, Roster(TODAY)).sharing("upkeep")
    assert [(road.code, part, str(share)) for road, part, share in sharing.rows(100)] == [
        ("IGN", "7 of 13 levers", "53.85"),
        ("MKT", "6 of 13 levers", "46.15"),
    ]


def test_a_working_lever_of_no_railroad_leaves_the_shares_unknown(taylor):
    tables = crossing_plan()
    del tables.rows["levers"][1]["railroad"]
    built(taylor, tables).issue()
    assert Works(taylor.crossing, Roster(TODAY)).sharing("upkeep").weights == {}


def test_particulars_cannot_contradict_the_tables(taylor):
    taylor.approved().draft("petition").with_tables(crossing_plan())
    with pytest.raises(Refusal, match="working levers is given as 11, but the tables say 12"):
        drafting.state_particulars(taylor.officer, taylor.case, TODAY, levers=11)


def test_what_differs_from_the_approved_plan(taylor):
    as_built = crossing_plan(derail_ft=420, locking=[(2, "", "8")])
    taylor.approved(tables=crossing_plan()).paper("petition", feb(1), tables=as_built)
    assert [tuple(change.values()) for change in departures(taylor.file.contents.version).changes] == [
        ("Lever 2 locks", "(3) (4) 5", "(3) (4) 5 8"),
        ("Approach A eastward: derail", "450 ft", "420 ft"),
    ]


def test_a_new_application_of_drawings_does_not_wipe_a_known_fault(taylor):
    built(taylor, unopposed())
    drafting.withdraw_filing(taylor.clerk, taylor.case, feb(11), reason="To start again.")
    decisions.approve_plan(taylor.clerk, taylor.paper("application", feb(12)).case, feb(13))
    with pytest.raises(Refusal, match="has a known fault"):
        taylor.paper("petition", feb(14)).inspect(on=feb(15)).issue()


def test_taking_the_tables_out_does_not_drop_a_failed_measurement(taylor):
    taylor.approved().paper("petition", feb(1), tables=crossing_plan(derail_ft=100))
    decisions.return_filing(taylor.clerk, taylor.case, feb(2), reasons="The derail.")
    with pytest.raises(Refusal, match=r"Rule 15 \(derail\) is not met"):
        taylor.paper("petition", feb(3)).inspect().issue()


def test_a_failed_measurement_stands_until_it_is_taken_again(taylor):
    assert built(taylor, crossing_plan(), measured(100)).inspect(on=feb(11)).stage == "repair"
    assert "100 ft. Rule 15 asks for at least 400 ft" in taylor.visit.defects
    assert taylor.inspect(measured(450), on=feb(12)).issue().plant.tower == 31


def test_a_defect_in_the_locking_cannot_be_called_safe(taylor):
    with pytest.raises(Refusal, match="does not work safely"):
        built(taylor, crossing_plan(), replace(GOOD, checklist=Checklist({"tx-1902:26": "wrong"}), defects="2 and 8."))


def test_routes_that_never_meet_prove_nothing(taylor):
    tables = crossing_plan()
    for route in tables.rows["routes"].values():
        route["occupies"] = f"diamond {route['name'][0]}-main"
    with pytest.raises(Refusal, match=r"share no track section.*records no test of it by hand"):
        built(taylor, tables).issue()
