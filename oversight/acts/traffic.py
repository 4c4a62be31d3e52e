from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.urls import reverse

from crossings.models import Crossing, Railroad
from crossings.roster import Roster
from office import docket
from office.access import RAILROAD, require
from office.calendar import today
from office.current import require_policy
from office.models import Role, User
from office.notices import clerks, notify
from office.refusals import Refusal, save_valid
from oversight.models import TrafficCount
from oversight.visibility import check_acts_for, check_filing_date


@transaction.atomic
def file_traffic_return(
    actor: User, railroad: Railroad, on: date, *, counts: Mapping[Crossing, tuple[Decimal, bool]]
) -> None:
    """`counts` gives each crossing's average trains a day, and whether separating its grades is practicable."""
    require(actor, *RAILROAD, Role.CLERK, to="file a traffic return")
    require_policy("general_orders")
    roster = Roster(today())
    check_acts_for(actor, railroad, roster)
    check_filing_date(actor, on, roster)
    if not counts:
        raise Refusal("Give the trains a day for at least one crossing.")
    lines = []
    for crossing, (trains, practicable) in counts.items():
        if roster.operator(railroad.pk) not in roster.operators(crossing.railroad_ids):
            raise Refusal(f"The {railroad} is not a party to {crossing}.")
        if trains < 0:
            raise Refusal(f"The trains a day at {crossing} cannot be fewer than 0.")
        count = TrafficCount(
            railroad=railroad, crossing=crossing, filed_on=on, trains=trains, separation_practicable=practicable
        )
        save_valid(count)
        lines.append(f"{crossing}: {count}")
    summary = f"The {railroad} filed a traffic return"
    entry = docket.enter("file_traffic_return", actor, on, summary, about=[railroad, *counts], detail="\n".join(lines))
    notify(entry, clerks(), summary, entry.in_full, reverse("traffic"))
