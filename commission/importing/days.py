"""Dates in a table, which may come with a time of day or as a spreadsheet's serial number."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from django.utils import timezone

from interlocking.wording import quoted
from office.dates import MIDNIGHT, long_date, parse_date

TIME_OF_DAY = re.compile(
    r"(?:,? +|t)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?P<fraction>\.\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|[-+]\d\d:?\d\d)?$",
    re.IGNORECASE | re.ASCII,
)
SERIAL_NUMBER = re.compile(r"\d{3,5}(?:[.,]\d+)?", re.ASCII)
LIKELY_YEARS = range(1800, 2200)
DAY_ZERO = date(1899, 12, 30)


def check_not_serial(text: str) -> None:
    """Workbooks count from 1900 or from 1904, and a bare number does not say which."""
    if not SERIAL_NUMBER.fullmatch(text) or (text.isdecimal() and int(text) in LIKELY_YEARS):
        return
    day = DAY_ZERO + timedelta(int(re.split("[.,]", text)[0]))
    raise ValueError(
        f"{quoted(text)} looks like a spreadsheet’s serial number for a date, perhaps {long_date(day)}. "
        "Format the column as dates, and save it again."
    )


def day_and_moment(text: str, today: Callable[[], date]) -> tuple[date, datetime | None]:
    """The day at the office, and the moment if a time is given. Raises ValueError."""
    check_not_serial(text)
    found = None if MIDNIGHT.search(text.lower()) else TIME_OF_DAY.search(text)
    if found is None:
        return parse_date(text, today), None
    day = parse_date(text[: found.start()], today)
    try:
        moment = datetime.combine(day, _time_in(found))
        if found["zone"]:
            offset = "+00:00" if found["zone"].isalpha() else found["zone"]
            moment = timezone.make_naive(datetime.fromisoformat(moment.isoformat() + offset))
    except (ValueError, OverflowError):
        raise ValueError(f"{quoted(found[0].lstrip(', Tt'))} is not a time of day.") from None
    return moment.date(), timezone.make_aware(moment)


def _time_in(found: re.Match[str]) -> time:
    hour = int(found["hour"])
    if found["half"]:
        if hour > 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    microsecond = int((found["fraction"] or ".")[1:7].ljust(6, "0"))
    return time(hour, int(found["minute"]), int(found["second"] or 0), microsecond)
