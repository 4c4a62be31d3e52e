"""The monthly reports that a railroad still owes, grouped so that twenty years of them fit on a page."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.template.defaultfilters import pluralize

from crossings.roster import Roster
from office.grouping import group_by
from oversight.duties import Duties, Duty

MONTHS_LISTED = 6
TOWERS_NAMED = 12


@dataclass(frozen=True)
class Year:
    year: int
    months: int
    reports: int


@dataclass(frozen=True)
class Owed:
    months: list[list[Duty]]  # One railroad's duties for one month, oldest first.

    @classmethod
    def by(cls, railroad_ids: Sequence[int], roster: Roster) -> "Owed":
        unfiled = Duties(roster, railroads=railroad_ids, only_unfiled=True)[:]
        return cls(list(group_by(unfiled, lambda duty: (duty.railroad, duty.month)).values()))

    @property
    def latest(self) -> list[list[Duty]]:
        return self.months[-MONTHS_LISTED:]

    @property
    def years(self) -> list[Year]:
        """Newest first. None while `latest` is all that is owed."""
        if len(self.months) <= MONTHS_LISTED:
            return []
        by_year = group_by(reversed(self.months), lambda duties: duties[0].month.year)
        return [
            Year(year, len({duties[0].month for duties in its}), sum(map(len, its))) for year, its in by_year.items()
        ]


def towers_of(duties: Sequence[Duty]) -> str:
    named = [str(duty.plant.tower or f"at {duty.plant.location}") for duty in duties[:TOWERS_NAMED]]
    more = f" and {len(duties) - TOWERS_NAMED} more" if len(duties) > TOWERS_NAMED else ""
    return f"tower{pluralize(len(duties))} {', '.join(named)}{more}"
