"""Acts on gates."""

from datetime import date
from typing import TypedDict, Unpack

from crossings.models import Crossing, Gates
from office import docket
from office.access import require
from office.calendar import Bound, check_date, today
from office.current import require_policy
from office.dates import long_date
from office.journal import journaled
from office.locks import lock
from office.models import Role, User
from office.refusals import Refusal, assign, save_valid


class GatesFacts(TypedDict, total=False):
    installed_on: date
    pattern: str
    removed_on: date | None


@journaled
def record_gates(
    actor: User, crossing: Crossing, gates: Gates | None = None, *, reason: str = "", **facts: Unpack[GatesFacts]
) -> Gates:
    """Record new gates, or with `gates` their removal or a correction."""
    require(actor, Role.CLERK, to="record gates")
    require_policy("gates")
    lock(f"gates {crossing.pk}")
    gates = crossing.gates.get(pk=gates.pk) if gates else Gates(crossing=crossing)
    before = gates.facts()
    assign(gates, facts)
    check_date(gates.installed_on, earliest=[], field="installed_on")
    if gates.removed_on:
        check_date(gates.removed_on, earliest=[Bound(gates.installed_on, "they were put up")], field="removed_on")
    others = crossing.gates.exclude(pk=gates.pk).exclude(removed_on__lte=gates.installed_on)
    if other := others.filter(installed_on__lt=gates.removed_on or date.max).first():
        raise Refusal(f"Gates are already on record from {long_date(other.installed_on)}. Record their removal first.")
    save_valid(gates)
    summary = f"{gates} recorded"
    docket.enter_update(
        "record_gates", actor, today(), summary, before, gates.facts(), reason, about=[crossing], public=True
    )
    return gates
