"""The page of a list. All filter, sort, page and export alike."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views import View

from office.as_of import dated_context
from office.current import the_office
from office.filters import (
    DatedFilters,
    Filters,
)
from office.list_tables import Table, page_vast_table, sort_and_page


class ListView(View):
    roles: tuple[str, ...] = ()
    policy = ""
    template_name = "lists/page.html"
    filters: type[Filters]
    table: type[Table]
    title: str
    noun: str
    intro = ""
    terms = ""  # Those of the glossary that the list uses, separated by commas.
    when_empty: str
    add: tuple[str, str] | None = None  # A clerk's button: its label and its route.
    imports = ""  # The kind of table that a clerk can import here.
    is_vast = False  # It may have millions of rows.

    def rows(self) -> QuerySet:
        raise NotImplementedError

    def record_of(self, row: Any) -> Any:
        return row

    def suggestion(self, words: str) -> str:
        """What to offer in place of words that find nothing."""
        return ""

    def quick_count(self, filters: Any) -> int | None:
        """How many rows the filters leave, if that can be told sooner than by counting them."""
        return None

    def parts(self, rows: QuerySet, on: date, sort: str) -> list[QuerySet]:
        """For an order of a vast list that no one index gives: parts that follow one another, each with its index."""
        return []

    def totals(self, rows: QuerySet) -> str:
        return ""

    def count_and_totals(self, filters: Any) -> tuple[int | None, str]:
        """A list that can tell both by one query does so here."""
        return self.quick_count(filters), self.totals(filters.qs)

    def _page(self, table: Table, rows: QuerySet, count: int | None) -> None:
        if not self.is_vast:
            sort_and_page(table, self.request, count=count)
        elif parts := self.parts(rows, table.on, self.request.GET.get("sort", "")):
            page_vast_table(table, self.request, parts, are_sorted=True)
        else:
            page_vast_table(table, self.request, self.parts(rows, table.on, ""), are_sorted=False)

    def get(self, request: HttpRequest) -> HttpResponse:
        filters = self.filters(request.GET or {"": ""}, self.rows(), request=request)
        on = filters.on if isinstance(filters, DatedFilters) else the_office().today
        context = {"view": self, "form": filters.form, **dated_context(request, on)}
        context["narrowed"] = any(name != "as_of" for name in filters.form.changed_data)
        if not filters.is_valid():
            return render(request, self.template_name, context, status=400)
        if "go" in request.GET:  # From a box that looks one record up.
            found = filters.qs[:2]
            if len(found) == 1:
                return redirect(self.record_of(found[0]).get_absolute_url() + context["as_of"])
        table = self.table(filters.qs, request=request, on=on)
        count, totals = self.count_and_totals(filters)
        self._page(table, filters.qs, count)
        words = filters.form.cleaned_data.get("q")
        context["suggestion"] = self.suggestion(words) if words and not table.paginator.count else ""
        return render(request, self.template_name, {**context, "table": table, "totals": totals})
