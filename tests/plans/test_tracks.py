"""From the track: routes, faults, distances, mistakes, the designed sheet, and the commands."""

import io
import json
from contextlib import suppress
from itertools import pairwise

import pytest
from django.core.management import call_command

from benchmarks.terminal import terminal
from interlocking.drawings.markings import draw_overlay, draw_tables
from interlocking.drawings.positions import Positions
from interlocking.drawings.track import draw_in_strips
from interlocking.findings import measure_plan
from interlocking.locking.proof import prove, proved_from_the_track
from interlocking.plans.building import build_plan
from interlocking.plans.reading import read_tables
from interlocking.plans.tables import PlanError
from interlocking.plans.writing import as_toml, as_workbook
from interlocking.rulebooks import get_rulebook
from interlocking.track.comparing import route_differences
from interlocking.track.design import design_locking
from interlocking.track.editing import Drawing
from interlocking.track.starts import STARTS, double_track
from tests.support import tracks
from tests.support.plans import crossing_plan
from tests.support.tracks import A_ROAD, B_ROAD, TWO_ROADS, designed, sound_crossing, track_plan


def failures(tables, rulebook="tx-1902", result="fail"):
    found = measure_plan(build_plan(tables), get_rulebook(rulebook))
    return {(each.rule.number, each.check.key) for each in found if each.result == result}


def run(command, tmp_path, content, *options):
    (path := tmp_path / "plan.toml").write_bytes(content)
    out, err, status = io.StringIO(), io.StringIO(), 0
    try:
        call_command(command, str(path), *options, stdout=out, stderr=err)
    except SystemExit as stop:
        status = stop.code
    return status, out.getvalue(), err.getvalue()


@pytest.mark.parametrize(
    ("tables", "routes", "pairs", "faults"),
    [
        (sound_crossing(), 4, 6, set()),
        (designed(tracks.double_with_wye()), 12, 58, set()),
        (tracks.derail_left_free(), 4, 6, {"exposed"}),
        (tracks.second_diamond_forgotten(), 6, 11, {"conflict", "exposed"}),
        (track_plan(TWO_ROADS, B_ROAD + A_ROAD), 4, 6, {"conflict", "exposed", "unheld", "unset"}),
    ],
    ids=["single", "double with a wye", "derail left free", "second diamond forgotten", "no locking"],
)
def test_check_plan_gives_the_routes_and_the_faults(tmp_path, tables, routes, pairs, faults):
    status, out, _ = run("check_plan", tmp_path, as_toml(build_plan(tables)), "--json")
    report = json.loads(out)
    assert (report["basis"], report["locking"]) == ("track", "faulty" if faults else "proved")
    assert (len(report["routes"]), sum(len(each["conflicts"]) for each in report["routes"])) == (routes, 2 * pairs)
    assert ({fault["kind"] for fault in report["faults"]}, status) == (faults, int(bool(faults)))


def test_a_route_in_json(tmp_path):
    report = json.loads(run("check_plan", tmp_path, as_toml(build_plan(sound_crossing())), "--json")[1])
    rivals = ["6 to A main", "8 to B main", "12 to B main"]
    assert report["routes"][0] == {
        "name": "2 to A main",
        "signal": 2,
        "to": None,
        "needs": "(3) (4)",
        "conflicts": rivals,
    }


@pytest.mark.parametrize("write", [as_toml, lambda plan: as_workbook(plan.tables())])
def test_a_track_reads_back_the_same(write):
    plan = design_locking(build_plan(tracks.double_with_wye())).plan
    again = build_plan(read_tables(write(plan)))
    assert (again.tables().data(), route_differences(again)) == (plan.tables().data(), [])


def test_the_tables_of_a_plan_with_no_track_are_stored_as_they_always_were():
    assert list(build_plan(crossing_plan()).tables().data()) == ["plant", "levers", "locking", "routes", "approaches"]


