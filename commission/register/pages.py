"""The page of each record in the register."""

from datetime import date
from itertools import groupby
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from commission.register.history import crossing_history, plant_history
from crossings.lists import crossing_ids_of
from crossings.models import Crossing, Order, OrderLine, Plant, Railroad
from crossings.roster import Roster, abbreviated
from office import docket
from office.access import PUBLIC, open_to
from office.lists import dated, dated_context
from office.masthead import office_of
from office.models import User
from permits.models import Permit
from permits.offers import offers_at
from permits.stages import OPEN
from permits.standing import Standing, with_standing, with_state
from permits.views.base import roster_today
from permits.visibility import cases_for, visits_for

CROSSINGS_ON_A_RAILROADS_PAGE = 50
VISITS_ON_A_PLANTS_PAGE = 10


def _page(request: HttpRequest, template: str, record: Model, on: date, **context: Any) -> HttpResponse:
    corrections = docket.entries_about(record).filter(is_public=True).exclude(changes=[])
    shared = {**dated_context(request, on), "record": record, "corrections": corrections}
    return render(request, f"register/{template}.html", {**shared, **context})


def _reader(request: HttpRequest) -> User | None:
    return request.user if isinstance(request.user, User) else None


def _with_roads(crossings: QuerySet, roster: Roster) -> list[tuple[Crossing, str]]:
    return [(each, abbreviated(roster.operators(each.railroad_ids))) for each in crossings.prefetch_related("parties")]


@open_to(PUBLIC)
@require_safe
@dated
def railroad_page(request: HttpRequest, code: str, on: date) -> HttpResponse:
    roster = Roster(on)
    railroad = roster.find(code)
    if railroad is None:
        raise Http404
    if railroad.code != code:
        return redirect(railroad.get_absolute_url() + dated_context(request, on)["as_of"])
    crossings = with_standing(Crossing.objects.filter(pk__in=crossing_ids_of(railroad, roster)), on)
    named = roster.with_predecessors([railroad.pk])
    lines = OrderLine.objects.standing().filter(Q(railroad__in=named) | Q(crossed__in=named))
    return _page(
        request,
        "railroad",
        railroad,
        on,
        operator=roster.operator(railroad.pk),
        predecessors=[roster.railroads[pk] for pk in named if pk != railroad.pk],
        crossing_count=crossings.count(),
        permitted_count=crossings.filter(standing=Standing.PERMITTED).count(),
        crossings=_with_roads(crossings[:CROSSINGS_ON_A_RAILROADS_PAGE], roster),
        orders=Order.objects.filter(pk__in=lines.values("order"), dated__lte=on),
    )


@open_to(PUBLIC)
@require_safe
@dated
def crossing_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    crossing, roster = get_object_or_404(Crossing.objects.prefetch_related("parties"), pk=pk), Roster(on)
    stood = with_standing(Crossing.objects.filter(pk=pk), on).first()
    lines = crossing.order_lines.standing().filter(order__dated__lte=on).order_by("order__dated", "order", "pk")
    lines = lines.select_related("order", "railroad").prefetch_related("crossed")
    orders = {order: list(its) for order, its in groupby(lines, key=lambda line: line.order)}
    permit = with_state(crossing.permits.all(), on).select_related("plant").newest_first().first()  # type: ignore[attr-defined]
    return _page(
        request,
        "crossing",
        crossing,
        on,
        standing=stood.standing if stood else None,
        parties=[(roster.operator(pk), roster.railroads[pk]) for pk in crossing.railroad_ids],
        orders=orders,
        deadline=min((order.deadline for order in orders if order.deadline and order.binding_from <= on), default=None),
        permit=permit,
        history=crossing_history(crossing, orders, on),
        **_casework_at(request, crossing),
    )


def _casework_at(request: HttpRequest, crossing: Crossing) -> dict[str, Any]:
    if (reader := _reader(request)) is None:
        return {}
    roster = roster_today(request)
    cases = list(cases_for(reader, roster).filter(crossings=crossing).select_related("crossing").order_by("-number"))
    offers = [] if any(case.stage in OPEN for case in cases) else offers_at(crossing, reader, roster)
    return {"cases": cases, "offers": offers}


@open_to(PUBLIC)
@require_safe
@dated
def order_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    order = get_object_or_404(Order, pk=pk)
    lines = list(order.lines.select_related("railroad", "crossing").prefetch_related("crossed"))
    crossings = with_standing(Crossing.objects.filter(pk__in=order.lines.standing().values("crossing")), on)
    standings = dict(crossings.values_list("pk", "standing"))
    headings: dict[Railroad, list[tuple[OrderLine, str | None]]] = {}
    for line in lines:
        if not line.is_struck:
            headings.setdefault(line.railroad, []).append((line, standings.get(line.crossing_id)))
    return _page(
        request,
        "order",
        order,
        on,
        headings=headings,
        line_count=sum(map(len, headings.values())),
        crossing_count=len({line.crossing_id for line in lines if not line.is_struck}),
        permitted_count=list(standings.values()).count(Standing.PERMITTED),
        struck=[line for line in lines if line.is_struck],
    )


@open_to(PUBLIC)
@require_safe
@dated
def plant_page(request: HttpRequest, tower: int, on: date) -> HttpResponse:
    plant, roster = get_object_or_404(Plant, tower=tower), Roster(on)
    permit = with_state(plant.permits.all(), on).order_by("number").last()
    visits = None
    if reader := _reader(request):
        visits = visits_for(reader, roster_today(request)).filter(Q(permit__plant=plant) | Q(case__plant=plant))
        visits = visits.filter(visited_on__lte=on).named().order_by("-visited_on", "-pk")[:VISITS_ON_A_PLANTS_PAGE]
    return _page(
        request,
        "plant",
        plant,
        on,
        permit=permit,
        railroads=roster.operators(permit.railroad_ids) if permit else [],
        in_force_today=plant.permits.in_force(office_of(request).today).first(),
        history=plant_history(plant, on),
        visits=visits,
    )


@open_to(PUBLIC)
@require_safe
@dated
def permit_page(request: HttpRequest, number: int, on: date) -> HttpResponse:
    permit, reader = (
        get_object_or_404(Permit.objects.select_related("plant", "replaced_by"), number=number),
        _reader(request),
    )
    case = cases_for(reader, roster_today(request)).filter(permit=permit).first() if reader else None
    return _page(request, "permit", permit, on, case=case, **permit_context(permit, on))


def permit_context(permit: Permit, on: date) -> dict[str, Any]:
    roster = Roster(on)
    return {
        "permit": permit,
        "has_ended": permit.has_ended(on),
        "in_force_instead": Permit.objects.in_force(on).filter(crossings__in=permit.crossings.all()).first(),
        "holders": [(roster.operator(pk), roster.railroads[pk]) for pk in permit.railroad_ids],
        "certificates": list(permit.certificates.reverse()),
    }
