"""The table of a list page, sorted and paged."""

import inspect
from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import cache, reduce
from html import escape
from operator import attrgetter
from typing import Any, NamedTuple

import django_tables2 as tables
from django.core.paginator import Page, Paginator
from django.db.models import F, OrderBy, QuerySet
from django.http import HttpRequest
from django.utils.formats import localize
from django.utils.safestring import SafeString
from django.utils.timezone import localtime
from django_tables2.columns import BoundColumn
from django_tables2.rows import BoundRows

from office.as_of import as_of_query
from office.current import worded
from office.dates import long_date
from office.paging import ReadingAhead, ids_by_groups
from office.routes import query_with
from office.sorting import Natural
from office.sql import AmongByIndex, ids_of

ROWS_PER_PAGE = 50
NAMES = ("location", "name", "abbreviation", "code", "title", "apparatus")  # Fields that sort as people count.


class Column(tables.Column):
    def order(self, queryset: QuerySet, is_descending: bool) -> tuple[QuerySet, bool]:
        """Blanks last either way, and ties in a fixed order, so that no row falls between two pages."""
        order = [
            # To say where blanks go would spoil the index of a field that has none.
            OrderBy(_sort_key(name), descending=is_descending, nulls_last=_may_be_blank(queryset.model, name) or None)
            for name in self.order_by or [self.accessor]
        ]
        return queryset.order_by(*order, self._ties(is_descending)), True

    def _ties(self, is_descending: bool) -> str:
        return "pk"


class IndexedColumn(Column):
    """For a vast table. Its ties turn round with it, so that one index serves both ways."""

    def _ties(self, is_descending: bool) -> str:
        return "-pk" if is_descending else "pk"


def _may_be_blank(model: Any, path: str) -> bool:
    """An annotation may be."""
    for name in path.split("__"):
        field = {"pk": model._meta.pk, **{each.name: each for each in model._meta.fields}}.get(name)
        if field is None or field.null:
            return True
        model = field.related_model
    return False


def _sort_key(field: str) -> F | Natural:
    return Natural(field) if field.rpartition("__")[2] in NAMES else F(field)


def figure(heading: str, accessor: str, **options: Any) -> Column:
    return Column(heading, accessor, attrs={"cell": {"class": "figure"}}, **options)


class Heading(NamedTuple):
    words: str
    style: str
    sort_url: str
    order: str  # If the table is sorted by it.


class Table(tables.Table):
    def __init__(self, rows: QuerySet | list[Any], *, request: HttpRequest, on: date) -> None:
        self.on = on
        super().__init__(rows)
        self._request = request
        self.as_of = as_of_query(request, on)

    def link(self, record: Any, text: object) -> str:
        return SafeString(f'<a href="{escape(record.get_absolute_url())}{self.as_of}">{_html(text)}</a>')

    def groups_as_sorted(self, column: str) -> tuple[str, list[int]] | None:
        """For a vast table's column that sorts by another record: its foreign key, and those records' ids in order."""
        return None

    def body(self) -> str:
        """The page's rows. django-tables2 would work out each column's arguments and attributes again for each cell.

        What that costs is in docs/performance.md.
        """
        records = list(self.page.object_list.data)
        cells = [self._cell(column, records[0]) for column in self.columns] if records else []
        return SafeString("\n".join(f"<tr>{''.join([cell(record) for cell in cells])}</tr>" for record in records))

    def headings(self) -> list[Heading]:
        link = query_with(self._request, "sort")
        return [
            Heading(
                worded(column.header),
                f"{_class_of(column, 'th')} {'orderable' if column.orderable else ''}".strip(),
                link + column.order_by_alias.next if column.orderable else "",
                ("descending" if column.order_by_alias.is_descending else "ascending") if column.is_ordered else "",
            )
            for column in self.columns
        ]

    def _cell(self, column: BoundColumn, sample: Any) -> Callable[[Any], str]:
        """As there, a `render_` method takes the `record`, its `value`, or both, and is spared an empty value."""
        style = _class_of(column, "td")
        opening = f'<td data-label="{escape(worded(column.header))}"' + (
            f' class="{style}"><div>' if style else "><div>"
        )
        render = getattr(self, f"render_{column.name}", None)
        wants = _parameters(render.__func__) if render else ()
        read = _reader(column.accessor.bits, sample)
        empty = f"{opening}{_html(column.column.default or '—')}</div></td>"

        def cell(record: Any) -> str:
            value = read(record)
            if callable(value):
                value = value()
            if value is None or value == "":
                return empty
            if render:
                value = render(*[record if name == "record" else value for name in wants])
            return f"{opening}{_html(value)}</div></td>"

        return cell


