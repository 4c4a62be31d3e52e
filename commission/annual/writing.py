"""Writes the annual report as a PDF or a workbook. Both functions are makers for `downloads`."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from commission.annual.parts import Part, parts
from crossings.roster import Roster
from downloads.prepared_files import Progress
from office.current import caching_office, the_office
from office.dates import long_date
from office.money import dollars
from office.pdf import typeset
from office.request_cache import read_only_request
from office.tables_out import Cell, TableOut, write_workbook
from previews.programs.running import run

MONTHS = ("Jan.", "Feb.", "Mar.", "Apr.", "May", "June", "July", "Aug.", "Sept.", "Oct.", "Nov.", "Dec.")
ROWS_SET_AT_A_TIME = 500  # The typesetter holds all that it sets in memory.
SECONDS_TO_JOIN = 300


@caching_office()
@read_only_request()
def write_annual_workbook(contents: dict[str, Any], target: Path, progress: Progress) -> None:
    on = date.fromisoformat(contents["on"])
    made = parts(Roster(on))
    progress(1, 2)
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
    with target.open("wb") as file:
        write_workbook([*tables, TableOut("Notes", ["Sheet", "Note"], notes, widths=[22, 120])], file)


@caching_office()
@read_only_request()
def write_annual_pdf(contents: dict[str, Any], target: Path, progress: Progress) -> None:
    on = date.fromisoformat(contents["on"])
    office = the_office()
    head = {
        "commission": office.name,
        "dated": long_date(on),
        "printed": f"From the register at {office.seat}, as it stood on {long_date(office.today)}.",
        "watermark": "PRACTICE" if office.is_demo and on >= office.books_opened_on else "",
    }
    numbered = list(enumerate(parts(Roster(on)), start=1))
    if sum(len(part.rows) for _, part in numbered) > ROWS_SET_AT_A_TIME:
        _set_in_pieces(head, numbered, target, progress)
        return
    whole = [_for_print(number, part) for number, part in numbered]
    target.write_bytes(typeset("annual.typ", {**head, "first_page": None, "parts": whole}))


def _set_in_pieces(head: dict[str, str], numbered: list[tuple[int, Part]], target: Path, progress: Progress) -> None:
    """The title page is set last, since its list of contents needs the page on which each table begins."""
    pieces = [(number, piece) for number, part in numbered for piece in _pieces(part)]
    contents: dict[int, dict[str, object]] = {}
    next_page = 2
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{at}.pdf" for at in range(len(pieces) + 1)]
        for done, (number, piece) in enumerate(pieces):
            progress(done, len(pieces))
            contents.setdefault(number, {"title": piece.title, "page": next_page})
            data = {**head, "first_page": next_page, "parts": [_for_print(number, piece)]}
            path = paths[done + 1]
            path.write_bytes(typeset("annual.typ", data, archival=False))
            next_page += run("join", seconds=SECONDS_TO_JOIN, papers=[path])
        title_page = {**head, "first_page": 1, "contents": list(contents.values()), "parts": []}
        paths[0].write_bytes(typeset("annual.typ", title_page, archival=False))
        run("join", seconds=SECONDS_TO_JOIN, papers=paths, target=target)


def _pieces(part: Part) -> Iterator[Part]:
    """The totals and the notes go with the last."""
    starts = range(0, max(len(part.rows), 1), ROWS_SET_AT_A_TIME)
    for start in starts:
        title = f"{part.title} (continued)" if start else part.title
        piece = replace(part, title=title, rows=part.rows[start : start + ROWS_SET_AT_A_TIME])
        yield piece if start == starts[-1] else replace(piece, totals=[], notes=[])


def _for_print(number: int, part: Part) -> dict[str, Any]:
    skip = part.grouped_by
    rows: list[dict[str, Any]] = []
    above: list[Cell] = []
    for row in part.rows:
        rows += [{"level": at, "cells": [row[at]]} for at in range(skip) if row[: at + 1] != above[: at + 1]]
        rows.append({"level": None, "cells": list(map(_printed, row[skip:]))})
        above = row
    return {
        "number": number,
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
    if isinstance(cell, Decimal):
        return dollars(cell)
    return "" if cell is None else str(cell)
