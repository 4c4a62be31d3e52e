"""Works out shares of a plant's cost, from the terms on record or else as the law provides."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from crossings.models import CostTerms, Crossing, Decree, OrderLine, Railroad
from crossings.roster import Roster
from crossings.shares import divide, percent
from office.current import policies, the_office
from permits.filed_tables import latest_tables, tables_under
from permits.models import Permit

Basis = CostTerms.Basis
Purpose = CostTerms.Purpose


@dataclass(frozen=True)
class Sharing:
    """With no weights the shares cannot be known, and `why` says what is lacking."""

    basis: CostTerms.Basis
    weights: dict[Railroad, Fraction]
    why: str

    def rows(self, amount: Decimal | None) -> list[tuple[Railroad, str, Decimal | None]]:
        """Each railroad, its part in words, and its share of the amount."""
        whole = sum(self.weights.values())
        shares = divide(amount, self.weights) if amount is not None and self.weights else {}
        return [
            (
                road,
                f"{weight} of {whole} levers" if self.basis == Basis.LEVERS else percent(weight / whole),
                shares.get(road),
            )
            for road, weight in self.weights.items()
        ]


class Works:
    """What costs are shared over: a plant with all that it protects, or a crossing that has none."""

    def __init__(self, crossing: Crossing, roster: Roster) -> None:
        self.roster = roster
        permit = crossing.permits.newest_first().select_related("plant__crossing").first()
        self.permit: Permit | None = permit if permit and not permit.plant.retired_on else None
        self.crossing = (self.permit and self.permit.plant.crossing) or crossing
        self.crossings = list(self.permit.crossings.all()) if self.permit else [crossing]
        self.parties = roster.operators(pk for each in self.crossings for pk in each.railroad_ids)

    @cached_property
    def bases(self) -> list[CostTerms.Basis]:
        """What a clerk may record. Shares that an order fixed can only be put right as it has them."""
        if policies().usual_cost_terms:
            return [Basis.EQUAL, Basis.LEVERS, Basis.NEWCOMER, Basis.CONTRACT]
        lines = OrderLine.objects.unvacated(self.roster.on).filter(crossing__in=self.crossings)
        if lines.exclude(order__document=None).exists():
            return [Basis.ORDER]
        if lines.exists():  # An order entered from paper, which may have named a newcomer.
            return [Basis.ORDER, Basis.NEWCOMER]
        return [Basis.NEWCOMER, Basis.CONTRACT]

    def bases_for(self, purpose: str) -> list[CostTerms.Basis]:
        """A newcomer never pays for all the operation. Where no order has divided it, the companies may agree."""
        if purpose != Purpose.OPERATION:
            return self.bases
        if not self.divides_operation:
            return []
        terms = self._latest_terms(purpose)
        if Basis.ORDER not in self.bases:
            return [Basis.CONTRACT]
        return [Basis.ORDER] if terms and terms.basis == Basis.ORDER else [Basis.ORDER, Basis.CONTRACT]

    @property
    def divides_operation(self) -> bool:
        """Whether operation is shared apart from maintenance, as it is from the time that a newcomer pays for that."""
        by_newcomer = self.crossing.cost_terms.filter(purpose=Purpose.UPKEEP, basis=Basis.NEWCOMER)
        return policies().newcomer_pays_maintenance and by_newcomer.exists()

    @property
    def purposes(self) -> list[CostTerms.Purpose]:
        return list(Purpose) if self.divides_operation else [Purpose.BUILDING, Purpose.UPKEEP]

    def label(self, purpose: str, basis: str = "") -> str:
        """`basis` is that of terms about to be recorded."""
        will_divide = basis == Basis.NEWCOMER and policies().newcomer_pays_maintenance
        if purpose == Purpose.UPKEEP and (will_divide or self.divides_operation):
            return "Maintenance"
        return Purpose(purpose).label

    def equally(self, why: str) -> Sharing:
        return Sharing(Basis.EQUAL, dict.fromkeys(self.parties, Fraction(1)), why)

    def sharing(self, purpose: str) -> Sharing:
        if purpose == Purpose.OPERATION and not self.divides_operation:
            return self.sharing(Purpose.UPKEEP)
        if terms := self._latest_terms(purpose):
            return self._as_recorded(terms)
        if not policies().usual_cost_terms:
            return Sharing(Basis.ORDER, {}, "No order or contract that sets them is on record.")
        if purpose == Purpose.UPKEEP:
            return self.by_the_tables or Sharing(
                Basis.LEVERS, {}, "The levers that each road’s tracks need are not on record."
            )
        if decree := Decree.objects.filter(crossing__in=self.crossings).last():
            why = f"It is the newcomer in the decree ({the_office().rulebook.cite('newcomer')})."
            weights = {road: Fraction(road == self.roster.operator(decree.newcomer_id)) for road in self.parties}
            if any(weights.values()):
                return Sharing(Basis.NEWCOMER, weights, why)
        return self.equally("No contract and no newcomer is on record, so the Commission’s usual terms apply.")

    @cached_property
    def by_the_tables(self) -> Sharing | None:
        """From the plan tables, if they give every working lever of the plant to one of today's parties."""
        version = tables_under(self.permit) if self.permit else latest_tables(self.crossings)
        if version is None or version.tables is None:
            return None
        weights = dict.fromkeys(self.parties, Fraction(0))
        tables = version.tables
        for name, count in tables.plan.levers_by_railroad.items():
            road = self.roster.operator(tables.railroads[name]) if name else None
            if road is None or road not in weights:
                return None
            weights[road] += count
        if self.permit and self.permit.levers not in (None, sum(weights.values())):
            return None
        return Sharing(Basis.LEVERS, weights, f"Counted from the plan tables in case {version.filing.case.number}.")

    def _latest_terms(self, purpose: str) -> CostTerms | None:
        return self.crossing.cost_terms.filter(purpose=purpose).last()

    def _as_recorded(self, terms: CostTerms) -> Sharing:
        basis = Basis(terms.basis)
        if basis == Basis.EQUAL:
            return self.equally(terms.authority)
        weights: dict[Railroad, Fraction] = {}
        for part in terms.parts.all():
            road = self.roster.operator(part.railroad_id)
            weights[road] = weights.get(road, Fraction(0)) + part.weight
        if set(weights) != set(self.parties):
            return Sharing(basis, {}, "The parties have changed since these terms were recorded.")
        if basis == Basis.LEVERS and self.permit and self.permit.levers not in (None, sum(weights.values())):
            why = f"The count on record is of {sum(weights.values())} levers, but the plant has {self.permit.levers}."
            return self.by_the_tables or Sharing(basis, {}, why)
        return Sharing(basis, weights, terms.authority)

    def facts(self, purpose: str) -> dict[str, str]:
        sharing = self.sharing(purpose)
        return {"Basis": sharing.basis.label, **{road.name: part for road, part, _ in sharing.rows(None)}}
