"""The data class of a route."""

from dataclasses import dataclass, field
from functools import cached_property

from interlocking.plans.terms import Terms


@dataclass(frozen=True)
class Route:
    name: str
    signal: int
    occupies: tuple[str, ...]
    needs: Terms = field(default_factory=dict)
    pull: tuple[int, ...] = ()

    @cached_property
    def sections(self) -> dict[str, str]:
        """Under a key that is the same for "Diamond" and "diamond"."""
        return {name.casefold(): name for name in self.occupies}
