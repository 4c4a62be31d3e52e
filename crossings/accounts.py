"""Works out the charges at a crossing, and each railroad's balance."""

from dataclasses import dataclass
from decimal import Decimal

from crossings.models import AccountEntry, Crossing, Railroad
from crossings.roster import Roster

Kind = AccountEntry.Kind
CHARGES = (Kind.FEE, Kind.EXPENSE)


@dataclass(frozen=True)
class Balance:
    railroad: Railroad
    billed: Decimal
    received: Decimal  # Deposits and payments, less what was returned.
    deposit_wanting: Decimal

    @property
    def owes(self) -> Decimal:
        return max(self.billed - self.received, Decimal(0))

    @property
    def in_hand(self) -> Decimal:
        return max(self.received - self.billed, Decimal(0))


class Account:
    def __init__(self, crossing: Crossing, roster: Roster) -> None:
        self.roster = roster
        self.parties = roster.operators(crossing.railroad_ids)
        self.entries = list(crossing.account.all())
        self.standing = [entry for entry in self.entries if not entry.struck_because]

    @property
    def unbilled(self) -> list[AccountEntry]:
        return [entry for entry in self.standing if entry.kind in CHARGES and entry.bill_id is None]

    @property
    def unbilled_total(self) -> Decimal:
        return sum((entry.amount for entry in self.unbilled), Decimal(0))

    @property
    def balances(self) -> list[Balance]:
        named = self.roster.operators(entry.railroad_id for entry in self.standing if entry.railroad_id)
        return [self.balance(railroad) for railroad in dict.fromkeys([*self.parties, *named])]

    def balance(self, railroad: Railroad) -> Balance:
        own = [
            each for each in self.standing if each.railroad_id and self.roster.operator(each.railroad_id) == railroad
        ]

        def total(*kinds: str) -> Decimal:
            return sum((entry.amount for entry in own if entry.kind in kinds), Decimal(0))

        return Balance(
            railroad,
            billed=total(Kind.SHARE),
            received=total(Kind.DEPOSIT, Kind.PAYMENT) - total(Kind.REFUND),
            deposit_wanting=max(total(Kind.DEMAND) - total(Kind.DEPOSIT, Kind.SECURITY), Decimal(0)),
        )
