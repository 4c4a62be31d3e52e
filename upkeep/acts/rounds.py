"""Planning a round. It is a plan and not a record, so it is simply changed, or called off and put back."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction

from crossings.models import Plant
from interlocking.wording import counted
from office.access import COMMISSION, require
from office.calendar import check_within_a_year, today
from office.dates import long_date
from office.models import User
from office.notices import notify
from office.refusals import Refusal
from permits.acts.inspections import an_inspector
from permits.models import Visit
from upkeep.models import Round, Stop

MOST_STOPS = 30


def may_change(user: User, round: Round) -> bool:
    return user.is_clerk or user == round.inspector


@transaction.atomic
def plan_round(actor: User, day: date, *, places: Sequence[Plant | Visit], inspector: User | None = None) -> Round:
    """A clerk names the inspector. If that inspector has a round on the day already, the places join it."""
    require(actor, *COMMISSION, to="plan a round")
    inspector = an_inspector(actor if actor.is_inspector else inspector)
    _check_day(day)
    if not places:
        raise Refusal("Tick at least one plant or inspection.", field="plants")
    User.objects.select_for_update(no_key=True).get(pk=inspector.pk)
    round = Round.objects.filter(inspector=inspector, day=day, is_called_off=False).first()
    round = round or Round.objects.create(inspector=inspector, day=day, planned_on=today())
    stops = list(round.stops.all())
    present = {stop.plant or stop.inspection for stop in stops}
    new = [place for place in dict.fromkeys(places) if place not in present]
    if len(stops) + len(new) > MOST_STOPS:
        raise Refusal(f"A round has at most {MOST_STOPS} stops. Put the rest on another day.", field="plants")
    for position, place in enumerate(new, start=stops[-1].position + 1 if stops else 1):
        if isinstance(place, Plant):
            Stop.objects.create(round=round, position=position, plant=place)
        elif place.inspector == inspector:
            Stop.objects.create(round=round, position=position, inspection=place)
        else:
            raise Refusal(f"{place} is set for {place.inspector_name}. Move it in its case first.", field="inspections")
    _tell(actor, round, f"has {counted(len(new), 'new stop')}")
    return round


@transaction.atomic
def change_round(actor: User, round: Round, *, day: date, stops: Sequence[Stop], is_called_off: bool) -> None:
    """`stops` are those that stay, in their new order."""
    if not may_change(actor, round):
        raise PermissionDenied(f"This is the round of {round.inspector}. A clerk can change it.")
    if day != round.day:
        _check_day(day)
    if not stops:
        raise Refusal("That would leave no stop. Call the round off instead.")
    round.day = day
    round.is_called_off = is_called_off
    round.save()
    round.stops.exclude(pk__in=[stop.pk for stop in stops]).delete()
    for position, stop in enumerate(stops, start=1):
        round.stops.filter(pk=stop.pk).update(position=position)
    _tell(actor, round, "is called off" if is_called_off else "is changed")


def _check_day(day: date) -> None:
    if day < today():
        raise Refusal(f"That day has passed: today is {long_date(today())} on the office calendar.", field="day")
    check_within_a_year(day, field="day")


def _tell(author: User, round: Round, news: str) -> None:
    if author != round.inspector:
        subject = f"Your round of {long_date(round.day)} {news}"
        notify(None, [round.inspector], subject, f"By {author}.", round.get_absolute_url())
