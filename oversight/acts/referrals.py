"""The verified information for the Attorney General, and what comes of it."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import TypedDict, Unpack

from django.template.defaultfilters import pluralize
from django.urls import reverse

from crossings.models import Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster
from interlocking.wording import counted
from office import docket
from office.access import require
from office.calendar import Bound, check_date, today
from office.current import cite, the_office
from office.dates import long_date
from office.documents import store
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.money import dollars
from office.pdf import typeset
from office.refusals import Refusal, assign, require_text, save_valid
from oversight.charges import (
    as_stored,
    charges_in,
    further_company_weeks,
    is_fully_known,
    not_yet_charged,
    rival_of,
    standing_referrals,
)
from oversight.compliance import Obligation, per_crossing
from oversight.models import Referral
from oversight.obligations import Obligations

Outcome = Referral.Outcome


class ReferralFacts(TypedDict, total=False):
    lodged_on: date | None
    outcome: str
    decided_on: date | None
    recovered: Decimal | None
    note: str


def chargeable(railroad: Railroad, as_of: date) -> list[Obligation]:
    """Where the railroad, or a company that it has taken over, had a whole week of neglect not yet charged."""
    named = Roster(today()).with_predecessors([railroad.pk])
    rows = Obligations(Roster(as_of), railroads=named, a_week_or_more=True)[:]
    return not_yet_charged(rows, charges_in(standing_referrals(railroad)))


@journaled
def prepare_information(
    actor: User, railroad: Railroad, as_of: date, *, counts: Collection[str], verifier: str
) -> Referral:
    """`counts` holds the key of each obligation to charge."""
    require(actor, Role.CLERK, to="prepare an information")
    lock_register()
    check_date(as_of, earliest=[], field="as_of")
    rows = [row for row in chargeable(railroad, as_of) if row.key in counts]
    if not rows or len(rows) < len(set(counts)):
        neglected = f"an order had been neglected for a whole week ({cite('penalty')})"
        raise Refusal(f"Tick crossings at which {neglected} that no referral has charged.", field="counts")
    verifier = require_text(verifier, "Name who will swear to it.", field="verifier")
    table = [
        [
            str(row.crossing) + ("" if row.railroad == railroad else f", as the {row.railroad.abbreviation}"),
            long_date(row.order.dated),
            long_date(row.deadline) + (f"; counted from {long_date(row.charged_until)}" if row.charged_until else ""),
            long_date(row.complied_on) or "Not yet",
            *map(str, (row.days, row.weeks)),
            dollars(row.exposure),
        ]
        for row in rows
    ]
    earlier = standing_referrals(railroad)
    company_weeks = further_company_weeks(rows, charges_in(earlier))
    content = _print(railroad, rows, table, verifier, company_weeks, earlier)
    referral = Referral(
        railroad=railroad,
        as_of=as_of,
        prepared_on=today(),
        verifier=verifier,
        counts=table,
        charged=[as_stored(row.neglect) for row in rows],
        per_crossing=per_crossing(rows),
        per_company=Decimal(sum(company_weeks.values()) * rows[0].rate),
        document=store(actor, f"information-{railroad.code}-{as_of.isoformat()}.pdf", content),
    )
    save_valid(referral)
    docket.enter("prepare_information", actor, today(), f"{referral}: information prepared", about=[referral])
    return referral


@journaled
def update_referral(actor: User, referral: Referral, *, reason: str = "", **facts: Unpack[ReferralFacts]) -> None:
    """Record that the information was lodged, or its outcome."""
    require(actor, Role.CLERK, to="record a referral")
    lock_register()
    referral = Referral.objects.select_for_update().get(pk=referral.pk)
    before = referral.facts()
    assign(referral, facts)
    _check(referral)
    save_valid(referral)
    on = today() if reason else referral.decided_on or referral.lodged_on or today()
    summary = f"{referral}. {referral.stage}"
    entry = docket.enter_update(
        "update_referral", actor, on, summary, before, referral.facts(), reason, about=[referral]
    )
    if referral.lodged_on and any(change["fact"] != "Note" for change in entry.changes):
        operator = Roster(today()).operator(referral.railroad_id)
        body = (
            f"The Commission lodged an information on {long_date(referral.lodged_on)}, "
            f"for neglect of its orders ({cite('penalty')})."
        )
        path = f"{reverse('compliance-crossings')}?railroad={operator.code}"
        tell_railroads(entry, [operator], path, subject=summary, body=body)


def _check(referral: Referral) -> None:
    if rival := rival_of(referral):
        raise Refusal(f"Referral {rival.pk} now charges some of the same weeks. Withdraw that first.", field="outcome")
    earliest = [Bound(referral.as_of, "its figures were taken")]
    if referral.lodged_on:
        check_date(referral.lodged_on, earliest=earliest, field="lodged_on")
        earliest.append(Bound(referral.lodged_on, "it was lodged"))
    elif referral.outcome not in ("", Outcome.WITHDRAWN):
        raise Refusal("Give the date on which it was lodged. No suit comes before that.", field="lodged_on")
    if bool(referral.outcome) != bool(referral.decided_on):
        raise Refusal("Give both the outcome and its date, or neither.", field="decided_on")
    if referral.decided_on:
        check_date(referral.decided_on, earliest=earliest, field="decided_on")
    if (referral.recovered is None) == (referral.outcome in (Outcome.JUDGMENT, Outcome.SETTLED)):
        raise Refusal(
            "A sum goes with a judgment for the State or a settlement, and with nothing else.", field="recovered"
        )


def _notes_on_earlier(rows: list[Obligation], earlier: list[Referral]) -> list[str]:
    notes = [
        f"At {row.crossing} the weeks are counted from {long_date(row.charged_until)}, where those of an earlier "
        "information end."
        for row in rows
        if row.charged_until
    ]
    for referral in earlier:
        name = f"the information of {long_date(referral.prepared_on)}"
        if is_fully_known(referral):
            notes.append(f"No week that is charged in {name} is charged again here, under either reading.")
        else:
            notes.append(f"Some of these weeks may also be in {name}. The register cannot tell which.")
    return list(dict.fromkeys(notes))


def _print(
    railroad: Railroad,
    rows: list[Obligation],
    table: list[list[str]],
    verifier: str,
    company_weeks: dict[int, int],
    earlier: list[Referral],
) -> bytes:
    office = the_office()
    rate = dollars(rows[0].rate)
    weeks = sum(row.weeks for row in rows)
    once = " and ".join(
        f"{counted(company_weeks[order.pk], 'week')} under the order of {long_date(order.dated)}"
        for order in dict.fromkeys(row.order for row in rows)
    )
    doubtful = [row for row in rows if row.crossing.is_doubtful]
    notes = [
        f"{row.crossing} may be another crossing under a different name. It accounts for {dollars(row.exposure)} of "
        f"the first sum. {row.crossing.note}"
        for row in doubtful
    ]
    notes += [
        f"The deadline at {row.crossing} was set by the order of {long_date(row.varied_by.dated)}."
        for row in rows
        if row.varied_by
    ]
    notes += [
        f"At {row.crossing} the weeks end with the notice of completion of {long_date(row.complied_on)}."
        + (" The plant has yet to pass its inspection." if row.awaits_inspection else "")
        for row in rows
        if row.by_notice
    ]
    notes += [
        f"At {row.crossing} the weeks of the {row.railroad} end on {long_date(row.absorbed_on)}, by when a takeover "
        "had made it one company with another that is bound there."
        for row in rows
        if row.counted_to == row.absorbed_on
    ]
    notes += _notes_on_earlier(rows, earlier)
    data = {
        "commission": office.name,
        "seat": office.seat,
        "watermark": "PRACTICE" if office.is_demo else "",
        "dated": long_date(office.today),
        "as_of": long_date(rows[0].on),
        "railroad": railroad.name,
        "rule": office.rulebook.cite("penalty"),
        "statute": office.policies.statute,
        "prosecutor": office.rulebook.worded("Attorney General"),
        "rate": rate,
        "rows": table,
        "readings": [
            {
                "sum": dollars(per_crossing(rows)),
                "how": f"if the penalty runs for each crossing: {weeks} week{pluralize(weeks)} in all, at {rate}.",
            },
            {
                "sum": dollars(Decimal(sum(company_weeks.values()) * rows[0].rate)),
                "how": f"if it runs once for each company and order: {once}, at {rate}.",
            },
        ],
        "notes": notes,
        "verifier": verifier,
    }
    return typeset("information.typ", data)
