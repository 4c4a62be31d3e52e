"""What is known to be unsafe bars approval and the permit."""

from datetime import time

import pytest

from mistakes.acts import take_back
from office.models import DocketEntry
from office.refusals import Refusal
from permits.acts import decisions, inspections
from tests.support import tracks
from tests.support.cast import TODAY
from tests.support.matter import BAD, GOOD, Matter, feb, jan
from tests.support.pages import problems, submit, text_of
from tests.support.plans import crossing_plan, unopposed
from tests.support.upkeep import DERAIL, LAMP
from upkeep.acts.defects import record_defect, report_repair, verify_repair
from upkeep.findings import itemised
from upkeep.models import Defect


@pytest.mark.parametrize("tables", [unopposed(), tracks.second_diamond_forgotten()], ids=["typed", "drawn"])
def test_a_collision_bars_approval_until_the_tables_are_corrected(taylor, as_, tables):
    taylor.applied(tables=tables)
    with pytest.raises(Refusal, match=r"collision, so the plan cannot be approved \(Rule 26\)\. Pull"):
        decisions.approve_plan(taylor.clerk, taylor.case, jan(11))
    clerk = as_(taylor.clerk)
    assert "The two trains meet at" in problems(clerk.get(taylor.url("approve")))
    assert "cannot be approved until that is corrected" in text_of(clerk.get(taylor.url()))

    decisions.return_filing(taylor.clerk, taylor.case, jan(11), reasons="Oppose the derails.")
    taylor.paper("application", jan(12), tables=crossing_plan())
    decisions.approve_plan(taylor.clerk, taylor.case, jan(13))
    assert taylor.stage == "approved"


def test_a_favourable_inspection_that_leaves_an_unsafe_defect_open_gives_no_permit(taylor, cast, as_):
    taylor.petitioned().inspect(BAD)
    defect = Defect.objects.get()
    report_repair(cast.clerk, defect, feb(11), text="A new derail")
    taylor.inspect(on=feb(12))
    words = f"Defect {defect.pk} (“Derail 4 sticks”) is unsafe and is still open, so no permit can issue (Rule 5)."
    assert words in problems(as_(cast.clerk).get(taylor.url("issue")))
    with pytest.raises(Refusal, match="is unsafe and is still open"):
        taylor.issue()

    verify_repair(cast.inspector, defect, feb(20), text="Seen to close")
    with pytest.raises(Refusal, match="was still open on 19 February 1904"):
        taylor.issue(feb(19))
    permit = taylor.issue(feb(20))
    assert Defect.objects.get().plant == permit.plant


def test_a_verification_that_is_taken_back_bars_the_permit_again(taylor, cast):
    taylor.petitioned().inspect(BAD).inspect(on=feb(12))
    verify_repair(cast.inspector, Defect.objects.get(), feb(13), text="Seen to close")
    take_back(cast.clerk, DocketEntry.objects.latest("pk"), reason="The wrong defect")
    with pytest.raises(Refusal, match="is unsafe and is still open"):
        taylor.issue()


def test_an_unsafe_defect_found_outside_the_case_bars_a_supplemental_permit(cast):
    matter = Matter(cast, 15).passed()
    record_defect(cast.inspector, matter.case.plant, TODAY, found=DERAIL)
    with pytest.raises(Refusal, match="Derail 4: It is broken at the heel"):
        matter.issue(TODAY)


def test_a_lesser_defect_or_another_plants_is_no_bar(taylor, cast):
    record_defect(cast.inspector, Matter(cast, 15).crossing.permits.get().plant, feb(1), found=DERAIL)
    assert taylor.petitioned().inspect(itemised(GOOD, found=[LAMP])).issue().plant.tower == 31


def test_the_inspector_who_passes_a_plant_is_told_of_the_defect_that_still_bars_its_permit(taylor, cast, as_):
    taylor.petitioned().inspect(BAD)
    inspections.set_inspection(cast.clerk, taylor.case, TODAY, at=time(10), inspector=cast.inspector)
    findings = dict.fromkeys(("follows_plan", "works_safely", "staff_competent"), "yes")
    page = text_of(submit(as_(cast.inspector), taylor.url("inspection/log"), attended="No one", **findings))
    assert "The plant passed, but no permit can issue yet. Defect" in page
