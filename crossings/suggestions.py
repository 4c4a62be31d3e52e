"""Spelling suggestions for a search that finds nothing."""

from difflib import get_close_matches

from crossings.models import Crossing
from crossings.spellings import without_state
from interlocking.files.text import fold

LIKENESS = 0.8
SHORTEST = 4


def likely_town(words: str) -> str:
    """The town of the register that is spelt most like the words, or nothing if none is close."""
    wanted = fold(without_state(words))
    if len(wanted) < SHORTEST or wanted.isdecimal():
        return ""
    locations = Crossing.objects.order_by().values_list("location", flat=True).distinct()
    towns = sorted({location.partition(",")[0].partition("(")[0].strip() for location in locations})
    by_spelling = {fold(town): town for town in towns}
    if wanted in by_spelling:
        return ""
    closest = get_close_matches(wanted, by_spelling, n=1, cutoff=LIKENESS)
    return by_spelling[closest[0]] if closest else ""
