"""What a proved plant may still lack, and that nothing left blank or misspelt hides it."""

import json
from copy import deepcopy
from itertools import combinations
from random import Random

import pytest

from interlocking.findings import distances_failed, measure_plan
from interlocking.locking.proof import prove, proved_from_the_track
from interlocking.locking.reservations import find_reservations
from interlocking.plans.building import build_plan
from interlocking.plans.gaps import find_gaps
from interlocking.plans.reading import read_tables
from interlocking.plans.tables import PlanError, Tables
from interlocking.plans.writing import as_toml
from interlocking.rulebooks import get_rulebook
from interlocking.track.editing import Drawing
from interlocking.track.starts import STARTS, junction, single_crossing
from tests.plans.test_random_tracks import random_layout
from tests.plans.test_tracks import failures, run, without
from tests.support import tracks
from tests.support.files import workbook_of
from tests.support.plans import crossing_plan
from tests.support.tracks import designed, sound_crossing

BUT = "Locking proved from the track, but "
TEXAS = get_rulebook("tx-1902")


def headline(tables):
    plan = build_plan(tables)
    assert prove(plan).verdict == "proved"
    return proved_from_the_track(plan, distances_failed(plan, TEXAS))[0]


def changed(tables, table, number, **cells):
    drawing = Drawing(tables)
    drawing.change(table, number, cells)
    return drawing.tables


def without_any(kind, tables):
    return without(tables, *(row for row in tables.rows["fittings"].values() if row["kind"] == kind))


@pytest.mark.parametrize("start", STARTS)
def test_each_start_is_safe(start):
    with_a_waterway = "Locking proved from the track, taking “Channel” for a waterway"
    expected = with_a_waterway if start == "drawbridge" else "Locking proved safe from the track"
    assert headline(designed(STARTS[start][1]("A", "B"))) == expected


def test_a_junction_with_no_signal_on_its_facing_side():
    tables = designed(without(junction("A", "B"), {"lever": "1"}, {"lever": "2"}))
    assert headline(tables) == f"{BUT}a crossing or junction is not signalled"
    assert failures(tables) == {("9", "is_signalled")}
    [reservation] = find_reservations(build_plan(tables))
    assert reservation.words == "A train that has passed no signal can reach “switch 3 on A main at 3000 ft”."


@pytest.mark.parametrize("kind", ["home", "dwarf"])
def test_a_distant_that_clears_past_another_signal(kind):
    drawing = Drawing(single_crossing("A", "B"))
    drawing.add_fitting("A main", 1800, kind, faces="up")
    assert headline(designed(drawing.tables)) == f"{BUT}a distant follows the wrong home"
    assert failures(drawing.tables) == {("10", "has_its_home_ahead")}


@pytest.mark.parametrize("tables", [single_crossing("A", "B"), junction("A", "A")], ids=["crossing", "one railroad"])
def test_every_derail_removed(tables):
    assert headline(designed(without_any("derail", tables))).startswith(f"{BUT}the plant has no derail")


def test_one_derail_removed():
    assert "an approach has no derail" in headline(designed(without(sound_crossing(), {"kind": "derail"})))


def test_a_derail_that_is_too_near():
    near = changed(changed(sound_crossing(), "fittings", 3, at_ft="2900"), "fittings", 2, at_ft="2845")
    assert headline(near) == f"{BUT}its distances fail Rule 15"


def test_a_waterway_marked_on_a_main_line_excuses_nothing():
    marked = changed(sound_crossing(), "tracks", 1, waterway="yes", **{"class": ""})
    assert headline(marked) == f"{BUT}a railway track is marked as a waterway"
    assert len(build_plan(marked).approaches) == 4
    bare = without(marked, *[{"track": "A main", "kind": kind} for kind in ("derail", "distant") * 2])
    assert headline(designed(bare)) == "Locking proved from the track, taking “A main” for a waterway"
    high_speed = changed(bare, "tracks", 1, **{"class": "high-speed"})
    assert "an approach has no derail" in headline(designed(high_speed))


@pytest.mark.parametrize(
    ("rows", "is_held"),
    [
        ([], False),
        ([{"when": "9", "locks": "3 (3)"}], False),
        ([{"when": "9", "locks": "3 (3)"}, {"when": "(9)", "locks": "3 (3)"}], True),
        ([{"locks": "(3)"}], True),
    ],
)
def test_a_lock_must_hold_its_points(rows, is_held):
    data = sound_crossing().data()
    others = [row for row in data["locking"] if row["lever"] != "4"]
    data["locking"] = others + [{"lever": "4", **row} for row in rows]
    assert headline(Tables.of(data)) == (
        "Locking proved safe from the track" if is_held else f"{BUT}a lock holds nothing"
    )


@pytest.mark.parametrize(
    ("kind", "words"), [("lock", "a lock holds nothing"), ("switch", "a lever works nothing on the track")]
)
def test_a_lever_that_is_on_no_fitting(kind, words):
    tables = sound_crossing()
    tables.rows["levers"][13] = {"number": "13", "kind": kind}
    assert headline(tables) == BUT + words


def test_check_plan_says_what_fails(tmp_path):
    content = as_toml(build_plan(designed(without_any("derail", single_crossing("A", "B")))))
    assert "locking proved from the track, but the plant has no derail;" in run("check_plan", tmp_path, content)[1]
    report = json.loads(run("check_plan", tmp_path, content, "--json")[1])
    assert [each["brief"] for each in report["reservations"]] == ["the plant has no derail"]


def troubles(tables):
    """Whether it is undecided, whether it is not safe, and whether it fails a rule."""
    plan = build_plan(tables)
    fails = any(each.result == "fail" for each in measure_plan(plan, TEXAS))
    return bool(find_gaps(plan)), bool(find_reservations(plan) or distances_failed(plan, TEXAS)), fails


