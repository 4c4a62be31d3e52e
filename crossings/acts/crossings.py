from collections.abc import Sequence
from typing import Any

from django.db import transaction

from crossings.models import Crossing, Party, Railroad
from crossings.roster import Roster
from office import docket
from office.access import require
from office.calendar import Bound, check_date, today
from office.current import policies, the_office
from office.dates import long_date
from office.models import Role, User
from office.refusals import Refusal, assign, save_valid


@transaction.atomic
def add_crossing(actor: User, *, railroads: Sequence[Railroad], **facts: Any) -> Crossing:
    require(actor, Role.CLERK, to="add a crossing")
    crossing = Crossing(**facts)
    _save(crossing, railroads)
    docket.enter("add_crossing", actor, today(), f"{crossing} entered in the register", about=[crossing], public=True)
    return crossing


@transaction.atomic
def correct_crossing(
    actor: User, crossing: Crossing, *, reason: str, railroads: Sequence[Railroad] | None = None, **facts: Any
) -> Crossing:
    require(actor, Role.CLERK, to="correct a crossing")
    crossing = Crossing.objects.select_for_update(no_key=True).get(pk=crossing.pk)
    before = crossing.facts()
    assign(crossing, facts)
    _save(crossing, list(crossing.railroads.all()) if railroads is None else railroads)
    _check_against_orders(crossing)
    if crossing.known_from and before["In the register from"] != long_date(crossing.known_from):
        acts = docket.entries_about(crossing).exclude(act__in=("add_crossing", "correct_crossing"))
        latest = [Bound(entry.effective_on, f"the docket has “{entry.summary}”") for entry in acts]
        check_date(crossing.known_from, earliest=[], latest=latest, field="known_from")
    docket.enter_correction(
        "correct_crossing", actor, today(), str(crossing), before, crossing.facts(), reason, about=[crossing]
    )
    return crossing


def _save(crossing: Crossing, railroads: Sequence[Railroad]) -> None:
    if crossing.kind not in policies().covers:
        raise Refusal(f"The law of this office does not cover a {crossing.kind}.", field="kind")
    if crossing.kind == Crossing.Kind.CROSSING and len(set(railroads)) < 2:
        raise Refusal("A crossing needs at least two railroads.", field="railroads")
    if not railroads:
        raise Refusal(f"A {crossing.kind} needs a railroad.", field="railroads")
    if crossing.known_from:
        check_date(crossing.known_from, earliest=[], field="known_from")
    if crossing.plan_approved_by:
        opened = Bound(the_office().books_opened_on, "the books opened. A later plan needs an application")
        check_date(crossing.plan_approved_by, earliest=[], latest=[opened], field="plan_approved_by")
    save_valid(crossing)
    crossing.parties.exclude(railroad__in=railroads).delete()
    for railroad in railroads:
        Party.objects.get_or_create(crossing=crossing, railroad=railroad)


def _check_against_orders(crossing: Crossing) -> None:
    roster = Roster(today())
    parties = roster.operators(crossing.railroad_ids)
    for line in crossing.order_lines.standing().select_related("order", "railroad").prefetch_related("crossed"):
        if crossing.known_from and line.order.dated < crossing.known_from:
            raise Refusal(f"The {line.order} names this crossing before that date.", field="known_from")
        for railroad in (line.railroad, *line.crossed.all()):
            if roster.operator(railroad.pk) not in parties:
                raise Refusal(
                    f"The {line.order} names the {railroad} at this crossing. Correct that line first.",
                    field="railroads",
                )
