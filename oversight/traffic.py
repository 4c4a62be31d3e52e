"""Crossings that no order names yet, and how busy they are."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Exists, OuterRef, QuerySet

from crossings.lists import crossing_ids_of
from crossings.models import Crossing, OrderLine, Railroad
from crossings.roster import Roster
from office.current import policies
from office.sql import ROWS_AT_A_TIME
from oversight.models import TrafficCount
from permits.standing import NO_STOP, Standing, with_standing


def unordered_crossings(roster: Roster, of: Railroad | None = None) -> QuerySet:
    ordered = OrderLine.objects.unvacated(roster.on).filter(crossing=OuterRef("pk"))
    among = Crossing.objects.filter(pk__in=crossing_ids_of(of, roster)) if of else Crossing.objects.all()
    crossings = with_standing(among.filter(~Exists(ordered)), roster.on)
    return crossings.exclude(standing__in=(*NO_STOP, Standing.FORBIDDEN)).prefetch_related("parties", "traffic")


def has_traffic_to_return(railroad: Railroad, roster: Roster) -> bool:
    operates = policies().general_orders and roster.operator(railroad.pk) == railroad
    return operates and unordered_crossings(roster, railroad).exists()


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


class Ranking:
    """The busiest first, then those with no return. It can be counted, sliced and paged."""

    def __init__(self, roster: Roster) -> None:
        crossings = unordered_crossings(roster)
        self.roster = roster
        returned = TrafficCount.objects.filter(filed_on__lte=roster.on).values_list("crossing", "railroad", "trains")
        latest = {(crossing, roster.operator(road)): trains for crossing, road, trains in returned}
        trains: dict[int, Decimal] = defaultdict(Decimal)
        for (crossing, _), count in latest.items():
            trains[crossing] += count
        self.ids = sorted(crossings.values_list("pk", flat=True), key=lambda pk: (pk not in trains, -trains.get(pk, 0)))

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, part: slice) -> list[Traffic]:
        crossings = with_standing(Crossing.objects.prefetch_related("parties", "traffic"), self.roster.on)
        found = crossings.in_bulk(self.ids[part])
        return [Traffic.at(found[pk], self.roster) for pk in self.ids[part]]

    def __iter__(self) -> Iterator[Traffic]:
        return (each for at in range(0, len(self), ROWS_AT_A_TIME) for each in self[at : at + ROWS_AT_A_TIME])
