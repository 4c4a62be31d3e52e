"""Cells whose format makes them show something other than their bare value."""

import re
from decimal import Decimal
from typing import NamedTuple

from interlocking.files.addresses import address

FIGURE = re.compile(r"\d(?:[\d.,]|\s(?=\d{3}\b))*(?<=\d)")
SCIENTIFIC_OR_FRACTION = re.compile(r"\d[Ee][-+]\d|\d\s*/\s*\d")
LETTER = re.compile(r"(?![Ee][-+]\d)[^\W\d_]")  # But not an exponent's.
SCALES = (1, 1_000, 1_000_000, 1_000_000_000)  # A format may show thousands, millions or billions.


class Shown(NamedTuple):
    """How a sheet's survey found one cell. It goes through JSON to become a `FormattedCell`."""

    value: str | None  # For a column of quantities or dates. None where the cell's bare value serves.
    words: str | None  # For a column of names or other words. None if the spreadsheet may have altered what was typed.
    became: str = ""  # What it then made of it, such as "a date".


class FormattedCell(str):
    """It stands in a row as its value. Whoever wants a name from it takes `words`, or else reports `message`."""

    __slots__ = ("became", "words")

    words: str | None
    became: str

    def __new__(cls, value: str, words: str | None, became: str) -> "FormattedCell":
        cell = super().__new__(cls, value)
        cell.words = words
        cell.became = became
        return cell

    def message(self, row_number: int, column_index: int) -> str:
        return (
            f"Cell {address(row_number, column_index)} holds {self.became} ({self}) where words belong, so the "
            "spreadsheet may have changed what was typed. Format the column as text, and type it again."
        )


class DateCell(FormattedCell):
    """A whole date, with its day, month and year. That may be what a note says, but it is no name."""


def shown_number(number: float, shown: str) -> Shown | None:
    """None if it is shown bare. As a quantity it keeps the unit that is shown, and the decimals that are hidden."""
    if shown == f"{number:.15g}":
        return None
    if SCIENTIFIC_OR_FRACTION.search(shown) and len(FIGURE.findall(shown)) > 1 and not _has_a_unit(shown):
        return Shown(None, None, "a number")
    return Shown(_unrounded(number, shown) if _has_a_unit(shown) else None, shown)


def _has_a_unit(shown: str) -> bool:
    return LETTER.search(shown) is not None


def _unrounded(number: float, shown: str) -> str:
    figures = list(FIGURE.finditer(shown))
    if len(figures) != 1:
        return shown
    found = figures[0]
    is_nought = not found[0].strip("0.,")  # It would fit the number at any larger scale.
    for scale in SCALES[:1] if is_nought else SCALES:
        exact = abs(Decimal(f"{number:.15g}")) / scale
        if any(_rounds_to(exact, figure) for figure in _readings(found[0])):
            return f"{shown[: found.start()]}{exact.normalize():f}{shown[found.end() :]}"
    return shown


def _readings(figure: str) -> list[Decimal]:
    """With a point for its decimals, and with a comma."""
    digits = "".join(figure.split())
    spellings = (digits.replace(",", ""), digits.replace(".", "").replace(",", "."))
    return [Decimal(each) for each in spellings if each.count(".") <= 1]


def _rounds_to(exact: Decimal, figure: Decimal) -> bool:
    last_place = Decimal(1).scaleb(int(figure.as_tuple().exponent))
    return abs(exact - figure) <= last_place / 2


def shown_time(seconds: float, *, shows_hours: bool, shows_seconds: bool) -> Shown:
    """Such as 4:30 or 0:04:30. A part that the format hides is put back, unless it is nothing."""
    minutes, rest = divmod(Decimal(f"{abs(seconds):.3f}"), 60)
    hours, minute = divmod(int(minutes), 60)
    second = f"{'0' if rest < 10 else ''}{rest.normalize():f}"
    if not shows_hours and not hours:
        text = f"{minute}:{second}"
    elif not shows_seconds and not rest:
        text = f"{hours}:{minute:02}"
    else:
        text = f"{hours}:{minute:02}:{second}"
    signed = f"-{text}" if seconds < 0 else text
    return Shown(signed, signed)
