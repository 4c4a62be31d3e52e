"""Orders that the office makes itself: drafted, issued as a PDF, and varied by later ones."""

from collections.abc import Sequence
from datetime import date
from typing import Any, TypedDict, Unpack

from crossings.acts.orders import kind_obstacles, save_order
from crossings.bindings import bindings
from crossings.models import Crossing, Decree, DraftOrder, Hearing, Order, OrderLine, Railroad, Separation, Variation
from crossings.notices import tell_parties
from crossings.printing import lines_for, print_order
from crossings.roster import Roster
from interlocking.wording import full_stop
from office import docket
from office.access import require
from office.calendar import Bound, check_not_before
from office.current import cite, require_policy
from office.dates import long_date
from office.documents import store
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, assign, require_text, save_valid


class DraftFacts(TypedDict, total=False):
    title: str
    deadline: date
    hearing: Hearing | None
    effective_on: date | None
    summary: str


@journaled
def save_draft_order(
    actor: User, draft: DraftOrder | None, *, crossings: Sequence[Crossing], **facts: Unpack[DraftFacts]
) -> DraftOrder:
    require(actor, Role.CLERK, to="draft an order")
    require_policy("general_orders")
    draft = _still_a_draft(draft) if draft else DraftOrder()
    assign(draft, facts)
    if not crossings:
        raise Refusal("Pick at least one crossing.", field="crossings")
    save_valid(draft)
    draft.crossings.set(crossings)
    return draft


@journaled
def discard_draft_order(actor: User, draft: DraftOrder) -> None:
    require(actor, Role.CLERK, to="discard a draft order")
    _still_a_draft(draft).delete()


@journaled
def issue_order(actor: User, draft: DraftOrder, on: date) -> Order:
    require(actor, Role.CLERK, to="issue an order")
    draft = _still_a_draft(draft)
    crossings = list(draft.crossings.prefetch_related("parties"))
    if reasons := [reason for crossing in crossings for reason in bars_to_ordering(crossing, on)]:
        raise Refusal(*reasons)
    if draft.deadline < (draft.effective_on or on):
        raise Refusal(
            f"Its deadline, {long_date(draft.deadline)}, comes before it would take effect. Change the draft."
        )
    terms = {name: getattr(draft, name) for name in ("title", "deadline", "effective_on", "summary")}
    order = new_order(Order.Kind.INTERLOCKING, on, draft.hearing, **terms)
    name_crossings(order, crossings)
    draft.delete()
    detail = full_stop(f"To be under permit by {long_date(order.deadline)}: {'; '.join(map(str, crossings))}")
    promulgate("issue_order", actor, order, crossings, detail)
    return order


@journaled
def vary_order(
    actor: User,
    order: Order,
    on: date,
    *,
    effect: str,
    crossings: Sequence[Crossing],
    reasons: str,
    deadline: date | None = None,
    railroads: Sequence[Railroad] = (),
    hearing: Hearing | None = None,
) -> Order:
    """Make a later order that extends, amends or vacates this one at some of its crossings."""
    require(actor, Role.CLERK, to="vary an order")
    lock_register()
    order = Order.objects.get(pk=order.pk)
    extends = effect == "extend"
    amends = effect == "amend"
    reasons = require_text(reasons, "Give the Commission's reasons.", field="reasons")
    if not crossings:
        raise Refusal("Pick at least one crossing.", field="crossings")
    earlier = order.variations.filter(crossing__in=crossings).select_related("by")
    check_not_before(
        on,
        [Bound(order.dated, "the order was made"), *(Bound(each.by.dated, "it was last varied") for each in earlier)],
        rule=cite("order"),
    )
    roster = Roster(on)
    for crossing in crossings:
        _check_variation(order, crossing, roster, Variation.Effect(effect), deadline, railroads)
    verb = {"extend": "Extending", "amend": "Amending", "vacate": "Vacating"}[effect]
    title = f"{verb} the order of {long_date(order.dated)}"
    later = new_order(Order.Kind.VARYING, on, hearing, title=title, summary=reasons)
    terms = {"by": later, "order": order, "effect": effect, "deadline": deadline if extends else None}
    variations = [Variation.objects.create(crossing=crossing, **terms) for crossing in crossings]
    for variation in variations:
        variation.railroads.set(railroads if amends else ())
    places = "; ".join(map(str, crossings))
    promulgate("vary_order", actor, later, crossings, f"At {places}: {full_stop(variations[-1])}\n{reasons}")
    return later


