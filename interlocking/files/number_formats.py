"""Numbers that a cell's format turns into something else: percentages, dates, times, codes and units."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from interlocking.files.format_codes import format_number
from interlocking.files.shown import Shown, shown_number, shown_time

LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
BUILT_IN_PERCENTAGES = {9, 10}
BUILT_IN_DATES = {14, 15, 16, 17, 22}
# The codes that a workbook leaves out, from ECMA-376 part 1, 18.8.30.
BUILT_IN_CODES = {
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    37: "#,##0 ;(#,##0)",
    38: "#,##0 ;[Red](#,##0)",
    39: "#,##0.00;(#,##0.00)",
    40: "#,##0.00;[Red](#,##0.00)",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mmss.0",
    48: "##0.0E+0",
}
ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
SECONDS_IN_A_DAY = 86_400
FIRST_OF_MARCH_1900 = 61
LEAP_DAY_1900 = 60  # Excel counts this day, which never was.


class Meaning(Enum):
    PERCENTAGE = auto()
    DATE = auto()


class Calendar(Enum):
    """The ways of counting days. The two that count from 1900 differ only before March of that year."""

    EXCEL_1900 = auto()
    LIBREOFFICE_1900 = auto()
    FROM_1904 = auto()

    @classmethod
    def of(cls, *, is_1904: bool, program: str) -> "Calendar":
        if is_1904:
            return cls.FROM_1904
        return cls.LIBREOFFICE_1900 if program == "Calc" else cls.EXCEL_1900


def meaning_of(format_id: int, code: str | None) -> Meaning | None:
    """A built-in format has an id and may have no code."""
    symbols = LITERALS.sub("", code or "").lower()
    if "%" in symbols or (not code and format_id in BUILT_IN_PERCENTAGES):
        return Meaning.PERCENTAGE
    if "d" in symbols or "yy" in symbols or (not code and format_id in BUILT_IN_DATES):
        return Meaning.DATE
    return None


def code_of(format_id: int, code: str | None) -> str:
    """Empty for a format that shows a number as it is, or a whole date, since the bare value then says it all."""
    code = code or BUILT_IN_CODES.get(format_id, "")
    symbols = _symbols(code)
    is_a_whole_date = "d" in symbols and "y" in symbols
    return "" if code.lower() in ("general", "@") or is_a_whole_date or "%" in symbols else code


@lru_cache(maxsize=1000)
def _symbols(code: str) -> str:
    return LITERALS.sub("", ELAPSED.sub(r"\1", code)).lower().replace("general", "")


@lru_cache(maxsize=10_000)  # Long tables repeat themselves.
def shown_by(code: str, number: float) -> Shown | None:
    """For a code that `code_of` gave. None if the number is shown bare."""
    symbols = _symbols(code)
    if "d" in symbols or "y" in symbols or "mmm" in symbols:
        return Shown(None, None, "a date")
    if "h" in symbols or "s" in symbols or "m" in symbols:
        return shown_time(number * SECONDS_IN_A_DAY, shows_hours="h" in symbols, shows_seconds="s" in symbols)
    shown = format_number(number, code)
    return Shown(None, None, "a number") if shown is None else shown_number(number, shown)


def as_shown(number: float, meaning: Meaning, calendar: Calendar) -> str | None:
    """None where calamine's own reading stands."""
    return as_percentage(number) if meaning is Meaning.PERCENTAGE else _early_date(number, calendar)


def as_percentage(number: float) -> str:
    hundredths = Decimal(f"{number:.15g}") * 100
    return f"{hundredths.normalize():f}%"


def _early_date(days: float, calendar: Calendar) -> str | None:
    """Calamine takes day 0, and every day before it, for a time of day."""
    if days >= FIRST_OF_MARCH_1900:
        return None
    if calendar is Calendar.FROM_1904:
        day_zero = datetime(1904, 1, 1)
    elif 0 <= days < 1:  # What a formula makes of a blank cell.
        return None
    elif calendar is Calendar.LIBREOFFICE_1900 or days < 0:
        day_zero = datetime(1899, 12, 30)
    elif days >= LEAP_DAY_1900:
        return "1900-02-29"
    else:
        day_zero = datetime(1899, 12, 31)
    try:
        return str(day_zero + timedelta(days)).removesuffix(" 00:00:00")
    except OverflowError:
        return None
