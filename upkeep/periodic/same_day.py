"""The order of one day's tests and work on a piece. Each has a moment, which matters only within its own day."""

from datetime import date, datetime, timedelta

from django.utils import timezone

from upkeep.models import Apparatus, DueTest, TestRecord

AN_INSTANT = timedelta(microseconds=1)


def closing_passes(piece: Apparatus, on: date) -> list[TestRecord]:
    """The day's tests that passed with no failure after them, in order."""
    passes: list[TestRecord] = []
    for record in sorted(piece.records.filter(tested_on=on), key=lambda each: each.position):
        passes = [*passes, record] if record.passed else []
    return passes


def stood_failed(piece: Apparatus, on: date) -> bool:
    """Whether a test of the piece stood failed at any time on the day."""
    eve = on - timedelta(days=1)
    standing = DueTest.objects.filter(piece=piece, has_failed=True, since__lte=eve).exclude(until__lte=eve)
    return standing.exists() or piece.records.filter(tested_on=on, passed=False).exists()


def moment_of_work(piece: Apparatus, on: date, *, was_tested_after: bool) -> datetime:
    passes = closing_passes(piece, on) if was_tested_after else []
    return passes[0].moment - AN_INSTANT if passes else timezone.now()


def before_the_rest(piece: Apparatus, on: date) -> datetime:
    """A moment before all that is on record of the piece for the day."""
    moments = [record.moment for record in piece.records.filter(tested_on=on)]
    moments += [work.moment for work in piece.alterations.filter(on=on)]
    return min(moments, default=timezone.now()) - AN_INSTANT
