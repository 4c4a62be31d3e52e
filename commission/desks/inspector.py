"""The trays of inspections on an inspector's desk."""

from dataclasses import replace
from datetime import date

from django.db.models import F, Max, QuerySet
from django.db.models.functions import Coalesce

from commission.desks.trays import Item, Tray, case_item
from crossings.models import Plant
from crossings.roster import Roster
from office.dates import long_date
from office.models import User
from office.prepared import prepared
from office.related import by_id
from office.routes import path_to
from permits.acts.inspections import when
from permits.casefile import Casefile, named, read_contents
from permits.models import Case, Permit, Visit

PLANTS_SUGGESTED = 5


def inspector_trays(user: User, roster: Roster) -> list[Tray]:
    visits = _awaited_visits(user.pk)
    cases = read_contents(_cases_of([visit.pk for visit in visits]))
    files = {case.pk: Casefile(case, roster) for case in cases}
    due: list[Item] = []
    coming: list[Item] = []
    for visit in visits:
        if visit.case_id:
            item = case_item(files[visit.case_id], when(visit))
        else:
            item = Item(str(visit), visit.get_absolute_url(), f"After {visit.occasion} · {when(visit)}")
        if visit.set_for and visit.set_for <= roster.on:
            due.append(replace(item, action="Log the inspection", action_url=visit.logging_url))
        else:
            coming.append(item)
    return [
        Tray("Inspections to make", due),
        Tray("Coming inspections", coming, needs_me=False),
        Tray(
            "Plants longest without a visit",
            _longest_unvisited(roster),
            needs_me=False,
            more_url=f"{path_to('plan-round')}?sort=last_visit",
            more_label="Plan a round",
        ),
    ]


@prepared
def _awaited_visits(inspector: int) -> QuerySet[Visit]:
    return Visit.objects.awaited().filter(inspector=inspector).named().order_by("set_for", "set_at")


@prepared
def _cases_of(visit_ids: list[int]) -> QuerySet[Case]:
    return named(Case.objects.filter(visits__in=visit_ids))


@prepared
def _last_seen(on: date) -> QuerySet:
    permits = Permit.objects.in_force(on).values("pk").annotate(seen=Max("visits__visited_on"))
    by_age = permits.order_by(Coalesce(F("seen"), F("issued_on")), "number")
    return by_age.values_list("plant", "issued_on", "seen")[:PLANTS_SUGGESTED]


def _longest_unvisited(roster: Roster) -> list[Item]:
    rows = _last_seen(roster.on)
    plants = by_id(Plant, [pk for pk, _, _ in rows])
    return [
        Item(
            f"{plants[pk]}, {plants[pk].location}",
            plants[pk].get_absolute_url(),
            f"Last visited on {long_date(seen)}"
            if seen
            else f"No visit on record since its permit of {long_date(issued_on)}",
            "Log a visit",
            path_to("log-visit", plants[pk].address),
        )
        for pk, issued_on, seen in rows
    ]
