"""The table of a list page, sorted and paged."""

import inspect
from collections.abc import Callable
from datetime import date, datetime
from functools import cache
from html import escape
from typing import Any

import django_tables2 as tables
from django.core.paginator import Paginator
from django.db.models import F, OrderBy, QuerySet
from django.http import HttpRequest
from django.utils.formats import localize
from django.utils.safestring import SafeString
from django.utils.timezone import localtime
from django_tables2.columns import BoundColumn

from office.as_of import as_of_query
from office.current import worded
from office.dates import long_date
from office.sorting import Natural

ROWS_PER_PAGE = 50
NAMES = ("location", "name", "abbreviation", "code", "title", "apparatus")  # Fields that sort as people count.


class Column(tables.Column):
    def order(self, queryset: QuerySet, is_descending: bool) -> tuple[QuerySet, bool]:
        """Blanks last either way, and ties in a fixed order, so that no row falls between two pages."""
        if (self.order_by or [self.accessor]) == ["pk"]:  # It has no blanks, and to say where they go spoils its index.
            return queryset.order_by("-pk" if is_descending else "pk"), True
        keys = [_sort_key(name) for name in self.order_by or [self.accessor]]
        order = [OrderBy(key, descending=is_descending, nulls_last=True) for key in keys]
        return queryset.order_by(*order, "pk"), True


def _sort_key(field: str) -> F | Natural:
    return Natural(field) if field.rpartition("__")[2] in NAMES else F(field)


def figure(heading: str, accessor: str, **options: Any) -> Column:
    return Column(heading, accessor, attrs={"cell": {"class": "figure"}}, **options)


class Table(tables.Table):
    def __init__(self, rows: QuerySet | list[Any], *, request: HttpRequest, on: date) -> None:
        super().__init__(rows)
        self.on = on
        self.as_of = as_of_query(request, on)

    def link(self, record: Any, text: object) -> str:
        return SafeString(f'<a href="{escape(record.get_absolute_url())}{self.as_of}">{_html(text)}</a>')

    def body(self) -> str:
        """The page's rows. django-tables2 would work out each column's arguments and attributes again for each cell.

        What that costs is in docs/performance.md.
        """
        cells = [self._cell(column) for column in self.columns]
        return SafeString(
            "\n".join(f"<tr>{''.join([cell(record) for cell in cells])}</tr>" for record in self.page.object_list.data)
        )

    def _cell(self, column: BoundColumn) -> Callable[[Any], str]:
        """As there, a `render_` method takes the `record`, its `value`, or both, and is spared an empty value."""
        opening = f'<td data-label="{escape(worded(column.header))}" {column.attrs["td"].as_html()}><div>'
        render = getattr(self, f"render_{column.name}", None)
        wants = _parameters(render.__func__) if render else ()
        read = _reader(tuple(column.accessor.bits))
        empty = f"{opening}{_html(column.column.default or '—')}</div></td>"

        def cell(record: Any) -> str:
            value = read(record)
            if value is None or value == "":
                return empty
            if render:
                value = render(*[record if name == "record" else value for name in wants])
            return f"{opening}{_html(value)}</div></td>"

        return cell


@cache
def _parameters(method: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(method).parameters)[1:]


def _reader(path: tuple[str, ...]) -> Callable[[Any], Any]:
    """A field with choices is read as its label, and a method is called."""
    *links, name = path
    label = f"get_{name}_display"

    def read(record: Any) -> Any:
        for link in links:
            record = getattr(record, link)
        value = getattr(record, label, None) or getattr(record, name)
        return value() if callable(value) else value

    return read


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


def sort_and_page(table: Table, request: HttpRequest) -> Table:
    table.paginator = Paginator(sort_as_asked(table, request).rows, ROWS_PER_PAGE)
    table.page = table.paginator.get_page(request.GET.get("page"))
    return table
