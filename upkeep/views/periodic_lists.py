"""The lists of what is due, of test records, of apparatus and of signal failures."""

from datetime import date
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import F, Q, QuerySet
from django.db.models.expressions import RawSQL
from django.http import HttpRequest
from django.template.defaultfilters import truncatechars
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from crossings.lists import RailroadFilter
from crossings.models import Plant, Railroad
from crossings.models.plants import at_address
from crossings.roster import Roster
from office.access import CASEWORKERS, signed_in_user
from office.calendar import today
from office.filters import ChoiceFilter, DatedFilters, DayFilter, Filters, WholeNumberFilter
from office.list_tables import Column, IndexedColumn, Table, figure
from office.lists import ListView
from office.matching import containing
from office.sorting import natural_key
from office.sql import Among, AmongByIndex, ids_of
from office.templatetags.record import mark
from upkeep.acts import failures
from upkeep.models import Apparatus, DueTest, SignalFailure, TestRecord
from upkeep.models.apparatus import MOST_PRESSING_FIRST, SOON
from upkeep.periodic.catalogue import POLICY, kinds_in_effect
from upkeep.periodic.due import tests_standing
from upkeep.periodic.left_behind import plants_left_by
from upkeep.periodic.past import SORTS_OF_THE_PAST, most_pressing_in_the_past, sorted_in_the_past
from upkeep.periodic.schedule import FAILED, PASSED
from upkeep.visibility import own_rows

DAY = {"td": {"class": "day"}}
MOST_PIECES_LISTED = 10_000  # By their ids, in a query. With more, a page of their rows is soon found by a join.
# Most plants use the same names. This skips through the index from each name to the next.
ONE_OF_EACH_NAME = RawSQL(
    """WITH RECURSIVE names AS (
        (SELECT id, name FROM upkeep_apparatus ORDER BY name LIMIT 1) UNION ALL
        SELECT next.* FROM names, LATERAL (
            SELECT id, name FROM upkeep_apparatus WHERE name > names.name ORDER BY name LIMIT 1
        ) next
    ) SELECT id FROM names""",
    [],
)
STATES = {
    "overdue": "Overdue",
    "due": f"Due within {SOON.days} days",
    "failed": "Failed",
    "unknown": "No pass on record",
    "in-date": "In date",
}


def _in_state(state: str, on: date) -> Q:
    soon = on + min(SOON, date.max - on)
    return {
        "overdue": Q(due_on__lt=on),
        "due": Q(due_on__range=(on, soon)),
        "failed": Q(has_failed=True),
        "unknown": Q(due_on=None),
        "in-date": Q(due_on__gt=soon, has_failed=False),
    }[state]


def _at_a_plant_called(words: str) -> Q:
    plants = ids_of(Plant.objects.called(words).order_by())
    return Q(Among(F("plant"), plants)) if plants else Q(pk__in=[])


