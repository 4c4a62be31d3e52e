"""Reading one cell of a plan's table."""

import re
from typing import Any

from interlocking.files.text import fold, plain_figure
from interlocking.measures import parse_measure
from interlocking.plans.columns import Column
from interlocking.plans.terms import parse_terms, words_of
from interlocking.wording import listed, quoted

LONGEST_NAME = 120
LONGEST_CELL = 20_000
HIGHEST_LEVER = 999_999
HIGHEST_COUNT = 10_000
LONGEST_MEASURE = 100_000
RANGES = {"grade": (-20, 20), "offset": (-2_000, 2_000)}
ALSO_WRITTEN = {
    "true": "yes",
    "y": "yes",
    "false": "no",
    "n": "no",
    "2wires": "two-wires",
    "switchlock": "switch-and-lock",
    **{f"{kind}signal": kind for kind in ("home", "distant", "dwarf")},
}


def read_cell(column: Column, text: str) -> tuple[Any, list[str]]:
    """What can be made of it, which is None if nothing can, and what is wrong with it."""
    if len(text) > (longest := LONGEST_CELL if column.holds in ("terms", "levers", "names") else LONGEST_NAME):
        return None, [f"This is longer than the limit of {longest:,} characters."]
    text = text if column.holds in ("text", "names") else plain_figure(text)
    if column.holds == "terms":
        return parse_terms(text)
    if column.holds == "levers":
        return _levers(text)
    try:
        return _one_value(column, text), []
    except ValueError as error:
        return None, [str(error)]


def _one_value(column: Column, text: str) -> Any:
    match column.holds:
        case "names":
            if names := tuple(dict.fromkeys(filter(None, map(str.strip, re.split("[,;]", text))))):
                return names
            raise ValueError("Name at least one track section.")
        case "choice":
            wanted = fold(ALSO_WRITTEN.get(fold(text), text))
            if choice := next((each for each in column.choices if fold(each) == wanted), None):
                return choice
            raise ValueError(f"{quoted(text)} is not one of {listed(column.choices, 'or')}.")
        case "lever":
            return _lever(text)
        case "count":
            count = parse_measure(text, column.unit)
            if count.denominator > 1 or not 1 <= count <= HIGHEST_COUNT:
                raise ValueError(f"{quoted(text)} is not a whole number from 1 to {HIGHEST_COUNT:,}.")
            return int(count)
        case "measure" | "grade" | "offset":
            value = parse_measure("0" if column.holds == "grade" and fold(text) == "level" else text, column.unit)
            least, most = RANGES.get(column.holds, (0, LONGEST_MEASURE))
            if not least <= value <= most:
                raise ValueError(f"{quoted(text)} is not from {least} to {most:,} {column.unit}".rstrip() + ".")
            return value
    return text


def _lever(text: str) -> int:
    found = re.fullmatch(r"0*([1-9]\d{0,5})", text)
    if not found:
        raise ValueError(f"{quoted(text)} is not a lever’s number, from 1 to {HIGHEST_LEVER:,}.")
    return int(found[1])


def _levers(text: str) -> tuple[tuple[int, ...], list[str]]:
    """A manipulation sheet lists levers to reverse, so (5) and 5R say no more than 5."""
    levers: dict[int, None] = {}
    mistakes = []
    for word in words_of(text):
        try:
            lever = _lever(re.sub(r"^\((\d+)\)$|^-(\d+)$|^(\d+)[Rr]$", r"\1\2\3", word))
        except ValueError as error:
            mistakes.append(str(error))
            continue
        if lever in levers:
            mistakes.append(f"Lever {lever} is repeated.")
        levers[lever] = None
    return tuple(levers), mistakes
