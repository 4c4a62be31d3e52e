"""Crossings that the tables leave out, and the overpass."""

import json
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

from benchmarks.terminal import terminal
from interlocking.drawings.markings import draw_overlay, draw_tables
from interlocking.locking.proof import prove, proved_from_the_track
from interlocking.plans.building import build_plan
from interlocking.plans.gaps import find_gaps
from interlocking.plans.reading import read_tables
from interlocking.plans.tables import PlanError, Tables
from interlocking.plans.writing import as_toml, as_workbook
from interlocking.track.editing import Drawing
from interlocking.track.starts import double_track
from tests.plans.test_tracks import failures, run, without
from tests.support.tracks import A_ROAD, B_ROAD, TWO_ROADS, designed, sample, track_plan


def with_crossing(tables, kind, track, at_ft, meets, meets_ft):
    drawing = Drawing(tables)
    drawing.add_fitting(track, at_ft, kind, meets=meets, meets_ft=meets_ft)
    return drawing.tables


def test_a_wye_through_another_track_is_undecided_and_named(tmp_path):
    content = (Path(__file__).parents[1] / "data/tracks/wye-through-a-track.toml").read_bytes()
    status, out, _ = run("check_plan", tmp_path, content, "--json")
    report = json.loads(out)
    assert (status, report["locking"], report["faults"]) == (1, "undecided", [])
    assert "See first whether “A wye” crosses “A second”." in report["gaps"][0]


@pytest.mark.parametrize(("kind", "verdict"), [("diamond", "faulty"), ("overpass", "proved")])
def test_the_crossing_that_was_left_out_settles_it(kind, verdict):
    tables = with_crossing(sample("wye-through-a-track"), kind, "A wye", 100, "A second", 2900)
    outcome = prove(build_plan(tables))
    assert (outcome.verdict, outcome.gaps) == (verdict, [])


def test_a_crossover_must_cross_the_track_between():
    mains = "A 6000 A, A2 6000 A, A3 6000 A, B 6000 B, link 200 A secondary"
    fittings = "A 100 home up 1; A 3000 diamond B 3000; A2 3000 diamond B 3015; A3 3000 diamond B 3030;"

    def gaps(to):
        link = f"A 2000 switch up 2 link 0; {to} 2200 switch down 2 link 200"
        return find_gaps(build_plan(track_plan(mains, fittings + link)))

    assert gaps("A2") == []
    assert "whether “link” crosses “B” or “A2”" in gaps("A3")[0]


@pytest.mark.parametrize("track", ["A main", "A second"])
def test_double_track_with_a_diamond_deleted_is_undecided(track):
    plan = build_plan(designed(without(double_track("A", "B"), {"kind": "diamond", "track": track})))
    outcome = prove(plan)
    assert (outcome.verdict, proved_from_the_track(plan)[0]) == ("undecided", "Locking undecided")
    assert "2 groups that meet nowhere" in outcome.gaps[0]
    assert f"“{track}”" in outcome.gaps[0]


def test_double_track_with_a_crossover_and_any_diamond_deleted_is_not_called_safe():
    """The crossover holds it together, and the second track might curve away, so only a person can tell."""
    whole = sample("double-with-wye")
    diamonds = [row for row in whole.rows["fittings"].values() if row["kind"] == "diamond"]
    assert len(diamonds) == 2
    for diamond in diamonds:
        plan = build_plan(designed(without(whole, diamond)))
        assert prove(plan).verdict == "undecided" or "a diamond may be left out" in proved_from_the_track(plan)[0]
    assert proved_from_the_track(build_plan(whole)) == ("Locking proved safe from the track", "clear")


def test_two_double_lines_with_three_diamonds_are_not_called_safe():
    mains = "A 6000 A, A2 6000 A, B 6000 B, B2 6000 B"
    three = "A 3000 diamond B 3000; A 3015 diamond B2 3000; A2 3000 diamond B 3015; A 100 home up 1"
    assert build_plan(track_plan(mains, three)).track.ground.crossings_in_doubt == [
        ("A2", "A", "B2"),
        ("B2", "B", "A2"),
    ]
    assert build_plan(track_plan(mains, f"{three}; A2 3015 diamond B2 3015")).track.ground.crossings_in_doubt == []


