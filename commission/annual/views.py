"""The annual report's page, its PDF and its workbook."""

import io
from datetime import date
from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from commission.annual.parts import Part, parts
from crossings.models import Crossing
from crossings.roster import Roster
from office.access import PUBLIC, open_to
from office.as_of import dated, dated_context
from office.current import the_office
from office.dates import long_date
from office.documents import WORKBOOK, download
from office.errors import error_page
from office.locks import sole_use
from office.money import dollars
from office.pdf import typeset
from office.tables_out import Cell, TableOut, write_workbook

MANY_CROSSINGS = 1_000  # Setting the PDF takes about 200 MB for each thousand.
MONTHS = ("Jan.", "Feb.", "Mar.", "Apr.", "May", "June", "July", "Aug.", "Sept.", "Oct.", "Nov.", "Dec.")


@open_to(PUBLIC)
@require_safe
@dated
def annual_page(request: HttpRequest, on: date) -> HttpResponse:
    last_year = the_office().today.year - 1
    return render(request, "register/annual.html", {"last_year": last_year, **dated_context(request, on)})


@open_to(PUBLIC)
@require_safe
@dated
def annual_pdf(request: HttpRequest, on: date) -> HttpResponse:
    """Anyone may ask, so only two are set at a time, or in a large office one."""
    for press in range(1 if Crossing.objects.count() > MANY_CROSSINGS else 2):
        with sole_use(f"annual report {press}") as free:
            if free:
                return download(print_annual_report(on), f"annual-report-{on}.pdf", "application/pdf")
    return error_page(request, 429, "The press is busy", "Another copy is being set. Try again in a minute.")


@open_to(PUBLIC)
@require_safe
@dated
def annual_workbook(request: HttpRequest, on: date) -> HttpResponse:
    made = parts(Roster(on))
    tables = [
        TableOut(
            part.name,
            list(part.columns),
            [*part.rows, part.totals] if part.totals and part.rows else part.rows,
            f"{part.title}, on {long_date(on)}",
            list(part.columns.values()),
        )
        for part in made
    ]
    notes = [[part.name, note] for part in made for note in part.notes]
    write_workbook([*tables, TableOut("Notes", ["Sheet", "Note"], notes, widths=[22, 120])], file := io.BytesIO())
    return download(file.getvalue(), f"annual-report-{on}.xlsx", WORKBOOK)


def print_annual_report(on: date) -> bytes:
    office = the_office()
    return typeset(
        "annual.typ",
        {
            "commission": office.name,
            "dated": long_date(on),
            "printed": f"From the register at {office.seat}, as it stood on {long_date(office.today)}.",
            "watermark": "PRACTICE" if office.is_demo and on >= office.books_opened_on else "",
            "parts": [_for_print(part) for part in parts(Roster(on))],
        },
    )


def _for_print(part: Part) -> dict[str, Any]:
    skip, rows, above = part.grouped_by, list[dict[str, Any]](), list[Cell]()
    for row in part.rows:
        rows += [{"level": at, "cells": [row[at]]} for at in range(skip) if row[: at + 1] != above[: at + 1]]
        rows.append({"level": None, "cells": list(map(_printed, row[skip:]))})
        above = row
    return {
        "title": part.title,
        "headings": list(part.columns)[skip:],
        "widths": list(part.columns.values())[skip:],
        "figures": [
            any(isinstance(row[at], int | Decimal) for row in part.rows) for at in range(skip, len(part.columns))
        ],
        "rows": rows,
        "totals": list(map(_printed, part.totals)),
        "notes": part.notes,
    }


def _printed(cell: Cell) -> str:
    if isinstance(cell, date):
        return f"{MONTHS[cell.month - 1]} {cell.day}, {cell.year}"
    return dollars(cell) if isinstance(cell, Decimal) else "" if cell is None else str(cell)
