"""Spelling suggestions for a search that finds nothing."""

from collections import ChainMap
from difflib import get_close_matches
from functools import lru_cache

from crossings.models import Crossing
from crossings.spellings import without_state
from interlocking.files.text import fold
from office.sql import current_digest

LIKENESS = 0.8
SHORTEST = 4


def likely_town(words: str) -> str:
    """The town of the register that is spelt most like the words, or nothing if none is close."""
    wanted = fold(without_state(words))
    if len(wanted) < SHORTEST or wanted.isdecimal():
        return ""
    by_length = _towns(current_digest("crossings_crossing"))
    if wanted in by_length.get(len(wanted), {}):
        return ""
    near = [towns for length, towns in by_length.items() if _may_be_alike(length, len(wanted))]
    by_spelling = ChainMap(*near)
    closest = get_close_matches(wanted, by_spelling, n=1, cutoff=LIKENESS)
    return by_spelling[closest[0]] if closest else ""


def _may_be_alike(length: int, other_length: int) -> bool:
    """As difflib would find, at best."""
    return 2 * min(length, other_length) / (length + other_length) >= LIKENESS


@lru_cache(maxsize=1)
def _towns(digest: object) -> dict[int, dict[str, str]]:
    """By the length of their folded spelling, and then by that spelling."""
    locations = Crossing.objects.order_by().values_list("location", flat=True).distinct()
    found: dict[int, dict[str, str]] = {}
    for town in sorted({location.partition(",")[0].partition("(")[0].strip() for location in locations}):
        found.setdefault(len(fold(town)), {})[fold(town)] = town
    return found
