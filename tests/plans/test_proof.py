import pytest

from benchmarks.frames import chain, ladder, rings
from interlocking.locking.faults import Kind, tell_moves
from interlocking.locking.frame import Frame
from interlocking.locking.proof import prove
from interlocking.locking.trials import draw_up
from interlocking.plans.building import build_plan
from tests.support.plans import crossing_plan, unopposed

OF_TYPED_ROUTES = [kind for kind in Kind if kind != Kind.EXPOSED]


def proved(tables, **options):
    return prove(build_plan(tables), **{"seconds": 600, **options})


def with_transfer(*, held):
    """Switch 13 sends home signal 2's trains to a transfer track."""
    locking = [(2, "13", "(3) (4) 5"), (2, "(13)", "5"), (5, "", "13"), *([(2, "", "13 (13)")] if held else [])]
    tables = crossing_plan(without=[2], locking=locking)
    tables.rows["levers"][13] = {"number": "13", "kind": "switch"}
    for number in (1, 2):
        tables.rows["routes"][number] |= {"needs": "(3) (4) 13", "occupies": "junction, diamond"}
    tables.rows["routes"][5] = {
        "name": "Transfer",
        "signal": "2",
        "needs": "(13)",
        "occupies": "Junction",
        "pull": "13 2",
    }
    return tables


def test_sound_sheets_are_proved():
    assert [proved(each).verdict for each in (crossing_plan(), with_transfer(held=True))] == ["proved", "proved"]


def test_a_state_that_satisfies_every_row_but_is_out_of_reach_is_no_fault():
    tables = crossing_plan(without=[3], locking=[(3, "", "9 (9)"), (9, "", "3 (3)")])
    frame = Frame(build_plan(tables))
    assert frame.satisfies_all(sum(frame.bits[lever] for lever in (2, 3, 4, 8, 9, 10)))
    assert proved(tables).verdict == "proved"


@pytest.mark.parametrize(
    ("tables", "kinds", "message"),
    [
        (
            unopposed(),
            {"conflict"},
            "Pull 3, 4, 2, 9, 10 and 11. Now home signal 2 is clear for “A eastward” and home signal 11 is clear for "
            "“B southward”. The two trains meet at “diamond”.",
        ),
        (
            crossing_plan(without=[8], locking=[(8, "", "(9) 11"), (8, "(10)", "(10)")]),
            {"unset"},
            "Pull 9 and 8. Now home signal 8 is clear with no route set. “B northward” needs lock 10 reversed.",
        ),
        (
            with_transfer(held=False),
            {"unheld"},
            "Pull 3, 4 and 2. Now home signal 2 is clear for “A eastward”, yet nothing holds switch 13. "
            "It can move under the train.",
        ),
        (
            crossing_plan(without=[7]),
            {"distant"},
            "Pull 7. Now distant signal 7 is clear while home signal 8 is at danger.",
        ),
        (
            crossing_plan(locking=[(1, "", "(5)")]),
            {"unworkable"},
            "Pull 3, 4 and 2. Now distant signal 1 will not come for “A eastward”: it needs home signal 5 reversed.",
        ),
    ],
    ids=OF_TYPED_ROUTES,
)
def test_each_fault_is_told_with_its_moves(tables, kinds, message):
    outcome = proved(tables)
    assert (outcome.verdict, {fault.kind for fault in outcome.faults}) == ("faulty", kinds)
    assert outcome.faults[0].message == message


@pytest.mark.parametrize("flaw", ["", *OF_TYPED_ROUTES])
def test_two_hundred_levers(flaw):
    outcome = proved(ladder(200, both_ways=True, flaw=flaw))
    assert (flaw in [fault.kind for fault in outcome.faults]) if flaw else outcome.verdict == "proved"
    assert not outcome.unsettled


def test_a_fault_behind_every_lever_and_a_lever_put_back():
    tables = chain(200)
    (fault,) = [each for each in proved(tables).faults if each.kind == "conflict"]
    assert len(Frame(build_plan(tables)).throw(fault.moves)) - 1 == len(fault.moves) == 201
    assert "; put back 1; pull 4, 5" in fault.message
    assert "and make 161 moves more." in fault.message


def test_moves_that_double_with_each_lever_are_found_while_they_can_be():
    assert len(proved(rings(7)).faults[0].moves) > 2**6
    outcome = proved(rings(40), seconds=0.3)  # The shortest way has some 2**39 moves, so no machine is too fast.
    assert (outcome.verdict, outcome.faults) == ("undecided", [])
    assert "conflict" in outcome.unsettled


def test_progress_is_reported_to_the_end():
    reports = []
    proved(crossing_plan(), progress=lambda *report: reports.append(report))
    assert reports == [(settled, 15) for settled in range(1, 16)]


def test_moves_in_words():
    assert tell_moves([5, 6, 5, 6, 7]) == "Pull 5 and 6; put back 5 and 6; pull 7."


def test_a_refusal_names_the_lever_that_locks():
    frame = Frame(build_plan(with_transfer(held=True)))

    def why(lever, *moves):
        hold = frame.hold(frame.throw(moves)[-1], lever)
        return hold and (hold.levers, hold.reason)

    assert why(3) is None
    assert why(9, 3) == ((3,), "derail 3, reversed, locks it normal")
    assert why(3, 9) == ((9,), "it needs derail 9 normal")
    assert why(2) == ((3, 4), "it needs derail 3 reversed and lock 4 reversed when 13 is normal")


def test_the_test_sheet_catches_any_one_dog_left_out_of_the_machine():
    trials = draw_up(build_plan(crossing_plan()), seconds=600).trials
    assert [(each.route, each.moves, each.refused) for each in trials[:1]] == [
        ("A eastward", [3, 4, 2, 1], [3, 4, 5, 8, 11])
    ]
    for number, row in crossing_plan().rows["locking"].items():
        terms = row["locks"].split()
        for left_out in terms:
            built = crossing_plan()
            built.rows["locking"][number]["locks"] = " ".join(each for each in terms if each != left_out)
            if len(terms) == 1:
                del built.rows["locking"][number]
            machine = Frame(build_plan(built))
            ends = [(each, machine.throw(each.moves)) for each in trials]
            assert any(
                len(states) <= len(each.moves) or any(not machine.obstacle(states[-1], lever) for lever in each.refused)
                for each, states in ends
            ), (row, left_out)
