"""Tells a table or a key that was meant as part of the plan from one that is only a remark.

To pass over the first kind would change what the plan means, so it is an error. The second is named and left.
"""

from collections.abc import Iterable
from difflib import get_close_matches

from interlocking.files.text import fold
from interlocking.plans.columns import FITTING_KINDS, FITTINGS, KINDS, LEVERS, LISTS, LOCKING, ROUTES, TABLES, Table

LIKENESS = 0.75  # One wrong letter in four.
LONGEST_COMPARED = 100
TRACK_WORDS = (*FITTING_KINDS, "signal", "crossing", "crossover", "turnout", "wye", "slip")
# Other words for the keys that may be left out, and that a plan would be judged the safer without.
OTHER_WORDS = {
    LOCKING.key: dict.fromkeys(("if", "onlyif", "while", "unless", "except", "condition", "provided"), "when"),
    ROUTES.key: dict.fromkeys(("requires", "points", "switches", "derails", "locks"), "needs"),
    FITTINGS.key: dict.fromkeys(("lockedby", "locklever", "fpl", "facingpointlock"), "lock"),
}
ANY_TABLES_KEYS = ("name", "description", "railroad", "number")


def hint_for_a_table(name: str, keys: Iterable[str]) -> str:
    """What an unknown table with these keys was meant as. Empty if nothing shows it to be part of the plan."""
    if meant := _nearest(name, TABLES):
        return f"Is it “{meant}”?"
    if _nearest(name, _with_plurals(TRACK_WORDS)):
        return f"Give each as a row of “{FITTINGS.key}”, with its kind."
    if _nearest(name, _with_plurals(KINDS)):
        return f"Give each as a row of “{LEVERS.key}” or “{LOCKING.key}”."
    telling = [key for key in keys if fold(key) not in ANY_TABLES_KEYS]
    shared = {table.key: sum(bool(table.find(key)) for key in telling) for table in LISTS}
    likeliest = max(shared, key=shared.__getitem__)
    return f"Is it “{likeliest}”?" if shared[likeliest] > 1 else ""


def hint_for_a_key(name: str, table: Table) -> str:
    """What an unknown key of this table was meant as. Empty if it is like none."""
    spellings = [spelling for column in table.columns for spelling in (column.key, column.label)]
    meant = _nearest(name, spellings) or OTHER_WORDS.get(table.key, {}).get(fold(name))
    if meant:
        return f"Is it “{meant}”?"
    if table != LOCKING and (column := LOCKING.find(name)) and column.holds == "terms":
        return f"It belongs in “{LOCKING.key}”."
    return ""


def _nearest(name: str, known: Iterable[str]) -> str | None:
    spellings = {fold(each): each for each in reversed(list(known))}
    folded = fold(name[:LONGEST_COMPARED])
    shuffled = [each for each in spellings if sorted(each) == sorted(folded)]
    near = shuffled or get_close_matches(folded, spellings, n=1, cutoff=LIKENESS)
    return spellings[near[0]] if near else None


def _with_plurals(words: Iterable[str]) -> list[str]:
    return [form for word in words for form in (word, f"{word}s")]
