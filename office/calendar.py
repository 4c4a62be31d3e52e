"""The office calendar: what day it is, and which dates an act may bear."""

from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.utils import timezone

from office import docket
from office.access import require
from office.current import read_again, the_office
from office.dates import long_date, span_in_words
from office.models import Office, Role, User
from office.refusals import Refusal


def today() -> date:
    return the_office().today


@dataclass(frozen=True)
class Bound:
    """A day that limits a date, and what happened on it, worded to follow "when"."""

    day: date
    event: str


def jurisdiction() -> Bound:
    """No act of the Commission is older than this, which catches a mistyped century."""
    return Bound(the_office().policies.jurisdiction_from, "the law on crossings took effect")


def check_date(on: date, *, earliest: list[Bound], latest: list[Bound] | None = None, field: str = "on") -> None:
    """Refuse a date after today, or out of order with what it follows or precedes."""
    office = the_office()
    if on > office.today:
        way_out = " A clerk can move it forward, at the top of the page." if on <= timezone.localdate() else ""
        raise Refusal(
            f"{long_date(on)} has not come yet: today is {long_date(office.today)} on the office calendar.{way_out}",
            field=field,
        )
    check_not_before(on, earliest, field=field)
    if latest and on > (first := min(latest, key=lambda bound: bound.day)).day:
        raise Refusal(f"The date cannot be after {long_date(first.day)}, when {first.event}.", field=field)


def check_not_before(on: date, earliest: list[Bound], *, field: str = "on") -> None:
    if earliest and on < (last := max(earliest, key=lambda bound: bound.day)).day:
        raise Refusal(f"The date cannot be before {long_date(last.day)}, when {last.event}.", field=field)


def check_within_a_year(day: date, *, field: str = "on") -> None:
    """For an appointment. It catches the real year typed into an office that runs behind it."""
    if (day - (now := today())).days > 366:
        raise Refusal(f"That is over a year away: today is {long_date(now)} on the office calendar.", field=field)


@transaction.atomic
def move_calendar(actor: User, to: date) -> None:
    require(actor, Role.CLERK, to="move the office calendar")
    office = Office.objects.select_for_update().get()
    was, real = office.today, timezone.localdate()
    if to <= was:
        raise Refusal(f"The calendar only moves forward, and it is already {long_date(was)}.", field="to")
    if to > real:
        raise Refusal(f"The calendar cannot pass the real date, {long_date(real)}.", field="to")
    office.days_behind = (real - to).days
    office.save(update_fields=["days_behind"])
    read_again()
    summary = f"Calendar moved forward from {long_date(was)}"
    docket.enter("move_calendar", actor, to, summary, about=[office], detail=f"By {span_in_words(was, to)}.")
