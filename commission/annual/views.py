"""The annual report's page, and the addresses of its PDF and its workbook."""

import tempfile
from datetime import date
from pathlib import Path

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from commission.annual.writing import MONTHS, write_annual_pdf, write_annual_workbook
from crossings.models import Crossing
from downloads.offering import file_response
from downloads.prepared_files import Maker, state_of_the_record
from office.access import PUBLIC, open_to
from office.as_of import dated, dated_context
from office.current import the_office
from office.documents import WORKBOOK
from office.file_kinds import PDF

__all__ = ["MANY_CROSSINGS", "MONTHS", "annual_page", "annual_pdf", "annual_workbook", "print_annual_report"]

MANY_CROSSINGS = 200  # With more, the worker makes the report.


@open_to(PUBLIC)
@require_safe
@dated
def annual_page(request: HttpRequest, on: date) -> HttpResponse:
    last_year = the_office().today.year - 1
    return render(request, "register/annual.html", {"last_year": last_year, **dated_context(request, on)})


@open_to(PUBLIC)
@require_safe
@dated
def annual_pdf(request: HttpRequest, on: date) -> HttpResponseBase:
    return _offer(request, on, write_annual_pdf, "pdf", PDF.media_type)


@open_to(PUBLIC)
@require_safe
@dated
def annual_workbook(request: HttpRequest, on: date) -> HttpResponseBase:
    return _offer(request, on, write_annual_workbook, "xlsx", WORKBOOK)


def _offer(request: HttpRequest, on: date, maker: Maker, ending: str, media_type: str) -> HttpResponseBase:
    return file_response(
        request,
        maker,
        {"on": on.isoformat(), "record": state_of_the_record()},
        filename=f"annual-report-{on}.{ending}",
        media_type=media_type,
        is_short=lambda: Crossing.objects.count() <= MANY_CROSSINGS,
    )


def print_annual_report(on: date) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.pdf"
        write_annual_pdf({"on": on.isoformat()}, path, lambda done, total: None)
        return path.read_bytes()
