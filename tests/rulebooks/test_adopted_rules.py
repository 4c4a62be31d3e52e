"""The 1963 rules, adopted beside an office's own."""

from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from crossings.models import Plant
from interlocking.measures import parse_measure
from interlocking.rulebooks import get_rulebook
from office.adopting import adopt_rulebook
from office.refusals import Refusal
from permits.acts import endings, inspections, relief
from permits.acts.visits import log_routine_visit
from permits.checklist import Checklist, blank_checklist
from permits.forms.checklist import _reading_name
from permits.models import Visit
from permits.views.conformity import conformity_of
from tests.support.cast import TODAY
from tests.support.matter import GOOD, feb, jan, seeded_permit
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of

ICC = get_rulebook("icc-1963")
ROUTE_LOCKING = "icc-1963:136.302"
FINDINGS = {"attended": "No one", "follows_plan": "yes", "works_safely": "yes", "staff_competent": "yes"}


@pytest.fixture
def adopted(cast):
    return adopt_rulebook(cast.clerk, ICC, jan(15))


def reading(section, key, value):
    rule = f"icc-1963:136.{section}"
    return replace(GOOD, checklist=Checklist({rule: ""}, {(rule, key, ""): Fraction(value)}))


def ask(cast, crossing, on=None, rule_key=ROUTE_LOCKING):
    return relief.apply_for_relief(
        cast.clerk,
        crossing,
        on or feb(11),
        railroad=road("IGN"),
        rule_key=rule_key,
        showing="The joint cannot move.",
        signer="Its manager",
    )


def test_every_section_of_the_testimony_is_there_and_labelled_as_proposed(as_, cast):
    numbers = " ".join(rule.number.removeprefix("136.") for rule in ICC.construction)
    assert numbers == "204 301 302 303 305 311 312 314 328 339 402 404 405 407 408 502"
    page = text_of(as_(None).get("/rules/icc-1963/"))
    for words in (
        "ICC, 1963 (proposed)",
        "These rules were proposed",
        "today’s 49 CFR 236.312",
        "today’s 49 CFR 236.339",
    ):
        assert words in page


@pytest.mark.parametrize(
    ("has", "sections"),
    [
        ("interlocking", "301 302 303 305 311 339"),
        ("traffic-control", "303 311 402 404 405 407 408"),
        ("two-way-block train-stop", "204 502"),
        ("drawbridge hand-switches facing-point-locks", "312 314 328"),
    ],
)
def test_a_section_applies_only_to_its_kinds_of_system(has, sections):
    assert " ".join(line.rule.number[4:] for line in blank_checklist(ICC, None, "mechanical", has.split())) == sections


@pytest.mark.parametrize(
    ("machine", "levers", "limits"),
    [
        ("mechanical", "latch-locking", ["more than 3/8 in"]),
        ("mechanical", "lever-locking sliding-levers", ["at most 3/8 in"]),
        ("electro-mechanical", "sliding-levers latch-locking", ["at most 5/16 in", "at most 9/16 in"]),
        ("electro-mechanical", "arc-levers", ["at most 5°"]),
        ("electrical", "latch-locking arc-levers", ["more than 7/32 in", "at most 5°"]),
        ("electro-pneumatic", "sliding-levers", ["at most 5/16 in", "at most 9/16 in"]),
    ],
)
def test_lost_motion_goes_by_machine_and_lever(machine, levers, limits):
    line = blank_checklist(ICC, None, machine, ["interlocking", *levers.split()])[-1]
    assert [each.check.limit for each in line.findings] == limits


@pytest.mark.parametrize(
    ("section", "key", "passes", "fails"),
    [
        (302, "route_locking", 13, "17.6"),
        (408, "route_locking", 13, "13.1"),
        (312, "bridge_locks", 1, "17/16"),
        (312, "rail_surface", "3/8", "7/16"),
        (328, "stroke", 8, "63/8"),
        (328, "clearance", 1, "9/8"),
        (339, "mechanical_latch", "7/16", "3/8"),
        (339, "slide_normal", "0.3125", "0.3126"),
    ],
)
def test_limits(section, key, passes, fails):
    assert [reading(section, key, each).checklist.findings[0].result for each in (passes, fails)] == ["pass", "fail"]


