"""Tables written as CSV or as a workbook, a row at a time. Users' text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import IO, Any

from interlocking.files.flaws import is_error_value
from interlocking.files.long_cells import TextWriter

Cell = str | int | float | Decimal | bool | date | None

LIKE_A_FORMULA = re.compile(r"\s*'*[-=+@]")
LIKE_A_GUARDED_ONE = re.compile(r"'+[-=+@]")  # An import takes one apostrophe off these.
CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
TEXT_KINDS = (str, bool)  # The CSV writer spells the other kinds of cell rightly by itself.
TEXTS_REMEMBERED = 1_000  # Most cells of a long table repeat, and guarding each is most of the work.
ROWS_TO_A_SHEET = 1_048_575
FIRST_WORKBOOK_DAY = date(1900, 3, 1)  # Spreadsheets disagree on the days before it.


@dataclass(frozen=True)
class TableOut:
    name: str
    headings: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    title: str = ""
    widths: Sequence[int] = ()  # In characters.


def _text(cell: Cell, guarded: re.Pattern[str]) -> str:
    if isinstance(cell, str):
        text = CONTROLS.sub(" ", cell)
        needs_guard = guarded.match(text) or is_error_value(text.strip().lstrip("'"))
        return f"'{text}" if needs_guard else text
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return "" if cell is None else str(cell)


def write_csv(table: TableOut, file: IO[bytes]) -> None:
    """With a byte-order mark, without which Excel reads UTF-8 as a code page."""
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    writer = csv.writer(text)
    writer.writerow(table.headings)
    guarded = lru_cache(maxsize=TEXTS_REMEMBERED)(lambda cell: _text(cell, LIKE_A_FORMULA))
    writer.writerows([guarded(cell) if isinstance(cell, TEXT_KINDS) else cell for cell in row] for row in table.rows)
    text.detach()


def write_workbook(tables: Iterable[TableOut], file: IO[bytes]) -> None:
    import xlsxwriter  # Slow to import, and few requests need it.

    with xlsxwriter.Workbook(file, {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        bold = book.add_format({"bold": True})
        writer = TextWriter(book)
        for table in tables:
            part = 1
            sheet, row_index = _sheet(book, table, table.name, bold)
            for row in table.rows:
                if row_index > ROWS_TO_A_SHEET:
                    part += 1
                    sheet, row_index = _sheet(book, table, f"{table.name} {part}", bold)
                for column, cell in enumerate(row):
                    _write(writer, sheet, row_index, column, cell)
                row_index += 1
        writer.finish()


def _sheet(book: Any, table: TableOut, name: str, bold: Any) -> tuple[Any, int]:
    sheet = book.add_worksheet(name)
    at = 2 if table.title else 0
    if table.title:
        sheet.write_string(0, 0, _text(table.title, LIKE_A_GUARDED_ONE), bold)
    for column, heading in enumerate(table.headings):
        sheet.set_column(column, column, table.widths[column] if table.widths else max(14, len(heading) + 2))
        sheet.write_string(at, column, heading, bold)
    sheet.freeze_panes(at + 1, 0)
    return sheet, at + 1


def _write(writer: TextWriter, sheet: Any, row: int, column: int, cell: Cell) -> None:
    if isinstance(cell, date) and cell >= FIRST_WORKBOOK_DAY:
        sheet.write_datetime(row, column, cell)
    elif isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
        sheet.write_number(row, column, cell)
    elif text := _text(cell, LIKE_A_GUARDED_ONE):
        writer.write(sheet, row, column, text)
