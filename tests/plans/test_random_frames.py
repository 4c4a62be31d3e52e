"""The solver against an exhaustive search, on small random frames with special and both-ways locking."""

from collections import Counter
from contextlib import closing
from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from interlocking.locking import search
from interlocking.locking.frame import Frame
from interlocking.locking.pairs import signalled_together
from interlocking.locking.proof import prove
from interlocking.locking.trials import draw_up
from interlocking.plans.building import build_plan
from interlocking.plans.tables import Tables
from tests.plans.exhaustive import random_sheet


def sheets(seed, count):
    random = Random(seed)
    for _ in range(count):
        sheet = random_sheet(random, random.randint(5, 9))
        yield sheet, build_plan(Tables.of(sheet.tables()))


def test_verdicts_agree_and_every_fault_replays():
    seen = Counter()
    for sheet, plan in sheets(1902, 800):
        outcome, expected = prove(plan, seconds=600), sheet.faults()
        assert {fault.kind for fault in outcome.faults} == expected, sheet
        assert outcome.unsettled == [], sheet
        assert replace(outcome, gaps=[]).verdict == ("faulty" if expected else "proved"), sheet
        for fault in outcome.faults:
            state = sheet.replay(fault.moves)
            assert state is not None, (sheet, fault)
            if fault.kind == "unworkable":
                assert any(pull[: len(fault.moves)] == fault.moves for pull in sheet.unworkable()), (sheet, fault)
            else:
                assert fault.kind in sheet.faults_in(state), (sheet, fault)
        seen.update(expected or ["proved"])
    assert len(seen) == 6
    assert min(seen.values()) >= 20, seen


@pytest.mark.parametrize("shortcuts", [True, False], ids=["as it runs", "by layers alone"])
def test_exactly_the_reachable_states_are_reached(monkeypatch, shortcuts):
    if not shortcuts:
        monkeypatch.setattr(search, "PATIENCE", 0)
        monkeypatch.setattr(search.Search, "_rule_out", lambda self, cube: False)
    out_of_reach = put_back = 0
    for sheet, plan in sheets(1903, 120):
        frame, reachable = Frame(plan), sheet.reachable()
        searching = search.Search(frame)
        with closing(searching.solver):
            for state in filter(frame.satisfies_all, range(2 ** len(plan.levers))):
                over, moves = frozenset(frame.levers_in(state)), searching.reach(*searching.cube_of(state))
                assert (moves is not None) == (over in reachable), (sheet, over)
                assert moves is None or sheet.replay(moves) == over, (sheet, moves)
                out_of_reach += moves is None
                put_back += len(moves or ()) > len(over)
    assert out_of_reach > 100
    assert put_back > 30


def test_a_machine_built_to_the_sheet_passes_its_test_sheet():
    refusals = 0
    for sheet, plan in sheets(1904, 100):
        for trial in draw_up(plan, seconds=600).trials:
            state = sheet.replay(trial.moves)
            assert state is not None, (sheet, trial)
            assert not any(sheet.may_move(state, lever) for lever in trial.refused), (sheet, trial)
            refusals += len(trial.refused)
    assert refusals > 1000


def test_exactly_the_pairs_that_some_moves_signal_are_listed():
    seen = Counter()
    for sheet, plan in sheets(1905, 300):
        frame = Frame(plan)
        states = [sum(frame.bits[lever] for lever in over) for over in sheet.reachable()]
        together = signalled_together(plan, seconds=600)
        moves_to = {tuple(pair.routes): pair.moves for pair in together.pairs}
        assert together.is_complete
        for pair in combinations(plan.routes, 2):
            both = {state for state in states if all(frame.is_signalled(state, route) for route in pair)}
            moves = moves_to.get((pair[0].name, pair[1].name))
            assert (moves is not None) == (bool(both) and pair[0].signal != pair[1].signal), (sheet, pair)
            assert moves is None or sum(frame.bits[lever] for lever in sheet.replay(moves)) in both, (sheet, pair)
            seen[moves is not None] += 1
    assert min(seen[True], seen[False]) > 30, seen
