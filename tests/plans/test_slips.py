"""Typed tables with an honest slip. None may be called safe, on a page or by the command."""

import io
import json
from pathlib import Path

import pytest
from django.core.management import call_command

from interlocking.locking import pairs
from interlocking.locking.proof import prove
from interlocking.plans.building import build_plan
from interlocking.plans.reading import read_tables
from interlocking.plans.tables import Tables
from office.refusals import Refusal
from permits.acts.tables import keep_tables
from permits.models import Proof
from tests.support.matter import feb
from tests.support.pages import text_of
from tests.support.plans import crossing_plan

SLIPS = Path(__file__).parents[1] / "data" / "slips"
APART = "The routes of “{A}” share no track section with those of “{B}”"
INCOMPLETE = {
    "derails-in-no-route": "No route needs derail 2 and derail 3,",
    "switch-in-no-route": "No route needs switch 5,",
    "diamond-named-twice": APART,
    "no-locking": APART,
}
UNSEEN = {
    "second-diamond-left-out": (["A west", "B north"], [6, 5, 3, 4], "Pull 6, 5, 3 and 4."),
    "sections-named-by-direction": (["A east", "A west"], [2, 1, 5], "Pull 2, 1 and 5."),
}


def tables_of(name):
    return read_tables((SLIPS / f"{name}.toml").read_bytes())


def check_plan(name, *options):
    printed, status = io.StringIO(), 0
    try:
        call_command("check_plan", str(SLIPS / f"{name}.toml"), *options, stdout=printed)
    except SystemExit as ending:
        status = ending.code
    return status, printed.getvalue()


def test_every_slip_has_its_answer_here():
    assert {path.stem for path in SLIPS.iterdir()} == {*INCOMPLETE, *UNSEEN}


@pytest.mark.parametrize("name", INCOMPLETE)
def test_incomplete_tables_are_undecided_with_the_reason_first(name, taylor, as_):
    reason = INCOMPLETE[name].format(A="A", B="B")
    status, line = check_plan(name, "--json")
    report = json.loads(line)
    assert (status, report["locking"], report["faults"]) == (1, "undecided", [])
    assert report["gaps"][0].startswith(reason)
    assert report["notes"][0] == report["gaps"][0]
    assert check_plan(name)[1].splitlines()[1].strip().startswith(reason)

    version = taylor.draft().with_tables(tables_of(name)).file.contents.version
    page = text_of(as_(taylor.officer).get(version.plan_url))
    assert (
        f"Locking undecided Typed routes only Rule 26 {INCOMPLETE[name].format(A='I. & G. N.', B='M. K. & T.')}" in page
    )


@pytest.mark.parametrize("name", UNSEEN)
def test_what_the_tables_cannot_show_is_put_before_the_signers_the_clerk_and_the_inspector(name, taylor, as_):
    routes, moves, told = UNSEEN[name]
    report = json.loads(check_plan(name, "--json")[1])
    assert (report["locking"], report["basis"]) == ("proved", "routes")
    assert {"routes": routes, "moves": moves} in report["together"]
    words = check_plan(name)[1]
    assert "proved for the routes as typed" in words
    assert f"“{routes[0]}” and “{routes[1]}”. {told}" in words

    pair = f"“{routes[0]}” with “{routes[1]}”"
    version = taylor.draft().complete().with_tables(tables_of(name)).file.contents.version
    signing = text_of(as_(taylor.officer).get(taylor.url("sign")))
    deciding = text_of(as_(taylor.clerk).get(taylor.sign().lodge().url("approve")))
    for page in (signing, deciding):
        assert "Locking proved for the routes as typed" in page
        assert f"{pair} {told}" in page
        assert "proved safe" not in page
    assert f"{told}{pair}" in text_of(as_(taylor.cast.inspector).get(f"{version.plan_url}test-sheet/"))


def with_levers(*levers, routes=()):
    tables = crossing_plan()
    tables.rows["levers"] |= {13 + index: {"number": str(13 + index), **row} for index, row in enumerate(levers)}
    tables.rows["routes"] |= dict(enumerate(routes, 5))
    return tables


def third_road(occupies):
    """Its one signal locks every other home, so that the only thing in question is where it runs."""
    route = {"name": "C", "signal": "13", "occupies": occupies, "pull": "13"}
    tables = with_levers({"kind": "home", "railroad": "C"}, routes=[route])
    tables.rows["locking"][99] = {"lever": "13", "locks": "2 5 8 11"}
    tables.rows["routes"][1]["occupies"] = "diamond, second diamond"
    return tables


