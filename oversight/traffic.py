"""Crossings that no order names yet, and how busy they are."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db.models import Exists, OuterRef, QuerySet

from crossings.lists import crossing_ids_of
from crossings.models import Crossing, OrderLine, Railroad
from crossings.models.crossings import crossings_with, with_railroad_ids
from crossings.roster import Roster
from office.current import policies
from office.prepared import prepared
from office.related import prefetch
from office.sql import ROWS_AT_A_TIME, any_of
from oversight.models import TrafficCount
from permits.standing import NO_STOP, Standing, may_read_periods, outside_standings, with_standing

NOT_TO_ORDER = (*NO_STOP, Standing.FORBIDDEN)


def unordered_crossings(roster: Roster, of: Railroad | None = None) -> QuerySet:
    among = Crossing.objects.filter(pk__in=crossing_ids_of(of, roster)) if of else Crossing.objects.all()
    crossings = _unordered(with_standing(among, roster.on), roster.on, from_periods=may_read_periods())
    return crossings.prefetch_related("parties", "traffic")


def _unordered(crossings: QuerySet, on: date, *, from_periods: bool) -> QuerySet:
    ordered = OrderLine.objects.unvacated(on).filter(crossing=OuterRef("pk"))
    return outside_standings(crossings.filter(~Exists(ordered)), NOT_TO_ORDER, on, from_periods=from_periods)


@prepared
def _one_unordered(railroad_ids: list[int], on: date, *, from_periods: bool) -> QuerySet:
    theirs = Crossing.objects.filter(pk__in=crossings_with(railroad_ids, on))
    return _unordered(theirs, on, from_periods=from_periods).order_by().values_list("pk")[:1]


def has_traffic_to_return(railroad: Railroad, roster: Roster) -> bool:
    if not policies().general_orders or roster.operator(railroad.pk) != railroad:
        return False
    return bool(_one_unordered(roster.with_predecessors([railroad.pk]), roster.on, from_periods=may_read_periods()))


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
        self.roster = roster
        returned = TrafficCount.objects.filter(filed_on__lte=roster.on).values_list("crossing", "railroad", "trains")
        latest = {(crossing, roster.operator(road)): trains for crossing, road, trains in returned}
        trains: dict[int, Decimal] = defaultdict(Decimal)
        for (crossing, _), count in latest.items():
            trains[crossing] += count
        unordered = _unordered(Crossing.objects.all(), roster.on, from_periods=may_read_periods())
        ids = unordered.values_list("pk", flat=True)
        self._busiest = sorted(ids.filter(pk__in=any_of(trains)) if trains else [], key=lambda pk: -trains[pk])
        self._rest = ids.exclude(pk__in=any_of(trains)) if trains else ids

    @cached_property
    def ids(self) -> list[int]:
        return [*self._busiest, *self._rest]

    def __len__(self) -> int:
        return len(self._busiest) + self._rest.count()

    def __getitem__(self, part: slice) -> list[Traffic]:
        if part.stop is None or min(part.start or 0, part.stop) < 0:
            return self._read(self.ids[part])
        start, stop = (max(0, (each or 0) - len(self._busiest)) for each in (part.start, part.stop))
        return self._read([*self._busiest[part], *self._rest[start:stop]])

    def __iter__(self) -> Iterator[Traffic]:
        starts = range(0, len(self.ids), ROWS_AT_A_TIME)
        return (each for at in starts for each in self._read(self.ids[at : at + ROWS_AT_A_TIME]))

    def _read(self, ids: list[int]) -> list[Traffic]:
        crossings = with_railroad_ids(with_standing(Crossing.objects.filter(pk__in=any_of(ids)), self.roster.on))
        found = {crossing.pk: crossing for crossing in crossings.order_by()}
        prefetch(found.values(), "traffic")
        return [Traffic.at(found[pk], self.roster) for pk in ids if pk in found]
