"""The inspector's test sheet, against machines that lack one term of their locking sheet."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from interlocking.locking import term_trials
from interlocking.locking.frame import Frame
from interlocking.locking.proof import prove
from interlocking.locking.trials import draw_up
from interlocking.plans.building import build_plan
from interlocking.plans.tables import Tables
from interlocking.track.design import design_locking
from interlocking.track.starts import STARTS
from interlocking.track.trials import draw_up_from_the_track
from tests.plans.test_random_tracks import random_layout, with_one_term_less
from tests.plans.track_oracle import Oracle
from tests.support.tracks import designed, sample

AMPLE = 600


def sheet_of(plan):
    if plan.track:
        return draw_up_from_the_track(plan, prove(plan, seconds=AMPLE).pulls, seconds=AMPLE)
    return draw_up(plan, seconds=AMPLE)


def passes(machine, sheet):
    """`machine` says whether a lever can move while a set of levers is reversed."""
    for trial in sheet.trials:
        state = frozenset()
        for lever in trial.moves:
            if not machine(state, lever):
                return False
            state ^= {lever}
        if any(machine(state, lever) for lever in trial.refused):
            return False
    return True


def as_machine(plan):
    frame = Frame(plan)
    return lambda state, lever: not frame.obstacle(sum(frame.bits[each] for each in state), lever)


def machines_lacking_a_term(plan):
    for index, row in enumerate(plan.locking):
        for lever in row.locks:
            weaker = replace(row, locks={each: stand for each, stand in row.locks.items() if each != lever})
            yield replace(plan, locking=(*plan.locking[:index], weaker, *plan.locking[index + 1 :]))


PLANTS = {
    **{start: designed(make("A", "B")) for start, (_, make) in STARTS.items()},
    "double with a wye": sample("double-with-wye"),
    "wye": sample("wye-through-a-track"),
}


@pytest.mark.parametrize("name", PLANTS)
def test_it_fails_every_machine_that_is_unsafe_for_lack_of_a_term(name):
    plan = build_plan(PLANTS[name])
    sheet = sheet_of(plan)
    assert (passes(as_machine(plan), sheet), sheet.untried) == (True, [])
    unsafe = [machine for machine in machines_lacking_a_term(plan) if prove(machine, seconds=AMPLE).faults]
    assert len(unsafe) >= 10
    assert not any(passes(as_machine(machine), sheet) for machine in unsafe)


def with_random_rows(data, dice):
    """Such a sheet has rows that overlap, and states that no moves reach."""
    levers = [row["number"] for row in data["levers"]]
    for _ in range(3 if len(levers) > 3 else 0):
        own, condition, *locked = dice.sample(levers, 4)
        row = {"lever": own, "locks": " ".join(dice.choice(["{0}", "({0})", "{0} ({0})"]).format(n) for n in locked)}
        if dice.random() < 0.6:
            row["when"] = dice.choice([condition, f"({condition})"])
        data["locking"].append(row)


@pytest.mark.parametrize("is_typed", [False, True], ids=["from the track", "typed routes"])
def test_on_generated_plants_it_fails_just_the_machines_that_move_otherwise(is_typed):
    seen = Counter()
    for seed in range(120):
        dice = Random(seed)
        data = random_layout(dice)
        design = design_locking(build_plan(Tables.of(data))).plan.tables().data()
        data["locking"] = design["locking"]
        if seed % 2:
            with_random_rows(data, dice)
        typed = {"levers": data["levers"], "locking": data["locking"], "routes": design["routes"]}
        sheet = sheet_of(build_plan(Tables.of(typed if is_typed else data)))
        right = Oracle(data)
        moves = right.moves()
        assert (passes(right.can_move, sheet), sheet.untried) == (True, []), seed
        for _, weaker in with_one_term_less(data):
            machine = Oracle(weaker)
            is_the_same = machine.moves() == moves
            assert passes(machine.can_move, sheet) == is_the_same, seed
            seen[is_the_same] += 1
    assert seen[False] > 300, seen
    assert seen[True] > 20, seen


def test_a_sheet_that_is_cut_short_names_the_levers_that_it_does_not_try(monkeypatch):
    plan = build_plan(PLANTS["double with a wye"])
    pulls = prove(plan, seconds=AMPLE).pulls
    out_of_time = draw_up_from_the_track(plan, pulls, seconds=-1)
    monkeypatch.setattr(term_trials, "MOST_TRIALS", 0)
    out_of_room = draw_up_from_the_track(plan, pulls, seconds=AMPLE)
    for sheet in (out_of_time, out_of_room):
        missed = [each for each in machines_lacking_a_term(plan) if passes(as_machine(each), sheet)]
        missed = [each for each in missed if prove(each, seconds=AMPLE).faults]
        levers = {row.lever for each in missed for row in each.locking if row not in plan.locking}
        assert levers
        assert levers <= set(sheet.untried)
