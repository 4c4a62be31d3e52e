"""Reading monthly reports: what a railroad owes, the Commission's grid, and one report."""

from dataclasses import dataclass, replace
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from office.access import CASEWORKERS, open_to, signed_in_user
from office.as_of import dated_context
from office.current import the_office
from office.dates import add_months
from office.documents import serve
from office.grouping import group_by
from office.models import Role
from oversight.duties import STATES, Duties
from oversight.owed import Owed, towers_of
from oversight.report_filters import MONTHS_IN_THE_GRID as MONTHS_IN_THE_GRID
from oversight.report_filters import GridFilters
from oversight.report_grid import GridCells
from oversight.visibility import documents_for, monthly_reports_for
from permits.lookups import roster_today

PLANTS_IN_THE_GRID = 35


@dataclass(frozen=True)
class PlantIds:
    """Those that have any of some duties, for a paginator to count and slice."""

    duties: Duties

    def count(self) -> int:
        return self.duties.count_plants()

    def __getitem__(self, part: slice) -> list[int]:
        return self.duties.plant_ids(part=part)


@open_to(*CASEWORKERS, policy="report_due_day")
@require_safe
def reports_page(request: HttpRequest) -> HttpResponse:
    """The grid of plants by month. A railroad sees its own part of it, under what it owes."""
    user = signed_in_user(request)
    office = the_office()
    form = GridFilters(request.GET)
    own = None if user.is_of_commission else [railroad.pk for railroad in user.railroads.all()]
    context: dict[str, Any] = {"form": form}
    if own is not None:
        del form.fields["railroad"]
        roster = roster_today(request)
        acting = [pk for pk in own if roster.operator(pk).pk == pk]
        owed = Owed.by(acting, roster)
        year = request.GET.get("year", "")
        of_the_year = [month for month in owed.months if str(month[0].month.year) == year]
        context |= {"owed": [(month[0], towers_of(month)) for month in of_the_year or owed.latest], "years": owed.years}
    if not form.is_valid():
        return render(request, "reports/grid.html", context, status=400)
    months = form.months
    state = form.cleaned_data["state"]
    found = form.duties(user)
    plants: Any = PlantIds(found)
    if state:
        plants = found.plant_ids(state)
        found = replace(found, plants=plants)
    counts = found.counts()
    page = Paginator(plants, PLANTS_IN_THE_GRID).get_page(request.GET.get("page"))
    shown = group_by(replace(found, plants=list(page))[:], lambda duty: duty.plant.pk)
    cells = GridCells(months, may_enter=user.is_clerk)
    context |= {
        "narrowed": set(form.changed_data) - {"as_of"},
        "months": months,
        "earlier": add_months(months[0], -1) if months and months[0] > office.first_month_owed else None,
        "page": page,
        "rows": [(shown[pk][0].plant, cells.of(shown[pk])) for pk in page if pk in shown],
        "counts": [(label, tone, counts[each]) for each, (label, tone) in STATES.items()],
    }
    return render(request, "reports/grid.html", {**context, **dated_context(request, form.on)})


@open_to(*CASEWORKERS)
@require_safe
def report_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    roster = roster_today(request)
    visible = monthly_reports_for(user, roster)
    asked = get_object_or_404(visible, pk=pk)
    revisions = list(visible.revisions_of(asked).prefetch_related("scans"))
    may_amend = user.is_clerk or (
        user.holds(Role.OFFICER) and roster.operator(asked.railroad_id) in user.railroads.all()
    )
    context = {"may_amend": may_amend, "report": revisions[-1], "original": revisions[0], "revisions": revisions[::-1]}
    return render(request, "reports/report.html", context)


@open_to(*CASEWORKERS)
@require_safe
def document(request: HttpRequest, pk: int) -> HttpResponseBase:
    return serve(get_object_or_404(documents_for(signed_in_user(request), roster_today(request)), pk=pk))
