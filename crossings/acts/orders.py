"""Acts on orders."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import TypedDict, Unpack

from django.contrib.postgres.aggregates import ArrayAgg

from crossings.models import Crossing, Order, OrderLine, Railroad
from crossings.models.orders import OrderLineQuerySet
from crossings.roster import Roster, abbreviated, railroads_unchanged
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import Bound, check_date, check_not_before, jurisdiction, today
from office.current import caching_office, cite, the_office, worded
from office.dates import long_date
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, assign, check_each, check_fields, save_valid

ENTERED_KINDS = (Order.Kind.INTERLOCKING, Order.Kind.GENERAL)


class LineFacts(TypedDict, total=False):
    railroad: Railroad
    crossing: Crossing
    printed_location: str
    printed_railroads: str
    note: str
    is_struck: bool


class OrderFacts(TypedDict, total=False):
    title: str
    kind: str
    dated: date
    heard_on: date | None
    effective_on: date | None
    deadline: date | None
    summary: str
    source: str
    note: str


@journaled
def add_order(actor: User, **facts: Unpack[OrderFacts]) -> Order:
    require(actor, Role.CLERK, to="enter an order")
    order = Order(**facts)
    if order.kind not in ENTERED_KINDS:
        raise Refusal("An order of that kind is made from the order or the crossing that it concerns.", field="kind")
    save_order(order)
    docket.enter("add_order", actor, order.dated, f"{order} entered in the register", about=[order], public=True)
    return order


@journaled
def correct_order(actor: User, order: Order, *, reason: str, **facts: Unpack[OrderFacts]) -> Order:
    require(actor, Role.CLERK, to="correct an order")
    order = _locked(order)
    before = order.facts()
    kind = order.kind
    assign(order, facts)
    if order.kind != kind and not {kind, order.kind} <= set(ENTERED_KINDS):
        raise Refusal("The kind of this order cannot be changed.", field="kind")
    _check_among_variations(order)
    if order.kind != Order.Kind.INTERLOCKING and order.lines.standing().exists():
        raise Refusal("This order names crossings, so it cannot become a general order.", field="kind")
    if newer := order.lines.standing().filter(crossing__known_from__gt=order.dated).first():
        raise Refusal(f"The order names {newer.crossing}, which was not in the register by then.", field="dated")
    save_order(order)
    docket.enter_correction("correct_order", actor, today(), str(order), before, order.facts(), reason, about=[order])
    return order


@journaled
def add_order_line(
    actor: User, order: Order, *, crossed: Collection[Railroad] = (), **facts: Unpack[LineFacts]
) -> OrderLine:
    add_order_lines(actor, [(line := OrderLine(order=order, **facts), list(crossed))])
    return line


@journaled
@caching_office()
@railroads_unchanged()
def add_order_lines(actor: User, new: Sequence[tuple[OrderLine, list[Railroad]]], *, dry_run: bool = False) -> None:
    """A line with no roads crossed given names every other party to its crossing."""
    require(actor, Role.CLERK, to="add a line to an order")
    orders = {order.pk: _locked(order) for order in sorted({line.order for line, _ in new}, key=lambda each: each.pk)}
    roster = Roster.whole()
    lines = _line_keys(OrderLine.objects.filter(order__in=orders))

    def check(each: tuple[OrderLine, list[Railroad]]) -> None:
        line, crossed = each
        line.order = orders[line.order_id]
        crossed[:] = _check_line(line, crossed, roster, lines)

    check_each(new, check)
    if not dry_run:
        insert_all(line for line, _ in new)
        link = OrderLine.crossed.through
        insert_all(link(orderline_id=line.pk, railroad_id=road.pk) for line, crossed in new for road in set(crossed))
        insert_all(
            docket.entry(
                "add_order_line",
                actor,
                line.order.dated,
                f"Line added to the {line.order}: {line}",
                about=[line.order, line.crossing],
                public=True,
            )
            for line, _ in new
        )


@journaled
def correct_order_line(
    actor: User,
    line: OrderLine,
    *,
    reason: str,
    crossed: Collection[Railroad] | None = None,
    **facts: Unpack[LineFacts],
) -> OrderLine:
    require(actor, Role.CLERK, to="correct an order")
    order = _locked(line.order)
    line = order.lines.get(pk=line.pk)
    name = f"{order}, line for {line},"
    before = line.facts()
    old_crossing = line.crossing
    assign(line, facts)
    others = _line_keys(order.lines.exclude(pk=line.pk))
    line.crossed.set(
        _check_line(line, list(line.crossed.all()) if crossed is None else crossed, Roster.whole(), others)
    )
    line.save()
    about = dict.fromkeys([order, old_crossing, line.crossing])
    docket.enter_correction("correct_order_line", actor, today(), name, before, line.facts(), reason, about=about)
    return line


def kind_obstacles(crossing: Crossing) -> list[str]:
    """Why no order can name a place of this kind, if none can."""
    rulebook = the_office().rulebook
    if crossing.kind not in rulebook.policies.never_ordered:
        return []
    return [
        f"The Commission cannot order a plant at a {crossing.kind}, or cite its railroads. "
        f"They may apply for approval of one themselves ({rulebook.cite('order', crossing.kind)})."
    ]


def _locked(order: Order) -> Order:
    lock_register()
    return Order.objects.get(pk=order.pk)


def _check_among_variations(order: Order) -> None:
    varied = [Bound(each.order.dated, "the order that it varies was made") for each in order.variations_made.all()]
    varying = [Bound(each.by.dated, "a later order varied it") for each in order.variations.all()]
    check_date(order.dated, earliest=varied, latest=varying, field="dated")


def save_order(order: Order) -> None:
    heard = [Bound(order.heard_on, "the hearing was held")] if order.heard_on else []
    check_date(order.dated, earliest=[jurisdiction(), *heard], field="dated")
    if order.heard_on:
        check_not_before(order.heard_on, [jurisdiction()], field="heard_on", rule=cite("order"))
    check_not_before(
        order.binding_from, [Bound(order.dated, "the order was made")], field="effective_on", rule=cite("order")
    )
    if order.kind != Order.Kind.INTERLOCKING:
        if order.deadline:
            raise Refusal("Only an order to interlock has a deadline.", field="deadline")
    elif order.deadline is None:
        raise Refusal(worded("Give the deadline by which the crossings must be under permit."), field="deadline")
    else:
        check_not_before(
            order.deadline, [Bound(order.binding_from, "the order takes effect")], field="deadline", rule=cite("order")
        )
    save_valid(order)


def _line_keys(lines: OrderLineQuerySet) -> set[tuple]:
    rows = lines.standing().order_by().values("pk").annotate(roads=ArrayAgg("crossed"))
    return {
        (*row[:3], frozenset(filter(None, row[3])))
        for row in rows.values_list("order", "crossing", "railroad", "roads")
    }


def _check_line(
    line: OrderLine, crossed: Collection[Railroad], roster: Roster, lines: set[tuple]
) -> Sequence[Railroad]:
    """The roads that it crosses. It joins `lines`, so that a twin after it is refused."""
    order = line.order
    crossing = line.crossing
    if not line.is_struck:
        if order.kind != Order.Kind.INTERLOCKING:
            raise Refusal("Only an order to interlock has lines.")
        if obstacles := kind_obstacles(crossing):
            raise Refusal(*obstacles, field="crossing")
        if crossing.known_from and crossing.known_from > order.dated:
            since = long_date(crossing.known_from)
            raise Refusal(f"{crossing} is in the register only from {since}, after this order.", field="crossing")
        crossed = _roads_crossed(line, crossed, roster.as_of(order.dated))
        key = (order.pk, crossing.pk, line.railroad_id, frozenset(road.pk for road in crossed))
        if key in lines:
            raise Refusal(f"The order already has this line: {line}.")
        lines.add(key)
    check_fields(line)
    return list(crossed)


def _roads_crossed(line: OrderLine, crossed: Collection[Railroad], roster: Roster) -> Sequence[Railroad]:
    parties = roster.operators(line.crossing.railroad_ids)
    for field, railroads in (("railroad", [line.railroad]), ("crossed", crossed)):
        for railroad in railroads:
            if railroad not in parties and railroad.pk not in line.crossing.railroad_ids:
                raise Refusal(
                    f"The {railroad} is not a party to {line.crossing}, whose roads are {abbreviated(parties)}",
                    field=field,
                )
    if line.railroad in crossed:
        raise Refusal("A railroad does not cross itself.", field="crossed")
    return list(crossed) or [party for party in parties if party != roster.operator(line.railroad_id)]
