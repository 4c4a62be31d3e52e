"""The table of a list page, sorted and paged."""

import inspect
from collections.abc import Callable
from datetime import date, datetime
from functools import reduce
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
            "\n".join(f"<tr>{''.join(cell(record) for cell in cells)}</tr>" for record in self.page.object_list.data)
        )

    def _cell(self, column: BoundColumn) -> Callable[[Any], str]:
        """As there, a `render_` method takes the `record`, its `value`, or both, and is spared an empty value."""
        opening = f'<td data-label="{escape(worded(column.header))}" {column.attrs["td"].as_html()}><div>'
        render = getattr(self, f"render_{column.name}", None)
        wants = inspect.signature(render).parameters if render else ()
        path = column.accessor.bits

        def cell(record: Any) -> str:
            *links, name = path
            owner = reduce(getattr, links, record)
            value = getattr(owner, f"get_{name}_display", None) or getattr(owner, name)
            value = value() if callable(value) else value
            if value is None or value == "":
                value = column.column.default or "—"
            elif render:
                value = render(**{key: record if key == "record" else value for key in wants})
            return f"{opening}{_html(value)}</div></td>"

        return cell


def _html(value: object) -> str:
    if isinstance(value, datetime):
        value = localize(localtime(value))
    return (
        value if isinstance(value, SafeString) else escape(long_date(value) if isinstance(value, date) else str(value))
    )


def sort_as_asked(table: Table, request: HttpRequest) -> Table:
    if request.GET.get("sort", "").removeprefix("-") in table.columns.names():
        table.order_by = request.GET["sort"]
    return table


def sort_and_page(table: Table, request: HttpRequest) -> Table:
    table.paginator = Paginator(sort_as_asked(table, request).rows, ROWS_PER_PAGE)
    table.page = table.paginator.get_page(request.GET.get("page"))
    return table
