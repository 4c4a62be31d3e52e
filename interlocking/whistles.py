"""Whistle codes. One is kept as a string of - for a long blast and o for a short one."""

import re

from interlocking.wording import quoted

LONG = "-"
SHORT = "o"
MOST_BLASTS = 12
# A printed long blast is a rule, which comes out as several underscores or dashes. A typed hyphen is one each.
BLAST = re.compile(
    r"(?P<times>[1-9])? ?(?:(?P<long>longs?|l|_+|[—–]+|-)|(?P<short>shorts?|s|[o0.·•°*]))|and|[\s,;]+", re.IGNORECASE
)


def parse_code(text: str) -> str:
    """Reads "- o o -", "long, 2 short, long" and the like."""
    code = ""
    at = 0
    while at < len(text) and (found := BLAST.match(text, at)) and len(code) <= MOST_BLASTS:
        code += (LONG if found["long"] else SHORT if found["short"] else "") * int(found["times"] or 1)
        at = found.end()
    if len(code) > MOST_BLASTS:
        raise ValueError(f"A code has at most {MOST_BLASTS} blasts.")
    if at < len(text) or not code:
        raise ValueError(f"{quoted(text)} is not a whistle code. Write - for a long blast and o for a short one.")
    return code


def code_in_words(code: str) -> str:
    return ", ".join("long" if blast == LONG else "short" for blast in code)