def test_an_inspection_fails_on_a_reading_and_passes_after_repair(adopted, taylor):
    taylor.petitioned().inspect(reading(328, "stroke", "15/2"))
    assert (taylor.stage, taylor.visit.defects) == (
        "repair",
        "Plunger’s stroke: 7 1/2 in. Section 136.328 asks for at least 8 in.",
    )
    assert taylor.inspect(on=feb(11)).stage == "repair", "Not measuring it again mends nothing."
    assert taylor.inspect(reading(328, "stroke", 8), on=feb(12)).issue().plant.tower == 31


def test_an_inspection_fails_on_a_reading_and_passes_with_relief_which_carries_over(as_, adopted, cast, taylor):
    too_far = reading(302, "route_locking", "17.6")
    assert taylor.petitioned().inspect(too_far).stage == "repair", "A new plant has no five years."
    relief.decide_relief(cast.clerk, ask(cast, taylor.crossing), feb(11), is_granted=False, reasons="Not shown.")
    assert taylor.inspect(too_far, on=feb(11)).stage == "repair"
    granted = ask(cast, taylor.crossing)
    relief.decide_relief(cast.clerk, granted, feb(12), is_granted=True, reasons="Shown.")
    permit = taylor.inspect(too_far, on=feb(13)).issue()
    words = "Relief was granted to the I. & G. N. on 12 February 1904."
    assert words in text_of(as_(cast.clerk).get(taylor.visit.get_absolute_url()))

    endings.cancel_permit(cast.clerk, permit, feb(20), grounds="Unstaffed.")
    taylor.paper("petition", feb(21)).set_for(feb(22))
    assert words in text_of(as_(cast.inspector).get(taylor.url("inspection/log")))
    relief.end_relief(cast.clerk, granted, feb(22), reasons="The joint can move now.")
    assert not inspections.log_inspection(cast.inspector, taylor.case, feb(22), report=GOOD).is_favourable


def test_a_petition_keeps_the_rules_under_which_it_was_filed(cast, taylor):
    taylor.petitioned()
    adopt_rulebook(cast.clerk, ICC, feb(5))
    assert taylor.inspect(reading(328, "stroke", 1)).stage == "passed"


def test_relief_only_from_a_section_that_allows_it(adopted, cast, taylor):
    with pytest.raises(Refusal, match=r"Section 136.328 allows no application for relief\.$"):
        ask(cast, taylor.crossing, rule_key="icc-1963:136.328")
    with pytest.raises(Refusal, match="only keeps relief that was granted under the earlier rules"):
        ask(cast, taylor.crossing, rule_key="icc-1963:136.311")
    earlier = {"railroad": road("IGN"), "rule_key": "icc-1963:136.311", "showing": "An order of 1903."}
    with pytest.raises(Refusal, match="cannot be after 15 January 1904"):
        relief.carry_over_relief(cast.clerk, taylor.crossing, feb(1), **earlier)
    relief.carry_over_relief(cast.clerk, taylor.crossing, jan(2), **earlier)
    assert [each.rule.number for each in conformity_of(taylor.crossing, TODAY).sections if each.relief] == ["136.311"]
    ask(cast, taylor.crossing)
    with pytest.raises(Refusal, match="already applied for"):
        ask(cast, taylor.crossing)