def _class_of(column: BoundColumn, tag: str) -> str:
    attrs = column.column.attrs
    return str(attrs.get(tag, attrs.get("cell", {})).get("class", ""))


@cache
def _parameters(method: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(method).parameters)[1:]


def _reader(path: Sequence[str], sample: Any) -> Callable[[Any], Any]:
    """A field with choices is read as its label."""
    *links, name = path
    read = attrgetter(".".join(path))
    owner = reduce(getattr, links, sample)
    if not hasattr(owner, f"get_{name}_display"):
        return read
    labels = dict(owner._meta.get_field(name).flatchoices)
    return lambda record: labels.get(read(record), read(record))


def _html(value: object) -> str:
    if isinstance(value, SafeString):
        return value
    if isinstance(value, datetime):
        return escape(localize(localtime(value)))
    return escape(long_date(value) if isinstance(value, date) else str(value))


def sort_as_asked(table: Table, request: HttpRequest) -> Table:
    if request.GET.get("sort", "").removeprefix("-") in table.columns.names():
        table.order_by = request.GET["sort"]
    return table


def sort_and_page(table: Table, request: HttpRequest, *, count: int | None = None) -> Table:
    table.paginator = Paginator(table.rows, ROWS_PER_PAGE)
    if count is not None:
        table.paginator.count = count
    if table.paginator.count:  # Counted first, because a join that is made for sorting would slow the count.
        sort_as_asked(table, request)
    page = table.page = table.paginator.get_page(request.GET.get("page"))
    if page.number > 1 and isinstance(table.data.data, QuerySet):
        # PostgreSQL would work out every column of each row that it passes over.
        _show(table, _read_in_order(table.data.data, ids_of(page.object_list.data)))
    return table


def page_vast_table(table: Table, request: HttpRequest, parts: Sequence[QuerySet], *, are_sorted: bool) -> Table:
    """Any `parts` are together its rows, in the usual order. If they `are_sorted` as was asked, they give the page."""
    unsorted = table.data.data
    rows = sort_as_asked(table, request).data.data
    counted = parts or [unsorted.order_by()]
    paginator = table.paginator = ReadingAhead(counted, ROWS_PER_PAGE, page=request.GET.get("page"))
    page = table.page = paginator.get_page(request.GET.get("page"))
    on_the_page = _rows_on(page)
    sort = request.GET.get("sort", "")
    if are_sorted or not paginator.count:
        found = _read_in_order(unsorted, paginator.ids[on_the_page])
    elif groups := table.groups_as_sorted(sort.removeprefix("-")):
        key, group_ids = groups
        in_turn = group_ids[::-1] if sort.startswith("-") else group_ids
        ids = ids_by_groups(parts or [unsorted], key, in_turn, on_the_page.stop)
        found = _read_in_order(unsorted, ids[on_the_page])
    elif request.GET.get("q") and not paginator.are_more:  # PostgreSQL cannot tell that a search finds so few.
        found = list(rows.filter(AmongByIndex(F("pk"), paginator.ids))[on_the_page])
    else:  # The ids alone can often be read from an index.
        found = _read_in_order(unsorted, ids_of(rows[on_the_page]))
    _show(table, found)
    return table


def _rows_on(page: Page) -> slice:
    return slice(max(page.start_index() - 1, 0), page.end_index())


def _read_in_order(rows: QuerySet, ids: list[int]) -> list[Any]:
    by_id = {row.pk: row for row in rows.order_by().filter(pk__in=ids)}
    return [by_id[pk] for pk in ids if pk in by_id]


def _show(table: Table, found: list[Any]) -> None:
    page = table.page
    on_the_page = _rows_on(page)
    if len(found) < on_the_page.stop - on_the_page.start:  # An act has changed them since their ids were read.
        found = list(table.data.data[on_the_page])
    page.object_list = BoundRows(found, table)
