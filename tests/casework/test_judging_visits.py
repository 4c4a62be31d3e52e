"""A visit is judged in one way under every rulebook, and its verdict never contradicts its findings."""

from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from crossings.models import Plant
from interlocking.rulebooks import get_rulebook
from office.adopting import adopt_rulebook
from office.models import DocketEntry
from office.refusals import Refusal
from permits.acts import relief
from permits.acts.opening import conformity_of
from permits.acts.variances import allow_variance
from permits.acts.visits import log_routine_visit
from permits.checklist import Checklist
from permits.forms.checklist import _reading_name
from permits.models import Relief, Visit
from permits.models.conformity import MARKED_DEFECT
from tests.support.cast import TODAY
from tests.support.illinois import follow
from tests.support.matter import GOOD, feb, jan, seeded_permit
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.plans import crossing_plan

BAR, ROUTE_LOCKING = "tx-1902:22", "icc-1963:136.302"
FINDINGS = {"attended": "No one", "follows_plan": "yes", "works_safely": "yes", "staff_competent": "yes"}


def found(rule, key, value, *, answer="", subject=""):
    return replace(GOOD, checklist=Checklist({rule: answer}, {(rule, key, subject): Fraction(value)}))


def bar(feet, **more):
    return found(BAR, "detector_bar_ft", feet, **more)


def marked(*rules, answer="wrong"):
    return replace(GOOD, checklist=Checklist(dict.fromkeys(rules, answer)), defects="As marked.")


def visit(cast, report, on=None):
    return log_routine_visit(cast.inspector, Plant.objects.get(tower=15), on or feb(1), report=report)


def tower_15():
    return seeded_permit(15).crossings.get()


def allow(cast, crossing, extent, rule_key=BAR, on=None):
    return allow_variance(cast.clerk, crossing, on or feb(10), rule_key=rule_key, extent=extent, reasons="A bridge.")


def lines_of(logged):
    return [line.outcome[0] for line in Checklist.from_json(logged.checklist).lines]


@pytest.mark.parametrize("answer", ["", "right", "none"])
def test_a_short_detector_bar_fails_a_texas_visit_whatever_is_answered(cast, answer):
    logged = visit(cast, bar(30, answer=answer))
    assert (logged.outcome[0], lines_of(logged)) == ("Unfavourable", ["Defect"])
    assert logged.defects == "Detector bar: 30 ft. Rule 22 asks for at least 50 ft."


def test_a_reading_within_its_limit_is_not_called_unchecked(cast):
    logged = visit(cast, bar(50))
    assert (logged.outcome[0], lines_of(logged)) == ("Favourable", ["Measured only"])


def test_an_illinois_defect_under_a_binding_rule_fails_the_visit_and_one_under_advice_does_not(cast):
    follow("il-1905")
    advice = visit(cast, marked("il-1905:IX"))
    assert (advice.is_favourable, lines_of(advice)) == (True, ["Not as recommended"])
    assert not visit(cast, marked("il-1905:XIV", "il-1905:XX", "il-1905:XXIII")).is_favourable
    assert not visit(cast, marked("il-1905:XIV", "il-1905:XX", answer="right")).is_favourable
    assert visit(cast, marked("il-1905:XXIII", answer="right")).is_favourable


def test_a_marked_defect_must_be_described(cast):
    with pytest.raises(Refusal, match="Say what is wrong under Rule 22"):
        visit(cast, replace(marked(BAR), defects=""))


def test_no_permit_issues_over_a_marked_defect_until_a_variance_covers_it(cast, taylor):
    assert taylor.petitioned().inspect(marked("tx-1902:25")).stage == "repair"
    assert taylor.inspect(on=feb(11)).stage == "repair"
    allow(cast, taylor.crossing, {MARKED_DEFECT: None}, "tx-1902:25", feb(12))
    assert lines_of(taylor.inspect(marked("tx-1902:25"), on=feb(12)).visit) == ["Departure allowed"]
    assert taylor.issue().plant.tower == 31


def test_a_variance_reaches_its_figure_and_its_approach_and_no_further(cast):
    allow(cast, tower_15(), {("detector_bar_ft", "East"): Fraction(30)})
    assert not visit(cast, bar(30, subject="East"), feb(9)).is_favourable, "It is not yet allowed."
    assert [visit(cast, bar(feet, subject="East"), feb(10)).is_favourable for feet in (29, 30, 45)] == [
        False,
        True,
        True,
    ]
    assert not visit(cast, marked(BAR), feb(11)).is_favourable
    assert not visit(cast, bar(45, subject="West", answer="right"), feb(12)).is_favourable


def test_a_variance_is_never_from_the_locking_nor_of_nothing(cast):
    with pytest.raises(Refusal, match="never from the locking"):
        allow(cast, tower_15(), {MARKED_DEFECT: None}, "tx-1902:26")
    with pytest.raises(Refusal, match="Say how far"):
        allow(cast, tower_15(), {})
    with pytest.raises(Refusal, match="300 ft already meets Rule 22"):
        allow(cast, tower_15(), {("detector_bar_ft", ""): Fraction(300)})


def test_a_clerk_allows_a_variance_from_what_was_found_and_can_end_it(as_, cast):
    visit(cast, bar(30))
    clerk, page = as_(cast.clerk), f"/crossings/{tower_15().pk}"
    assert "Allow a variance from Rule 22" in text_of(clerk.get(f"{page}/conformity/"))
    said = text_of(submit(clerk, f"{page}/variance/22/", reasons="A bridge.", on="2 February 1904"))
    assert "A variance was allowed on 2 February 1904. It covers detector bar as far as 30 ft." in said
    assert visit(cast, GOOD, feb(3)).is_favourable
    submit(clerk, f"{page}/relief/{Relief.objects.get().pk}/end/", reasons="In error.", on="4 February 1904")
    assert not visit(cast, GOOD, feb(4)).is_favourable