def new_order(kind: str, on: date, hearing: Hearing | None, **terms: Any) -> Order:
    heard_on = Hearing.objects.get(pk=hearing.pk).held_on if hearing else None
    if hearing and heard_on is None:
        raise Refusal(f"“{hearing}” has not been held. Record it first, or leave it out.", field="hearing")
    order = Order(kind=kind, dated=on, hearing=hearing, heard_on=heard_on, **terms)
    try:
        save_order(order)
    except Refusal as refusal:
        if "dated" in refusal.error_dict:  # The caller's name for it.
            refusal.error_dict["on"] = refusal.error_dict.pop("dated")
        raise
    return order


def name_crossings(order: Order, crossings: Sequence[Crossing]) -> None:
    for railroad, crossing, crossed in lines_for(crossings, Roster(order.dated)):
        OrderLine.objects.create(order=order, railroad=railroad, crossing=crossing).crossed.set(crossed)


def promulgate(
    act: str, actor: User, order: Order, crossings: Sequence[Crossing], detail: str, pdf: bytes = b""
) -> None:
    """Print the order, keep the PDF as issued, docket it and serve it."""
    order.document = store(actor, f"order-{order.dated.isoformat()}.pdf", pdf or print_order(order, actor))
    order.save()
    entry = docket.enter(act, actor, order.dated, f"{order}: {order.title}", about=[order, *crossings], detail=detail)
    tell_parties(entry, crossings, order.get_absolute_url())


def _still_a_draft(draft: DraftOrder) -> DraftOrder:
    lock_register()
    if found := DraftOrder.objects.filter(pk=draft.pk).first():
        return found
    raise Refusal("This draft has already been issued or discarded.")


def bars_to_ordering(crossing: Crossing, on: date) -> list[str]:
    if obstacles := kind_obstacles(crossing):
        return obstacles
    if crossing.known_from and crossing.known_from > on:
        return [f"{crossing} is in the register only from {long_date(crossing.known_from)}."]
    # Two orders on one crossing would count each week of neglect twice.
    if line := crossing.order_lines.unvacated(date.max).first():
        return [f"{crossing} is already under the {line.order}. Extend or vacate that instead."]
    decree = Decree.objects.filter(crossing=crossing).last()
    if (decree and decree.forbids_grade) or Separation.objects.filter(crossing=crossing).exclude(completed_on=None):
        return [f"{crossing} is not a crossing at grade."]
    return []


def _check_variation(
    order: Order,
    crossing: Crossing,
    roster: Roster,
    effect: Variation.Effect,
    deadline: date | None,
    railroads: Sequence[Railroad],
) -> None:
    bound = bindings(roster, order=order, crossing=crossing)
    if not bound:
        raise Refusal(f"The {order} does not now bind anyone at {crossing}.", field="crossings")
    if effect == Variation.Effect.EXTEND:
        present = max(each.deadline for each in bound)
        if deadline is None or deadline <= present:
            raise Refusal(f"The new deadline must be after {long_date(present)}, that at {crossing}.", field="deadline")
    elif effect == Variation.Effect.AMEND:
        parties = roster.operators(crossing.railroad_ids)
        if strangers := [railroad for railroad in railroads if railroad not in parties]:
            raise Refusal(f"The {strangers[0]} is not a party to {crossing}.", field="railroads")
        if not railroads:
            raise Refusal("Tick the railroads that stay bound. To bind none, vacate the order.", field="railroads")
        if set(railroads) == set(roster.operators(each.railroad_id for each in bound)):
            raise Refusal(f"Those are the railroads already bound at {crossing}.", field="railroads")
