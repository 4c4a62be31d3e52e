"""One FilterSet for each register, shared by its page and its API list."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import F, IntegerField, Q, QuerySet

from crossings.lists import RailroadFilter
from crossings.models import Crossing, Gates, Machine, Order, OrderLine, Plant, Railroad
from crossings.models.crossings import crossings_with, with_railroad_ids
from crossings.models.plants import address_in, at_address
from crossings.roster import Roster
from crossings.spellings import without_state
from office.current import policies
from office.filters import ChoiceFilter, DatedFilters, DayFilter, WholeNumberFilter
from office.matching import containing
from office.records import unstruck
from office.sql import Among, InSql, ids_of
from permits.models import Holder, Permit
from permits.models.permits import PermitQuerySet
from permits.spellings import crossing_ids_containing
from permits.standing import (
    IN_FORCE,
    NO_STOP,
    PERMIT_STATES,
    Standing,
    in_standing,
    plants_as_permitted,
    with_standing,
    with_state,
)

ITS_LINES = f"{unstruck('crossings_orderline')} line WHERE order_id = {{order}} AND NOT is_struck"


class RegisterFilters(DatedFilters):
    @cached_property
    def roster(self) -> Roster:
        return Roster(self.on)


def _offered(choices: Iterable[tuple[str, Any]]) -> list[tuple[str, Any]]:
    """Without those that only another commission's procedure gives rise to."""
    needs = {
        "separated": "separations",
        "forbidden": "decrees",
        "decree": "decrees",
        "dismissal": "orders_one_crossing",
    }
    return [choice for choice in choices if choice[0] not in needs or getattr(policies(), needs[choice[0]])]


class RailroadFilters(RegisterFilters):
    q = django_filters.CharFilter(label="Name, code or abbreviation", method="search")
    status = ChoiceFilter(
        label="Status", method="by_status", choices=[("operating", "Operating"), ("succeeded", "Taken over")]
    )

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        return rows

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        return rows.filter(pk__in=self.roster.search(words))

    def by_status(self, rows: QuerySet, name: str, status: str) -> QuerySet:
        succeeded = Q(succeeded_on__lte=self.on)
        return rows.filter(succeeded if status == "succeeded" else ~succeeded)


class CrossingFilters(RegisterFilters):
    q = django_filters.CharFilter(label="Location", method="search")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    standing = ChoiceFilter(
        label="Standing",
        method="by_standing",
        choices=lambda: _offered([("stop", "Any where trains must stop"), *Standing.choices]),
    )
    gates = ChoiceFilter(
        label="Gates", method="by_gates", choices=[("yes", "In place"), ("needed", "Needed, none on record")]
    )
    kind = ChoiceFilter(label="Kind", choices=Crossing.Kind.choices)
    list_number = WholeNumberFilter(label="List number")
    tower = WholeNumberFilter(label="Tower")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not policies().gates:
            del self.filters["gates"]
        if len(policies().covers) == 1:
            del self.filters["kind"]

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        return with_railroad_ids(with_standing(rows, self.on))

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        return rows.filter(Among(F("pk"), crossing_ids_containing(without_state(words))))

    def by_railroad(self, rows: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        return rows.filter(pk__in=crossings_with(self.roster.with_predecessors([railroad.pk]), self.on))

    def by_standing(self, rows: QuerySet, name: str, standing: str) -> QuerySet:
        return (
            rows.exclude(standing__in=NO_STOP) if standing == "stop" else in_standing(rows, Standing(standing), self.on)
        )

    def by_gates(self, rows: QuerySet, name: str, gates: str) -> QuerySet:
        gated = Q(pk__in=Gates.objects.in_place(self.on).values("crossing"))
        return (
            rows.filter(gated)
            if gates == "yes"
            else rows.exclude(gated).exclude(standing__in=(*NO_STOP, Standing.FORBIDDEN))
        )


class OrderFilters(RegisterFilters):
    q = django_filters.CharFilter(label="Title or location", method="search")
    railroad = RailroadFilter(label="Railroad named", method="by_railroad")
    kind = ChoiceFilter(label="Kind", choices=lambda: _offered(Order.Kind.choices))
    dated_from = DayFilter("dated", "gte", label="Dated from")
    dated_to = DayFilter("dated", "lte", label="Up to and including")

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        return rows.filter(dated__lte=self.on).annotate(
            line_count=InSql(f"(SELECT count(*) FROM {ITS_LINES})", IntegerField(), order="pk"),
            crossing_count=InSql(f"(SELECT count(DISTINCT crossing_id) FROM {ITS_LINES})", IntegerField(), order="pk"),
        )

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        lines = OrderLine.objects.standing().filter(Among(F("crossing"), crossing_ids_containing(words)))
        orders = list(lines.order_by().values_list("order", flat=True).distinct())
        return rows.filter(containing(words, "title") | Q(pk__in=orders))

    def by_railroad(self, rows: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        named = self.roster.with_predecessors([railroad.pk])
        lines = OrderLine.objects.standing().filter(Q(railroad__in=named) | Q(crossed__in=named))
        return rows.filter(pk__in=lines.values("order"))


class OnPermits(RegisterFilters):
    q = django_filters.CharFilter(label="Location or tower", method="search")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    tower = WholeNumberFilter("plant__tower", label="Tower")

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        words = without_state(words)
        links = Permit.crossings.through.objects.filter(Among(F("crossing"), crossing_ids_containing(words)))
        found = ids_of(links, "permit")
        if tower := address_in(words):
            found += ids_of(Permit.objects.filter(plant__in=Plant.objects.filter(at_address(tower))))
        return rows.filter(Among(F("pk"), found))

    def by_railroad(self, rows: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        holders = Holder.objects.there(self.on).filter(railroad__in=self.roster.with_predecessors([railroad.pk]))
        return rows.filter(pk__in=holders.values("permit"))


class PlantFilters(OnPermits):
    """A plant's row is its latest permit, which holds its figures."""

    machine = ChoiceFilter(label="Machine", choices=Machine.choices)
    service = ChoiceFilter(
        label="Service",
        method="already_applied",
        empty_label="In service",
        choices=[("out", "Out of service"), ("all", "In or out of service")],
    )
    authorized_from = DayFilter("issued_on", "gte", label="Authorized from")
    authorized_to = DayFilter("issued_on", "lte", label="Up to and including")

    def as_they_stood(self, rows: PermitQuerySet) -> QuerySet:  # type: ignore[override]
        service = self.form.cleaned_data.get("service")
        rows = rows.select_related("plant").with_railroad_ids()
        if not service:
            return with_state(rows.in_force(self.on), self.on)
        plants = plants_as_permitted(rows, self.on)
        return plants if service == "all" else plants.exclude(state=IN_FORCE)


class PermitFilters(OnPermits):
    number = WholeNumberFilter(label="Permit number")
    state = ChoiceFilter(label="State", choices=list(PERMIT_STATES.items()))
    issued_from = DayFilter("issued_on", "gte", label="Issued from")
    issued_to = DayFilter("issued_on", "lte", label="Up to and including")

    def as_they_stood(self, rows: PermitQuerySet) -> QuerySet:  # type: ignore[override]
        return with_state(rows.with_railroad_ids(), self.on).select_related("plant")
