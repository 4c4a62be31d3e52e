"""Whether two roads cross at grade at all: decrees on new crossings, and agreements to separate old ones."""

from datetime import date
from typing import TypedDict, Unpack

from django.db.models import Count

from crossings.acts.issuing import new_order, promulgate
from crossings.models import Crossing, Decree, Hearing, Order, Railroad, Separation
from crossings.notices import tell_parties
from crossings.roster import Roster
from office import docket
from office.access import require
from office.calendar import Bound, check_date, check_not_before, jurisdiction, today
from office.current import cite, require_policy
from office.dates import long_date
from office.journal import journaled
from office.models import Role, User
from office.refusals import Refusal, assign, require_text, save_valid
from permits.models import Permit
from permits.proceeding import lock_permit_book


class SeparationFacts(TypedDict, total=False):
    agreed_on: date
    terms: str
    completed_on: date | None
    lapsed_on: date | None


def decree_obstacles(crossing: Crossing) -> list[str]:
    if crossing.permits.exists():
        return [f"{crossing} has had a permit. A decree is for a crossing yet to be made ({cite('decree')})."]
    if line := crossing.order_lines.unvacated(date.max).first():
        return [f"{crossing} is under the {line.order}. A decree is for a crossing yet to be made ({cite('decree')})."]
    return []


@journaled
def decree_crossing(
    actor: User,
    crossing: Crossing,
    on: date,
    *,
    newcomer: Railroad,
    mode: str,
    reasons: str,
    hearing: Hearing | None = None,
) -> Order:
    require(actor, Role.CLERK, to="record a decree")
    require_policy("decrees")
    lock_permit_book()
    if obstacles := decree_obstacles(crossing):
        raise Refusal(*obstacles)
    if newcomer not in Roster(on).operators(crossing.railroad_ids):
        raise Refusal(f"The {newcomer} is not a party to {crossing}.", field="newcomer")
    earliest = [Bound(each.order.dated, "the last decree here was made") for each in crossing.decrees.all()]
    if crossing.known_from:
        earliest.append(Bound(crossing.known_from, "the crossing entered the register"))
    check_not_before(on, earliest, rule=cite("decree"))
    reasons = require_text(reasons, f"Give the Commission's reasons ({cite('decree')}).", field="reasons")
    order = new_order(
        Order.Kind.DECREE, on, hearing, title=f"How the crossing at {crossing.location} is made"[:150], summary=reasons
    )
    decree = Decree(order=order, crossing=crossing, newcomer=newcomer, mode=mode)
    save_valid(decree)
    promulgate("decree_crossing", actor, order, [crossing], f"The newcomer is the {newcomer}. {decree}.\n{reasons}")
    return order


@journaled
def record_separation(
    actor: User,
    crossing: Crossing,
    separation: Separation | None = None,
    *,
    reason: str = "",
    **facts: Unpack[SeparationFacts],
) -> Separation:
    """Record an agreement; or with `separation`, its completion, its lapse or a correction."""
    require(actor, Role.CLERK, to="record a separation of grades")
    require_policy("separations")
    lock_permit_book()
    separation = crossing.separations.get(pk=separation.pk) if separation else Separation(crossing=crossing)
    before = separation.facts()
    assign(separation, facts)
    _check_separation(separation)
    save_valid(separation)
    stage = "completed" if separation.completed_on else "lapsed" if separation.lapsed_on else "agreed"
    on = separation.completed_on or separation.lapsed_on or separation.agreed_on
    entry = docket.enter_update(
        "record_separation",
        actor,
        today() if reason else on,
        f"{separation} {stage}",
        before,
        separation.facts(),
        reason,
        about=[crossing],
        public=True,
    )
    tell_parties(entry, [crossing], crossing.get_absolute_url())
    return separation


def _check_separation(separation: Separation) -> None:
    check_date(separation.agreed_on, earliest=[jurisdiction()], field="agreed_on")
    if separation.completed_on and separation.lapsed_on:
        raise Refusal("An agreement is either completed or lapses, not both.", field="lapsed_on")
    for field in ("completed_on", "lapsed_on"):
        if day := getattr(separation, field):
            check_date(day, earliest=[Bound(separation.agreed_on, "it was agreed")], field=field)
    others = separation.crossing.separations.exclude(pk=separation.pk).exclude(lapsed_on__lte=separation.agreed_on)
    if other := others.filter(agreed_on__lt=separation.lapsed_on or date.max).first():
        raise Refusal(f"An agreement of {long_date(other.agreed_on)} is already on record for this crossing.")
    if separation.completed_on:
        # A plant that protects other crossings too stays in service for them.
        alone = Permit.objects.annotate(covers=Count("crossings")).filter(
            covers=1, pk__in=separation.crossing.permits.ever_in_force()
        )
        if permit := alone.exclude(ended_on__lte=separation.completed_on).first():
            raise Refusal(
                f"{permit} is in force here after that day. Retire {str(permit.plant).lower()} first.",
                field="completed_on",
            )
