"""Finds crossings by any name that the record gives them, through a derived table of those names."""

import re
from collections.abc import Sequence
from typing import Any

from django.db.models import F, Q

from crossings.models import Crossing, Plant
from interlocking.accents import unaccented
from office.derived import DerivedTable, Sql
from office.matching import containing
from office.records import unstruck
from office.sql import Among, fetch, ids_of
from permits.models import CrossingSpelling, StaleStanding

# As the crossing is entered, as each order prints it, and as its plants are entered and printed.
NAMES = f"""
SELECT DISTINCT crossing_id, name FROM (
    SELECT id, location, printed_location FROM {unstruck("crossings_crossing")} c
    UNION ALL SELECT crossing_id, '', printed_location FROM {unstruck("crossings_orderline")} l WHERE NOT is_struck
    UNION ALL SELECT pc.crossing_id, t.location, t.printed_location FROM permits_permit_crossings pc
        JOIN {unstruck("permits_permit")} p ON p.id = permit_id JOIN crossings_plant t ON t.id = plant_id
) named (crossing_id, entered, printed), LATERAL (VALUES (entered), (printed)) names (name)
WHERE name <> '' AND crossing_id = ANY(%(ids)s::bigint[])
"""
ROWS = "SELECT * FROM unnest(%(spelt_ids)s::bigint[], %(spelt_words)s::text[], %(spelt_letters)s::text[])"
NOT_A_LETTER = re.compile(r"[\W_]")


def crossing_ids_containing(words: str) -> list[int]:
    """Whatever the letter case and accents."""
    return _found("strpos(words, %(words)s) > 0", words=_plain(words))


def at_a_place(words: str, *, crossings: Sequence[str] = (), plants: Sequence[str] = ()) -> Q:
    """A row whose crossing or plant, by any of these paths, goes by a name that holds the words.

    The places are found first, and once. To join each row to its place would read them all, for count and page alike.
    """
    found = Q(pk__in=[])
    if crossings and (ids := crossing_ids_containing(words)):
        found |= Q(*(Among(F(path), ids) for path in crossings), _connector=Q.OR)
    if plants and (ids := ids_of(Plant.objects.filter(containing(words, "location")).order_by())):
        found |= Q(*(Among(F(path), ids) for path in plants), _connector=Q.OR)
    return found


def crossing_ids_with_a_word_beginning(words: str) -> list[int]:
    """Here spaces and punctuation count for nothing too."""
    condition = "CASE WHEN strpos(letters, %(letters)s) > 0 THEN words ~ %(pattern)s END"  # The quick test first.
    return _found(condition, letters=NOT_A_LETTER.sub("", _plain(words)), pattern=word_beginning(words))


def word_beginning(words: str) -> str:
    """A regular expression for PostgreSQL. With no letters to look for, it matches nothing."""
    letters = NOT_A_LETTER.sub("", _plain(words))
    return r"\m" + r"\W*".join(letters) if letters else r"\A\Z."


def _found(condition: str, **values: Any) -> list[int]:
    source = SPELLINGS.source()
    query = f"SELECT ARRAY(SELECT DISTINCT crossing_id FROM {source.text} spellings WHERE {condition})"
    return list(fetch(query, {**source.values, **values})[0][0])


def _plain(text: str) -> str:
    return unaccented(text).casefold()


def _spellings(crossing_ids: list[int]) -> Sql:
    rows = sorted({(pk, _plain(name)) for pk, name in fetch(NAMES, {"ids": crossing_ids})})
    values = {
        "spelt_ids": [pk for pk, _ in rows],
        "spelt_words": [words for _, words in rows],
        "spelt_letters": [NOT_A_LETTER.sub("", words) for _, words in rows],
    }
    return Sql(ROWS, values)


SPELLINGS = DerivedTable("The spellings", CrossingSpelling, Crossing, _spellings, StaleStanding)
