"""Writes a number as a spreadsheet's format code shows it (ECMA-376 part 1, 18.8.31). Dates and times are not here."""

import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[-+]|.', re.IGNORECASE | re.DOTALL)
CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
PADDING = {"0": "0", "#": "", "?": ""}  # What each placeholder shows where the number has no digit for it.
ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)  # Enough for any number that a cell can hold.

Section = tuple[str, ...]


def format_number(number: float, code: str) -> str | None:
    """None for a fraction or scientific notation."""
    section, shows_sign = _section_for(number, _sections(code))
    has_digits = any(token in PADDING for token in section)
    is_scientific = has_digits and any(token.lower() in ("e+", "e-") for token in section)
    is_a_fraction = "/" in section and "?" in section
    if is_scientific or is_a_fraction:
        return None
    size = abs(Decimal(f"{number:.15g}"))
    text = _with_digits(size, section) if has_digits else "".join(_literal(token, size) for token in section)
    return " ".join(f"{'-' if number < 0 and shows_sign else ''}{text}".split())


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[Section]:
    sections: list[list[str]] = [[]]
    for token in TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [tuple(section) for section in sections[:3]]


@lru_cache(maxsize=1000)
def _condition_of(section: Section) -> re.Match[str] | None:
    return next(filter(None, map(CONDITION.fullmatch, section)), None)


def _section_for(number: float, sections: list[Section]) -> tuple[Section, bool]:
    """The section that applies, and whether a negative number needs its sign in it."""
    conditions = list(map(_condition_of, sections))
    if any(conditions):
        for section, condition in zip(sections, conditions, strict=True):
            if condition is None or COMPARISONS[condition[1]](number, float(condition[2])):
                return section, True
        return ("General",), True
    if number < 0 and len(sections) > 1:
        return sections[1], False
    return sections[2 if number == 0 and len(sections) > 2 else 0], True


def _literal(token: str, size: Decimal) -> str:
    if token.lower() in ("general", "@"):
        return f"{size.normalize():f}"
    if token.startswith("[$"):  # A currency's sign, and its locale.
        return token[2:-1].partition("-")[0]
    if len(token) == 1:
        return token
    return {'"': token[1:-1], "\\": token[1:], "_": " ", "*": "", "[": ""}.get(token[0], token)


def _with_digits(size: Decimal, section: Section) -> str:
    tokens, is_grouped, thousands = _without_commas(section)
    point = tokens.index(".") if "." in tokens else len(tokens)
    before = tokens[:point]
    after = tokens[point + 1 :]
    places = sum(token in PADDING for token in after)
    rounded = size.scaleb(-3 * thousands).quantize(Decimal(1).scaleb(-places), context=ROUNDING)
    whole, _, decimals = f"{rounded:f}".partition(".")
    text = _whole_part(whole.lstrip("0"), before, is_grouped=is_grouped)
    digits = iter(decimals.rstrip("0"))
    rest = "".join(next(digits, PADDING[token]) if token in PADDING else _literal(token, size) for token in after)
    has_decimals = "0" in after or decimals.rstrip("0")
    return f"{text}.{rest}" if has_decimals or (point < len(tokens) and not places) else text + rest


@lru_cache(maxsize=1000)
def _without_commas(section: Section) -> tuple[list[str], bool, int]:
    """A comma between digits groups them in threes, and each one after the last digit divides by a thousand."""
    places = [index for index, token in enumerate(section) if token in PADDING]
    commas = [index for index in range(places[0], places[-1]) if section[index] == ","]
    is_grouped = bool(commas)
    thousands = 0
    while section[places[-1] + thousands + 1 :][:1] == (",",):
        thousands += 1
        commas.append(places[-1] + thousands)
    return [token for index, token in enumerate(section) if index not in commas], is_grouped, thousands


def _whole_part(digits: str, tokens: list[str], *, is_grouped: bool) -> str:
    """The placeholders are filled from the right, and the first takes all the digits that are left over."""
    places = [index for index, token in enumerate(tokens) if token in PADDING]
    parts = ["" if token in PADDING else _literal(token, Decimal(0)) for token in tokens]
    if not places:
        return "".join(parts) + digits
    if is_grouped:
        padded = digits.zfill(tokens.count("0"))
        parts[places[0]] = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", padded)
        return "".join(parts)
    for index in reversed(places[1:]):
        parts[index] = digits[-1:] or PADDING[tokens[index]]
        digits = digits[:-1]
    parts[places[0]] = digits or PADDING[tokens[places[0]]]
    return "".join(parts)
