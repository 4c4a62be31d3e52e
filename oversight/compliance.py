"""Who has obeyed which order, and what neglect exposes them to. All derived; nothing here is stored."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.template.defaultfilters import pluralize

from crossings.bindings import Binding, bindings
from crossings.models import Crossing, Order, Railroad, Separation
from crossings.roster import Roster
from office.current import the_office
from office.dates import long_date
from office.grouping import grouped
from office.money import dollars
from permits.models import Permit


class State(models.TextChoices):
    """Worst first."""

    OVERDUE = "overdue", "Overdue"
    LATE = "late", "Late"
    PENDING = "pending", "Pending"
    SUSPENDED = "suspended", "Suspended"
    ON_TIME = "on-time", "On time"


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

    @property
    def key(self) -> str:
        return f"{self.order.pk}-{self.crossing.pk}-{self.railroad.pk}"

    @property
    def tone(self) -> str:
        return TONES[self.state]

    @property
    def counted_to(self) -> date:
        return self.complied_on or self.on

    @property
    def days(self) -> int:
        return (self.counted_to - self.deadline).days if self.state in (State.LATE, State.OVERDUE) else 0

    @property
    def weeks(self) -> int:
        return self.days // 7

    @property
    def exposure(self) -> Decimal:
        return Decimal(self.weeks * self.rate)

    @property
    def arithmetic(self) -> str:
        if self.state == State.SUSPENDED:
            done = self.complied_on
            return (
                f"Grades separated on {long_date(done)}"
                if done
                else "A separation is agreed, to be done by the deadline"
            )
        if self.state == State.ON_TIME:
            return f"Under permit from {long_date(self.complied_on)}"
        if self.state == State.PENDING:
            left = (self.deadline - self.on).days
            return f"{left} day{pluralize(left)} left"
        end = "" if self.complied_on is None else " (separation)" if self.by_separation else " (permit)"
        return (
            f"{long_date(self.deadline)} to {long_date(self.counted_to)}{end} is {self.days} "
            f"day{pluralize(self.days)}: "
            f"{self.weeks} whole week{pluralize(self.weeks)} × {dollars(self.rate)} = {dollars(self.exposure)}"
        )


def obligations(roster: Roster, **where: Any) -> list[Obligation]:
    """One for each order, crossing and bound railroad, as of the roster's day. `where` is as for `bindings`."""
    on, bound = roster.on, bindings(roster, **where)
    crossings = Crossing.objects.in_bulk({each.crossing_id for each in bound})
    permits: dict[int, list[tuple[date, date | None]]] = defaultdict(list)
    issued = Permit.objects.filter(crossings__in=crossings, issued_on__lte=on)
    for crossing_id, issued_on, ended_on in issued.values_list("crossings", "issued_on", "ended_on"):
        permits[crossing_id].append((issued_on, ended_on))
    separations = grouped(Separation.objects.filter(agreed_on__lte=on), lambda each: each.crossing_id)
    rate = the_office().policies.weekly_penalty
    found = [
        Obligation(
            each.order,
            crossings[each.crossing_id],
            roster.railroads[each.railroad_id],
            each.deadline,
            each.varied_by,
            on,
            *_judge(each, on, permits[each.crossing_id], separations.get(each.crossing_id, [])),
            rate,
        )
        for each in bound
    ]
    return sorted(
        found,
        key=lambda each: (
            each.order.dated,
            each.order.pk,
            each.crossing.location,
            each.crossing.pk,
            each.railroad.name,
        ),
    )


def _judge(
    binding: Binding, on: date, permits: list[tuple[date, date | None]], separations: list[Separation]
) -> tuple[State, date | None, bool]:
    """The state, the day of compliance, and whether that came by separating the grades."""
    deadline = binding.deadline
    # A permit that had ended before the order was made does not answer it.
    permitted = min((first for first, ended in permits if not ended or ended > binding.order.dated), default=None)
    separated = min(
        (each.completed_on for each in separations if each.completed_on and each.completed_on <= on), default=None
    )
    if separated and not (permitted and permitted <= separated):
        return State.SUSPENDED if separated <= deadline else State.LATE, separated, True
    if permitted:
        return State.ON_TIME if permitted <= deadline else State.LATE, permitted, False
    if on > deadline:
        return State.OVERDUE, None, False
    agreed = any(not (each.lapsed_on and each.lapsed_on <= on) for each in separations)
    return State.SUSPENDED if agreed else State.PENDING, None, False


def weeks_in_default(rows: Iterable[Obligation]) -> int:
    """Whole weeks in which at least one of these was neglected. A day counts once, however many were."""
    days, reached = 0, date.min
    for row in sorted((row for row in rows if row.days), key=lambda row: row.deadline):
        days += max(0, (row.counted_to - max(row.deadline, reached)).days)
        reached = max(reached, row.counted_to)
    return days // 7


def per_crossing(rows: Iterable[Obligation]) -> Decimal:
    """The first reading of §5: the penalty runs for each crossing."""
    return sum((row.exposure for row in rows), Decimal(0))


def per_company(rows: Iterable[Obligation]) -> Decimal:
    """The second: it runs once for each company and order."""
    groups = grouped(rows, lambda row: (row.order.pk, row.railroad.pk)).values()
    return Decimal(sum(weeks_in_default(group) * group[0].rate for group in groups))


@dataclass(frozen=True)
class Tally:
    """Totals of some obligations. Doubtful crossings are counted, but their exposure is kept apart."""

    rows: list[Obligation]

    @property
    def firm(self) -> list[Obligation]:
        return [row for row in self.rows if not row.crossing.is_doubtful]

    @property
    def states(self) -> list[tuple[State, str, int, int]]:
        """For each state: its tone, how many crossings, and how many of them are doubtful."""
        worst = [
            min(group, key=lambda row: State.values.index(row.state))
            for group in grouped(self.rows, lambda row: (row.order.pk, row.crossing.pk)).values()
        ]
        counts = Counter(row.state for row in worst)
        doubtful = Counter(row.state for row in worst if row.crossing.is_doubtful)
        return [(state, TONES[state], counts[state], doubtful[state]) for state in State if counts[state]]

    @property
    def crossings(self) -> int:
        return len({(row.order.pk, row.crossing.pk) for row in self.rows})

    @property
    def crossing_weeks(self) -> int:
        return sum(row.weeks for row in self.firm)

    @property
    def per_crossing(self) -> Decimal:
        return per_crossing(self.firm)

    @property
    def per_company(self) -> Decimal:
        return per_company(self.firm)

    @property
    def company_weeks(self) -> int:
        return int(self.per_company) // self.rows[0].rate if self.rows else 0

    @property
    def doubtful_per_crossing(self) -> Decimal:
        return per_crossing(self.rows) - self.per_crossing

    @property
    def doubtful_per_company(self) -> Decimal:
        """What the doubtful crossings would add. Nothing, where the company was in default elsewhere anyway."""
        return per_company(self.rows) - self.per_company


def by_operator(rows: Iterable[Obligation], roster: Roster) -> dict[Railroad, Tally]:
    """Each company with what it has taken over, the most exposed first."""
    tallies = {road: Tally(its) for road, its in grouped(rows, lambda row: roster.operator(row.railroad.pk)).items()}
    return dict(sorted(tallies.items(), key=lambda item: (-item[1].per_crossing, item[0].name)))