def test_tracks_go_straight_through_a_diamond():
    """A loop that leaves A before the diamond and rejoins it beyond must cross B, which runs on for ever."""
    loop = "A 2000 switch up 7 loop 0; A 4000 switch down 8 loop 2100"
    tables = track_plan(f"{TWO_ROADS}, loop 2100 A secondary", B_ROAD + A_ROAD + loop)
    assert "whether “loop” crosses “B”" in find_gaps(build_plan(tables))[0]
    tables.rows["tracks"][1]["class"] = "secondary"  # It may now end inside the loop.
    assert find_gaps(build_plan(tables)) == []


def test_a_siding_that_meets_nothing_counts_unless_it_is_known_to_be_a_signalled_railroads():
    def gaps(siding):
        return find_gaps(build_plan(track_plan(f"{TWO_ROADS}, {siding}", B_ROAD + A_ROAD)))

    assert [bool(gaps(each)) for each in ("C 500 A secondary", "C 500 C secondary", "C 500 A")] == [False, True, True]


def straight_lines(dice):
    """High-speed tracks on straight lines, each of which crosses every other, with the diamonds in their true order."""
    lines = [(slope, dice.uniform(-9, 9)) for slope in dice.sample(range(-9, 9), dice.randint(3, 6))]
    fittings = [{"track": "0", "at_ft": "1", "kind": "home", "faces": "up", "lever": "1"}]
    for (one, (slope, height)), (other, (its_slope, its_height)) in combinations(enumerate(lines), 2):
        place = f"{20_000 + 1_000 * (its_height - height) / (slope - its_slope):.6f}"
        kind = dice.choice(["diamond", "overpass"])
        fittings.append({"track": str(one), "at_ft": place, "kind": kind, "meets": str(other), "meets_ft": place})
    tracks = [{"name": str(index), "length_ft": "40000"} for index in range(len(lines))]
    return Tables.of({"tracks": tracks, "fittings": fittings, "levers": [{"number": "1", "kind": "home"}]})


def test_what_really_lies_on_the_ground_has_no_gap():
    for seed in range(40):
        assert find_gaps(build_plan(straight_lines(Random(seed)))) == [], seed
    assert find_gaps(build_plan(terminal(5))) == []


def test_the_tracks_named_cannot_be_laid_and_none_of_them_is_spare():
    tangled = 0
    for seed in range(40):
        dice = Random(seed)
        tables = straight_lines(dice)
        del tables.rows["fittings"][dice.randint(2, len(tables.rows["fittings"]))]
        ground = build_plan(tables).track.ground
        if named := ground.tangled_tracks:
            tangled += 1
            assert not ground.can_be_laid(named)
            assert all(ground.can_be_laid(set(named) - {each}) for each in named)
    assert tangled >= 10


def flyover():
    return track_plan(TWO_ROADS, B_ROAD + A_ROAD.replace("diamond", "overpass"))


def test_an_overpass_does_nothing_to_routes():
    plan = build_plan(designed(flyover()))
    assert (len(plan.routes), plan.track.survey.conflicting_pairs, plan.approaches) == (4, 2, ())
    assert prove(plan).verdict == "proved"


@pytest.mark.parametrize("write", [as_toml, lambda plan: as_workbook(plan.tables())])
def test_an_overpass_reads_back_the_same(write):
    plan = build_plan(flyover())
    assert build_plan(read_tables(write(plan))).tables().data() == plan.tables().data()


def test_an_overpass_is_drawn_and_differs_from_a_diamond():
    assert "overpass of A at 3000 ft with B" in draw_tables(flyover(), [])
    at_grade, built = (build_plan(each) for each in (track_plan(TWO_ROADS, B_ROAD + A_ROAD), flyover()))
    assert draw_overlay(at_grade.track.layout, built.track.layout).count('data-mark="added"') == 1
    assert built.facts().keys() - at_grade.facts().keys() == {"Overpass on A"}


def test_a_double_line_is_still_one_where_a_track_goes_over():
    drawing = Drawing(double_track("A", "B"))
    drawing.change("fittings", drawing.find("fittings", kind="diamond", track="A second"), {"kind": "overpass"})
    assert failures(drawing.tables) == set()
    assert proved_from_the_track(build_plan(designed(drawing.tables)))[1] == "clear"


def test_an_overpass_needs_the_track_that_it_crosses():
    with pytest.raises(PlanError, match="Meets: This is blank, and an overpass needs it"):
        build_plan(track_plan(TWO_ROADS, f"{B_ROAD} A 3000 overpass"))
