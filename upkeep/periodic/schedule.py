"""Works out when a test is next due, from its piece's history. It reads no database."""

from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from interlocking.rulebooks import PeriodicTest

PASSED = "passed"
FAILED = "failed"
REPAIRED = "repaired"
CHANGED = "changed"
REPLACED = "replaced"
DEFECT_REPAIRED = "defect repaired"  # As its railroad reports, or an inspector finds.


@dataclass(frozen=True)
class Happening:
    day: date
    kind: str
    reading: Decimal | None = None


@dataclass(frozen=True)
class Position:
    """How the test stands from one day until the next on which something happens."""

    since: date
    last_passed_on: date | None = None
    interval_ends: date | None = None  # None while no test is on record. That is unknown, and not overdue.
    retest_on: date | None = None
    has_failed: bool = False
    must_be_out: bool = False
    is_low: bool = False

    @property
    def due_on(self) -> date | None:
        if self.interval_ends and self.retest_on:
            return min(self.interval_ends, self.retest_on)
        return self.interval_ends or self.retest_on


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the last of a month that is too short."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def must_be_out(test: PeriodicTest, reading: Decimal | None) -> bool:
    """Of a piece that has failed."""
    return test.removes_on_failure or (reading is not None and reading < test.least_in_service)


def positions(test: PeriodicTest, new_on: date | None, happenings: Iterable[Happening]) -> list[Position]:
    """One for each day on which something happened, oldest first. `happenings` are in order."""
    found = [_installed(test, new_on) if new_on else Position(date.min)]
    for happening in happenings:
        position = _after(test, found[-1], happening)
        if position.since != happening.day:
            position = replace(position, since=happening.day)
        if position.since == found[-1].since:
            found.pop()
        found.append(position)
    return found


def _installed(test: PeriodicTest, day: date) -> Position:
    retest_on = day if "installed" in test.also_when else None
    return Position(day, interval_ends=months_after(day, test.months), retest_on=retest_on)


def _after(test: PeriodicTest, before: Position, happening: Happening) -> Position:
    day = happening.day
    if happening.kind == PASSED:
        months = test.months_once_low if before.is_low else test.months
        return Position(day, last_passed_on=day, interval_ends=months_after(day, months), is_low=before.is_low)
    if happening.kind == FAILED:
        return _failed(test, before, happening)
    is_called_for = before.has_failed or ("changed" in test.also_when and happening.kind != DEFECT_REPAIRED)
    retest_on = before.retest_on or (day if is_called_for else None)
    if happening.kind == REPLACED:
        new = _installed(test, day)
        # Only a test that passes puts a piece back in service.
        return replace(
            new, retest_on=retest_on or new.retest_on, has_failed=before.has_failed, must_be_out=before.must_be_out
        )
    return replace(before, retest_on=retest_on)


def _failed(test: PeriodicTest, before: Position, failure: Happening) -> Position:
    is_out = must_be_out(test, failure.reading) or (before.must_be_out and failure.reading is None)
    position = replace(before, has_failed=True, must_be_out=is_out, retest_on=None)
    if test.months_once_low and failure.reading is not None and failure.reading < test.least:
        return replace(position, is_low=True, interval_ends=months_after(failure.day, test.months_once_low))
    return position
