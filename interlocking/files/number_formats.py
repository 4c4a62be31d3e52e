"""Numbers that a cell's format turns into something else: percentages and dates."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from enum import Enum, auto

LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
BUILT_IN_PERCENTAGES = {9, 10}
BUILT_IN_DATES = {14, 15, 16, 17, 22}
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
