"""Which monthly reports are owed: one from each railroad, on each plant, for each month with a permit in force."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import F, Q, QuerySet

from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.dates import add_months, month_end
from office.models import Office
from oversight.models import MonthlyReport
from permits.models import Holder

STATES = {
    "filed": ("Filed", "clear"),
    "late": ("Filed late", "caution"),
    "due": ("Due", "waiting"),
    "missing": ("Missing", "stop"),
}


@dataclass(frozen=True)
class Duty:
    plant: Plant
    railroad: Railroad
    month: date
    due_on: date
    state: str
    report_id: int | None

    @property
    def mark(self) -> tuple[str, str]:
        return STATES[self.state]


def due_on(office: Office, month: date) -> date:
    return add_months(month, 1).replace(day=office.report_due_day)


def months_owed(office: Office, on: date) -> list[date]:
    """Every month that has ended, from the one in which the books opened."""
    first = office.books_opened_on.replace(day=1)
    return [add_months(first, index) for index in range((on.year - first.year) * 12 + on.month - first.month)]


def holders_between(first: date, last: date) -> QuerySet[Holder]:
    ended_later = Q(permit__ended_on__gt=first) & Q(permit__ended_on__gt=F("permit__issued_on"))
    return Holder.objects.filter(Q(permit__ended_on=None) | ended_later, permit__issued_on__lte=last)


def reporters(holders: Iterable[Holder], month: date, roster: Roster) -> list[Railroad]:
    """Those of a plant's holders whose permit was in force in the month, as they were at its end."""
    last = month_end(month)
    return roster.as_of(last).operators(
        each.railroad_id
        for each in holders
        if each.permit.issued_on <= last and not each.permit.has_ended(max(month, each.permit.issued_on))
    )


def duties(
    office: Office,
    roster: Roster,
    *,
    months: list[date] | None = None,
    railroads: list[int] | None = None,
    plants: list[Plant] | None = None,
) -> list[Duty]:
    """As of the roster's day. `railroads` takes in the companies that they have taken over."""
    on = roster.on
    months = [month for month in months_owed(office, on) if months is None or month in months]
    if not months:
        return []
    holders = holders_between(months[0], month_end(months[-1])).select_related("permit__plant")
    reports = MonthlyReport.objects.filter(revision=1, month__range=(months[0], months[-1]), filed_on__lte=on)
    if railroads is not None:
        named = roster.with_predecessors(railroads)
        holders, reports = holders.filter(railroad__in=named), reports.filter(railroad__in=named)
    if plants is not None:
        holders, reports = holders.filter(permit__plant__in=plants), reports.filter(plant__in=plants)
    filed = {
        (plant, railroad, month): (due, "late" if filed_on > due else "filed", pk)
        for plant, railroad, month, due, filed_on, pk in reports.values_list(
            "plant", "railroad", "month", "due_on", "filed_on", "pk"
        )
    }
    held, found = list(holders.order_by("permit__plant__tower", "pk")), []
    for month in months:
        due = due_on(office, month)
        unfiled = (due, "missing" if on > due else "due", None)
        for plant, railroad in dict.fromkeys(_held_in(month, held, roster.as_of(month_end(month)))):
            found.append(Duty(plant, railroad, month, *filed.get((plant.pk, railroad.pk, month), unfiled)))
    return found


def _held_in(month: date, holders: list[Holder], roster: Roster) -> Iterator[tuple[Plant, Railroad]]:
    for holder in holders:
        permit = holder.permit
        if permit.issued_on <= roster.on and not permit.has_ended(month):
            yield permit.plant, roster.operator(holder.railroad_id)
