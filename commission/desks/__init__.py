"""Views for each role's home page, its desk, which lists the work that waits."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from commission.desks import accidents, by_policy, enforcement
from commission.desks.administrator import administrator_trays
from commission.desks.clerk import clerk_trays
from commission.desks.inspector import inspector_trays
from commission.desks.railroad import railroad_trays
from commission.desks.trays import Tray
from correspondence import desk as correspondence
from crossings.roster import Roster
from office.access import CASEWORKERS, COMMISSION, RAILROAD, SIGNED_IN, open_to, signed_in_user
from office.models import Role, User
from office.paging import page_number
from office.trays import reading_as_far_as
from oversight.traffic import has_traffic_to_return
from permits.lookups import roster_today
from plant_changes import desk as plant_changes
from upkeep import desk as upkeep
from upkeep.periodic import desk as periodic
from workload import desk as workload

ITEMS_ON_A_PAGE = 25
# In the order shown: danger first, then casework, then what can wait a day.
DESKS = [
    ((Role.CLERK,), upkeep.for_clerks),
    ((Role.CLERK,), accidents.for_clerks),
    ((Role.INSPECTOR,), accidents.for_inspectors),
    (RAILROAD, accidents.for_railroads),
    ((Role.INSPECTOR,), upkeep.for_inspectors),
    (RAILROAD, upkeep.for_railroads),
    (RAILROAD, periodic.for_railroads),
    (COMMISSION, periodic.for_the_commission),
    (CASEWORKERS, plant_changes.for_everyone),
    (CASEWORKERS, correspondence.for_everyone),
    ((Role.CLERK,), correspondence.for_clerks),
    (RAILROAD, correspondence.for_railroads),
    ((Role.CLERK,), workload.for_clerks),
    ((Role.INSPECTOR,), by_policy.for_inspectors),
    ((Role.CLERK,), by_policy.for_clerks),
    (RAILROAD, enforcement.overdue_for_railroads),
    (RAILROAD, by_policy.for_railroads),
    ((Role.CLERK,), clerk_trays),
    ((Role.INSPECTOR,), inspector_trays),
    (RAILROAD, enforcement.for_railroads),
    (RAILROAD, railroad_trays),
    ((Role.CLERK,), enforcement.for_clerks),
    ((Role.CLERK,), enforcement.overdue_for_clerks),
    ((Role.CLERK,), enforcement.missing_for_clerks),
    ((Role.ADMINISTRATOR,), administrator_trays),
]
_last_filled_by: dict[str, object] = {}  # Where to look first for a tray, by its slug, so as not to fill a whole desk.


def _trays(user: User, roster: Roster) -> list[Tray]:
    return [tray for roles, fill in DESKS if user.holds(*roles) for tray in fill(user, roster) if tray.items]


@open_to(*SIGNED_IN)
@require_safe
def tray_page(request: HttpRequest, slug: str) -> HttpResponse:
    """All of one tray. Once it is emptied, the desk is the place to be."""
    user = signed_in_user(request)
    roster = roster_today(request)
    number = page_number(request.GET.get("page"))
    fills = [fill for roles, fill in DESKS if user.holds(*roles)]
    fills.sort(key=lambda fill: fill is not _last_filled_by.get(slug))
    with reading_as_far_as(number * ITEMS_ON_A_PAGE):
        for fill in fills:
            for tray in fill(user, roster):
                if tray.slug == slug and tray.items:
                    _last_filled_by[slug] = fill
                    return _tray_page(request, tray, number)
    return redirect("desk")


def _tray_page(request: HttpRequest, tray: Tray, number: int) -> HttpResponse:
    paginator: Any = Paginator(tray.items, ITEMS_ON_A_PAGE)
    paginator.are_more = tray.has_more
    return render(request, "tray_page.html", {"tray": tray, "page": paginator.get_page(number)})


@open_to(*SIGNED_IN)
@require_safe
def desk(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    roster = roster_today(request)
    trays = _trays(user, roster)
    context = {
        "pressing": [tray for tray in trays if tray.needs_me],
        "waiting": [tray for tray in trays if not tray.needs_me],
        "may_return_traffic": [road for road in user.railroads.all() if has_traffic_to_return(road, roster)],
        "served": [(railroad, roster.operator(railroad.pk)) for railroad in user.railroads.all()],
    }
    return render(request, "desk.html", context)
