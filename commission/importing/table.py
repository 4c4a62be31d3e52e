"""From a file to rows of values: finding the headings, and passing over what is not a row."""

import calendar
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any

from commission.importing.columns import Column, decimal, plain_measure
from interlocking.files import MEGABYTE, UnreadableError
from interlocking.files.decimal_marks import DecimalMarks
from interlocking.files.flaws import FlawedCell, NulCell, flaws_in, is_error_value
from interlocking.files.sheets import Sheet, TooManyRowsError, is_workbook, read_delimited, read_workbook
from interlocking.files.shown import DateCell, FormattedCell
from interlocking.files.text import decode, fold
from interlocking.wording import listed, quoted
from office.forms import LONGEST_TEXT

LARGEST_FILE = 20 * MEGABYTE
MOST_ROWS = 200_000
ROWS_ABOVE_THE_HEADINGS = 50
MOST_HIDDEN_SHEETS_NAMED = 10
TOO_MANY_ROWS = f"The file has more than the limit of {MOST_ROWS:,} rows. Import it in parts."
TOTALS = {"total", "totals", "grandtotal"}
BEGINS_A_TOTAL = re.compile(r"(grand |sub-?)?totals?\b", re.IGNORECASE)
DATE_IN_FIGURES = re.compile(r"(?P<month>\d\d?)[-/ ](?P<day>\d\d?)[-/ ]\d{2,4}(?:,? .*)?", re.ASCII)
DITTO = {'"', "”", "“", "''", "do.", "ditto", "Do.", "Ditto"}
WHOLE_OHMS = re.compile(r"[1-9]\d{0,2},\d{3} ?(?:ohms?|Ω)", re.IGNORECASE)  # No meter gives thousandths of one.

Reader = Callable[[str], tuple[Any, str]]  # From a cell to its value and its mistake.


@dataclass
class Row:
    number: int  # As a spreadsheet shows it.
    values: dict[str, Any]  # By column key. A column that the file lacks is absent, and a blank cell is None.
    errors: list[tuple[str, str]] = field(default_factory=list)  # A column's key, or "", and the message.
    status: str = ""  # new, changed or unchanged, once it is understood.
    understood: dict[str, Any] = field(default_factory=dict)
    changes: list[str] = field(default_factory=list)
    choices: list[tuple[int, str]] = field(default_factory=list)  # The crossings that it could mean.


@dataclass
class Table:
    rows: list[Row]
    totals: list[Row]
    notes: list[str]


def check_size(content: bytes) -> None:
    if len(content) > LARGEST_FILE:
        raise UnreadableError(
            f"The file is larger than the limit of {LARGEST_FILE // MEGABYTE} MB. Import it in parts."
        )


def read_sheets(content: bytes, headings: Collection[str] = ()) -> tuple[list[Sheet], list[str]]:
    check_size(content)
    most = MOST_ROWS + ROWS_ABOVE_THE_HEADINGS
    try:
        if is_workbook(content):
            return read_workbook(content, most_rows=most), []
        decoded = decode(content, keep_nuls=True)
        return [read_delimited(decoded.text, most_rows=most, headings=headings)], list(filter(None, [decoded.note]))
    except TooManyRowsError:
        raise UnreadableError(TOO_MANY_ROWS) from None


def read_table(content: bytes, columns: Sequence[Column], *, name_unused: bool = True) -> Table:
    sheets, notes = read_sheets(content, {heading for column in columns for heading in column.headings})
    hidden = [quoted(sheet.name) for sheet in sheets if sheet.layout.is_hidden and sheet.rows]
    hidden_notes = [f"The sheet {name} is hidden, and is not read." for name in hidden[:MOST_HIDDEN_SHEETS_NAMED]]
    try:
        table = _read_best([sheet for sheet in sheets if not sheet.layout.is_hidden], columns, name_unused)
    except UnreadableError as error:
        raise UnreadableError(" ".join([str(error), *hidden_notes])) from None
    table.notes = [*notes, *hidden_notes, *table.notes]
    return table


