"""Reading a version's plan: its findings and proof, its tables, what changed, and its test sheet."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from downloads.offering import file_response, pdf_response
from interlocking.drawings.crossing import MOST_APPROACHES, draw_crossing
from interlocking.drawings.markings import draw_overlay
from interlocking.drawings.track import can_be_drawn, draw_track
from interlocking.findings import Result
from interlocking.plans.building import doubts
from interlocking.plans.columns import OF_THE_TRACK, TABLES
from interlocking.plans.plan import Plan
from interlocking.plans.writing import as_toml, as_workbook
from interlocking.track.comparing import route_differences
from office.access import CASEWORKERS, open_to
from office.documents import WORKBOOK, download
from office.file_kinds import PDF
from permits.filed_tables import departures
from permits.large_plans import is_large
from permits.models import Proof
from permits.plan_context import TABS as TABS
from permits.plan_context import plan_context
from permits.plan_papers import SHEETS, Sheet, file_name, pull_in_words
from permits.route_rows import route_rows

ROUTES_ON_A_PAGE = 50


@open_to(*CASEWORKERS)
@require_safe
def findings_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    context = plan_context(request, number, pk)
    plan = context["plan"]
    findings = context["contents"].findings
    context |= _of_the_track(request, plan, context["proof"]) if plan.track else {}
    context |= {
        "doubts": doubts(plan),
        "schematic": mark_safe(draw_crossing(plan, findings)) if plan.approaches and not plan.track else "",
        "undrawn": max(len(plan.approaches) - MOST_APPROACHES, 0),
        "not_stated": [each for each in findings if each.result == Result.NOT_STATED],
        "passed": [each for each in findings if each.result == Result.PASS],
    }
    return render(request, "plans/findings.html", context)


def _of_the_track(request: HttpRequest, plan: Plan, proof: Proof) -> dict[str, Any]:
    assert plan.track is not None
    layout = plan.track.layout
    pulls = proof.pulls
    page = Paginator(route_rows(plan), ROUTES_ON_A_PAGE).get_page(request.GET.get("page"))
    return {
        "picture": mark_safe(draw_track(layout)) if can_be_drawn(layout) else "",
        "page": page,
        "routes": [(row, pull_in_words(plan, row.route, pulls) if proof.verdict else "") for row in page],
        "differences": route_differences(plan),
    }


@open_to(*CASEWORKERS)
@require_safe
def sheet_file(request: HttpRequest, number: int, pk: int, sheet: str) -> HttpResponseBase:
    context = plan_context(request, number, pk)
    if sheet not in SHEETS or not context["plan"].track:
        raise Http404
    tables = context["version"].tables
    asked = Sheet.of(sheet, tables, context["file"].case)
    name = file_name(sheet, tables)
    if is_large(tables.plan):
        maker, contents, _ = asked.job
        return file_response(request, maker, contents, filename=name, media_type=PDF.media_type, is_short=lambda: False)
    return pdf_response(request, asked.paper(), name)


@open_to(*CASEWORKERS)
@require_safe
def proof_part(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    """What a page asks for while the worker proves."""
    return render(request, "plans/proof.html", plan_context(request, number, pk))


@open_to(*CASEWORKERS)
@require_safe
def tables_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    context = plan_context(request, number, pk)
    context["tables"] = [
        (
            table,
            [[(each, each.words(row.get(each.key))) for each in table.columns] for row in context["plan"].typed(table)],
        )
        for table in TABLES.values()
        if context["plan"].track or table not in OF_THE_TRACK
    ]
    return render(request, "plans/tables.html", context)


@open_to(*CASEWORKERS)
@require_safe
def changes_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    context = plan_context(request, number, pk)
    found = departures(context["version"])
    approved = found.approval.version.plan if found.approval else None
    built = context["plan"]
    if approved and approved.track and built.track:
        context["picture"] = mark_safe(draw_overlay(approved.track.layout, built.track.layout))
    return render(request, "plans/changes.html", {**context, "departures": found})


@open_to(*CASEWORKERS)
@require_safe
def trials_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    return render(request, "plans/test_sheet.html", plan_context(request, number, pk))


@open_to(*CASEWORKERS)
@require_safe
def toml_file(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    plan = plan_context(request, number, pk)["plan"]
    return download(as_toml(plan), f"case-{number}-plan.toml", "application/toml")


@open_to(*CASEWORKERS)
@require_safe
def workbook_file(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    plan = plan_context(request, number, pk)["plan"]
    return download(as_workbook(plan.tables()), f"case-{number}-plan.xlsx", WORKBOOK)