class AtAPlant(Filters):
    q = django_filters.CharFilter(label="Town or name", method="search")
    plant = WholeNumberFilter(label="Tower", method="by_plant")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")

    plant_path = "plant"
    piece_path = "piece"

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        """The pieces are found first, so that the many rows can be read by an index."""
        one_of_each = Apparatus.with_struck.filter(containing(words, "name"), pk__in=ONE_OF_EACH_NAME)
        names = list(one_of_each.values_list("name", flat=True))
        pieces = Apparatus.with_struck.filter(Q(name__in=names) | _at_a_plant_called(words)).order_by()
        ids = ids_of(pieces[: MOST_PIECES_LISTED + 1])
        if len(ids) > MOST_PIECES_LISTED:
            return rows.filter(**{f"{self.piece_path}__in": pieces})
        return rows.filter(AmongByIndex(F(self.piece_path), ids)) if ids else rows.none()

    def by_plant(self, rows: QuerySet, name: str, address: int) -> QuerySet:
        named = Plant.objects.filter(at_address(address))
        plants = Plant.objects.filter(Q(pk__in=named) | Q(merged_into__in=named)).values_list("pk", flat=True)
        return rows.filter(**{f"{self.plant_path}__in": list(plants)})

    def by_railroad(self, rows: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        return rows.filter(railroad__in=Roster(today()).with_predecessors([railroad.pk]))


class WithAPlant(Table):
    def __init__(self, rows: QuerySet, *, request: HttpRequest, on: date) -> None:
        super().__init__(rows, request=request, on=on)
        self.reader = signed_in_user(request)

    @cached_property
    def plants_left(self) -> set[int]:
        return plants_left_by(self.reader, Roster(today()))

    def plant_link(self, plant: Plant) -> str:
        has_left = plant.pk in self.plants_left
        path = plant.get_absolute_url() if has_left else reverse("plant-tests", args=[plant.address])
        return format_html('<a href="{}">{}, {}</a>', path, plant, plant.location)

    def render_plant(self, record: Any) -> str:
        return self.plant_link(record.plant)

    def render_railroad(self, record: Any) -> str:
        return str(record.railroad.abbreviation)

    def groups_as_sorted(self, column: str) -> tuple[str, list[int]] | None:
        if column != "railroad":
            return None
        railroads = Roster(today()).railroads
        return "railroad", sorted(railroads, key=lambda pk: natural_key(railroads[pk].abbreviation))


class OwnList(ListView):
    roles = CASEWORKERS
    policy = POLICY
    terms = "apparatus, overdue, relief"
    template_name = "upkeep/periodic_list.html"
    is_vast = True

    def own(self, rows: QuerySet) -> QuerySet:
        return own_rows(rows, signed_in_user(self.request), Roster(today()))


class DueFilters(AtAPlant, DatedFilters):
    state = ChoiceFilter(label="State", method="by_state", choices=list(STATES.items()))

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        return rows & tests_standing(self.on)

    def by_state(self, rows: QuerySet, name: str, state: str) -> QuerySet:
        return rows.filter(_in_state(state, self.on))


class PieceColumn(IndexedColumn):
    def order(self, queryset: QuerySet, is_descending: bool) -> tuple[QuerySet, bool]:
        """Every row bears its piece's railroad. Told so, PostgreSQL reads only that railroad's pieces."""
        return super().order(queryset.filter(piece__railroad=F("railroad")), is_descending)


class DueTable(WithAPlant):
    plant = IndexedColumn("Plant", order_by=("plant__tower",))
    piece = PieceColumn("Apparatus", order_by=("piece__name", "piece__pk"))
    test = IndexedColumn("Test", "test_key")
    railroad = IndexedColumn("Railroad", order_by=("railroad__abbreviation",))
    last_passed_on = IndexedColumn("Last passed", attrs=DAY, default="None on record")
    due_on = IndexedColumn("Due", attrs=DAY, default="Not known")
    state = Column("State", "pk", orderable=False)

    def render_piece(self, record: DueTest) -> str:
        return format_html('<a href="{}">{}</a>', record.get_absolute_url(), record.piece.name)

    def render_test(self, record: DueTest) -> str:
        return format_html('{}<p class="aside">{}</p>', record.requirement, record.why)

    def render_state(self, record: DueTest) -> str:
        return format_html_join(" ", "{}", ((mark(*each),) for each in record.marks_on(self.on)))


class DueList(OwnList):
    filters = DueFilters
    table = DueTable
    title = "Tests due"
    noun = "test,tests"
    when_empty = "No apparatus is listed. Open a plant, and choose “Apparatus and tests”."

    def rows(self) -> QuerySet:
        """The page's own pieces and plants are fetched apart, so that sorting reads only this table."""
        rows = DueTest.objects.prefetch_related("piece", "plant", "railroad")
        return self.own(rows).order_by(*MOST_PRESSING_FIRST)

    def parts(self, rows: QuerySet, on: date, sort: str) -> list[QuerySet]:
        if on >= today():
            return []
        if not sort:
            return most_pressing_in_the_past(rows, on)
        return sorted_in_the_past(rows, on, sort) if sort.removeprefix("-") in SORTS_OF_THE_PAST else []


class RecordFilters(AtAPlant):
    result = ChoiceFilter(label="Result", method="by_result", choices=[(PASSED, "Passed"), (FAILED, "Failed")])
    tested_from = DayFilter("tested_on", "gte", label="From")
    tested_to = DayFilter("tested_on", "lte", label="Up to and including")

    plant_path = "piece__plant"

    def by_result(self, rows: QuerySet, name: str, result: str) -> QuerySet:
        return rows.filter(passed=result == PASSED)


class RecordTable(WithAPlant):
    tested_on = IndexedColumn("Date", attrs=DAY)
    plant = IndexedColumn("Plant", "piece", order_by=("piece__plant__tower",))
    piece = IndexedColumn("Apparatus", order_by=("piece__name", "piece__pk"))
    test = IndexedColumn("Test", "requirement", order_by=("test_key",))
    result = IndexedColumn("Result", order_by=("passed",))
    left = IndexedColumn("Left")
    signed_by = IndexedColumn("Signed by")

    def __init__(self, rows: QuerySet, *, request: HttpRequest, on: date) -> None:
        super().__init__(rows, request=request, on=on)
        self.roster = Roster(on)

    def render_plant(self, record: TestRecord) -> str:
        return self.plant_link(record.piece.plant)

    def render_piece(self, record: TestRecord) -> str:
        """A railroad keeps the records of a piece that it has handed on, but not the piece's page."""
        is_open = (
            self.reader.is_of_commission
            or self.roster.operator(record.piece.railroad_id) in self.reader.railroads.all()
        )
        return self.link(record, record.piece.name) if is_open else record.piece.name

    def render_result(self, record: TestRecord) -> str:
        return format_html("{} {}", mark(*record.outcome), record.reading_in_words)


class RecordList(OwnList):
    filters = RecordFilters
    table = RecordTable
    title = "Test records"
    noun = "record,records"
    when_empty = "None is on record. Open a plant, and choose “Apparatus and tests”."
    imports = "test-records"

    def rows(self) -> QuerySet:
        rows = TestRecord.objects.prefetch_related("piece__plant", "railroad")
        return self.own(rows).order_by("-tested_on", "-pk")


class ApparatusFilters(AtAPlant):
    kind = ChoiceFilter(label="Kind", choices=lambda: kinds_in_effect().items())

    piece_path = "pk"


class ApparatusTable(WithAPlant):
    plant = IndexedColumn("Plant", order_by=("plant__tower",))
    name = IndexedColumn("Name")
    kind = IndexedColumn("Kind", "kind_in_words", order_by=("kind",))
    railroad = IndexedColumn("Maintained by", order_by=("railroad__abbreviation",))
    retired_on = IndexedColumn("Retired", attrs=DAY)

    def render_name(self, record: Apparatus) -> str:
        return self.link(record, record.name)


class ApparatusList(OwnList):
    filters = ApparatusFilters
    table = ApparatusTable
    title = "Apparatus"
    noun = "piece,pieces"
    when_empty = DueList.when_empty
    imports = "apparatus"

    def rows(self) -> QuerySet:
        return self.own(Apparatus.objects.prefetch_related("plant", "railroad"))


class FailureFilters(AtAPlant):
    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        return rows.filter(containing(words, "description") | _at_a_plant_called(words))


class FailureTable(WithAPlant):
    number = figure("Failure", "pk")
    occurred_on = Column("Date", attrs=DAY)
    plant = Column("Plant", order_by=("plant__tower",))
    description = Column("What was shown", orderable=False)
    railroad = Column("Railroad", order_by=("railroad__abbreviation",))
    clocks = Column("Federal reports", orderable=False)

    def render_plant(self, record: SignalFailure) -> str:
        return self.link(record.plant, f"{record.plant}, {record.plant.location}")

    def render_description(self, record: SignalFailure) -> str:
        return self.link(record, truncatechars(record.description, 160))

    def render_clocks(self, record: SignalFailure) -> str:
        return format_html_join("", "<div>{}: {}</div>", ((each.duty, mark(*each.outcome)) for each in record.clocks))


class FailureList(OwnList):
    policy = failures.POLICY
    terms = "false proceed"
    filters = FailureFilters
    table = FailureTable
    title = "Signal failures"
    noun = "failure,failures"
    when_empty = "None is reported. A railroad reports a false proceed from the page of its plant."

    def rows(self) -> QuerySet:
        return self.own(SignalFailure.objects.select_related("plant", "railroad")).order_by("-pk")