def test_distances_are_measured_on_the_track():
    measured = {
        each["name"]: tuple(each.get(key) for key in ("derail_ft", "home_ft", "backup_derail_ft"))
        for each in build_plan(tracks.double_with_wye()).approaches
    }
    assert measured == {
        "B, up, signal 2": (520, 55, None),
        "B, down, signal 4": (505, 55, None),
        "A, up, signal 6": (520, 55, 220),
        "A2, down, signal 12": (520, 55, 220),
        "spur, down, signal 17": (485, 55, None),
    }
    assert {each["distant_ft"] for each in build_plan(sound_crossing()).approaches} == {1500}


@pytest.mark.parametrize("start", STARTS)
def test_each_start_meets_the_rules_and_its_design_is_proved(start):
    tables = designed(STARTS[start][1]("A", "B"))
    outcome = prove(build_plan(tables))
    assert (outcome.verdict, outcome.unsignalled, failures(tables)) == ("proved", [], set())


def without(tables, *wanted):
    drawing = Drawing(tables)
    for cells in wanted:
        rows = enumerate(drawing.rows["fittings"], 1)
        drawing.remove("fittings", next(number for number, row in rows if cells.items() <= row.items()))
    return drawing.tables


@pytest.mark.parametrize(
    ("cells", "texas", "illinois"),
    [
        ({"lever": "2"}, ("9", "is_signalled"), "VII"),
        ({"lever": "16"}, ("17", "spur_has_derail"), "XVIII"),
        ({"lever": "7"}, ("18", "has_backup_derail"), "XIX"),
    ],
)
def test_missing_protection_is_found(cells, texas, illinois):
    whole = tracks.double_with_wye()
    assert failures(whole) == set()
    assert texas in failures(without(whole, cells))
    assert (illinois, texas[1]) in failures(without(whole, cells), "il-1905")


def test_facing_points_with_no_lock_are_found():
    assert ("20", "has_facing_lock") in failures(tracks.double_with_wye(), result="judgement")
    assert ("20", "has_facing_lock") not in failures(sound_crossing(), result="judgement")


def test_a_plant_is_not_called_safe_if_a_diamond_has_no_signal_or_its_roads_never_meet():
    assert "safe" in proved_from_the_track(build_plan(sound_crossing()))[0]
    assert "safe" not in proved_from_the_track(build_plan(without(tracks.double_with_wye(), {"lever": "2"})))[0]
    apart = prove(build_plan(designed(without(sound_crossing(), {"kind": "diamond"}))))
    assert (apart.verdict, "groups that meet nowhere" in apart.gaps[0]) == ("undecided", True)


def test_a_route_that_the_locking_never_allows_is_listed_and_is_no_fault():
    tables = designed(tracks.double_with_wye())
    tables.rows["locking"][99] = {"lever": "2", "locks": "14"}
    outcome = prove(build_plan(tables))
    assert (outcome.verdict, outcome.unsignalled) == ("proved", ["2 to A"])


def test_typed_routes_are_compared_and_never_relied_on():
    tables = tracks.second_diamond_forgotten()
    typed = [
        ("B north", "2", "(1)", "x"),
        ("A2 east", "8", "(7)", "y"),
        ("A east", "5", "", "x"),
        ("Ghost", "5", "", "z"),
    ]
    tables.rows["routes"] = {
        at: dict(zip(("name", "signal", "needs", "occupies"), row, strict=True)) for at, row in enumerate(typed, 1)
    }
    plan = build_plan(tables)
    said = " ".join(route_differences(plan))
    assert "“B north” and “A2 east” conflict on the track, but not as typed." in said
    assert "“A east” is typed as needing nothing. On the track it needs (4)." in said
    assert "“Ghost” is not one that the track gives" in said
    assert "not typed: “3 to B”" in said
    assert prove(plan).verdict == "faulty"


