"""Text helpers: lists, quotations, plurals and full stops."""

import re
from collections.abc import Iterable

DOUBLED_STOP = re.compile(r"(?<=\w\.)\.(?=\s|$)")


def listed(items: Iterable[object], joint: str = "and") -> str:
    """1, 2 and 3."""
    *most, last = [str(item) for item in items] or [""]
    return f"{', '.join(most)} {joint} {last}" if most else last


def quoted(text: str, longest: int = 40) -> str:
    return f"“{text if len(text) <= longest else text[: longest - 1] + '…'}”"


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def full_stop(words: object) -> str:
    """Ends a sentence. An abbreviation at its end, as in "T. & P.", has the stop already."""
    return f"{str(words).removesuffix('.')}."


def without_doubled_stops(sentences: str) -> str:
    """For the office's own sentences, where any of the names in them may be an abbreviation. Not for users' text."""
    return DOUBLED_STOP.sub("", sentences)
