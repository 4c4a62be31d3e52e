"""Dates as people write them, and as the office prints them."""

import calendar
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date

from interlocking.wording import counted, listed

MONTH_NAMES = list(calendar.month_name)
MONTHS = {
    spelling.lower(): number
    for number in range(1, 13)
    for spelling in (calendar.month_name[number], calendar.month_abbr[number])
} | {"sept": 9}

DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th|d)?"
YEAR = r"['’]?(?P<year>\d{4}|\d\d)"
MIDNIGHT = re.compile(r"[ t](?:00?:00(?::00(?:\.0+)?)?z?|12:00(?::00)? am)$")  # As a workbook writes a day.
SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4}) (?P<month>\d{1,2}) (?P<day>\d{1,2})",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<month>\d{{1,2}}) (?P<day>\d{{1,2}}) {YEAR}",
        rf"{DAY} (?P<month>[a-z]+) {YEAR}",
        rf"(?P<month>[a-z]+) {DAY} {YEAR}",
    )
]
EXAMPLE = "Write it like 18 February 1904, 2/18/1904 or 1904-02-18."


def long_date(day: date | None) -> str:
    return f"{day.day} {MONTH_NAMES[day.month]} {day.year:04}" if day else ""


def parse_date(text: str, today: Callable[[], date] = date.today) -> date:
    """Read a date, or raise a ValueError that says what is wrong.

    In figures alone the month comes first. A year of two figures is the latest that is not after today's.
    """
    text = MIDNIGHT.sub("", text.lower().strip())
    words = " ".join(re.sub(r"[-–/.,]", " ", text).split())
    found = next(filter(None, (spelling.fullmatch(words) for spelling in SPELLINGS)), None)
    if found is None or not (found["month"].isdigit() or found["month"] in MONTHS):
        raise ValueError(f"That is not a date with a day, a month and a year. {EXAMPLE}")
    year = int(found["year"])
    day = int(found["day"])
    month = MONTHS.get(found["month"]) or int(found["month"])
    if len(found["year"]) == 2:
        year = today().year - (today().year - year) % 100
    if re.fullmatch(r"\d\d?\. ?\d\d?\. ?\d+", text) and month != day and max(month, day) <= 12:
        raise ValueError(f"With full stops, either the day or the month may come first. {EXAMPLE}")
    if year == 0:
        raise ValueError("There is no year 0.")
    if not 1 <= month <= 12:
        raise ValueError(f"There is no month {month}: the month comes before the day. {EXAMPLE}")
    last = calendar.monthrange(year, month)[1]
    if not 1 <= day <= last:
        raise ValueError(f"There is no such day: {calendar.month_name[month]} {year} has {last} days.")
    return date(year, month, day)


def long_month(month: date) -> str:
    return long_date(month).partition(" ")[2]


def parse_month(text: str, today: Callable[[], date] = date.today) -> date:
    """Read a month as its first day, which is also how a workbook keeps one."""
    words = re.sub(r"[-–/.,]", " ", text).split()
    with suppress(ValueError):
        if len(words) == 2:
            month, year = reversed(words) if len(words[0]) == 4 and words[0].isdigit() else words
            return parse_date(f"{month} 1 {year}", today)
        if (day := parse_date(text, today)).day == 1:
            return day
    raise ValueError("That is not a month with its year. Write it like January 1904 or 1904-01.")


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def month_end(month: date) -> date:
    return month.replace(day=calendar.monthrange(month.year, month.month)[1])


def years_after(day: date, years: int) -> date:
    """From 29 February, that is the 28th."""
    last = month_end(day.replace(year=min(day.year + years, date.max.year), day=1))
    return last.replace(day=min(day.day, last.day))


def span_in_words(first: date, last: date) -> str:
    """Such as "23 years and 3 months". Days are given only for less than a year."""
    months = (last.year - first.year) * 12 + last.month - first.month - (last.day < first.day)
    start = add_months(first.replace(day=1), months)
    days = (last - start.replace(day=min(first.day, month_end(start).day))).days
    parts = [(months // 12, "year"), (months % 12, "month"), (days if months < 12 else 0, "day")]
    return listed(counted(number, unit) for number, unit in parts if number) or "0 days"