def with_a_dwarf_of_nobodys(tables):
    tables.rows["levers"][99] = {"number": "99", "kind": "dwarf"}
    tables.rows["locking"][100] = {"lever": "99", "locks": "13"}
    tables.rows["routes"][99] = {"name": "Back-up", "signal": "99", "occupies": "elsewhere", "pull": "99"}
    return tables


def with_an_idle_lock():
    tables = with_levers({"kind": "lock"})
    tables.rows["locking"][99] = {"lever": "13", "locks": "13 (13)"}
    return tables


def nobodys_routes(*sections):
    levers = [{"number": number, "kind": "home"} for number in "12"]
    routes = [
        {"name": number, "signal": number, "occupies": section, "pull": number}
        for number, section in zip("12", sections, strict=True)
    ]
    return Tables.of({"levers": levers, "routes": routes, "locking": [{"lever": "1", "locks": "2"}]})


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        (Tables.of({"levers": [{"number": "1", "kind": "derail"}]}), "no home or dwarf signal"),
        (
            Tables.of({"levers": [{"number": "1", "kind": "home"}], "locking": [{"lever": "1", "locks": "1"}]}),
            "no route",
        ),
        (Tables.of({"locking": [{"lever": "1", "locks": "2"}]}), "comes alone"),
        (with_levers({"kind": "frog"}), "No route needs frog 13"),
        (with_levers({"kind": "switch-and-lock"}), "No route needs switch and lock 13"),
        (with_levers({"kind": "lock"}), "never mentions lock 13"),
        (third_road("elsewhere"), "“A” and “B” share no track section with those of “C”"),
        (with_a_dwarf_of_nobodys(third_road("elsewhere")), "share no track section with those of “C”"),
        (with_an_idle_lock(), "never mentions lock 13"),
        (nobodys_routes("x, Cañón", "x, Canon"), "“Cañón” and “Canon” look like one track section"),
        (nobodys_routes("east", "north"), "No two signals lead onto one track section"),
    ],
)
def test_each_kind_of_gap(tables, reason):
    outcome = prove(build_plan(tables), seconds=600)
    assert outcome.verdict == "undecided"
    assert reason in outcome.gaps[0]


@pytest.mark.parametrize(
    "tables",
    [third_road("second diamond"), with_levers({"kind": "spare", "railroad": "C"}), nobodys_routes("x", "X")],
    ids=["a third road that meets only one of the others", "a spare lever", "no railroad named"],
)
def test_what_is_no_gap(tables):
    assert prove(build_plan(tables), seconds=600).verdict == "proved"


def test_a_fault_outweighs_a_gap():
    tables = with_levers({"kind": "frog"})
    del tables.rows["locking"][3]
    assert prove(build_plan(tables), seconds=600).verdict == "faulty"


def test_a_list_of_pairs_that_is_cut_short_says_so(monkeypatch):
    plan = build_plan(tables_of("second-diamond-left-out"))
    whole = pairs.signalled_together(plan, seconds=600)
    assert (len(whole.pairs), whole.is_complete) == (4, True)
    assert not pairs.signalled_together(plan, seconds=-1).is_complete
    monkeypatch.setattr(pairs, "MOST_PAIRS", 2)
    assert pairs.signalled_together(plan, seconds=600) == pairs.Pairs(whole.pairs[:2], is_complete=False)


def stored_as_proved(matter, name):
    """A petition whose proof is as release 0.1.0 left it."""
    kept = keep_tables(matter.approved().file, matter.offer(tables_of(name)))
    Proof.objects.filter(tables=kept).update(verdict="proved", test_sheet={"trials": [], "untried": []})
    return matter.paper("petition", feb(1), tables=tables_of(name)).file.contents.version


def test_a_verdict_already_stored_is_read_the_same_way(taylor, as_):
    version = stored_as_proved(taylor, "switch-in-no-route")
    assert "Locking undecided Typed routes only Rule 26 No route needs switch 5" in text_of(
        as_(taylor.clerk).get(version.plan_url)
    )
    with pytest.raises(Refusal, match=r"No route needs switch 5.*records no test of it by hand"):
        taylor.inspect().issue()


def test_a_verdict_already_stored_lists_its_pairs(taylor, as_):
    version = stored_as_proved(taylor, "sections-named-by-direction")
    for page in (version.plan_url, f"{version.plan_url}test-sheet/"):
        assert "“A east” with “A west”" in text_of(as_(taylor.clerk).get(page))
