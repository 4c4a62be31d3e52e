"""Acts on shares of cost."""

from collections.abc import Mapping
from fractions import Fraction

from django.urls import reverse

from crossings.models import CostPart, CostTerms, Crossing, Railroad
from crossings.notices import tell_parties
from crossings.roster import Roster
from crossings.shares import percent
from interlocking.wording import full_stop, listed
from office import docket
from office.access import require
from office.calendar import today
from office.current import cite
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, require_text, save_valid
from oversight.costs import Basis, Works


@journaled
def record_cost_terms(
    actor: User,
    crossing: Crossing,
    *,
    purpose: str,
    basis: str,
    authority: str,
    weights: Mapping[Railroad, Fraction] | None = None,
) -> None:
    """`weights` holds each party's levers, or its fraction under a contract, or 1 for the newcomer."""
    require(actor, Role.CLERK, to="record how costs are shared")
    lock_register()
    works = Works(crossing, Roster(today()))
    bases = works.bases_for(purpose)
    if not bases:
        raise Refusal("Operation is shared together with upkeep here. Record the terms of both at once.")
    if basis not in bases:
        open_ones = listed((f"“{each.label}”" for each in bases), "or")
        raise Refusal(f"Terms here can be recorded only {open_ones} ({cite('order')}).")
    enter_cost_terms(actor, works, purpose, basis, weights or {}, authority)


@journaled
def enter_cost_terms(
    actor: User, works: Works, purpose: str, basis: str, weights: Mapping[Railroad, Fraction], authority: str
) -> None:
    before = works.facts(purpose)
    weights = {} if basis == Basis.EQUAL else dict(weights)
    if basis == Basis.NEWCOMER:
        weights = {**dict.fromkeys(works.parties, Fraction(0)), **weights}
    if basis != Basis.EQUAL:
        _check(works, basis, weights)
    authority = require_text(authority, "Say where these terms come from.", field="authority")
    terms = CostTerms(crossing=works.crossing, purpose=purpose, basis=basis, authority=authority)
    save_valid(terms)
    for railroad, weight in weights.items():
        CostPart.objects.create(
            terms=terms, railroad=railroad, numerator=weight.numerator, denominator=weight.denominator
        )
    changes = docket.differences(before, works.facts(purpose))
    summary = f"Costs at {full_stop(works.crossing)} {works.label(purpose)}: {terms.get_basis_display().lower()}"
    entry = docket.enter(
        "record_cost_terms", actor, today(), summary, about=[terms, works.crossing], detail=authority, changes=changes
    )
    tell_parties(entry, works.crossings, reverse("costs", args=[works.crossing.pk]))


def _check(works: Works, basis: str, weights: dict[Railroad, Fraction]) -> None:
    if set(weights) != set(works.parties) or min(weights.values()) < 0:
        raise Refusal("Give a figure for every party, even if it is 0, and for no one else.")
    total = sum(weights.values(), Fraction(0))
    if basis == Basis.NEWCOMER and not total == max(weights.values()) == 1:
        raise Refusal("Choose the one railroad that came last.", field="newcomer")
    if basis in (Basis.CONTRACT, Basis.ORDER) and total != 1:
        raise Refusal(f"The shares add up to {percent(total)}. They must add up to 100%. Write a third as 1/3.")
    if basis == Basis.LEVERS:
        if works.permit and works.permit.levers not in (None, total):
            raise Refusal(
                f"The levers add up to {total}, but {str(works.permit.plant).lower()} has "
                f"{works.permit.levers} working levers."
            )
        if not total:
            raise Refusal("The levers add up to 0.")
