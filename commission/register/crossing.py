"""A crossing's page, which gathers from every package."""

from datetime import date
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from commission.register.history import crossing_history
from commission.register.rendering import record_page
from crossings.models import Crossing
from crossings.roster import Roster
from office.access import PUBLIC, open_to, reader_of
from office.as_of import dated
from office.current import policies
from office.models import Adoption, Role
from oversight.acts.grades import decree_obstacles
from oversight.acts.protection import opening_obstacles
from oversight.compliance import State
from oversight.instructions import editions_at
from oversight.models import Accident
from oversight.models.accidents import toll
from oversight.obligations import Obligations
from permits.lookups import roster_today
from permits.offers import offers_at
from permits.stages import OPEN
from permits.standing import with_standing, with_state
from permits.visibility import cases_for, crossings_of


@open_to(PUBLIC)
@require_safe
@dated
def crossing_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    crossing = get_object_or_404(Crossing.objects.prefetch_related("parties"), pk=pk)
    roster = Roster(on)
    stood = with_standing(Crossing.objects.filter(pk=pk), on).first()
    lines = crossing.order_lines.standing().filter(order__dated__lte=on).order_by("order__dated", "order", "pk")
    lines = lines.select_related("order", "railroad").prefetch_related("crossed")
    orders = {order: list(its) for order, its in groupby(lines, key=lambda line: line.order)}
    permit = with_state(crossing.permits.all(), on).select_related("plant").newest_first().first()  # type: ignore[attr-defined]
    bound = Obligations(roster, crossings=[crossing.pk])[:] if orders else []
    return record_page(
        request,
        "crossing",
        crossing,
        on,
        standing=stood.standing if stood else None,
        parties=list(roster.operators_with_predecessors(crossing.railroad_ids).items()),
        orders=orders,
        obligations=bound,
        deadline=min(
            (
                row.deadline
                for row in bound
                if row.order.binding_from <= on and row.state != State.SUSPENDED and not row.by_notice
            ),
            default=None,
        ),
        decree=crossing.decrees.filter(order__dated__lte=on).last(),
        separation=crossing.separations.filter(agreed_on__lte=on).last(),
        gates=crossing.gates.in_place(on).first(),
        toll=toll(list(Accident.objects.counted().filter(crossing=crossing, day__lte=on))),
        permit=permit,
        editions=editions_at(crossing),
        history=crossing_history(crossing, orders, on),
        **_casework_at(request, crossing),
    )


def _casework_at(request: HttpRequest, crossing: Crossing) -> dict[str, Any]:
    if (reader := reader_of(request)) is None:
        return {}
    roster = roster_today(request)
    cases = list(cases_for(reader, roster).filter(crossings=crossing).select_related("crossing").order_by("-number"))
    is_party = reader.is_of_railroad and crossings_of(reader, roster).filter(pk=crossing.pk).exists()
    may_begin = (is_party or reader.is_clerk) and not any(case.stage in OPEN for case in cases)
    offers = offers_at(crossing, reader, roster) if may_begin else []
    return {
        "cases": cases,
        "offers": offers,
        "is_party": is_party,
        "may_decree": reader.is_clerk and policies().decrees and not decree_obstacles(crossing),
        "protection_cases": crossing.protection_cases.all() if is_party or reader.is_of_commission else (),
        "may_seek_protection": policies().orders_one_crossing
        and (reader.is_clerk or (is_party and reader.holds(Role.OFFICER)))
        and not opening_obstacles(crossing),
        "has_adopted": Adoption.objects.exists(),
    }