def _read_best(sheets: list[Sheet], columns: Sequence[Column], name_unused: bool) -> Table:
    """From the row, on any sheet, that has the most of the headings."""
    by_heading = {heading: column for column in reversed(columns) for heading in column.headings}
    candidates = [
        (len({by_heading.get(fold(cell)) for cell in cells} - {None}), -index, sheet)
        for sheet in sheets
        for index, (_, cells) in enumerate(sheet.rows[:ROWS_ABOVE_THE_HEADINGS])
    ]
    score, index, sheet = max(candidates, key=lambda each: each[:2], default=(0, 0, Sheet("", [])))
    needed = [column for column in columns if column.required]
    if not score:
        raise UnreadableError(f"No row of headings was found. It needs {listed(each.label for each in needed)}.")
    above = sheet.rows[:-index]
    (at, headings) = sheet.rows[-index]
    below = sheet.rows[1 - index :]
    if flaws := flaws_in(at, headings):
        raise UnreadableError(f"The headings in row {at} cannot be read. {flaws[0]}")
    placed = [by_heading.get(fold(heading)) for heading in headings]
    if missing := [column.label for column in needed if column not in placed]:
        raise UnreadableError(f"The headings in row {at} lack {listed(missing)}.")
    if twice := next((each for each in placed if each and placed.count(each) > 1), None):
        raise UnreadableError(f"Two of the headings in row {at} both mean {twice.label}.")
    if len(below) > MOST_ROWS:
        raise UnreadableError(TOO_MANY_ROWS)
    unused = [quoted(heading) for heading, column in zip(headings, placed, strict=True) if heading and not column]
    notes = [f"These columns are not used: {listed(unused[:30])}."] if unused and name_unused else []
    notes += [f"Only the sheet {quoted(sheet.name)} is read."] if sum(bool(each.rows) for each in sheets) > 1 else []
    rows: list[Row] = []
    totals: list[Row] = []
    repeated = {_same(cells) for number, cells in (*above, (at, headings)) if not flaws_in(number, cells)}
    for row, is_total in _rows(sheet, below, headings, placed, repeated):
        (totals if is_total else rows).append(row)
    headings_read = {index: headings[index] for index, column in enumerate(placed) if column and column.read}
    notes += sheet.layout.hidden_notes((row.number for row in rows), headings_read)
    dated = [index for index, column in enumerate(placed) if column and _holds_dates(column, rows)]
    notes += _month_first_notes(cells[index] for index in dated for _, cells in below if index < len(cells))
    _check_totals(rows, totals, [column for column in placed if column and column.is_summed])
    return Table(rows, totals, notes)


def _holds_dates(column: Column, rows: list[Row]) -> bool:
    values = (row.values.get(column.key) for row in rows)
    first = next(filter(None, values), None)
    return isinstance(first[0] if isinstance(first, tuple) else first, date)  # A day may come with its moment.


def _month_first_notes(texts: Iterable[str]) -> list[str]:
    """Unless one of the dates shows that the month comes first, its writer may have meant the day to."""
    in_figures = [found for found in map(DATE_IN_FIGURES.fullmatch, dict.fromkeys(texts)) if found]
    if any(int(found["day"]) > 12 for found in in_figures):
        return []
    for found in in_figures:
        month = int(found["month"])
        day = int(found["day"])
        if month != day and 1 <= month <= 12:
            return [f"Dates are read with the month first, so {quoted(found[0])} is in {calendar.month_name[month]}."]
    return []


def _same(cells: list[str]) -> str:
    return "\t".join(filter(None, cells)).casefold()


