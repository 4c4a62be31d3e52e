"""Compliance by order, by railroad and by crossing. The pages and the API share one set of filters."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views import View

from office.access import PUBLIC
from office.as_of import dated_context
from office.list_tables import ROWS_PER_PAGE, sort_and_page
from oversight.compliance import Tally
from oversight.compliance_table import ComplianceFilters, ObligationTable
from oversight.compliance_table import ObligationData as ObligationData
from oversight.obligations import Obligations


class CompliancePage(View):
    roles = (PUBLIC,)
    template_name: str

    def figures(self, rows: Obligations) -> dict[str, Any]:
        raise NotImplementedError

    def get(self, request: HttpRequest) -> HttpResponse:
        form = ComplianceFilters(request.GET)
        on = form.roster.on
        context = {"form": form, "narrowed": set(form.changed_data) - {"as_of"}, **dated_context(request, on)}
        if not form.is_valid():
            return render(request, self.template_name, context, status=400)
        return render(request, self.template_name, {**context, **self.figures(form.obligations())})


def _paged(request: HttpRequest, tallies: list[tuple[Any, Tally]], total: Tally) -> dict[str, Any]:
    page = Paginator(tallies, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return {"tallies": dict(page), "page": page, "total": total}


class ByOrder(CompliancePage):
    template_name = "compliance/orders.html"

    def figures(self, rows: Obligations) -> dict[str, Any]:
        tallies, total = rows.by_order()
        return _paged(self.request, list(tallies.items()), total)


class ByRailroad(CompliancePage):
    template_name = "compliance/railroads.html"

    def figures(self, rows: Obligations) -> dict[str, Any]:
        ranked = rows.ranked()
        return _paged(self.request, ranked, rows.total_of([tally for _, tally in ranked]))


class ByCrossing(CompliancePage):
    template_name = "compliance/crossings.html"

    def figures(self, rows: Obligations) -> dict[str, Any]:
        total = rows.total()
        table = ObligationTable(rows, request=self.request, on=rows.roster.on, count=total.obligations)
        return {"total": total, "table": sort_and_page(table, self.request)}
