"""Lists that filter, sort and page alike. One FilterSet serves a page and its API."""

import inspect
from collections.abc import Callable
from datetime import date, datetime
from functools import cached_property, reduce, wraps
from html import escape
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.formats import localize
from django.utils.safestring import SafeString
from django.utils.timezone import localtime
from django.views import View
from django_tables2.columns import BoundColumn

from office.calendar import today
from office.current import the_office, worded
from office.dates import long_date
from office.forms import DayField, QuickSelect

ROWS_PER_PAGE = 50
LARGEST_NUMBER = 2**31 - 1


class DayFilter(django_filters.DateFilter):
    field_class = DayField


class WholeNumberFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_NUMBER, **options)


class ChoiceFilter(django_filters.ChoiceFilter):
    def __init__(self, *args: Any, empty_label: str = "Any", **options: Any) -> None:
        choices = options.pop("choices")

        def offered() -> list[tuple[str, str]]:
            return [(value, worded(str(label))) for value, label in (choices() if callable(choices) else choices)]

        super().__init__(*args, empty_label=empty_label, choices=offered, widget=QuickSelect, **options)


class FilterForm(forms.Form):
    all_optional = True

    def clean(self) -> dict[str, Any]:
        for name, first in list(self.cleaned_data.items()):
            until = f"{name.removesuffix('_from')}_to"
            last = self.cleaned_data.get(until)
            if name.endswith("_from") and first and last and last < first:
                self.add_error(until, "The range of dates ends before it begins.")
        return self.cleaned_data


class AsOfForm(FilterForm):
    as_of = DayField(label="As of", required=False)


class Filters(django_filters.FilterSet):
    class Meta:
        form = FilterForm


class DatedFilters(Filters):
    """Filters on rows as they stood at the close of one day."""

    as_of = DayFilter(label="As of", method="already_applied")

    @cached_property
    def on(self) -> date:
        return (self.is_valid() and self.form.cleaned_data["as_of"]) or today()

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        raise NotImplementedError

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        return super().filter_queryset(self.as_they_stood(queryset))

    def already_applied(self, rows: QuerySet, name: str, value: date) -> QuerySet:
        return rows


class Column(tables.Column):
    def order(self, queryset: QuerySet, is_descending: bool) -> tuple[QuerySet, bool]:
        """Blanks last either way, and ties in a fixed order, so that no row falls between two pages."""
        keys = [F(key) for key in self.order_by or [self.accessor]]
        direction = F.desc if is_descending else F.asc
        return queryset.order_by(*(direction(key, nulls_last=True) for key in keys), "pk"), True


def figure(heading: str, accessor: str, **options: Any) -> Column:
    return Column(heading, accessor, attrs={"cell": {"class": "figure"}}, **options)


class Table(tables.Table):
    def __init__(self, rows: QuerySet | list[Any], *, request: HttpRequest, on: date) -> None:
        super().__init__(rows)
        self.on, self.as_of = on, as_of_query(request, on)

    def link(self, record: Any, text: object) -> str:
        return SafeString(f'<a href="{escape(record.get_absolute_url())}{self.as_of}">{_html(text)}</a>')

    def body(self) -> str:
        """The page's rows. django-tables2 would work out each column's arguments and attributes again for each cell."""
        cells = [self._cell(column) for column in self.columns]
        return SafeString(
            "\n".join(f"<tr>{''.join(cell(record) for cell in cells)}</tr>" for record in self.page.object_list.data)
        )

    def _cell(self, column: BoundColumn) -> Callable[[Any], str]:
        """As there, a `render_` method takes the `record`, its `value`, or both, and is spared an empty value."""
        opening = f'<td data-label="{escape(worded(column.header))}" {column.attrs["td"].as_html()}><div>'
        render = getattr(self, f"render_{column.name}", None)
        wants, path = inspect.signature(render).parameters if render else (), column.accessor.bits

        def cell(record: Any) -> str:
            *links, name = path
            owner = reduce(getattr, links, record)
            value = getattr(owner, f"get_{name}_display", None) or getattr(owner, name)
            value = value() if callable(value) else value
            if value is None or value == "":
                value = "—"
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


def as_of_query(request: HttpRequest, on: date) -> str:
    """What a link adds to keep its reader on the same day."""
    return "" if on == the_office().today else f"?as_of={on.isoformat()}"


def dated_context(request: HttpRequest, on: date) -> dict[str, Any]:
    return {"on": on, "as_of": as_of_query(request, on)}


def sort_as_asked(table: Table, request: HttpRequest) -> Table:
    if request.GET.get("sort", "").removeprefix("-") in table.columns.names():
        table.order_by = request.GET["sort"]
    return table


def sort_and_page(table: Table, request: HttpRequest) -> Table:
    table.paginator = Paginator(sort_as_asked(table, request).rows, ROWS_PER_PAGE)
    table.page = table.paginator.get_page(request.GET.get("page"))
    return table


class ListView(View):
    roles: tuple[str, ...] = ()
    policy = ""
    template_name = "lists/page.html"
    filters: type[Filters]
    table: type[Table]
    title: str
    noun: str
    intro = ""
    when_empty: str
    add: tuple[str, str] | None = None  # A clerk's button: its label and its route.
    imports = ""  # The kind of table that a clerk can import here.

    def rows(self) -> QuerySet:
        raise NotImplementedError

    def totals(self, rows: QuerySet) -> str:
        return ""

    def get(self, request: HttpRequest) -> HttpResponse:
        filters = self.filters(request.GET or {"": ""}, self.rows(), request=request)
        on = filters.on if isinstance(filters, DatedFilters) else the_office().today
        context = {"view": self, "form": filters.form, **dated_context(request, on)}
        context["narrowed"] = any(name != "as_of" for name in filters.form.changed_data)
        if not filters.is_valid():
            return render(request, self.template_name, context, status=400)
        table = sort_and_page(self.table(filters.qs, request=request, on=on), request)
        return render(request, self.template_name, {**context, "table": table, "totals": self.totals(filters.qs)})


def dated(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hand a record's page the day that its reader asked for, as `on`."""

    @wraps(view)
    def page(request: HttpRequest, **route: Any) -> HttpResponse:
        try:
            on = DayField(required=False).clean(request.GET.get("as_of"))
        except forms.ValidationError as error:
            context = {"title": "That date cannot be read", "advice": " ".join(error.messages)}
            return render(
                request, "errors/date.html", {**context, "on": request.GET["as_of"].replace("\0", "")}, status=400
            )
        return view(request, on=on or the_office().today, **route)

    return page
