"""Crossings that no order names yet, and how busy they are."""

from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet

from crossings.models import Crossing, OrderLine, Railroad
from crossings.roster import Roster
from oversight.models import TrafficCount
from permits.standing import NO_STOP, Standing, with_standing


def unordered_crossings(roster: Roster) -> QuerySet:
    ordered = OrderLine.objects.unvacated(roster.on).values("crossing")
    crossings = with_standing(Crossing.objects.exclude(pk__in=ordered), roster.on)
    return crossings.exclude(standing__in=(*NO_STOP, Standing.FORBIDDEN)).prefetch_related("parties", "traffic")


@dataclass(frozen=True)
class Traffic:
    crossing: Crossing
    counts: dict[Railroad, TrafficCount | None]

    @classmethod
    def at(cls, crossing: Crossing, roster: Roster) -> "Traffic":
        latest = {
            roster.operator(each.railroad_id): each for each in crossing.traffic.all() if each.filed_on <= roster.on
        }
        return cls(crossing, {party: latest.get(party) for party in roster.operators(crossing.railroad_ids)})

    @property
    def trains(self) -> Decimal | None:
        """Each road counts its own trains, so the crossing's traffic is their sum."""
        known = [count.trains for count in self.counts.values() if count]
        return sum(known, Decimal(0)) if known else None

    @property
    def is_partial(self) -> bool:
        return None in self.counts.values()


def ranking(roster: Roster) -> list[Traffic]:
    found = [Traffic.at(crossing, roster) for crossing in unordered_crossings(roster)]
    return sorted(found, key=lambda each: (each.trains is None, -(each.trains or 0)))
