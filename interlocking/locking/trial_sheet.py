"""The data classes of the inspector's test sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from interlocking.locking.faults import tell_moves

MOST_TRIALS = 3_000


@dataclass(frozen=True)
class Trial:
    """From all normal, every one of the moves must work. Then each of the other levers must be refused."""

    moves: Sequence[int]
    refused: Sequence[int]
    route: str = ""

    @property
    def told(self) -> str:
        return tell_moves(self.moves, most=len(self.moves)) if self.moves else "Every lever normal."


@dataclass(frozen=True)
class TrialSheet:
    trials: Sequence[Trial] = ()
    untried: Sequence[int] = ()  # Levers for whose locking the time or the room ran out.
