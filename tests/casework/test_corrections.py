import pytest

from crossings.models import Plant
from office.models import DocketEntry
from office.refusals import Refusal
from permits.acts.corrections import correct_date, correct_routine_visit
from permits.acts.endings import cancel_permit, record_forfeiture, retire_plant
from permits.acts.permit_corrections import correct_permit, correct_retirement
from permits.acts.visits import log_routine_visit
from tests.support.matter import GOOD, Matter, feb, jan, seeded_permit


def milestone(matter, event):
    return matter.case.milestones.filter(event=event).last()


def test_a_corrected_date_changes_the_register_and_is_docketed(taylor):
    correct_date(taylor.clerk, milestone(taylor.passed(), "approved"), jan(21), reason="Typed 11 for 21")
    assert (taylor.standing(jan(20)), taylor.standing(jan(21))) == ("ordered", "approved")
    assert DocketEntry.objects.latest("pk").changes == [
        {"fact": "Date the plan was approved", "old": "11 January 1904", "new": "21 January 1904"}
    ]
    assert "Typed 11 for 21" in taylor.officer.notices.latest("pk").body


def test_an_inspections_date_is_corrected_on_its_visit_too(taylor):
    correct_date(taylor.clerk, milestone(taylor.passed(), "passed"), feb(11), reason="Slip")
    assert taylor.case.visits.get().visited_on == feb(11)


@pytest.mark.parametrize(
    ("event", "on", "cause"),
    [
        ("approved", jan(3), "when the application was filed"),
        ("approved", feb(2), "after 1 February 1904, when the petition was filed"),
        ("filed", jan(10), "when the plan was approved"),
        ("passed", feb(19), "when the permit was issued"),
        ("permitted", feb(19), "on the permit itself"),
    ],
)
def test_it_must_fit_between_its_neighbours(taylor, event, on, cause):
    taylor.permitted()
    with pytest.raises(Refusal, match=cause):
        correct_date(taylor.clerk, milestone(taylor, event), on, reason="Slip")


def test_the_day_of_a_railroads_own_filing_is_not_a_clerks_to_change(taylor):
    taylor.draft().complete().sign().lodge()
    with pytest.raises(Refusal, match="No one typed the date"):
        correct_date(taylor.clerk, milestone(taylor, "filed"), feb(1), reason="A favour")


def test_a_permits_date_moves_its_milestone_and_the_end_of_the_one_it_superseded(cast):
    matter = Matter(cast, 15)
    correct_permit(cast.clerk, matter.permitted(), issued_on=feb(12), reason="Slip")
    assert (milestone(matter, "permitted").on, seeded_permit(15).ended_on) == (feb(12), feb(12))


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        ({"issued_on": feb(9)}, "when the plant passed inspection"),
        ({"issued_on": feb(21)}, "when the permit ended"),
        ({"ended_on": feb(17)}, "when the permit was issued"),
        ({"ended_on": feb(23)}, "when the petition was filed in case 2"),
        ({"ended_on": None}, "cannot be taken back"),
        ({"levers": 0}, "greater than or equal to 1"),
    ],
)
def test_a_permit_is_not_corrected_into_the_impossible(taylor, facts, cause):
    permit = taylor.permitted()
    cancel_permit(taylor.clerk, permit, feb(20), grounds="Neglect")
    taylor.paper("petition", feb(22))
    with pytest.raises(Refusal, match=cause):
        correct_permit(taylor.clerk, permit, reason="Slip", **facts)


def test_a_correction_cannot_end_a_permit(cast):
    with pytest.raises(Refusal, match="no cancellation"):
        correct_permit(cast.clerk, seeded_permit(15), ended_on=feb(1), reason="By the back door")


def test_an_ending_entered_in_error_is_taken_back(cast):
    retire_plant(cast.clerk, Plant.objects.get(tower=15), feb(1), grounds="Meant tower 16")
    correct_permit(cast.clerk, seeded_permit(15), ended_on=None, reason="Wrong tower")
    assert (Matter(cast, 15).standing(), Plant.objects.get(tower=15).retired_on) == ("permitted", None)
    assert {"fact": "Grounds", "old": "Meant tower 16", "new": ""} in DocketEntry.objects.latest("pk").changes


def test_a_routine_visits_date(cast):
    visit = log_routine_visit(cast.inspector, Plant.objects.get(tower=15), feb(1), report=GOOD)
    correct_routine_visit(cast.clerk, visit, feb(2), reason="Slip")
    visit.refresh_from_db()
    assert visit.visited_on == feb(2)


@pytest.mark.parametrize("ending", ["cancelled", "superseded"])
def test_a_forfeiture_taken_back_leaves_the_ending_that_it_overtook(cast, ending):
    if ending == "cancelled":
        cancel_permit(cast.clerk, seeded_permit(15), feb(18), grounds="Neglect")
    else:
        Matter(cast, 15).permitted()
    before = seeded_permit(15).facts()
    record_forfeiture(cast.clerk, seeded_permit(15), feb(1), grounds="Meant tower 16")
    with pytest.raises(Refusal, match="cannot be after 18 February"):
        correct_permit(cast.clerk, seeded_permit(15), ended_on=feb(19), reason="Slip")
    correct_permit(cast.clerk, seeded_permit(15), ended_on=None, reason="Wrong tower")
    assert (seeded_permit(15).facts(), seeded_permit(15).ending) == (before, ending)


def test_a_cancellation_stands_while_a_draft_rests_on_it_and_keeps_its_grounds(cast):
    cancel_permit(cast.clerk, seeded_permit(15), feb(1), grounds="Neglect")
    Matter(cast, 15).draft("petition")
    for facts, cause in (({"ended_on": None}, "case 1, which depends on it"), ({"grounds": ""}, "needs its grounds")):
        with pytest.raises(Refusal, match=cause):
            correct_permit(cast.clerk, seeded_permit(15), reason="Slip", **facts)


def test_the_retirement_of_a_cancelled_plant_is_public_and_can_be_corrected(cast, client):
    plant = Plant.objects.get(tower=15)
    cancel_permit(cast.clerk, seeded_permit(15), feb(1), grounds="Neglect")
    retire_plant(cast.clerk, plant, feb(5), grounds="Burned down")
    assert b"Burned down" in client.get("/plants/15/").content
    correct_retirement(cast.clerk, plant, feb(6), reason="Slip")
    assert [Matter(cast, 15).standing(feb(day)) for day in (5, 6)] == ["cancelled", "retired"]
    correct_retirement(cast.clerk, plant, None, reason="Wrong tower")
    assert Matter(cast, 15).standing() == "cancelled"


def test_a_merger_moves_with_its_permit_even_if_the_absorbed_plant_was_cancelled(cast):
    cancel_permit(cast.clerk, seeded_permit(8), jan(2), grounds="Neglect")
    permit = Matter(cast, 17).permitted(others=[Matter(cast, 30).crossing])
    correct_permit(cast.clerk, permit, issued_on=feb(25), reason="Slip")
    assert (Plant.objects.get(tower=8).retired_on, seeded_permit(8).ended_on) == (feb(25), jan(2))


def test_an_inspection_dated_earlier_takes_the_day_set_with_it(taylor):
    correct_date(taylor.clerk, milestone(taylor.passed(), "passed"), feb(2), reason="Slip")
    assert taylor.case.visits.get().set_for == feb(2)
    assert [change["fact"] for change in DocketEntry.objects.latest("pk").changes][1] == "Day set"
