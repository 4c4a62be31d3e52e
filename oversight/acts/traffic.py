"""Acts on traffic returns."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.urls import reverse

from crossings.models import Crossing, Railroad
from crossings.roster import Roster, railroads_unchanged
from office import docket
from office.access import RAILROAD, require
from office.bulk import insert_all
from office.calendar import today
from office.current import caching_office, require_policy
from office.grouping import group_by
from office.journal import journaled
from office.models import Role, User
from office.notices import clerks, notify
from office.refusals import Refusal, check_each, check_fields
from oversight.models import TrafficCount
from oversight.visibility import check_acts_for, check_filing_date


@journaled
def file_traffic_return(
    actor: User, railroad: Railroad, on: date, *, counts: Mapping[Crossing, tuple[Decimal, bool]]
) -> None:
    """`counts` gives each crossing's average trains a day, and whether separating its grades is practicable."""
    if not counts:
        raise Refusal("Give the trains a day for at least one crossing.")
    file_traffic_counts(
        actor,
        [
            TrafficCount(
                railroad=railroad, crossing=crossing, filed_on=on, trains=trains, separation_practicable=practicable
            )
            for crossing, (trains, practicable) in counts.items()
        ],
    )


@journaled
@caching_office()
@railroads_unchanged()
def file_traffic_counts(actor: User, counts: Sequence[TrafficCount], *, dry_run: bool = False) -> None:
    """A railroad's counts of one day are one return."""
    require(actor, *RAILROAD, Role.CLERK, to="file a traffic return")
    require_policy("general_orders")
    roster = Roster(today())

    def check(count: TrafficCount) -> None:
        check_acts_for(actor, count.railroad, roster)
        check_filing_date(actor, count.filed_on, roster)
        if roster.operator(count.railroad_id) not in roster.operators(count.crossing.railroad_ids):
            raise Refusal(f"The {count.railroad} is not a party to {count.crossing}.", field="railroad")
        if count.trains < 0:
            raise Refusal(f"The trains a day at {count.crossing} cannot be fewer than 0.", field="trains")
        check_fields(count)

    check_each(counts, check)
    if dry_run:
        return
    entries = insert_all(
        docket.entry(
            "file_traffic_return",
            actor,
            on,
            f"The {railroad} filed a traffic return",
            about=[railroad, *(each.crossing for each in its)],
            detail="\n".join(f"{each.crossing}: {each}" for each in its),
        )
        for (railroad, on), its in group_by(insert_all(counts), lambda each: (each.railroad, each.filed_on)).items()
    )
    if entries:
        one = entries[0]
        subject, body = (
            (f"{len(entries):,} traffic returns were entered", "") if entries[1:] else (one.summary, one.in_full)
        )
        notify(one, clerks(), subject, body, reverse("traffic"))