def _rows(
    sheet: Sheet,
    lines: list[tuple[int, list[str]]],
    headings: list[str],
    placed: list[Column | None],
    repeated: set[str],
) -> Iterator[tuple[Row, bool]]:
    marks = _decimal_marks(lines, placed, sheet.delimiter)
    readers = [(at, column, _reader(column, marks)) for at, column in enumerate(placed) if column and column.read]
    columns_read = {at for at, _, _ in readers}
    columns_not_read = [at for at in range(len(placed)) if at not in columns_read]
    headless = [at for at, heading in enumerate(headings) if not heading]
    last = [""] * len(placed)
    summed = sum(column.is_summed for _, column, _ in readers)
    for number, cells in lines:
        first = next(filter(None, cells))
        if _same(cells) in repeated or not (fold(first) or any(map(fold, cells))):  # Or a ruled line.
            continue
        row = Row(number, {})
        label = next((cell for cell in cells if not cell[:1].isdigit() and cell), "")
        is_total = (label is first and fold(label) in TOTALS) or (
            bool(BEGINS_A_TOTAL.match(label)) and sum(map(bool, cells)) <= 1 + summed
        )
        cells += [""] * (len(placed) - len(cells))
        if stray := next(filter(None, [*cells[len(placed) :], *(cells[at] for at in headless)]), None):
            row.errors.append(("", f"{quoted(stray)} stands under no heading. Is there a comma in a name?"))
        if not is_total:
            row.errors += [("", mistake) for mistake in sheet.layout.merge_mistakes(number, columns_read)]
        for at in columns_not_read:
            cell = cells[at]
            if isinstance(cell, NulCell):  # Damage counts wherever it is.
                row.errors.append(("", cell.message(number, at)))
        for at, column, read in readers:
            if is_total and (not column.is_summed or cells[at] is label):
                continue
            text = last[at] = last[at] if cells[at] in DITTO else cells[at]
            if isinstance(text, FormattedCell) and column.holds_words:
                value, mistake = _read_words(text, column, read, number, at)
            elif isinstance(text, FlawedCell):
                value = None
                mistake = text.message(number, at)
            else:
                value, mistake = read(text) if text or not is_total else (None, "")
            row.values[column.key] = value
            if mistake:
                row.errors.append((column.key, mistake))
        yield row, is_total


def _read_words(cell: FormattedCell, column: Column, read: Reader, row_number: int, index: int) -> tuple[Any, str]:
    is_a_name = column.required and not column.may_be_blank
    if cell.words is None or (is_a_name and isinstance(cell, DateCell)):
        return None, cell.message(row_number, index)
    return read(cell.words)


def _decimal_marks(lines: list[tuple[int, list[str]]], placed: list[Column | None], delimiter: str) -> DecimalMarks:
    indexes = [
        index for index, column in enumerate(placed) if column and (column.read is decimal or column.is_a_measure)
    ]
    return DecimalMarks((cells[index] for index in indexes for _, cells in lines if index < len(cells)), delimiter)


def _reader(column: Column, marks: DecimalMarks) -> Reader:
    @cache  # Long tables repeat themselves.
    def read(text: str) -> tuple[Any, str]:
        if len(text) > LONGEST_TEXT:
            return None, f"This is longer than the limit of {LONGEST_TEXT:,} characters."
        if not (text := _bare(text)):
            return None, "This is blank, and is needed." if column.required and not column.may_be_blank else ""
        try:
            if column.read is decimal or (column.is_a_measure and not WHOLE_OHMS.fullmatch(text)):
                text = marks.with_point(text)
            if column.is_a_measure:
                text = plain_measure(text)
            return (column.read or str)(text), ""
        except ValueError as error:
            return None, str(error)

    return read


def _bare(text: str) -> str:
    """Without a printed table's dot leaders, or the apostrophe by which an export keeps text as text."""
    if re.match(r"'+[-=+@]", text) or (text.startswith("'") and is_error_value(text.lstrip("'"))):
        return text[1:]
    words = text.rstrip(". …")
    if words and (len(text) - len(words) < 2 and "…" not in text[-1]):
        return text
    return f"{words}." if "." in words and len(words.rpartition(" ")[2]) <= 3 else words


def _check_totals(rows: list[Row], totals: list[Row], summed: list[Column]) -> None:
    """A total is of the rows since the last one, or of all before it."""
    since = 0
    for total in totals:
        before = [row for row in rows if row.number < total.number]
        for column in summed:
            if (stated := total.values.get(column.key)) is None or any(
                row.values[column.key] is None for row in before
            ):
                continue
            part, whole = (sum(row.values[column.key] for row in before if row.number > at) for at in (since, 0))
            if stated not in (part, whole):
                total.errors.append(
                    (column.key, f"The total is given as {stated:,}, but the rows add up to {whole:,}.")
                )
        since = total.number
