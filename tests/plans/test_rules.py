from fractions import Fraction
from xml.etree import ElementTree

import pytest

from interlocking.drawings.crossing import draw_crossing
from interlocking.drawings.levers import BLACK, BLUE, GREEN, RED, YELLOW, draw_lever
from interlocking.findings import measure_plan
from interlocking.measures import parse_measure, show_measure
from interlocking.plans.building import build_plan
from interlocking.plans.columns import PROTECTIONS
from interlocking.plans.plan import Lever
from interlocking.rulebooks import get_rulebook
from tests.support.plans import crossing_plan

TEXAS, ILLINOIS = get_rulebook("tx-1902"), get_rulebook("il-1905")
ROMAN = (
    "VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX XXI XXII XXIII XXIV XXV XXVI XXVII XXVIII XXIX XXX XXXI"
)


def results(key, tables):
    """Under Texas, then Illinois: the rule and result for the first approach, or for the plant."""
    found = (
        [each for each in measure_plan(build_plan(tables), book) if each.check.key == key] for book in (TEXAS, ILLINOIS)
    )
    own = ([each for each in findings if each.subject in ("", "A eastward")] for findings in found)
    return ", ".join(" ".join(f"{each.rule.number} {each.result}" for each in findings) or "-" for findings in own)


def test_every_rule_of_construction_is_there():
    assert [rule.number for rule in TEXAS.construction] == ["1", *map(str, range(8, 30))]
    assert [rule.number for rule in ILLINOIS.construction] == ["I", *ROMAN.split()]
    for rule in (*TEXAS.construction, *ILLINOIS.construction):
        assert rule.force_in_words
        of_any_plan = [check for check in rule.checks if check.table != PROTECTIONS]  # The rest need a track.
        assert (rule.way_in_words == "Measured") == any(check.judgement != "always" for check in of_any_plan), rule.key


@pytest.mark.parametrize(
    ("key", "value", "more", "expected"),
    [
        ("derail_ft", 399.9, {}, "15 fail, XIV fail"),
        ("derail_ft", 400, {}, "15 pass, XIV fail"),
        ("derail_ft", 450, {}, "15 pass, XIV fail"),
        ("derail_ft", 500, {"falling_grade": "level"}, "15 pass, XIV pass"),
        ("derail_ft", 450, {"falling_grade": "0.5%"}, "15 judgement, XIV fail"),
        ("derail_ft", 500, {"falling_grade": "-1"}, "15 pass, XIV pass"),
        ("derail_ft", "", {}, "15 not-stated, XIV not-stated"),
        ("derail_ft", 0, {}, "15 fail, XIV fail"),
        ("derail_ft", 149, {"track": "secondary"}, "16 fail, XV judgement"),
        ("derail_ft", 150, {"track": "secondary"}, "16 pass, XV judgement"),
        ("home_ft", 49, {}, "9 fail, VII fail"),
        ("home_ft", 200, {}, "9 pass, VII pass"),
        ("home_ft", 201, {}, "9 fail, VII fail"),
        ("distant_ft", "1,199", {}, "10 fail, VIII fail"),
        ("distant_ft", "1200 ft", {}, "10 pass, VIII pass"),
        ("detector_bar_ft", 49, {}, "22 fail, XXIII fail"),
        ("backup_derail_ft", "", {}, "-, -"),
        ("backup_derail_ft", "", {"double_track": ""}, "18 not-stated, XIX not-stated"),
        ("backup_derail_ft", 301, {}, "18 fail, XIX fail"),
        ("backup_derail_ft", 150, {"double_track": "yes"}, "18 pass, XIX pass"),
    ],
)
def test_an_approach(key, value, more, expected):
    assert results(key, crossing_plan(**{key: value}, **more)) == expected


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        ({"scale": "100"}, "1 pass, I pass"),
        ({"scale": "40"}, "1 pass, I fail"),
        ({"scale": "200", "measured_in_figures": "yes"}, "1 fail, I pass"),
        ({"clear_light": "Green"}, "8 pass, VII fail"),
        ({"caution_light": "green"}, "8 fail, VIII pass"),
        ({"danger_light": ""}, "8 not-stated, VII not-stated"),
        ({"home_worked_by": "two wires"}, "9 fail, VII pass"),
        ({"home_worked_by": "power", "machine": "electrical"}, "-, -"),
        ({"pipe_inches": "3/4"}, "19 fail, XX fail"),
        ({"pipe_inches": "3/4", "machine": "electrical"}, "-, -"),
        ({"guard_rails": "no"}, "15 fail, XIV judgement"),
    ],
)
def test_the_plant(plant, expected):
    assert results(next(iter(plant)), crossing_plan(plant=plant)) == expected


def test_with_no_approaches_nothing_passes():
    tables = crossing_plan()
    del tables.rows["approaches"]
    findings = measure_plan(build_plan(tables), TEXAS)
    assert {each.result for each in findings} == {"not-stated"}
    assert {each.rule.number for each in findings} >= {"9", "10", "15", "16", "18", "22"}


@pytest.mark.parametrize("text", ["5/16", '5/16"', "5/16 in.", "0.3125", ".3125”", " 5⁄16″ ", "10/32 inch"])
def test_inches_as_people_write_them(text):
    assert parse_measure(text, "in") == Fraction(5, 16)


def test_other_figures():
    assert [parse_measure(each, "in") for each in ("1 1/4", "1-1/4", "1¼", "1.25")] == [Fraction(5, 4)] * 4
    assert [parse_measure(each, "ft") for each in ("1,500", "1 500'", "1500 FEET")] == [1500] * 3
    assert [show_measure(Fraction(5, 4), "in"), show_measure(Fraction(3001, 2), "ft")] == ["1 1/4 in", "1,500.5 ft"]


@pytest.mark.parametrize("text", ["", ".", "450 m", "4,5", "1/0", "nan", "1e9", "1.5 1/2", '450"', "4 50"])
def test_what_is_not_a_figure_in_feet(text):
    with pytest.raises(ValueError, match="is not a figure in ft"):
        parse_measure(text, "ft")


@pytest.mark.parametrize(
    ("kind", "paint"),
    {
        "switch": {BLACK},
        "lock": {BLUE},
        "switch-and-lock": {BLACK, BLUE},
        "home": {RED},
        "distant": {GREEN},
        "frog": {YELLOW},
    }.items(),
)
def test_levers_are_painted_as_rule_24_says(kind, paint):
    picture = ElementTree.fromstring(draw_lever(Lever(1, kind), is_reversed=False))
    assert {each.get("fill") for each in picture if each.get("width") == "12"} == paint


def test_the_schematic_marks_what_fails_and_keeps_names_as_text():
    plan = build_plan(crossing_plan(name="<script>&", derail_ft=225, backup_derail_ft=200))
    picture = ElementTree.fromstring(draw_crossing(plan, measure_plan(plan, TEXAS)))
    words = {each.text: each for each in picture.iterfind(".//{*}text")}
    assert [text for text in words if text.startswith("✕")] == ["✕ Derail 225 ft"]
    assert {"<script>&", "Back-up derail 200 ft", "Distant 1,500 ft"} <= set(words)
    far = max(abs(float(each.get("x"))) for each in picture.iterfind(".//{*}text") if each.text == "Derail 450 ft")
    assert float(words["✕ Derail 225 ft"].get("x")) == pytest.approx(-far / 2, abs=0.1)
