"""Deciding a petition or a citation: an order to protect the crossing, or a dismissal."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction

from crossings.acts.issuing import bars_to_ordering, name_crossings, new_order, promulgate
from crossings.models import CostTerms, Machine, Order, Railroad
from crossings.printing import print_on_one_crossing
from crossings.roster import Roster
from crossings.shares import percent
from interlocking.wording import full_stop, listed
from office.access import require
from office.calendar import today
from office.current import cite, policies
from office.dates import long_date
from office.journal import journaled
from office.models import Role, User
from office.refusals import Refusal, require_text
from oversight.acts.costs import enter_cost_terms
from oversight.acts.protection import pending
from oversight.costs import Works
from oversight.models import ProtectionCase

Outcome = ProtectionCase.Outcome
Purpose = CostTerms.Purpose
Basis = CostTerms.Basis
Shares = Mapping[Railroad, Fraction]


@dataclass(frozen=True)
class Device:
    """What an order prescribes. Where the companies have agreed on one, it only records that."""

    machine: str
    description: str
    is_agreed: bool = False

    def __str__(self) -> str:
        how = "The companies have agreed on the device" if self.is_agreed else "The device prescribed"
        machine = f"{Machine(self.machine).label} machine. " if self.machine else ""
        return f"{how}{': ' if machine or self.description else '.'}{machine}{self.description}".strip()


@dataclass(frozen=True)
class OrderedCost:
    basis: str
    weights: Shares
    words: str  # As the order puts it.


@journaled
def order_protection(
    actor: User,
    case: ProtectionCase,
    on: date,
    *,
    device: Device,
    newcomer: Railroad | None = None,
    building: Shares | None = None,
    upkeep: Shares | None = None,
    operation: Shares | None = None,
    deadline: date | None = None,
    speed: str = "",
) -> Order:
    """Give each company's part of `building` and of `upkeep`; or the `newcomer`, and each one's part of `operation`.

    With a newcomer and no parts of operation, those stay unknown until a clerk records them. An order on
    complaint gives its own `deadline`, and may regulate the `speed` of trains.
    """
    require(actor, Role.CLERK, to="issue an order")
    case = pending(case, on, "decision")
    crossing = case.crossing
    rule = cite("order")
    deadline = _deadline(on, deadline)
    if reasons := bars_to_ordering(crossing, on):
        raise Refusal(*reasons)
    if not device.is_agreed and not (device.machine and device.description.strip()):
        raise Refusal(
            f"Unless the companies agree on a device, prescribe the machine and its appliances ({rule}).",
            field="description" if device.machine else "machine",
        )
    parties = Roster(today()).operators(crossing.railroad_ids)
    if device.is_agreed and len(parties) == 1:
        raise Refusal("One company has no other to agree with. Prescribe the device.", field="is_agreed")
    shares = {Purpose.BUILDING: building or {}, Purpose.UPKEEP: upkeep or {}, Purpose.OPERATION: operation or {}}
    costs = _costs(parties, newcomer, shares)
    provisions = [str(device), *(cost.words for cost in costs.values())]
    if speed.strip():
        provisions.append(f"The speed of trains is regulated: {speed.strip()}")
    title = f"Protecting the {crossing.kind} at {crossing.location}"[:150]
    summary = "\n\n".join(dict.fromkeys(provisions))
    order = new_order(
        Order.Kind.INTERLOCKING,
        on,
        case.hearing,
        title=title,
        deadline=deadline,
        summary=summary,
        place=crossing.location,
        machine=device.machine,
    )
    name_crossings(order, [crossing])
    _decide(
        actor,
        case,
        order,
        Outcome.ORDERED,
        "finds that the public good requires protection",
        [*dict.fromkeys(provisions), _when_due(deadline)],
    )
    works = Works(crossing, Roster(today()))
    for purpose, cost in costs.items():
        enter_cost_terms(actor, works, purpose, cost.basis, cost.weights, f"{order}; {rule}.")
    return order


@journaled
def dismiss(actor: User, case: ProtectionCase, on: date, *, reasons: str) -> Order:
    """Deny the petition, or discharge the citation."""
    require(actor, Role.CLERK, to="issue an order")
    case = pending(case, on, "decision")
    outcome = Outcome.DENIED if case.was_asked_for else Outcome.DISCHARGED
    reasons = require_text(reasons, "Give the Commission's reasons.", field="reasons")
    title = f"{case.name_of(outcome)}: {case.crossing.location}"[:150]
    order = new_order(
        Order.Kind.DISMISSAL, on, case.hearing, title=title, summary=reasons, place=case.crossing.location
    )
    closing = [f"The {case.origin} is {outcome.value}.", f"Its reasons: {reasons}"]
    _decide(actor, case, order, outcome, "finds that no protection need be ordered", closing)
    return order


def _costs(
    parties: list[Railroad], newcomer: Railroad | None, shares: Mapping[CostTerms.Purpose, Shares]
) -> dict[str, OrderedCost]:
    operation = shares[Purpose.OPERATION]
    if newcomer is None:
        if operation:
            raise Refusal("Operation has shares of its own only where there is a newcomer.", field="newcomer")
        return {purpose: _divided(parties, purpose, shares[purpose]) for purpose in (Purpose.BUILDING, Purpose.UPKEEP)}
    if newcomer not in parties or shares[Purpose.BUILDING] or shares[Purpose.UPKEEP]:
        raise Refusal(
            "Name one of the companies here as the newcomer, or give shares of building and upkeep, but not both.",
            field="newcomer",
        )
    words = f"The {newcomer} came last, and bears the whole cost of building"
    rule = cite("newcomer")
    if not policies().newcomer_pays_maintenance:
        if operation:
            raise Refusal("The rules of this office give operation no shares of its own.", field="newcomer")
        return dict.fromkeys(
            (Purpose.BUILDING, Purpose.UPKEEP),
            OrderedCost(Basis.NEWCOMER, {newcomer: Fraction(1)}, f"{words} and of upkeep ({rule})."),
        )
    words += f" and of maintenance ({rule}). The cost of operation is divided among the companies."
    borne = OrderedCost(Basis.NEWCOMER, {newcomer: Fraction(1)}, words)
    costs: dict[str, OrderedCost] = {Purpose.BUILDING: borne, Purpose.UPKEEP: borne}
    if operation:
        costs[Purpose.OPERATION] = _divided(parties, Purpose.OPERATION, operation)
    return costs


def _divided(parties: list[Railroad], purpose: CostTerms.Purpose, given: Shares) -> OrderedCost:
    is_alone = len(parties) == 1
    weights = {party: given.get(party, Fraction(1 if is_alone else 0)) for party in parties}
    if (total := sum(weights.values(), Fraction(0))) != 1:
        raise Refusal(
            f"The shares of {purpose.label.lower()} add up to {percent(total)}. They must add up to 100% "
            f"({cite('order')}). Write a third as 1/3."
        )
    if is_alone:
        return OrderedCost(Basis.ORDER, weights, f"The {parties[0]} bears the whole cost.")
    parts = listed(f"the {party} {percent(weight)}" for party, weight in weights.items())
    return OrderedCost(Basis.ORDER, weights, f"Of the cost of {purpose.label.lower()}, these pay: {full_stop(parts)}")


def _deadline(on: date, given: date | None) -> date:
    if not policies().orders_on_complaint:
        return on + timedelta(policies().days_to_comply)
    if given is None or given <= on:
        raise Refusal(f"Give the time allowed: a day after the order’s own ({cite('order')}).", field="deadline")
    return given


def _when_due(deadline: date) -> str:
    if policies().orders_on_complaint:
        return f"The work must be done, and the plant under permit, by {long_date(deadline)}."
    within = f"within {policies().days_to_comply} days: by {long_date(deadline)}"
    if policies().completion_meets_deadline:
        return f"The work must be completed {within}. The companies then give notice, and the plant is inspected."
    return f"The work must be done, and the plant under permit, {within}."


def _decide(actor: User, case: ProtectionCase, order: Order, outcome: str, finding: str, closing: list[str]) -> None:
    origin = f"the {case.origin} of {case.asker}" if case.was_asked_for else f"its own {case.origin}"
    opening = f"On {origin} (case {case.number}), and under {policies().statute}, the Commission {finding} here:"
    case.outcome = outcome
    case.ended_on = order.dated
    case.order = order
    case.save()
    pdf = print_on_one_crossing(order, case.crossing, opening, closing, actor)
    promulgate("decide_protection", actor, order, [case.crossing], "\n".join(closing), pdf)