def test_the_report_lists_who_does_not_conform_and_when_the_five_years_end(as_, adopted, cast):
    def visit(tower, report):
        return log_routine_visit(cast.inspector, Plant.objects.get(tower=tower), feb(1), report=report)

    assert visit(15, reading(302, "route_locking", "17.6")).is_favourable
    assert not visit(17, reading(339, "arc", 6)).is_favourable
    visit(3, reading(302, "route_locking", 12))
    page = text_of(as_(cast.clerk).get("/compliance/conformity/"))
    assert "1 Does not conform 1 Must conform in time 27 Not examined 1 Conforms" in page
    assert "Tower 17, Rosenberg Does not conform Section 136.339" in page
    assert "17.6 ft. Section 136.302 asks for at most 13 ft. The last day of its 5 years is 15 January 1909." in page
    states = [conformity_of(seeded_permit(15).crossings.get(), date(1909, 1, day)).state for day in (15, 16)]
    assert states == ["in-grace", "failing"]
    assert "Rosenberg" not in text_of(as_(cast.officer("IGN")).get("/compliance/conformity/"))


@pytest.mark.parametrize("typed", ["5/16", '5/16"', "0.3125"])
def test_readings_as_people_type_them(as_, adopted, cast, typed):
    crossing, inspector = seeded_permit(17).crossings.get(), as_(cast.inspector)
    submit(inspector, f"/crossings/{crossing.pk}/equipment/", has=["interlocking", "sliding-levers"])
    normal, reversed_ = map(_reading_name, conformity_of(crossing, TODAY).lines[-1].findings)
    form = Form(inspector, "/plants/17/visit/")
    response = form.send(**FINDINGS, **{normal: typed, reversed_: "5/8"})
    assert "This fails the visit. Locked lever’s travel when reversed: 5/8 in." in problems(response)
    assert form.after(response).send(sure="on").status_code == 302
    page = text_of(inspector.get(Visit.objects.get().get_absolute_url()))
    assert "Unfavourable" in page
    assert "when normal: measured 5/16 inLocked lever’s travel when reversed: measured 5/8 in Fails" in page


def test_adoption_is_dated_and_correctable(as_, cast):
    clerk = as_(cast.clerk)
    assert "adopted them from 1 July 1904" in text_of(submit(clerk, "/rules/icc-1963/adopt/", on="1 July 1904"))
    assert "136.302" not in text_of(as_(cast.inspector).get("/plants/17/visit/"))
    assert "Give the reason" in problems(Form(clerk, "/rules/icc-1963/adopt/").send(on="1 March 1904"))
    submit(clerk, "/rules/icc-1963/adopt/", on="1 March 1904", reason="A slip.")
    assert "ICC, 1963 (proposed)" in text_of(as_(cast.inspector).get("/plants/17/visit/"))
    assert "an office follows only one" in problems(clerk.get("/rules/il-1905/adopt/"))


def test_does_not_apply_mends_no_fault(adopted, taylor):
    taylor.petitioned().inspect(reading(302, "route_locking", "17.6"))
    assert taylor.inspect(replace(GOOD, checklist=Checklist({ROUTE_LOCKING: "none"})), on=feb(11)).stage == "repair"


def test_no_permit_once_the_relief_that_the_plant_passed_under_has_ended(adopted, cast, taylor):
    taylor.petitioned()
    relief.decide_relief(cast.clerk, granted := ask(cast, taylor.crossing), feb(11), is_granted=True, reasons="Shown.")
    assert taylor.inspect(reading(302, "route_locking", 40), on=feb(12)).stage == "passed"
    relief.end_relief(cast.clerk, granted, feb(13), reasons="The joint can move now.")
    with pytest.raises(Refusal, match=r"does not conform.*40 ft\. Section 136\.302"):
        taylor.issue()


@pytest.mark.parametrize("typed", ["17' 6\"", "17'6", "17 ft 6 in", "17′-6″", "17 feet, 6 inches"])
def test_feet_and_inches(typed):
    assert parse_measure(typed, "ft") == Fraction(35, 2)
    with pytest.raises(ValueError, match="is not a figure in ft"):
        parse_measure(typed.replace("6", "13"), "ft")
