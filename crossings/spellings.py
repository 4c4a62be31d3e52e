"""The ways in which one place is written."""

from functools import lru_cache

from interlocking.files.text import fold
from office.current import policies


@lru_cache(maxsize=10_000)
def spellings(location: str) -> frozenset[str]:
    """Itself, and its town alone."""
    bare = location.removeprefix("at ").removeprefix("near ")
    return frozenset({fold(bare), fold(bare.partition(",")[0].partition("(")[0])} - {""})


def without_state(location: str) -> str:
    """Hearne, Texas is Hearne, and so are Hearne, Tex. and Hearne, TX."""
    town, comma, rest = location.rpartition(",")
    state = fold(policies().state)
    ending = fold(rest)
    is_short_for_it = len(ending) > 2 and state.startswith(ending)
    is_postal = len(ending) == 2 and state.startswith(ending[0]) and ending[1] in state[1:]
    return town if comma and (is_short_for_it or is_postal) else location
