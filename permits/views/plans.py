"""Reading a version's plan: its findings and proof, its tables, what changed, and its test sheet."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from interlocking.drawings.crossing import MOST_APPROACHES, draw_crossing
from interlocking.findings import Result
from interlocking.plans.building import doubts
from interlocking.plans.columns import TABLES
from interlocking.plans.writing import as_toml, as_workbook
from office.access import CASEWORKERS, open_to, signed_in
from office.documents import WORKBOOK, download
from permits.filed_tables import departures
from permits.models import Filing
from permits.views.base import version_or_404

TABS = {
    "plan": "Findings",
    "plan-frame": "Lever frame",
    "plan-tables": "Tables",
    "plan-changes": "Against the approved plan",
    "plan-test-sheet": "Test sheet",
}


def plan_context(request: HttpRequest, number: int, pk: int) -> dict[str, Any]:
    file, contents = version_or_404(request, number, pk)
    if contents.plan is None:
        raise Http404
    is_latest = contents.version == file.contents.version
    is_petition = contents.filing.kind == Filing.Kind.PETITION
    return {
        "file": file,
        "contents": contents,
        "version": contents.version,
        "plan": contents.plan,
        "proof": contents.proof,
        "tabs": [each for each in TABS.items() if is_petition or each[0] != "plan-changes"],
        "is_replaced": contents.filing == file.filing and not is_latest,
        "may_revise": is_latest and file.case.is_in_draft and bool(file.parties_of(signed_in(request))),
    }


@open_to(*CASEWORKERS)
@require_safe
def findings_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    context = plan_context(request, number, pk)
    plan, findings = context["plan"], context["contents"].findings
    context |= {
        "doubts": doubts(plan),
        "schematic": mark_safe(draw_crossing(plan, findings)) if plan.approaches else "",
        "undrawn": max(len(plan.approaches) - MOST_APPROACHES, 0),
        "not_stated": [each for each in findings if each.result == Result.NOT_STATED],
        "passed": [each for each in findings if each.result == Result.PASS],
    }
    return render(request, "plans/findings.html", context)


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
            [
                [(each, each.words(row.get(each.key))) for each in table.columns]
                for row in context["plan"].values(table)
            ],
        )
        for table in TABLES.values()
    ]
    return render(request, "plans/tables.html", context)


@open_to(*CASEWORKERS)
@require_safe
def changes_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    context = plan_context(request, number, pk)
    return render(request, "plans/changes.html", {**context, "departures": departures(context["version"])})


@open_to(*CASEWORKERS)
@require_safe
def trials_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    return render(request, "plans/test_sheet.html", plan_context(request, number, pk))


@open_to(*CASEWORKERS)
@require_safe
def toml_file(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    plan = plan_context(request, number, pk)["plan"]
    return download(as_toml(plan), f"docket-{number}-plan.toml", "application/toml")


@open_to(*CASEWORKERS)
@require_safe
def workbook_file(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    plan = plan_context(request, number, pk)["plan"]
    return download(as_workbook(plan.tables()), f"docket-{number}-plan.xlsx", WORKBOOK)
