"""The defects that bar a permit."""

from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.text import Truncator

from office.dates import long_date
from permits.acts.opening import last_permit_at
from permits.casefile import Casefile
from permits.models import Ending
from upkeep.models import Defect, Severity
from upkeep.places import at_plant, in_case

LONGEST_DESCRIPTION = 120


def unsafe_defects(file: Casefile, on: date, **signal: Any) -> list[str]:
    """A reason against the permit for each unsafe defect that is open on the day, at any plant that it would cover."""
    here: Q = in_case(file.case)
    for permit in filter(None, map(last_permit_at, file.crossings)):
        if permit.ending != Ending.SUPERSEDED:
            here |= at_plant(permit.plant)
    if on == file.roster.on:
        state = "is still open"
        remedy = "An inspector must verify its repair first, from the defect’s page."
    else:
        state = f"was still open on {long_date(on)}"
        remedy = "Date the permit on or after the day that it was closed."
    return [
        f"Defect {defect.pk} (“{Truncator(defect.in_brief).chars(LONGEST_DESCRIPTION)}”) is unsafe and {state}, "
        f"so no permit can issue ({file.case.cite('permit')}). {remedy}"
        for defect in Defect.objects.open_on(on).filter(here, severity=Severity.UNSAFE)
    ]