def test_every_mistake_is_named_at_once_and_marked_on_the_drawing():
    wrong = (
        "Z 10 home up 7; A 9000 home up 8; A 100 switch up 9 B 50; A 2480 home down 10; A 200 derail up 2; A 300 home"
    )
    tables = track_plan(TWO_ROADS, B_ROAD + A_ROAD + wrong)
    with pytest.raises(PlanError) as raised:
        build_plan(tables)
    assert list(map(str, raised.value.problems)) == [
        "Fittings, row 10, Track: There is no track “Z” in the table of tracks.",
        "Fittings, row 11, At: 9000 ft is past the end of “A”, which is 6000 ft long.",
        "Fittings, row 12, Meets at: A switch meets the end of a track, and 50 ft is in the middle of “B”. "
        "Give 0 or 6000.",
        "Fittings, row 13, At: The derail in row 5 is already on “A” at 2480 ft.",
        "Fittings, row 14, Lever: Lever 2 is a home, and cannot work a derail.",
        "Fittings, row 15, Faces: This is blank, and a home needs it.",
        "Fittings, row 15, Lever: This is blank, and a home needs it.",
    ]
    picture = draw_tables(tables, raised.value.problems)
    assert [row for row in range(1, 20) if f"Fittings, row {row}<" in picture] == [10, 11, 12, 13, 14, 15]


def test_too_many_routes_are_refused():
    with pytest.raises(PlanError, match="limit of 2,000 routes"):
        build_plan(terminal(40))


def test_design_locking_prints_a_plan_that_is_proved(tmp_path):
    status, out, err = run("design_locking", tmp_path, as_toml(build_plan(tracks.second_diamond_forgotten())))
    plan = build_plan(read_tables(out.encode()))
    assert (status, err, prove(plan).verdict, route_differences(plan)) == (0, "", "proved", [])
    assert "pull = [\n    1,\n    2,\n]" in out
    assert not any(row.when for row in plan.locking)


def test_a_route_that_can_never_be_safe_is_locked_out_and_the_lever_to_divide_is_named(tmp_path):
    tables = track_plan(TWO_ROADS, B_ROAD + A_ROAD.replace("derail up 4", "derail up 1"))
    status, _, err = run("design_locking", tmp_path, as_toml(build_plan(tables)))
    assert status == 0
    assert "“2 to B” can never be safe, so it is locked out. Divide derail 1 between two levers." in err


def test_design_locking_needs_a_track(tmp_path):
    status, out, err = run("design_locking", tmp_path, as_toml(build_plan(crossing_plan())))
    assert (status, out, "no track" in err) == (2, "", True)


def test_levers_change_places_everywhere_when_one_is_renumbered():
    drawing = Drawing(sound_crossing())
    drawing.change("levers", 2, {"number": "9", "description": "Eastward home"})
    plan = build_plan(drawing.tables)
    assert (plan.levers[9].description, plan.levers[2].kind, plan.levers[1].home) == ("Eastward home", "derail", 9)
    assert prove(plan).verdict == "proved"


def test_a_track_takes_its_fittings_and_their_levers_with_it():
    drawing = Drawing(designed(tracks.double_with_wye()))
    drawing.change("tracks", 6, {"name": "Mill spur"})
    drawing.change("tracks", 5, {"length_ft": "450"})
    assert len(build_plan(drawing.tables).routes) == 12
    drawing.remove("tracks", 6)
    assert sorted(build_plan(drawing.tables).levers) == list(range(1, 15))
    with suppress(PlanError):
        drawing.remove("levers", 1)
    assert len(drawing.rows["levers"]) == 14


def test_an_overlay_marks_what_was_added_and_removed():
    approved, built = double_track("A", "B"), Drawing(double_track("A", "B"))
    built.change("fittings", 3, {"at_ft": "2600"})
    built.connect("Wye", 500, *({"track": name, "at_ft": "2700", "faces": "up"} for name in ("A main", "B main")))
    picture = draw_overlay(*(build_plan(each).track.layout for each in (approved, built.tables)))
    assert (picture.count('data-mark="added"'), picture.count('data-mark="removed"')) == (4, 1)
    assert ("+ Wye" in picture, "− 3 L4" in picture) == (True, True)


