"""Whether any order of moves reaches a state: the moves if so, and a proof if not.

The solver proposes a state that satisfies every row. Most can be unwound to all normal, which gives the moves. Most
of the rest hold a knot of levers that no move ties, which becomes a clause that rules out all such states. What is
left goes to property-directed reachability (IC3: Bradley, 2011), which settles it given time.
"""

import heapq
from itertools import count

from interlocking.locking.frame import ALL_NORMAL, Frame, Pattern, State
from interlocking.locking.solver import Solver
from interlocking.locking.unwinding import put_back, work_loose

PATIENCE = 200  # States tried without freeing a lever, before unwinding is given up.

Cube = list[int]  # Literals that all hold. One with no reversed lever takes in the start, so is never ruled out.


class Search:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.solver = Solver(frame)

    def reach(self, *wanted: int) -> list[int] | None:
        """Moves to a state in which these literals can hold, or None if no moves lead to one."""
        while (state := self.solver.find(wanted)) is not None:
            stuck, moves = put_back(self.frame, state)
            if stuck == ALL_NORMAL:
                return moves
            if self._rule_out(self.solver.literals(Pattern(stuck, stuck))):
                continue
            if (first := work_loose(self.frame, stuck, PATIENCE, self.solver.check_time)) is not None:
                return first + moves
            if not self._rule_out(self.cube_of(state)):
                with _Layers(self) as layers:
                    return layers.reach(list(wanted))
        return None

    def cube_of(self, state: State) -> Cube:
        return self.solver.literals(Pattern((1 << self.solver.size) - 1, state))

    def way_in(self, cube: Cube, within: list[int]) -> State | Cube:
        """A state outside the cube from which one move enters it; or, with none, the part of the cube that matters."""
        solver = self.solver
        outside = solver.any_of(-literal for literal in cube)
        state = solver.find([*within, outside, *map(solver.after, cube)])
        needed = solver.needed() if state is None else set()
        solver.add([-outside])
        if state is not None:
            return state
        part = [literal for literal in cube if solver.after(literal) in needed]
        return part if _leaves_out_the_start(part) else [*part, max(cube)]

    def _rule_out(self, cube: Cube) -> bool:
        """Find a part of the cube that no move enters. If there is one, no state in it is ever proposed again."""
        while _leaves_out_the_start(cube):
            found = self.way_in(cube, [])
            if isinstance(found, list):
                self.solver.add([-literal for literal in self.widen(found, [])])
                return True
            cube = [literal for literal in cube if (literal > 0) == bool(found >> (abs(literal) - 1) & 1)]
        return False

    def widen(self, cube: Cube, within: list[int]) -> Cube:
        """Drop each literal without which there is still no way in."""
        for literal in sorted(cube):
            rest = [each for each in cube if each != literal]
            if literal in cube and _leaves_out_the_start(rest):
                found = self.way_in(rest, within)
                if isinstance(found, list):
                    cube = found
        return cube


def _leaves_out_the_start(cube: Cube) -> bool:
    return any(literal > 0 for literal in cube)


class _Layers:
    """Layer k takes in every state within k moves of the start, less the cubes shown to lie further off."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.solver = search.solver
        self.switches = [self.solver.all_of(search.cube_of(ALL_NORMAL))]
        self.cubes: list[list[Cube]] = [[]]

    def __enter__(self) -> "_Layers":
        return self

    def __exit__(self, *error: object) -> None:
        for switch in self.switches:
            self.solver.add([-switch])

    def reach(self, wanted: list[int]) -> list[int] | None:
        while True:
            self.switches.append(self.solver.variable())
            self.cubes.append([])
            last = len(self.cubes) - 1
            if self._settled():
                return None
            while (state := self.solver.find([*self.switches[last:], *wanted])) is not None:
                if (moves := self._trace(state, last)) is not None:
                    return moves

    def _trace(self, state: State, last: int) -> list[int] | None:
        """Work back from a state until the start is in sight, or until the last layer is shown not to hold it."""
        frame = self.search.frame
        order = count(0, -1)
        queue: list[tuple[int, int, State, list[int]]] = [(last, 0, state, [])]
        while queue:
            layer, _, state, onward = heapq.heappop(queue)
            stuck, moves = put_back(frame, state)
            if stuck == ALL_NORMAL:
                return moves + onward
            found = self.search.way_in(self.search.cube_of(state), self.switches[layer - 1 :])
            if isinstance(found, list):
                self._keep(self.search.widen(found, self.switches[layer - 1 :]), layer)
                layer += 1
            else:
                heapq.heappush(queue, (layer - 1, next(order), found, [*frame.levers_in(found ^ state), *onward]))
            if layer <= last:
                heapq.heappush(queue, (layer, next(order), state, onward))
        return None

    def _keep(self, cube: Cube, layer: int) -> None:
        for cubes in self.cubes[1 : layer + 1]:
            cubes[:] = [each for each in cubes if not set(cube) <= set(each)]
        self.cubes[layer].append(cube)
        self.solver.add([-self.switches[layer], *(-literal for literal in cube)])

    def _settled(self) -> bool:
        """Carry cubes outward. Two layers that are alike hold all that can be reached, and none of it is wanted."""
        for layer in range(1, len(self.cubes) - 1):
            for cube in list(self.cubes[layer]):
                if self.solver.find([*self.switches[layer:], *map(self.solver.after, cube)]) is None:
                    self._keep(cube, layer + 1)
            if not self.cubes[layer]:
                for cubes in self.cubes[layer:]:
                    for cube in cubes:
                        self.solver.add([-literal for literal in cube])
                return True
        return False
