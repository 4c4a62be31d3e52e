"""The office calendar: what day it is, and which dates an act may bear."""

from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.utils import timezone

from office import docket
from office.access import require
from office.current import clear_office_cache, the_office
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
    rule: str = ""


def jurisdiction() -> Bound:
    """No act of the Commission is older than this, which catches a mistyped century."""
    policies = the_office().policies
    return Bound(policies.jurisdiction_from, "the law on crossings took effect", policies.statute)


def check_date(
    on: date, *, earliest: list[Bound], latest: list[Bound] | None = None, field: str = "on", rule: str = ""
) -> None:
    """Refuse a date after today, or out of order with what it follows or precedes. `rule` sets that order."""
    office = the_office()
    if on > office.today:
        way_out = " A clerk can move it forward, at the top of the page." if on <= timezone.localdate() else ""
        raise Refusal(
            f"{long_date(on)} has not come yet: today is {long_date(office.today)} on the office calendar.{way_out}",
            field=field,
        )
    check_not_before(on, earliest, field=field, rule=rule)
    first = min(latest or [], key=lambda bound: bound.day, default=None)
    if first and on > first.day:
        raise Refusal(_out_of_order("after", first, rule), field=field)


def check_not_before(on: date, earliest: list[Bound], *, field: str = "on", rule: str = "") -> None:
    last = max(earliest, key=lambda bound: bound.day, default=None)
    if last and on < last.day:
        raise Refusal(_out_of_order("before", last, rule), field=field)


def _out_of_order(side: str, bound: Bound, rule: str) -> str:
    citation = bound.rule or rule
    cited = f" ({citation})" if citation else ""
    return f"The date cannot be {side} {long_date(bound.day)}, when {bound.event}{cited}."


def check_within_a_year(day: date, *, field: str = "on") -> None:
    """For an appointment. It catches the real year typed into an office that runs behind it."""
    if (day - (now := today())).days > 366:
        raise Refusal(f"That is over a year away: today is {long_date(now)} on the office calendar.", field=field)


@transaction.atomic
def move_calendar(actor: User, to: date) -> None:
    require(actor, Role.CLERK, to="move the office calendar")
    office = Office.objects.select_for_update().get()
    was = office.today
    real = timezone.localdate()
    if to <= was:
        raise Refusal(f"The calendar only moves forward, and it is already {long_date(was)}.", field="to")
    if to > real:
        raise Refusal(f"The calendar cannot pass the real date, {long_date(real)}.", field="to")
    office.days_behind = (real - to).days
    office.save(update_fields=["days_behind"])
    clear_office_cache()
    summary = f"Calendar moved forward from {long_date(was)}"
    docket.enter("move_calendar", actor, to, summary, about=[office], detail=f"By {span_in_words(was, to)}.")
