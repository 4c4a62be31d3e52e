"""The quick way to the moves behind a state: put the levers back, and read the moves in reverse."""

import heapq
from collections.abc import Callable, Sequence

from interlocking.locking.frame import ALL_NORMAL, Frame, State


def put_back(frame: Frame, state: State) -> tuple[State, list[int]]:
    """Restore levers while any will go. Gives the state where that stops, and the moves from there to `state`.

    Without special locking, a state can be reached exactly if this gets to all normal.
    """
    moves: list[int] = []
    waiting = list(frame.levers_in(state))
    while waiting:
        lever = waiting.pop()
        if frame.is_reversed(state, lever) and (before := frame.step_back(state, lever)) is not None:
            state = before
            moves.append(lever)
            waiting += frame.neighbours(lever)
    return state, moves[::-1]


def work_loose(frame: Frame, state: State, patience: int, check_time: Callable[[], None]) -> list[int] | None:
    """The moves to a state that `put_back` cannot undo, found by pulling nearby levers to free the stuck ones."""
    onward: dict[State, tuple[State, list[int]] | None] = {state: None}
    queue = [(state.bit_count(), 0, state)]
    fewest = state.bit_count()
    left = patience
    while queue and left:
        check_time()
        reversed_, _, here = heapq.heappop(queue)
        if here == ALL_NORMAL:
            moves: list[int] = []
            while step := onward[here]:
                here = step[0]
                moves += step[1]
            return moves
        fewest, left = (reversed_, patience) if reversed_ < fewest else (fewest, left - 1)
        stuck = list(frame.levers_in(here))
        near = dict.fromkeys([*stuck, *(each for lever in stuck for each in frame.neighbours(lever))])
        steps = [(before, [lever]) for lever in near if (before := frame.step_back(here, lever)) is not None]
        for before, moves in [*steps, put_back(frame, here)]:
            if before not in onward:
                onward[before] = (here, moves)
                heapq.heappush(queue, (before.bit_count(), len(onward), before))
    return None


def shorten(frame: Frame, moves: Sequence[int], is_wanted: Callable[[State], bool]) -> list[int]:
    """Leave out each lever that is not needed to reach a wanted state, and stop at the first such state."""
    states = frame.throw(moves)
    kept = list(moves[: next(index for index, state in enumerate(states) if is_wanted(state))])
    for lever in dict.fromkeys(reversed(kept)):
        first = kept.index(lever)
        rest = [each for each in kept[first:] if each != lever]
        without = frame.throw(rest, states[first])
        if len(without) > len(rest) and is_wanted(without[-1]):
            kept[first:] = rest
            states[first:] = without
    return kept
