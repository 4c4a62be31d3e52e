"""The page of each record in the register."""

from datetime import date

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from commission.register.history import plant_history
from commission.register.rendering import permit_context, record_page
from crossings.lists import crossing_ids_of
from crossings.models import Crossing, Order, OrderLine, Plant
from crossings.models.plants import at_address
from crossings.roster import Roster, abbreviated
from office.access import PUBLIC, open_to, reader_of
from office.as_of import dated, dated_context
from office.current import the_office
from office.grouping import group_by
from oversight.instructions import Card, editions_at, railroads_at
from oversight.obligations import Obligations
from permits.lookups import roster_today
from permits.models import Permit
from permits.standing import Standing, with_standing, with_state
from permits.visibility import cases_for
from upkeep import briefing

CROSSINGS_ON_A_RAILROADS_PAGE = 50
LINES_ON_AN_ORDERS_PAGE = 75
VISITS_ON_A_PLANTS_PAGE = briefing.MOST_SHOWN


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
    return record_page(
        request,
        "railroad",
        railroad,
        on,
        operator=roster.operator(railroad.pk),
        predecessors=[roster.railroads[pk] for pk in named if pk != railroad.pk],
        crossing_count=crossings.count(),
        permitted_count=crossings.filter(standing=Standing.PERMITTED).count(),
        crossings=_with_roads(crossings[:CROSSINGS_ON_A_RAILROADS_PAGE], roster),
        tally=Obligations(roster, railroads=named).counted,
        orders=Order.objects.filter(pk__in=lines.values("order"), dated__lte=on),
    )


@open_to(PUBLIC)
@require_safe
@dated
def order_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    order = get_object_or_404(Order, pk=pk)
    lines = list(order.lines.standing().values_list("pk", "railroad", "crossing"))
    by_railroad = group_by(lines, lambda line: line[1])
    numbered = [(number, line[0]) for its in by_railroad.values() for number, line in enumerate(its, 1)]
    page = Paginator(numbered, LINES_ON_AN_ORDERS_PAGE).get_page(request.GET.get("page"))
    shown = (
        order.lines.select_related("railroad", "crossing").prefetch_related("crossed").in_bulk([pk for _, pk in page])
    )
    crossings = with_standing(Crossing.objects.filter(pk__in={line[2] for line in lines}), on)
    standings = dict(crossings.order_by().values_list("pk", "standing"))
    variations = (
        order.variations.filter(by__dated__lte=on)
        .select_related("by", "crossing")
        .prefetch_related("railroads", "crossing__parties")
    )
    rows = [(number, shown[pk], standings.get(shown[pk].crossing_id)) for number, pk in page]
    return record_page(
        request,
        "order",
        order,
        on,
        headings=group_by(rows, lambda row: row[1].railroad),
        page=page,
        railroad_count=len(by_railroad),
        line_count=len(lines),
        crossing_count=len({line[2] for line in lines}),
        permitted_count=list(standings.values()).count(Standing.PERMITTED),
        variations=variations,
        tally=Obligations(Roster(on), order=order).counted,
        struck=order.lines.filter(is_struck=True).select_related("railroad", "crossing"),
    )


@open_to(PUBLIC)
@require_safe
@dated
def plant_page(request: HttpRequest, tower: int, on: date) -> HttpResponse:
    plant = get_object_or_404(Plant, at_address(tower))
    roster = Roster(on)
    permit = with_state(plant.permits.newest_first(), on).first()
    editions = list(editions_at(plant))
    reader = reader_of(request)
    return record_page(
        request,
        "plant",
        plant,
        on,
        permit=permit,
        railroads=roster.operators(permit.railroad_ids) if permit else [],
        in_force_today=plant.permits.in_force(the_office().today).first(),
        history=plant_history(plant, on),
        editions=editions,
        card=Card.in_effect(editions, roster),
        may_file=reader
        and (reader.is_clerk or set(reader.railroads.all()) & set(railroads_at(plant, roster_today(request)))),
    )


@open_to(PUBLIC)
@require_safe
@dated
def permit_page(request: HttpRequest, number: int, on: date) -> HttpResponse:
    permit = get_object_or_404(Permit.objects.select_related("plant", "replaced_by"), number=number)
    reader = reader_of(request)
    case = cases_for(reader, roster_today(request)).filter(permit=permit).first() if reader else None
    return record_page(request, "permit", permit, on, case=case, **permit_context(permit, on))
