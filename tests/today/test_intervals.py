"""The federal rulebook against its source, and the arithmetic of due dates and readings."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from interlocking.rulebooks import get_rulebook
from upkeep.periodic.catalogue import requirement, requirements_of
from upkeep.periodic.readings import parse_reading
from upkeep.periodic.schedule import Happening, months_after, positions

BOOK = get_rulebook("fra-2024")
NEW, NEW_OR_CHANGED = ("installed",), ("installed", "changed")
# Read from 49 CFR part 236: each kind of apparatus, and for each of its tests the section, months and other occasions.
SOURCE = {
    "semaphore": [("236.102", 6, ()), ("236.102", 24, ())],
    "searchlight": [("236.102", 6, ()), ("236.102", 24, ())],
    "circuit-controller": [("236.103", 3, ())],
    "fouling-circuit": [("236.104", 3, ())],
    "electric-lock": [("236.105", 24, ())],
    "relay": [("236.106", 48, ())],
    "centrifugal-relay": [("236.106", 12, ())],
    "vane-relay": [("236.106", 24, ())],
    "polar-relay": [("236.106", 24, ())],
    "soft-iron-relay": [("236.106", 24, ())],
    "energy-bus": [("236.107", 3, NEW)],
    "cable": [("236.108", 120, NEW)],
    "timer": [("236.109", 12, ())],
    "timing-relay": [("236.109", 12, ())],
    "mechanical-locking": [("236.376", 24, NEW_OR_CHANGED)],
    "approach-locking": [("236.377", 24, NEW_OR_CHANGED)],
    "time-locking": [("236.378", 24, NEW_OR_CHANGED)],
    "route-locking": [("236.379", 24, NEW_OR_CHANGED)],
    "indication-locking": [("236.380", 24, NEW_OR_CHANGED)],
    "traffic-locking": [("236.381", 24, NEW_OR_CHANGED)],
    "lock-rod": [("236.382", 1, NEW)],
    "valve-lock": [("236.383", 3, ())],
    "valve": [("236.383", 12, ())],
    "cross-protection": [("236.384", 6, ())],
    "restoring-feature": [("236.386", 3, ())],
    "bridge-locking": [("236.387", 12, ())],
}
# For each interval: when a test that passed on each of these days is next due.
PASSED_ON = ("2023-01-31", "2023-08-31", "2023-11-30", "2024-02-29", "2024-12-15")
DUE_ON = {
    1: ("2023-02-28", "2023-09-30", "2023-12-30", "2024-03-29", "2025-01-15"),
    3: ("2023-04-30", "2023-11-30", "2024-02-29", "2024-05-29", "2025-03-15"),
    6: ("2023-07-31", "2024-02-29", "2024-05-30", "2024-08-29", "2025-06-15"),
    12: ("2024-01-31", "2024-08-31", "2024-11-30", "2025-02-28", "2025-12-15"),
    24: ("2025-01-31", "2025-08-31", "2025-11-30", "2026-02-28", "2026-12-15"),
    48: ("2027-01-31", "2027-08-31", "2027-11-30", "2028-02-29", "2028-12-15"),
    120: ("2033-01-31", "2033-08-31", "2033-11-30", "2034-02-28", "2034-12-15"),
}
SECTIONS = """233.3 233.5 233.7 233.11 235.5 235.6 235.7 235.8 235.10 235.12 235.13 235.14 235.20 236.0 236.101 236.102
236.103 236.104 236.105 236.106 236.107 236.108 236.109 236.110 236.301 236.302 236.303 236.304 236.305 236.306 236.307
236.308 236.309 236.310 236.311 236.312 236.314 236.326 236.327 236.328 236.329 236.330 236.334 236.335 236.336 236.337
236.338 236.339 236.340 236.341 236.342 236.376 236.377 236.378 236.379 236.380 236.381 236.382 236.383 236.384 236.386
236.387"""


def test_the_rulebook_has_the_sources_62_sections_and_its_kinds():
    assert [rule.number for rule in BOOK.rules] == SECTIONS.split()
    assert (len(BOOK.rules), list(BOOK.apparatus)) == (62, list(SOURCE))
    assert all(rule.relief == "on-a-showing" for rule in BOOK.rules if rule.force or rule.tests)


@pytest.mark.parametrize("kind", SOURCE)
def test_each_interval_with_month_ends_and_29_february(kind):
    needed = requirements_of(f"fra-2024:{kind}")
    assert [(each.rule.number, each.test.months, each.test.also_when) for each in needed] == SOURCE[kind]
    for each, (_, months, _) in zip(needed, SOURCE[kind], strict=True):
        found = [positions(each.test, None, [Happening(date.fromisoformat(day), "passed")])[-1] for day in PASSED_ON]
        assert tuple(position.due_on.isoformat() for position in found) == DUE_ON[months]


def test_the_end_of_january_in_a_leap_year():
    assert months_after(date(2024, 1, 31), 1) == date(2024, 2, 29)


@pytest.mark.parametrize(
    ("number", "key", "passes", "fails"),
    [
        ("236.302", "route_locking", "13", "13.1"),
        ("236.309", "shunt", "5.1", "5"),
        ("236.312", "bridge_locks", "1", "17/16"),
        ("236.312", "rail_surface", "3/8", "7/16"),
        ("236.327", "opening", "5/16", "3/8"),
        ("236.328", "stroke", "8", "7.9"),
        ("236.329", "opening", "7/16", "1/2"),
        ("236.330", "dog", "1/2", "7/16"),
        ("236.334", "plain", "1/4", "5/16"),
        ("236.334", "latch_out", "3/8", "7/16"),
        ("236.337", "engagement", "50", "49"),
        ("236.339", "power_latch", "1/4", "7/32"),
        ("236.342", "opening", "3/16", "1/4"),
    ],
)
def test_each_limit_at_its_edge(number, key, passes, fails):
    check = next(rule for rule in BOOK.rules if rule.number == number).check_on(key)
    assert (check.is_met(Fraction(passes)), check.is_met(Fraction(fails))) == (True, False)


def after(test, *happenings, new_on=None):
    """Each happening is a day of January 2025, its kind, and any reading."""
    history = [Happening(date(2025, 1, day), *rest) for day, *rest in happenings]
    return positions(requirement(f"fra-2024:{test}").test, new_on, history)[-1]


def test_a_low_cable_is_tested_yearly_until_it_is_replaced():
    low = (2, "failed", Decimal(400_000))
    assert (after("insulation", low).due_on, after("insulation", low).must_be_out) == (date(2026, 1, 2), False)
    assert after("insulation", low, (5, "repaired")).due_on == date(2025, 1, 5)
    assert after("insulation", low, (5, "repaired"), (6, "passed")).due_on == date(2026, 1, 6)
    assert after("insulation", low, (5, "replaced"), (6, "passed")).due_on == date(2035, 1, 6)


@pytest.mark.parametrize(("ohms", "is_out"), [(150_000, True), (199_999, True), (200_000, False), (499_999, False)])
def test_a_cable_below_200_000_ohms_is_out_of_service_until_it_reads_better(ohms, is_out):
    failure = (2, "failed", Decimal(ohms))
    assert after("insulation", failure, (3, "repaired")).must_be_out == is_out
    assert not after("insulation", failure, (3, "failed", Decimal(300_000))).must_be_out


def test_work_calls_for_a_test_only_where_the_rule_or_a_failure_does():
    assert after("route-locking", (1, "passed"), (9, "changed")).due_on == date(2025, 1, 9)
    assert after("relay", (1, "passed"), (9, "changed")).due_on == date(2029, 1, 1)
    assert after("relay", (1, "passed"), (9, "replaced")).due_on == date(2029, 1, 9)
    assert after("relay", (1, "failed"), (9, "replaced")).due_on == date(2025, 1, 9)
    assert after("obstruction", (1, "passed"), (9, "replaced")).due_on == date(2025, 1, 9)


def test_a_failure_does_not_put_off_the_date_and_no_record_is_no_date():
    assert after("controller", (1, "passed"), (9, "failed")).due_on == date(2025, 4, 1)
    assert after("controller").due_on is None
    assert after("controller", new_on=date(2025, 1, 1)).due_on == date(2025, 4, 1)
    assert after("grounds", new_on=date(2025, 1, 1)).due_on == date(2025, 1, 1)


@pytest.mark.parametrize(
    ("unit", "value", "spellings"),
    [
        (
            "ohms",
            400_000,
            ["400000", "400,000 ohms", "400 000 Ω", "400k", "400 kΩ", "0.4 M", ".4 megohms", "400 K ohm"],
        ),
        ("ohms", 2 * 10**9, ["> 2 GΩ", "2000 Mohm", "2,000 megs"]),
        ("ohms", 0, ["0"]),
        ("ohms", 150, ["150 ohms"]),
        ("seconds", 270, ["270", "270 s", "4:30", "4 min 30 sec", "4.5 minutes", "4m30s"]),
    ],
)
def test_readings_as_people_write_them(unit, value, spellings):
    assert [parse_reading(each, unit) for each in spellings] == [value] * len(spellings)


@pytest.mark.parametrize(
    ("unit", "text", "reason"),
    [
        ("ohms", "12 V", "not a reading in ohms"),
        ("ohms", "270 seconds", "not a reading in ohms"),
        ("ohms", "50", "50 ohms, or 50 megohms"),
        ("ohms", "5 mΩ", "milliohms"),
        ("ohms", "-1", "not a reading"),
        ("ohms", "9" * 13 + " G", "not a reading"),
        ("seconds", "400 k", "not a reading in seconds"),
        ("seconds", "4:75", "not a reading in seconds"),
    ],
)
def test_a_reading_in_the_wrong_unit_is_refused(unit, text, reason):
    with pytest.raises(ValueError, match=reason):
        parse_reading(text, unit)
