"""The trays of inspections on an inspector's desk."""

from dataclasses import replace

from django.db.models import F, Max, QuerySet
from django.db.models.functions import Coalesce
from django.urls import reverse

from commission.desks.trays import Item, Tray, case_item
from crossings.roster import Roster
from office.dates import long_date
from office.models import User
from permits.acts.inspections import when
from permits.casefile import Casefile, with_contents
from permits.models import Case, Permit, Visit

PLANTS_SUGGESTED = 5


def inspector_trays(user: User, roster: Roster) -> list[Tray]:
    visits = list(Visit.objects.awaited().filter(inspector=user).named().order_by("set_for", "set_at"))
    files = {case.pk: Casefile(case, roster) for case in with_contents(Case.objects.filter(visits__in=visits))}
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
            more_url=f"{reverse('plan-round')}?sort=last_visit",
            more_label="Plan a round",
        ),
    ]


def _longest_unvisited(roster: Roster) -> list[Item]:
    in_force = Permit.objects.in_force(roster.on).select_related("plant")
    permits: QuerySet = in_force.annotate(seen=Max("visits__visited_on"))
    return [
        Item(
            f"{permit.plant}, {permit.plant.location}",
            permit.plant.get_absolute_url(),
            f"Last visited on {long_date(permit.seen)}"
            if permit.seen
            else f"No visit on record since its permit of {long_date(permit.issued_on)}",
            "Log a visit",
            reverse("log-visit", args=[permit.plant.address]),
        )
        for permit in permits.order_by(Coalesce(F("seen"), F("issued_on")), "number")[:PLANTS_SUGGESTED]
    ]