def test_a_variance_allowed_before_the_inspection_is_not_asked_for_again(as_, cast, taylor):
    taylor.approved().paper("petition", feb(1), tables=crossing_plan(detector_bar_ft=40))
    submit(as_(cast.clerk), f"/crossings/{taylor.crossing.pk}/variance/22/", reasons="A bridge.", on="2 February 1904")
    assert Relief.objects.get().limits == {("detector_bar_ft", "A eastward"): 40}
    assert taylor.inspect(bar(40, subject="A eastward")).issue().plant.tower == 31


def test_a_failing_reading_can_be_taken_again_though_the_tables_no_longer_name_its_approach(as_, cast):
    visit(cast, bar(30, subject="Old name"))
    inspector = as_(cast.inspector)
    assert "Detector bar, Old name (ft)" in text_of(inspector.get("/plants/15/visit/"))
    box = _reading_name(bar(50, subject="Old name").checklist.findings[0])
    assert "Favourable" in text_of(submit(inspector, "/plants/15/visit/", **FINDINGS, **{box: "50"}))


def test_the_form_judges_a_visit_as_of_its_own_day(as_, cast):
    visit(cast, bar(30), TODAY)
    page = submit(as_(cast.inspector), "/plants/15/visit/", on="1 February 1904", **FINDINGS)
    assert "Favourable" in text_of(page)


def test_a_visit_stored_as_favourable_over_a_breach_says_so_and_bars_the_permit(as_, cast, taylor):
    stored = {"answers": [[BAR, ""]], "readings": [[BAR, "detector_bar_ft", "", "30"]], "excuses": {}}
    Visit.objects.filter(pk=taylor.passed().visit.pk).update(checklist=stored)
    assert "shows a breach of Rule 22" in text_of(as_(cast.clerk).get(taylor.visit.get_absolute_url()))
    with pytest.raises(Refusal, match=r"does not conform\. Detector bar: 30 ft"):
        taylor.issue()
    allow(cast, taylor.crossing, {("detector_bar_ft", ""): Fraction(30)})
    assert taylor.issue().plant.tower == 31


def route_locking(feet):
    return found(ROUTE_LOCKING, "route_locking", feet)


@pytest.fixture
def application(cast, taylor):
    adopt_rulebook(cast.clerk, get_rulebook("icc-1963"), jan(15))
    taylor.petitioned()
    asked = {"railroad": road("IGN"), "rule_key": ROUTE_LOCKING, "showing": "A joint.", "signer": "Its manager"}
    return relief.apply_for_relief(cast.clerk, taylor.crossing, feb(2), **asked)


def test_relief_reaches_the_reading_that_it_was_granted_for(as_, cast, taylor, application):
    taylor.inspect(route_locking("17.6"))
    page = f"/crossings/{taylor.crossing.pk}/relief/{application.pk}/decide/"
    said = text_of(submit(as_(cast.clerk), page, is_granted="grant", reasons="Shown.", on="10 February 1904"))
    assert "as far as 17.6 ft" in said
    assert [taylor.inspect(route_locking(feet)).stage for feet in (300, "17.6", 15)] == ["repair", "passed", "passed"]


def test_a_clerk_must_give_relief_an_extent(as_, cast, taylor, application):
    form = Form(as_(cast.clerk), f"/crossings/{taylor.crossing.pk}/relief/{application.pk}/decide/")
    assert "Say how far" in problems(form.send(is_granted="grant", reasons="Shown."))
    assert form.send(is_granted="deny", reasons="Not shown.").status_code == 302


@pytest.mark.parametrize("measured_before", [True, False])
def test_relief_stored_with_no_extent_reaches_the_first_reading_that_it_excused(taylor, application, measured_before):
    if measured_before:
        taylor.inspect(route_locking("17.6"), on=feb(3))
    Relief.objects.update(decided_on=feb(5), is_granted=True)
    if not measured_before:
        assert taylor.inspect(route_locking("17.6")).stage == "passed"
    assert [taylor.inspect(route_locking(feet)).stage for feet in (300, "17.6")] == ["repair", "passed"]


def test_a_term_names_its_last_day_for_relief_as_for_grace(cast, taylor, application):
    relief.decide_relief(cast.clerk, application, feb(5), is_granted=True, reasons="Shown.", ends_on=feb(20))

    def excuse(crossing, on):
        return conformity_of(crossing, on).section_on(application.rule).excuse

    assert "up to and including 19 February 1904" in excuse(taylor.crossing, feb(19))
    assert "up to and including 15 January 1909" in excuse(tower_15(), date(1909, 1, 15))
    assert (excuse(taylor.crossing, feb(20)), excuse(tower_15(), date(1909, 1, 16))) == ("", "")


def test_unticking_equipment_under_which_the_plant_failed_needs_a_reason(as_, cast):
    adopt_rulebook(cast.clerk, get_rulebook("icc-1963"), jan(15))
    visit(cast, found("icc-1963:136.328", "stroke", 7))
    form = Form(as_(cast.inspector), f"/crossings/{tower_15().pk}/equipment/")
    assert "would set aside what stands against the plant. Plunger’s stroke: 7 in." in problems(
        form.send(has=["interlocking"])
    )
    assert conformity_of(tower_15(), TODAY).state == "failing"
    assert form.send(has=["interlocking"], reason="The locks were taken out.").status_code == 302
    entry = DocketEntry.objects.latest("pk")
    assert "No longer applies: Plunger’s stroke: 7 in." in entry.detail
    assert "The locks were taken out." in cast.clerk.notices.get(entry=entry).body
