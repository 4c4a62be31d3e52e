"""Puts in order the rows of a table that give the same test of one piece on one day."""

from dataclasses import dataclass
from datetime import date, datetime
from itertools import pairwise

from django.utils import timezone

from upkeep.periodic.same_day import AN_INSTANT


@dataclass
class Entry:
    """One row of the table."""

    row_number: int
    moment: datetime | None  # The time of the test, or else that of its first recording.
    record_id: int | None  # As an export gives it.
    on_file_at: datetime | None  # The moment of the record that it repeats, if it repeats one.


def runs_newest_first(days: list[date]) -> bool:
    """Whether dates, in the order of their rows, fall and never rise."""
    steps = {later < earlier for earlier, later in pairwise(days) if later != earlier}
    return steps == {True}


def moments_of(entries: list[Entry], *, is_newest_first: bool) -> dict[int, datetime]:
    """By row number. They go by their times, or else by their ids, or else by the way in which the table runs."""
    if all(entry.moment for entry in entries):
        ordered = sorted(entries, key=lambda entry: (entry.moment, entry.record_id or 0))
    elif all(entry.record_id for entry in entries):
        ordered = sorted(entries, key=lambda entry: entry.record_id or 0)
    else:
        ordered = entries[::-1] if is_newest_first else entries
    # A record that is on file keeps its moment, so a new row after it cannot go by an earlier time of its own.
    goes_by_own_times = all(entry.moment and not entry.on_file_at for entry in entries)
    moments = {}
    following = timezone.now()
    for entry in reversed(ordered):
        latest = following - AN_INSTANT
        own = entry.moment if goes_by_own_times else None
        following = moments[entry.row_number] = entry.on_file_at or min(own or latest, latest)
    return moments
