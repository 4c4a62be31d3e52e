"""A crossing's page, which gathers from every package."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from commission.register.history import crossing_history
from commission.register.rendering import record_page
from crossings.models import Crossing, Gates, OrderLine
from crossings.models.crossings import crossings_among
from crossings.roster import Roster
from office.access import PUBLIC, open_to, reader_of
from office.as_of import dated
from office.current import adoptions, policies
from office.grouping import group_by
from office.models import Role
from office.prepared import among, first, first_or_404, prepared
from office.related import prefetch, related
from oversight.acts.grades import decree_obstacles
from oversight.acts.protection import opening_obstacles
from oversight.compliance import State
from oversight.instructions import read_editions_at
from oversight.models import Accident
from oversight.models.accidents import toll
from oversight.obligations import Obligations
from permits.lookups import roster_today
from permits.models import Case, Permit
from permits.offers import offers_at
from permits.stages import OPEN
from permits.standing import standings_among, with_state
from permits.visibility import case_ids_for, crossing_ids_for, follows_the_case


@open_to(PUBLIC)
@require_safe
@dated
def crossing_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    crossing = first_or_404(crossings_among([pk]))
    roster = Roster(on)
    lines = _lines_naming(pk, on)
    for line in lines:
        line.crossing = crossing
    prefetch(lines, "crossed")
    orders = group_by(lines, lambda line: line.order)
    decrees = [each for each in related(crossing, "decrees", "order") if each.order.dated <= on]
    separations = [each for each in related(crossing, "separations") if each.agreed_on <= on]
    bound = Obligations(roster, crossings=[crossing.pk])[:] if orders else []
    return record_page(
        request,
        "crossing",
        crossing,
        on,
        standing=standings_among([pk], on).get(pk),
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
        decree=first(decrees[::-1]),
        separation=first(separations[::-1]),
        gates=first(_gates_in_place(pk, on)),
        toll=toll(_accidents(pk, on)),
        permit=first(_permits_newest_first(pk, on)),
        editions=read_editions_at(crossing),
        history=crossing_history(crossing, orders, on),
        **_casework_at(request, crossing),
    )


def _casework_at(request: HttpRequest, crossing: Crossing) -> dict[str, Any]:
    if (reader := reader_of(request)) is None:
        return {}
    roster = roster_today(request)
    cases = _cases(crossing.pk, case_ids_for(reader, roster))
    is_party = reader.is_of_railroad and crossing.pk in crossing_ids_for(reader, roster)
    may_begin = (is_party or reader.is_clerk) and not any(case.stage in OPEN for case in cases)
    offers = offers_at(crossing, reader, roster) if may_begin else []
    return {
        "cases": cases,
        "former_cases": [] if is_party else [case for case in cases if not follows_the_case(reader, case, roster)],
        "all_gates": related(crossing, "gates"),
        "all_separations": related(crossing, "separations"),
        "offers": offers,
        "is_party": is_party,
        "may_decree": reader.is_clerk and policies().decrees and not decree_obstacles(crossing),
        "protection_cases": related(crossing, "protection_cases") if is_party or reader.is_of_commission else (),
        "may_seek_protection": policies().orders_one_crossing
        and (reader.is_clerk or (is_party and reader.holds(Role.OFFICER)))
        and not opening_obstacles(crossing),
        "has_adopted": bool(adoptions()),
    }


@prepared
def _lines_naming(crossing: int, on: date) -> QuerySet[OrderLine]:
    lines = OrderLine.objects.standing().filter(crossing=crossing, order__dated__lte=on)
    return lines.select_related("order", "railroad").order_by("order__dated", "order", "pk")


@prepared
def _permits_newest_first(crossing: int, on: date) -> QuerySet[Permit]:
    return with_state(Permit.objects.filter(crossings=crossing).newest_first(), on).select_related("plant")


@prepared
def _gates_in_place(crossing: int, on: date) -> QuerySet[Gates]:
    return Gates.objects.in_place(on).filter(crossing=crossing)


@prepared
def _accidents(crossing: int, on: date) -> QuerySet:
    accidents = Accident.objects.counted().filter(crossing=crossing, day__lte=on)
    return accidents.values_list("pk", "killed", "injured", named=True)


@prepared
def _cases(crossing: int, visible: list[int] | None) -> QuerySet[Case]:
    cases = Case.objects.filter(among("pk", visible), crossings=crossing)
    return cases.select_related("crossing").order_by("-number")
