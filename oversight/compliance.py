"""Data classes for an obligation under an order and its penalty. `oversight.obligations` finds them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal

from django.db import models
from django.template.defaultfilters import pluralize

from crossings.models import Crossing, Order, Railroad
from crossings.roster import Roster
from interlocking.wording import counted
from office.dates import long_date
from office.money import dollars
from oversight.neglect import Neglect, weeks_by_company


class State(models.TextChoices):
    """Worst first."""

    OVERDUE = "overdue", "Overdue"
    LATE = "late", "Late"
    PENDING = "pending", "Pending"
    SUSPENDED = "suspended", "Suspended"
    ON_TIME = "on-time", "On time"


WORST_FIRST = tuple(State)
TONES: dict[str, str] = dict(zip(State, ("stop", "caution", "waiting", "plain", "clear"), strict=True))


@dataclass(frozen=True)
class Obligation:
    """What one order asks of one railroad at one crossing, and how that stood on a day."""

    order: Order
    crossing: Crossing
    railroad: Railroad
    deadline: date
    varied_by: Order | None
    on: date
    state: State
    complied_on: date | None
    by_separation: bool
    rate: int
    by_notice: bool = False  # `complied_on` is the day of a notice of completion.
    awaits_inspection: bool = False  # That notice falls if the plant fails.
    absorbed_on: date | None = None  # It then became one company with another that is bound there, and its count ends.
    charged_until: date | None = None  # For a referral: the weeks up to this day are in an earlier one.

    @property
    def key(self) -> str:
        return f"{self.order.pk}-{self.crossing.pk}-{self.railroad.pk}"

    @property
    def tone(self) -> str:
        return TONES[self.state]

    @property
    def counted_to(self) -> date:
        return min(self.complied_on or self.on, self.absorbed_on or date.max)

    @property
    def counted_from(self) -> date:
        return self.charged_until or self.deadline

    @property
    def neglect(self) -> Neglect:
        since = self.counted_from
        return Neglect(self.order.pk, self.crossing.pk, self.railroad.pk, since, since + timedelta(self.days))

    @property
    def days(self) -> int:
        return (self.counted_to - self.counted_from).days if self.state in (State.LATE, State.OVERDUE) else 0

    @property
    def weeks(self) -> int:
        return self.days // 7

    @property
    def exposure(self) -> Decimal:
        return Decimal(self.weeks * self.rate)

    @property
    def exposure_if_any(self) -> Decimal | None:
        return self.exposure if self.rate else None

    @property
    def arithmetic(self) -> str:
        if self.awaits_inspection:
            return f"{self._count}. The notice stands unless the plant fails its inspection"
        return self._count

    @property
    def _stopped_by(self) -> str:
        if self.counted_to == self.absorbed_on:
            return " (takeover)"
        if self.complied_on is None:
            return ""
        if self.by_notice:
            return " (notice of completion)"
        return " (separation)" if self.by_separation else " (permit)"

    @property
    def _count(self) -> str:
        if self.state == State.SUSPENDED:
            done = self.complied_on
            return (
                f"Grades separated on {long_date(done)}"
                if done
                else "A separation is agreed, to be done by the deadline"
            )
        if self.state == State.ON_TIME and self.by_notice:
            return f"Notice of completion given on {long_date(self.complied_on)}"
        if self.state == State.ON_TIME:
            return f"Under permit from {long_date(self.complied_on)}"
        if self.state == State.PENDING:
            left = (self.deadline - self.on).days
            return f"{left} day{pluralize(left)} left"
        if not self.rate:
            return f"{counted(self.days, 'day')} past the deadline of {long_date(self.deadline)}"
        if not self.weeks:
            return (
                f"{counted(self.days, 'day')} past the deadline of {long_date(self.deadline)}. Only whole weeks count"
            )
        return (
            f"{long_date(self.counted_from)} to {long_date(self.counted_to)}{self._stopped_by} is {self.days} "
            f"day{pluralize(self.days)}: "
            f"{self.weeks} whole week{pluralize(self.weeks)} × {dollars(self.rate)} = {dollars(self.exposure)}"
        )


def weeks_in_default(rows: Iterable[Obligation]) -> int:
    """Whole weeks in which at least one of these was neglected. A day counts once, however many were."""
    return len({day for row in rows for day in row.neglect.days}) // 7


def per_crossing(rows: Iterable[Obligation]) -> Decimal:
    """The first reading of §5: the penalty runs for each crossing."""
    return sum((row.exposure for row in rows), Decimal(0))


def per_company(rows: Iterable[Obligation]) -> Decimal:
    """The second: it runs once for each company and order."""
    rows = list(rows)
    if not rows:
        return Decimal(0)
    weeks = weeks_by_company((row.neglect for row in rows), Roster(rows[0].on, only_for_names=True))
    return Decimal(sum(weeks.values()) * rows[0].rate)


@dataclass
class Tally:
    """Totals of some obligations. Doubtful crossings are counted, but their exposure is kept apart."""

    rate: int
    obligations: int = 0
    counts: dict[State, tuple[int, int]] = field(default_factory=dict)  # Crossings, and the doubtful among them.
    crossing_weeks: int = 0
    company_weeks: int = 0
    doubtful_crossing_weeks: int = 0
    doubtful_company_weeks: int = 0  # Nothing, where the company was in default elsewhere anyway.

    @classmethod
    def of_all(cls, tallies: Iterable["Tally"], rate: int) -> "Tally":
        tallies = list(tallies)
        total = cls(rate).with_weeks_of(tallies)
        for each in tallies:
            total.obligations += each.obligations
            for state, (count, doubtful) in each.counts.items():
                so_far, doubtful_so_far = total.counts.get(state, (0, 0))
                total.counts[state] = (so_far + count, doubtful_so_far + doubtful)
        return total

    def with_weeks_of(self, tallies: Collection["Tally"]) -> "Tally":
        """The same counts, with those tallies' weeks in all."""
        return replace(
            self,
            crossing_weeks=sum([each.crossing_weeks for each in tallies]),
            company_weeks=sum([each.company_weeks for each in tallies]),
            doubtful_crossing_weeks=sum([each.doubtful_crossing_weeks for each in tallies]),
            doubtful_company_weeks=sum([each.doubtful_company_weeks for each in tallies]),
        )

    def add_weeks(self, by_crossing: int, by_company: int, doubtful_by_crossing: int, doubtful_by_company: int) -> None:
        self.crossing_weeks += by_crossing
        self.company_weeks += by_company
        self.doubtful_crossing_weeks += doubtful_by_crossing
        self.doubtful_company_weeks += doubtful_by_company

    @property
    def states(self) -> list[tuple[State, str, int, int]]:
        """A crossing counts under the worst state of any railroad bound there."""
        return [(state, TONES[state], *self.counts[state]) for state in WORST_FIRST if state in self.counts]

    @property
    def crossings(self) -> int:
        return sum([count for count, _ in self.counts.values()])

    @property
    def per_crossing(self) -> Decimal:
        return Decimal(self.crossing_weeks * self.rate)

    @property
    def per_company(self) -> Decimal:
        return Decimal(self.company_weeks * self.rate)

    @property
    def doubtful_per_crossing(self) -> Decimal:
        return Decimal(self.doubtful_crossing_weeks * self.rate)

    @property
    def doubtful_per_company(self) -> Decimal:
        return Decimal(self.doubtful_company_weeks * self.rate)