def test_a_csv_of_fittings_is_not_taken_for_one_of_levers():
    assert list(read_tables(b"Track,At (ft),Kind,Faces,Lever\nA,2480,derail,up,1\n").rows) == ["fittings"]


def test_a_junction_that_a_train_can_enter_past_no_signal_is_not_called_safe():
    main = "A 2400 home up 1; A 3500 home down 2; A 3000 switch up 3 B 0;"
    left_open, guarded = (designed(track_plan(TWO_ROADS, main + more)) for more in ("", "B 400 derail down 4"))
    assert ("9", "is_signalled") in failures(left_open) - failures(guarded)
    assert "safe" not in proved_from_the_track(build_plan(left_open))[0]


def test_a_distant_that_follows_the_wrong_home_or_is_missing_is_found():
    drawing = Drawing(sound_crossing())
    drawing.change("levers", 1, {"home": "8"})
    assert failures(drawing.tables) == {("10", "has_its_home_ahead")}
    assert "safe" not in proved_from_the_track(build_plan(drawing.tables))[0]
    assert ("10", "has_distant") in failures(without(sound_crossing(), {"lever": "1"}), result="judgement")


def test_every_way_from_a_signal_needs_its_derail():
    second_way = "A 2450 switch up 7 C 0; C 900 diamond B 3100; C 1500 home down 8; C 1445 derail down 9"
    assert ("15", "has_derail") in failures(track_plan(f"{TWO_ROADS}, C 2000 A", B_ROAD + A_ROAD + second_way))


def test_a_spurs_derail_is_not_the_back_up_derail_of_the_main():
    drawing = Drawing(without(tracks.double_with_wye(), {"lever": "7"}))
    drawing.add_track("siding", length_ft=500, railroad="A")
    drawing.add_fitting("A", 3100, "switch", faces="up", meets="siding", meets_ft="0")
    drawing.add_fitting("siding", 150, "derail", faces="down")
    assert ("18", "has_backup_derail") in failures(drawing.tables)


@pytest.mark.parametrize(("name", "words"), [("", "needs a name"), ("b MAIN", "Another track is called")])
def test_a_track_cannot_lose_its_name_or_take_anothers(name, words):
    drawing = Drawing(sound_crossing())
    with pytest.raises(PlanError, match=words):
        drawing.change("tracks", 1, {"name": name})
    assert drawing.tables.data() == sound_crossing().data()


def test_a_free_number_typed_on_a_fitting_renumbers_its_lever():
    drawing = Drawing(sound_crossing())
    drawing.change("fittings", 2, {"lever": "20"})
    plan = build_plan(drawing.tables)
    assert (plan.levers[1].home, 2 in plan.levers, prove(plan).verdict) == (20, False, "proved")


@pytest.mark.parametrize("meeting", ["A 1000 switch up 3 A 6000", "A 0 joint A 6000", "A 1000 diamond A 4000"])
def test_a_track_that_meets_itself_is_not_drawn_over_itself(meeting):
    layout = build_plan(track_plan("A 6000", f"A 2000 home up 1; A 5000 home down 2; {meeting}")).track.layout
    positions = Positions(layout)
    paths = [positions.path(*ends) for ends in pairwise(layout.spots_on["A"])]
    level = sorted(
        (one[1], *sorted((one[0], other[0]))) for path in paths for one, other in pairwise(path) if one[1] == other[1]
    )
    assert all(one[0] != other[0] or one[2] <= other[1] for one, other in pairwise(level))
    assert len({y for y, _, _ in level}) > 1


def test_a_wide_picture_is_printed_in_strips():
    wide, small = (build_plan(each).track.layout for each in (terminal(8), sound_crossing()))
    assert [len(draw_in_strips(each, widest=900)) > 1 for each in (wide, small)] == [True, False]
