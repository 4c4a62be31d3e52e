"""The page of each record in the register."""

from datetime import date

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from commission.register.history import plant_history
from commission.register.rendering import permit_context, record_page
from crossings.models import Crossing, Order, OrderLine, Plant
from crossings.models.crossings import crossings_among, crossings_with
from crossings.models.plants import at_address
from crossings.roster import Roster, abbreviated
from office.access import PUBLIC, open_to, reader_of
from office.as_of import dated, dated_context
from office.current import the_office
from office.grouping import group_by
from office.prepared import first, prepared
from office.related import prefetch, related
from oversight.instructions import Card, railroads_at, read_editions_at
from oversight.obligations import Obligations
from permits.lookups import roster_today
from permits.models import Permit
from permits.models.permits import crossings_under
from permits.standing import Standing, annotate_standing, may_read_periods, standings_among, with_state
from permits.visibility import cases_for
from upkeep import briefing

CROSSINGS_ON_A_RAILROADS_PAGE = 50
LINES_ON_AN_ORDERS_PAGE = 75
VISITS_ON_A_PLANTS_PAGE = briefing.MOST_SHOWN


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
    named = roster.with_predecessors([railroad.pk])
    standings = _standings_of_railroads(named, on, from_periods=may_read_periods())
    shown = dict(standings[:CROSSINGS_ON_A_RAILROADS_PAGE])
    crossings = {crossing.pk: crossing for crossing in crossings_among(shown)}
    return record_page(
        request,
        "railroad",
        railroad,
        on,
        operator=roster.operator(railroad.pk),
        predecessors=[roster.railroads[pk] for pk in named if pk != railroad.pk],
        crossing_count=len(standings),
        permitted_count=sum(standing == Standing.PERMITTED for _, standing in standings),
        crossings=[
            (crossings[pk], abbreviated(roster.operators(crossings[pk].railroad_ids)), standing)
            for pk, standing in shown.items()
            if pk in crossings
        ],
        tally=Obligations(roster, railroads=named).counted,
        orders=_orders_naming(named, on),
    )


@open_to(PUBLIC)
@require_safe
@dated
def order_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    order = get_object_or_404(Order, pk=pk)
    lines = _lines_of(pk)
    by_railroad = group_by(lines, lambda line: line[1])
    numbered = [(number, line[0]) for its in by_railroad.values() for number, line in enumerate(its, 1)]
    page = Paginator(numbered, LINES_ON_AN_ORDERS_PAGE).get_page(request.GET.get("page"))
    shown = {line.pk: line for line in _lines_among([pk for _, pk in page])}
    prefetch(shown.values(), "crossed")
    if (reader := reader_of(request)) and reader.is_clerk:  # A clerk's links name each crossing in full.
        prefetch([line.crossing for line in shown.values()], "parties")
    standings = standings_among({line[2] for line in lines}, on)
    variations = [each for each in related(order, "variations", "by", "crossing") if each.by.dated <= on]
    prefetch(variations, "railroads")
    prefetch([each.crossing for each in variations], "parties")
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
    permit = first(_last_permits(plant.pk, on))
    editions = read_editions_at(plant)
    reader = reader_of(request)
    return record_page(
        request,
        "plant",
        plant,
        on,
        permit=permit,
        railroads=roster.operators(permit.railroad_ids) if permit else [],
        crossings=crossings_under(permit.pk) if permit else [],
        in_force_today=first(_in_force(plant.pk, the_office().today)),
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


@prepared
def _standings_of_railroads(railroad_ids: list[int], on: date, *, from_periods: bool) -> QuerySet:
    theirs = Crossing.objects.filter(pk__in=crossings_with(railroad_ids, on))
    return annotate_standing(theirs, on, from_periods=from_periods).values_list("pk", "standing")


@prepared
def _orders_naming(railroad_ids: list[int], on: date) -> QuerySet[Order]:
    lines = OrderLine.objects.standing().values("order")
    as_heading = Q(pk__in=lines.filter(railroad__in=railroad_ids))
    return Order.objects.filter(as_heading | Q(pk__in=lines.filter(crossed__in=railroad_ids)), dated__lte=on)


@prepared
def _lines_of(order: int) -> QuerySet:
    return OrderLine.objects.standing().filter(order=order).values_list("pk", "railroad", "crossing")


@prepared
def _lines_among(ids: list[int]) -> QuerySet[OrderLine]:
    return OrderLine.objects.filter(pk__in=ids).select_related("railroad", "crossing")


@prepared
def _last_permits(plant: int, on: date) -> QuerySet[Permit]:
    return with_state(Permit.objects.filter(plant=plant).with_railroad_ids().newest_first(), on)[:1]


@prepared
def _in_force(plant: int, on: date) -> QuerySet[Permit]:
    return Permit.objects.in_force(on).filter(plant=plant)
