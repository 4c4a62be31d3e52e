"""Arithmetic on times as the record has them: those on the office's wall, with no zone.

A day on which the clocks change has 23 or 25 hours, and one of its hours comes twice. A time in that hour is read in
whichever way favours the person whose deadline it is.
"""

from datetime import UTC, datetime, timedelta

from django.utils import timezone


def in_utc(wall_time: datetime) -> datetime:
    return timezone.make_aware(wall_time).astimezone(UTC)


def _readings(wall_time: datetime) -> list[datetime]:
    return [in_utc(wall_time.replace(fold=fold)) for fold in (0, 1)]


def hours_after(start: datetime, hours: int) -> datetime:
    """The time on the wall when so many hours have passed."""
    return timezone.make_naive(max(_readings(start)) + timedelta(hours=hours))


def is_over_hours_after(end: datetime, start: datetime, hours: int) -> bool:
    """Whether more than so many hours passed from `start` to `end`."""
    return min(_readings(end)) - max(_readings(start)) > timedelta(hours=hours)


def is_after(one: datetime, other: datetime) -> bool:
    return is_over_hours_after(one, other, 0)
