"""A small file is made while its reader waits, and a large one by the worker."""

import json
from typing import Any

from django.core.files.storage import storages
from django.db.models import Sum
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from commission import prepared_files
from commission.case_file.gathering import Gathering
from commission.models import PreparedFile
from commission.tasks import make_files
from interlocking.files import MEGABYTE
from office.access import CASEWORKERS, open_to, signed_in
from office.doorbell import ring
from office.file_kinds import PDF
from office.models import Document
from permits.models import Case
from permits.views.base import casefile_or_404
from permits.visibility import follows_the_case
from previews.models import Preview

State = PreparedFile.State

# The most that a small file holds.
FEW_PAPERS = 12
FEW_PAGES = 60
FEW_BYTES = 3 * MEGABYTE
FEW_CHARACTERS = 100_000


def _gather(request: HttpRequest, number: int) -> tuple[Case, dict[str, Any]]:
    file, user = casefile_or_404(request, number), signed_in(request)
    if not follows_the_case(user, file.case, file.roster):
        raise Http404
    return file.case, Gathering(file, user).contents()


def _is_small(contents: dict[str, Any]) -> bool:
    papers = Document.objects.filter(pk__in=contents["enclosures"])
    size = papers.aggregate(total=Sum("size", default=0))["total"]
    pages = Preview.objects.filter(pk__in=papers.values("sha256")).aggregate(total=Sum("page_count", default=0))[
        "total"
    ]
    is_short = len(json.dumps(contents)) <= FEW_CHARACTERS
    return is_short and len(contents["enclosures"]) <= FEW_PAPERS and size <= FEW_BYTES and pages <= FEW_PAGES


@open_to(*CASEWORKERS)
@require_safe
def case_file_pdf(request: HttpRequest, number: int) -> HttpResponseBase:
    case, contents = _gather(request, number)
    prepared = prepared_files.ask_for("case-file", contents)
    if prepared.state == State.WAITING and _is_small(contents):
        prepared_files.make_waiting(only=prepared)
        prepared.refresh_from_db(fields=["state"])
    if prepared.state == State.READY:
        made = storages["derived"].open(prepared.storage_name)
        response = FileResponse(made, as_attachment=True, filename=f"docket-{number}.pdf", content_type=PDF.media_type)
        response["Cache-Control"] = "private, no-cache"
        return response
    ring(make_files)
    waiting = _progress(request, case, prepared)
    waiting.status_code = 202 if prepared.state == State.WAITING else 500
    waiting["Retry-After"] = "2"
    return waiting


@open_to(*CASEWORKERS)
def progress_page(request: HttpRequest, number: int) -> HttpResponse:
    case, contents = _gather(request, number)
    prepared = prepared_files.ask_for("case-file", contents)
    if request.method == "POST":
        if prepared.state == State.FAILED:
            prepared_files.start_again(prepared)
        return redirect("case-file-progress", number)
    if prepared.state == State.WAITING and not prepared.attempts:
        ring(make_files)
    return _progress(request, case, prepared)


def _progress(request: HttpRequest, case: Case, prepared: PreparedFile) -> HttpResponse:
    return render(request, "cases/case_file.html", {"case": case, "prepared": prepared})