def check_no_blank_improves(tables, table, choices):
    named = troubles(tables)
    for numbers in choices:
        blanked = deepcopy(tables)
        for number in numbers:
            del blanked.rows[table][number]["railroad"]
        assert all(after >= before for before, after in zip(named, troubles(blanked), strict=True)), numbers
    return any(named)


def every_choice(rows):
    return [choice for size in range(1, len(rows) + 1) for choice in combinations(rows, size)]


@pytest.mark.parametrize("start", ["single", "double", "junction"])
def test_a_blank_railroad_never_improves_a_plant_that_lacks_a_fitting(start):
    whole = without_any("distant", STARTS[start][1]("A", "B"))
    spoilt = 0
    for row in whole.rows["fittings"].values():
        tables = designed(without(whole, row))
        spoilt += check_no_blank_improves(tables, "tracks", every_choice(tables.rows["tracks"]))
    assert spoilt >= 4


def test_a_blank_railroad_never_improves_a_random_track():
    for seed in range(60):
        dice = Random(seed)
        data = random_layout(dice)
        for track in data["tracks"]:
            track |= {"railroad": dice.choice("AAB"), "class": dice.choice(["high-speed", "secondary"])}
        tables = Tables.of(data)
        check_no_blank_improves(tables, "tracks", every_choice(tables.rows["tracks"]))


def test_a_blank_railroad_never_improves_typed_routes_that_do_not_meet():
    tables = crossing_plan()
    for route in tables.rows["routes"].values():
        route["occupies"] = f"{route['name'][0]} main"
    choices = [range(1, 13), range(1, 7), range(7, 13), [2], [2, 8]]
    assert check_no_blank_improves(tables, "levers", choices)


def problems(content):
    with pytest.raises(PlanError) as raised:
        build_plan(read_tables(content))
    return [str(problem) for problem in raised.value.problems]


AS_FITTINGS = "is not known. Give each as a row of “fittings”, with its kind."


@pytest.mark.parametrize(
    ("more", "problem"),
    [
        ('[[diamonds]]\ntrack = "A main"', f"“diamonds” {AS_FITTINGS}"),
        ('[[Crossings]]\nfirst = "A main"', f"“Crossings” {AS_FITTINGS}"),
        ("[overpass]\nheight = 20", f"“overpass” {AS_FITTINGS}"),
        ('[[fittings.switches]]\ntrack = "A main"', f"Fittings, row 13: “switches” {AS_FITTINGS}"),
        ('[[things]]\ntrack = "A main"\nat_ft = 9', "“things” is not known. Is it “fittings”?"),
        ('[[dogs]]\nlever = 2\nlocks = "8"', "“dogs” is not known. Is it “locking”?"),
        ('[[locking]]\nlever = 2\nlocks = "8"\nwhem = "9"', "“whem” is not known. Is it “when”?"),
        ('[[locking]]\nlever = 2\nlocks = "8"\nif = "9"', "“if” is not known. Is it “when”?"),
        ("locked_by = 4", "“locked_by” is not known. Is it “lock”?"),
        ('[[levers]]\nnumber = 13\nkind = "spare"\nlocks = "2"', "“locks” is not known. It belongs in “locking”."),
    ],
)
def test_what_was_meant_as_part_of_the_plan_is_never_dropped(more, problem):
    [found] = problems(as_toml(build_plan(sound_crossing())) + more.encode())
    assert found.endswith(problem)


def test_a_remark_is_named_and_left():
    tables = read_tables(as_toml(build_plan(sound_crossing())) + b'note = "New"\n[drawing]\nname = "Sheet 2"')
    assert (tables.problems, tables.notes) == ([], ["Fittings: “note” is not used.", "“drawing” is not used."])


def test_a_sheet_of_diamonds_is_never_dropped():
    content = workbook_of(Levers=[["Lever", "Kind"], [1, "home"]], Diamonds=[["Track", "Meets"], ["A", "B"]])
    assert problems(content) == [f"“Diamonds” {AS_FITTINGS}"]


def test_an_error_cell_hides_no_other_slip():
    def spoil(book):
        book.get_worksheet_by_name("Locking").write_formula(1, 1, "=#REF!", None, "#REF!")

    levers = [["Lever", "Kind"], [1, "home"], [2, "derial"]]
    locking = [["Lever", "Locks"], [1, ""], [2, "9"], [1, "two"]]
    found = problems(workbook_of(spoil, Levers=levers, Locking=locking))
    places = ["Levers, row 3, Kind", "Locking, row 2, Locks", "Locking, row 3, Locks", "Locking, row 4, Locks"]
    assert [each.partition(":")[0] for each in found] == places
    assert "#REF!" in found[1]
    alone = problems(workbook_of(spoil, Locking=locking))
    assert [each.partition(":")[0] for each in alone] == [places[1], places[3]]


def test_a_plant_that_lacks_nothing_has_no_reservation():
    assert find_reservations(build_plan(designed(tracks.double_with_wye()))) == []


@pytest.mark.parametrize("name", ["wye-through-a-track", "double-with-wye"])
def test_calling_a_through_track_secondary_does_not_hide_its_missing_diamond(name):
    tables = tracks.sample(name)
    if name == "double-with-wye":
        rows = tables.rows["fittings"].values()
        tables = without(tables, next(row for row in rows if row["kind"] == "diamond" and "A second" in row.values()))
    number = next(number for number, row in tables.rows["tracks"].items() if row["name"] == "A second")
    plan = build_plan(changed(tables, "tracks", number, **{"class": "secondary"}))
    assert not find_gaps(plan)
    assert "a diamond may be left out" in {each.brief for each in find_reservations(plan)}
