from datetime import date, time

from django.utils import timezone

from permits.acts.inspections import set_inspection
from upkeep.calendar_feed import write_feed


def test_an_appointment_is_given_as_a_moment_that_any_zone_can_show(cast, taylor):
    set_inspection(cast.clerk, taylor.petitioned().case, date(1904, 3, 9), at=time(10), inspector=cast.inspector)
    with timezone.override("America/Chicago"):
        lines = write_feed(cast.inspector).decode().splitlines()
    assert {"DTSTART:19040309T160000Z", "DTEND:19040309T180000Z"} <= set(lines)
