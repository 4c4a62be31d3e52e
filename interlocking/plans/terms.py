"""Terms: how levers must stand. 3 is normal, (3) reversed, and 3 (3) either way."""

import re
import unicodedata
from collections.abc import Mapping
from enum import StrEnum

from interlocking.wording import quoted


class Stand(StrEnum):
    NORMAL = "normal"
    REVERSED = "reversed"
    EITHER = "either way"


Terms = Mapping[int, Stand]

# A spreadsheet turns a lone (3) into -3.
TERM = re.compile(r"\((?P<ringed>\d{1,6})\)|-(?P<minus>\d{1,6})|(?P<plain>\d{1,6})(?P<letter>[NRB]?)", re.ASCII | re.I)
LETTERS = {"": Stand.NORMAL, "N": Stand.NORMAL, "R": Stand.REVERSED, "B": Stand.EITHER}


def words_of(text: str) -> list[str]:
    plain = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text))
    closed_up = re.sub(r"\( ?(\d+) ?\)", r"(\1)", plain).replace(")(", ") (")
    return [word for word in re.split(r"[\s,;]+", closed_up) if word]


def parse_terms(text: str) -> tuple[dict[int, Stand], list[str]]:
    """The terms that can be read, and a message for each that cannot."""
    terms: dict[int, Stand] = {}
    mistakes = []
    for word in words_of(text):
        found = TERM.fullmatch(word)
        if not found:
            mistakes.append(f"{quoted(word)} is not a term. Write 3 for normal, (3) for reversed, or 3 (3) for both.")
            continue
        lever = int(found["ringed"] or found["minus"] or found["plain"])
        stand = LETTERS[found["letter"].upper()] if found["plain"] else Stand.REVERSED
        if lever not in terms:
            terms[lever] = stand
        elif {terms[lever], stand} == {Stand.NORMAL, Stand.REVERSED}:
            terms[lever] = Stand.EITHER
        else:
            mistakes.append(f"Lever {lever} is repeated.")
    return terms, mistakes


def show_terms(terms: Terms) -> str:
    forms = {Stand.NORMAL: "{0}", Stand.REVERSED: "({0})", Stand.EITHER: "{0} ({0})"}
    return " ".join(forms[stand].format(lever) for lever, stand in terms.items())
