"""Each role's home page: what needs me today?"""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from commission.desks import accidents, by_policy, enforcement
from commission.desks.administrator import administrator_trays
from commission.desks.clerk import clerk_trays
from commission.desks.inspector import inspector_trays
from commission.desks.railroad import railroad_trays
from office.access import RAILROAD, SIGNED_IN, open_to, signed_in
from office.models import Role
from oversight.traffic import has_traffic_to_return
from permits.views.base import roster_today

# In the order shown: danger first, then casework, then what can wait a day.
DESKS = [
    ((Role.CLERK,), accidents.for_clerks),
    ((Role.INSPECTOR,), accidents.for_inspectors),
    (RAILROAD, accidents.for_railroads),
    ((Role.INSPECTOR,), by_policy.for_inspectors),
    ((Role.CLERK,), by_policy.for_clerks),
    (RAILROAD, enforcement.overdue_for_railroads),
    (RAILROAD, by_policy.for_railroads),
    ((Role.CLERK,), clerk_trays),
    ((Role.INSPECTOR,), inspector_trays),
    (RAILROAD, enforcement.for_railroads),
    (RAILROAD, railroad_trays),
    ((Role.CLERK,), enforcement.for_clerks),
    ((Role.ADMINISTRATOR,), administrator_trays),
]


@open_to(*SIGNED_IN)
@require_safe
def desk(request: HttpRequest) -> HttpResponse:
    user, roster = signed_in(request), roster_today(request)
    trays = [tray for roles, fill in DESKS if user.holds(*roles) for tray in fill(user, roster) if tray.items]
    context = {
        "pressing": [tray for tray in trays if tray.needs_me],
        "waiting": [tray for tray in trays if not tray.needs_me],
        "may_return_traffic": [road for road in user.railroads.all() if has_traffic_to_return(road, roster)],
        "served": [(railroad, roster.operator(railroad.pk)) for railroad in user.railroads.all()],
    }
    return render(request, "desk.html", context)
