"""Stating a set of forbidden lever positions in few and short rules, with a SAT solver.

A literal is a lever's number: positive for reversed, and negative for normal. A cube is some literals that must never
all hold. Its last literal is the one that a locking row locks against, and the rest are that row's conditions.
"""

from collections.abc import Iterable, Sequence
from types import TracebackType

from pysat.solvers import Minisat22

Cube = tuple[int, ...]


class _Numbering(dict[int, int]):
    """The solver's own literals, which must run from 1 however the levers are numbered."""

    count = 0

    def fresh(self) -> int:
        self.count += 1
        return self.count

    def __missing__(self, literal: int) -> int:
        self[literal] = self.fresh()
        self[-literal] = -self[literal]
        return self[literal]


class Forbidden:
    """Cubes, and what follows from them."""

    def __init__(self, cubes: Iterable[Cube] = ()) -> None:
        self._sat = Minisat22()
        self._numbering = _Numbering()
        for cube in cubes:
            self.add(cube)

    def __enter__(self) -> "Forbidden":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._sat.delete()

    def _literals(self, cube: Iterable[int]) -> list[int]:
        return list(map(self._numbering.__getitem__, cube))

    def add(self, cube: Cube) -> None:
        self._sat.add_clause([-each for each in self._literals(cube)])

    def rules_out(self, cube: Iterable[int], switches: Sequence[int] = ()) -> bool:
        return not self._sat.solve([*self._literals(cube), *switches])

    def shrunk(self, cube: Cube, *, keeping: int) -> Cube:
        """Without each literal that it can spare, earliest first. Its first `keeping` literals stay."""
        kept = list(cube[:keeping])
        rest = list(cube[keeping:])
        if self.rules_out([*kept, *reversed(rest)]):  # The solver leans on what it is told first.
            used = set(self._sat.get_core() or ())
            rest = [each for each in rest if self._numbering[each] in used]
        while rest:
            literal = rest.pop(0)
            if not self.rules_out([*kept, *rest]):
                kept.append(literal)
        return tuple(kept)

    def to_reverse(self, cube: Cube) -> list[int] | None:
        """As few further levers as must be reversed for this cube to be allowed. None if it never is."""
        others = sorted(lever for lever in self._numbering if lever > 0 and lever not in cube and -lever not in cube)
        if not self.rules_out([*cube, *(-lever for lever in others)]):
            return []
        if self.rules_out(cube):
            return None
        settled = list(cube)
        for lever in others:
            settled.append(lever if self.rules_out([*settled, -lever]) else -lever)
        return [each for each in settled[len(cube) :] if each > 0]

    def without_the_implied(self, cubes: Sequence[Cube]) -> list[Cube]:
        """Those that follow neither from what is forbidden here nor from one another. The longest go first."""
        switches = {cube: self._numbering.fresh() for cube in cubes}
        for cube, switch in switches.items():
            self._sat.add_clause([-switch, *(-each for each in self._literals(cube))])
        for cube in sorted(switches, key=len)[::-1]:
            switch = switches.pop(cube)
            if self.rules_out(cube, list(switches.values())):
                self._sat.add_clause([-switch])
            else:
                self._sat.add_clause([switch])
                switches[cube] = switch
        return [cube for cube in dict.fromkeys(cubes) if cube in switches]


def all_but(cubes: Sequence[Cube], given: Cube = ()) -> list[Cube]:
    """Cubes that cover every position which fits none of these. Each takes its literals in their order there."""
    if not cubes:
        return [given]
    if not all(cubes):
        return []
    common = set(cubes[0]).intersection(*cubes[1:])
    if common:
        rest = [tuple(each for each in cube if each not in common) for cube in cubes]
        return [*((*given, -each) for each in cubes[0] if each in common), *all_but(rest, given)]
    lever = abs(cubes[0][0])
    covering = []
    for literal in (-lever, lever):
        rest = [tuple(each for each in cube if each != literal) for cube in cubes if -literal not in cube]
        covering += all_but(rest, (*given, literal))
    return covering


def joined(*cubes: Cube) -> Cube | None:
    """None if no position fits them all."""
    literals = dict.fromkeys(each for cube in cubes for each in cube)
    return None if any(-each in literals for each in literals) else tuple(literals)
