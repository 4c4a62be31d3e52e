"""The engineer's fees and the other costs of a proceeding: charged, secured by a deposit, billed and paid."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.urls import reverse

from crossings.accounts import CHARGES, Account, Kind
from crossings.models import AccountEntry, Bill, Crossing, Railroad
from crossings.notices import tell_parties
from crossings.roster import Roster
from crossings.shares import divide
from interlocking.wording import full_stop
from office import docket
from office.access import require
from office.calendar import Bound, check_date, jurisdiction, today
from office.current import cite, policies, require_policy, the_office
from office.dates import long_date
from office.documents import store
from office.journal import journaled
from office.locks import lock
from office.models import Role, User
from office.money import dollars_and_cents as money
from office.pdf import typeset
from office.refusals import Refusal, require_text, save_valid


@journaled
def charge_fee(
    actor: User, crossing: Crossing, on: date, *, words: str, days: Decimal | None = None, amount: Decimal | None = None
) -> AccountEntry:
    """By the day at the statute's rate, or the `amount` that the Commission allows in its place."""
    words = require_text(words, "Say what the engineer did.", field="words")
    rate = policies().daily_fee
    if amount is not None:
        return enter_in_account(actor, crossing, on, kind=Kind.FEE, amount=amount, words=f"{words}; as allowed")
    if not days:
        raise Refusal(f"Give the days worked, or the sum that the Commission allows ({cite('fees')}).", field="days")
    worked = f"{words}; {days.normalize():f} day{'' if days == 1 else 's'} at {money(Decimal(rate))}"
    return enter_in_account(actor, crossing, on, kind=Kind.FEE, amount=days * rate, words=worked)


@journaled
def enter_in_account(
    actor: User,
    crossing: Crossing,
    on: date,
    *,
    kind: str,
    amount: Decimal,
    railroad: Railroad | None = None,
    words: str = "",
) -> AccountEntry:
    account = _open(actor, crossing)
    check_date(on, earliest=[jurisdiction()])
    if amount <= 0:
        raise Refusal("The sum must be above $0.", field="amount")
    if kind in CHARGES:
        words = require_text(words, "Say what it was for.", field="words")
        railroad = None
    elif kind == Kind.SHARE or railroad is None or railroad not in [each.railroad for each in account.balances]:
        raise Refusal("Choose one of the railroads here.", field="railroad")
    elif kind == Kind.PAYMENT and amount > (owes := account.balance(railroad).owes):
        raise Refusal(f"The {railroad} owes {money(owes)}. Enter anything more as a deposit.", field="amount")
    elif kind == Kind.REFUND and amount > (held := account.balance(railroad).in_hand):
        raise Refusal(f"The Commission holds {money(held)} of the {railroad}.", field="amount")
    line = AccountEntry(crossing=crossing, kind=kind, on=on, railroad=railroad, amount=amount, words=words)
    save_valid(line)
    _record("enter_in_account", actor, crossing, on, str(line), words, tell=kind not in CHARGES)
    return line


@journaled
def render_bill(actor: User, crossing: Crossing, on: date) -> Bill:
    """Everything not yet billed, in equal parts to the cent."""
    account = _open(actor, crossing)
    if not (charges := account.unbilled):
        raise Refusal("Everything charged here is already billed.")
    check_date(on, earliest=[Bound(charges[-1].on, "the last charge was made")])
    shares = divide(account.unbilled_total, dict.fromkeys(account.parties, Fraction(1)))
    number = docket.next_number("bill")
    document = store(actor, f"bill-{number}.pdf", _print(number, crossing, on, account, shares, actor))
    bill = Bill.objects.create(number=number, crossing=crossing, document=document)
    AccountEntry.objects.filter(pk__in=[each.pk for each in charges]).update(bill=bill)
    for railroad, share in shares.items():
        AccountEntry.objects.create(
            crossing=crossing, kind=Kind.SHARE, on=on, railroad=railroad, amount=share, bill=bill
        )
    detail = "\n".join(f"{railroad}: {money(share)}" for railroad, share in shares.items())
    _record("render_bill", actor, crossing, on, f"{bill}, for {money(account.unbilled_total)}", detail)
    return bill


@journaled
def strike_entry(actor: User, line: AccountEntry, *, reason: str) -> None:
    """Striking a share voids its whole bill, whose charges can then be put right and billed again."""
    _open(actor, line.crossing)
    line.refresh_from_db()
    reason = require_text(reason, "Say why it is struck.", field="reason")
    if obstacles := striking_obstacles(line):
        raise Refusal(*obstacles)
    if line.bill:
        line.bill.entries.filter(kind=Kind.SHARE).update(struck_because=reason)
        line.bill.entries.filter(kind__in=CHARGES).update(bill=None)
    else:
        line.struck_because = reason
        line.save()
    _record("strike_entry", actor, line.crossing, today(), f"{line.bill or line} is struck", reason)


def striking_obstacles(line: AccountEntry) -> list[str]:
    if line.struck_because:
        return ["This is already struck."]
    return [f"This is in {str(line.bill).lower()}. Void that first."] if line.bill and line.kind in CHARGES else []


def _open(actor: User, crossing: Crossing) -> Account:
    require(actor, Role.CLERK, to="keep the accounts")
    require_policy("daily_fee")
    lock(f"account of {crossing.pk}")
    return Account(crossing, Roster(today()))


def _record(act: str, actor: User, crossing: Crossing, on: date, what: str, detail: str, *, tell: bool = True) -> None:
    entry = docket.enter(act, actor, on, f"Costs at {full_stop(crossing)} {what}", about=[crossing], detail=detail)
    if tell:
        tell_parties(entry, [crossing], reverse("account", args=[crossing.pk]))


def _print(
    number: int, crossing: Crossing, on: date, account: Account, shares: dict[Railroad, Decimal], clerk: User
) -> bytes:
    office = the_office()
    held = {railroad: min(account.balance(railroad).in_hand, share) for railroad, share in shares.items()}
    data = {
        "commission": office.name,
        "seat": office.seat,
        "watermark": "PRACTICE" if office.is_demo else "",
        "dated": long_date(on),
        "name": f"Bill No. {number}",
        "place": f"{crossing.kind} at {crossing}",
        "rule": the_office().rulebook.cite("bills", crossing.kind),
        "charges": [
            [long_date(each.on), f"{each.get_kind_display()}: {each.words}", money(each.amount)]
            for each in account.unbilled
        ],
        "total": money(account.unbilled_total),
        "shares": [
            [road.name, money(share), money(held[road]), money(share - held[road])] for road, share in shares.items()
        ],
        "clerk": clerk.name,
    }
    return typeset("bill.typ", data)
