"""One person's inspections and deadlines, as an iCalendar feed."""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import Min
from django.urls import reverse
from django.utils import timezone

from correspondence.models import State
from correspondence.visibility import requests_for
from crossings.models import Hearing, Plant
from crossings.roster import Roster
from office import docket
from office.access import CASEWORKERS, require
from office.calendar import today
from office.current import the_office
from office.dates import long_month
from office.locks import lock
from office.models import User
from office.wall_clock import in_utc
from oversight.obligations import Obligations
from oversight.owed import Owed
from oversight.visibility import own_railroads
from permits.visibility import crossings_of, visits_for
from upkeep.models import CalendarFeed, Round, Stage
from upkeep.periodic.due import tests_standing
from upkeep.periodic.left_behind import without_those_left_behind
from upkeep.visibility import defects_for, own_rows

LENGTH_OF_AN_APPOINTMENT = timedelta(hours=2)
DAYS_OF_ROUNDS_KEPT = 30


@dataclass(frozen=True)
class Event:
    """Its words name a place and a kind of thing, and no more: a calendar is copied to many devices."""

    key: str
    words: str
    path: str
    day: date
    at: time | None = None


@transaction.atomic
def make_feed(actor: User) -> CalendarFeed:
    """Any address that the person had stops working."""
    require(actor, *CASEWORKERS, to="subscribe to a calendar")
    lock("people")
    CalendarFeed.objects.filter(user=actor).delete()
    docket.enter("make_feed", actor, today(), f"Calendar feed made for {actor}", about=[actor])
    return CalendarFeed.objects.create(
        user=actor, secret=secrets.token_hex(24), times_shut_out=actor.times_shut_out, made_on=today()
    )


@transaction.atomic
def revoke_feed(actor: User) -> None:
    if CalendarFeed.objects.filter(user=actor).delete()[0]:
        docket.enter("revoke_feed", actor, today(), f"Calendar feed of {actor} revoked", about=[actor])


def is_alive(feed: CalendarFeed) -> bool:
    return feed.user.holds(*CASEWORKERS) and feed.times_shut_out == feed.user.times_shut_out


def events_for(user: User) -> Iterator[Event]:
    roster = Roster(today())
    visits = visits_for(user, roster).awaited().named()
    for visit in visits.filter(inspector=user) if user.is_inspector else visits:
        if visit.set_for:
            yield Event(f"visit-{visit.pk}", str(visit), visit.get_absolute_url(), visit.set_for, visit.set_at)
    since = roster.on - timedelta(DAYS_OF_ROUNDS_KEPT)
    for round in Round.objects.filter(inspector=user, is_called_off=False, day__gte=since):
        words = f"Round: {'; '.join(map(str, round.stops.all()))}"
        yield Event(f"round-{round.pk}", words, round.get_absolute_url(), round.day)
    for defect in defects_for(user, roster).named().as_of(roster.on).filter(stage=Stage.TO_REPAIR):
        if defect.due_on:
            yield Event(f"defect-{defect.pk}", f"Repair due: {defect}", defect.get_absolute_url(), defect.due_on)
    if user.is_of_railroad:
        yield from _tests(user, roster)
    if not user.is_inspector:
        yield from _deadlines(user, roster)


def _tests(user: User, roster: Roster) -> Iterator[Event]:
    """The first that is due at each plant."""
    due = own_rows(tests_standing(roster.on), user, roster).exclude(due_on=None)
    due = without_those_left_behind(due, roster, own_railroads(user, roster))
    first_days = dict(due.values_list("plant").annotate(Min("due_on")))
    for plant in Plant.objects.filter(pk__in=first_days):
        path = reverse("plant-tests", args=[plant.address])
        yield Event(f"tests-{plant.pk}", f"Tests due: {plant}, {plant.location}", path, first_days[plant.pk])


def _deadlines(user: User, roster: Roster) -> Iterator[Event]:
    for request in requests_for(user, roster).filter(state=State.OPEN):
        yield Event(f"request-{request.pk}", f"Answer due: {request}", request.get_absolute_url(), request.due_on)

    own = own_railroads(user, roster) if user.is_of_railroad else None
    unmet = {
        (each.order.pk, each.crossing): each for each in Obligations(roster, railroads=own) if not each.complied_on
    }
    for (order, crossing), each in unmet.items():
        if each.deadline >= roster.on:
            words = f"Deadline under an order: {crossing}"
            yield Event(f"order-{order}-{crossing.pk}", words, crossing.get_absolute_url(), each.deadline)

    hearings = Hearing.objects.filter(held_on=None, called_off_on=None).prefetch_related("sittings", "crossings")
    ours = set(crossings_of(user, roster))
    for hearing in hearings:
        crossings = set(hearing.crossings.all())
        if user.is_clerk or not crossings or crossings & ours:
            sitting = hearing.sitting
            yield Event(f"hearing-{hearing.pk}", str(hearing), hearing.get_absolute_url(), sitting.day, sitting.at)

    operating = [road.pk for road in user.railroads.all() if roster.operator(road.pk) == road]
    for duty, *_ in Owed.by(operating, roster).latest if operating else ():
        words = f"Monthly reports due: {duty.railroad.abbreviation}, {long_month(duty.month)}"
        yield Event(f"reports-{duty.railroad.pk}-{duty.month}", words, reverse("reports"), duty.due_on)


def write_feed(user: User) -> bytes:
    """Times are in UTC, so that a calendar in any zone shows the right hour."""
    import icalendar  # Large, and few requests need it.

    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Interlocking register//EN")
    calendar.add("x-wr-calname", the_office().name)
    for event in events_for(user):
        entry = icalendar.Event()
        entry.add("uid", f"{event.key}@{urlsplit(settings.SITE_URL).hostname}")
        entry.add("dtstamp", timezone.now())
        entry.add("summary", event.words)
        entry.add("url", settings.SITE_URL + event.path)
        start = in_utc(datetime.combine(event.day, event.at)) if event.at else event.day
        entry.add("dtstart", start)
        entry.add("dtend", start + (LENGTH_OF_AN_APPOINTMENT if event.at else timedelta(days=1)))
        calendar.add_component(entry)
    return calendar.to_ical()
