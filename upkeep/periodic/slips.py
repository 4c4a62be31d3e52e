"""What to ask about before a day's tests are signed, since a signed record never changes."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from django.utils import timezone

from office.act_view import Doubt
from office.calendar import today
from office.current import the_office
from office.dates import long_date
from upkeep.acts.testing import Test
from upkeep.forms.testing import Row
from upkeep.models import TestRecord
from upkeep.periodic.readings import least_for, parse_reading, show_reading
from upkeep.periodic.schedule import FAILED, PASSED

LONG_AGO_DAYS = 300  # Less than a year, so that last year written for this one is caught.
FAR_FROM_ITS_SETTING = 0.4  # As a share of the set time.


def likely_slips(rows: Sequence[Row], tests: Sequence[Test]) -> list[Doubt]:
    doubts = []
    if tests and (today() - tests[0].on).days > LONG_AGO_DAYS:
        doubts.append(Doubt(f"The day is given as {long_date(tests[0].on)}, which is long ago. Check the year."))
    for row, test in zip(rows, tests, strict=True):
        doubts += _of_its_place_in_the_day(row, test)
        doubts += _of_one_test(row, test)
    return doubts


def _of_its_place_in_the_day(row: Row, test: Test) -> Iterator[Doubt]:
    """A form that was signed on the day of its tests has its own place among that day's records."""
    that_day = test.piece.records.filter(test_key=test.requirement.key, tested_on=test.on)
    last = max(that_day, key=lambda record: record.position, default=None)
    if last is None or test.came_first:
        return
    signed_on = timezone.localdate(test.made_at) - timedelta(the_office().days_behind)
    on_record = f"{row} is on record already for {long_date(test.on)}, as {last.result}."
    if last.passed == _fails(test) and signed_on != test.on:
        advice = "This will count as the later test. If it was the earlier, say so under “Tested twice that day?”."
        yield Doubt(f"{on_record} {advice}", last.get_absolute_url())
    elif not last.passed and _fails(test) and (last.left, last.work) == (test.left, test.work.strip()):
        yield Doubt(on_record, last.get_absolute_url())


def _fails(test: Test) -> bool:
    standard = test.requirement.test
    if test.result == FAILED or not standard.unit:
        return test.result == FAILED
    try:
        return parse_reading(test.reading, standard.unit) < (least_for(standard, test.piece.set_seconds) or 0)
    except ValueError:
        return False  # The act refuses it, with the reason.


def _of_one_test(row: Row, test: Test) -> Iterator[Doubt]:
    due = row.due
    is_needed_again = due and (due.has_failed or due.is_a_retest or test.left)
    if due and due.last_passed_on == test.on and not is_needed_again:
        yield Doubt(f"{row} is on record already for {long_date(test.on)}, as passed.", test.piece.get_absolute_url())
    if test.result == PASSED and test.left == TestRecord.Left.AWAITING_REPAIR:
        yield Doubt(f"{row} passed, but was left awaiting repair. A test that passes opens no defect.")
    if setting := test.piece.set_seconds:
        try:
            seconds = parse_reading(test.reading, "seconds")
        except ValueError:
            return  # The act refuses it, with the reason.
        if abs(seconds - setting) / setting > FAR_FROM_ITS_SETTING:
            read = (
                f"{row} reads as {show_reading(seconds, 'seconds')}, and is set to {show_reading(setting, 'seconds')}."
            )
            yield Doubt(f"{read} Minutes are written like 4:30.")
