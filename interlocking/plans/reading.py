"""From a file to a plan's tables: TOML, a workbook, or one table as delimited text."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from interlocking.files import MEGABYTE, UnreadableError
from interlocking.files.decimal_marks import DecimalMarks
from interlocking.files.flaws import FlawedCell, NulCell, flaws_in
from interlocking.files.sheets import Sheet, TooManyRowsError, is_workbook, read_delimited, read_workbook
from interlocking.files.text import decode, fold, refuse_nuls, tidy
from interlocking.plans.building import problems_in
from interlocking.plans.columns import LISTS, PLANT, TABLES, Column, Table
from interlocking.plans.misspellings import hint_for_a_key, hint_for_a_table
from interlocking.plans.tables import MOST_ROWS, MOST_TERMS, TOO_MANY_ROWS, Cells, PlanError, Problem, Tables
from interlocking.wording import listed, quoted

LARGEST_FILE = 5 * MEGABYTE
SPARE_ROWS = 500  # Titles, headings and notes are not counted against the limit.
ROWS_OF_TITLES = 30  # The headings are looked for in this many.
DECIMALS = ("measure", "grade")
SMALL_UNITS = ("in", "%")
TOML_TABLE = re.compile(r"^[^\S\n]*\[\[?[^\S\n]*\w+[^\S\n]*\]", re.MULTILINE)


def read_tables(content: bytes) -> Tables:
    """The kind of file is told by its content. Raises PlanError if it has no tables, or a cell of unknown value."""
    reader = _Reader()
    try:
        if len(content) > LARGEST_FILE:
            raise UnreadableError(f"The file is larger than the limit of {LARGEST_FILE // MEGABYTE} MB.")
        if is_workbook(content):
            reader.sheets(read_workbook(content, most_rows=MOST_ROWS + SPARE_ROWS))
        else:
            reader.text(content)
        if not reader.tables.rows and not reader.tables.problems:
            raise UnreadableError(
                "No plan table was found in the file. Send TOML, or a workbook laid out like the blank."
            )
    except TooManyRowsError:
        raise PlanError(Problem(TOO_MANY_ROWS)) from None
    except UnreadableError as error:
        raise PlanError(Problem(str(error)), *reader.tables.problems) from None
    if reader.has_flaws:
        raise PlanError(*problems_in(reader.tables))
    reader.tables.check_size()
    return reader.tables


class _Reader:
    def __init__(self) -> None:
        self.tables = Tables()
        self.has_flaws = False

    def text(self, content: bytes) -> None:
        decoded = decode(content, keep_nuls=True)
        self._note(decoded.note)
        headings = len(TOML_TABLE.findall(decoded.text))
        if headings + decoded.text.count("{") > MOST_ROWS + 1:
            raise TooManyRowsError
        if headings or re.search(r"^\w+ *= *[\[{]", decoded.text, re.MULTILINE):
            self._toml(decoded.text)
        else:
            self.sheets([read_delimited(decoded.text, most_rows=MOST_ROWS + SPARE_ROWS)])

    def _toml(self, text: str) -> None:
        refuse_nuls(text)
        if text.count(",") > 2 * MOST_TERMS:
            raise UnreadableError(f"The plan has more than the limit of {MOST_TERMS:,} terms.")
        if re.search(r"(?<!\d)\d{1000}", text):
            raise UnreadableError("The file has a number of a thousand figures or more.")
        try:
            document = tomllib.loads(re.sub("[\u00a0\u202f]", " ", text))
        except (ValueError, RecursionError) as error:
            hint = " Use straight quotation marks." if re.search("= *[“‘]", text) else ""
            raise UnreadableError(f"This is not valid TOML: {error}.{hint}") from None
        for name, entries in document.items():
            table = TABLES.get(fold(name))
            entries = [entries] if isinstance(entries, dict) else entries
            if table is None:
                self._unknown(name, hint_for_a_table(name, _keys_in(entries)))
            elif not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
                self._refuse(f"Write each row under its own [[{table.key}]].", table)
            elif table.key in self.tables.rows or (table == PLANT and len(entries) > 1):
                self._refuse("This table is given twice.", table)
            else:
                self.tables.rows[table.key] = {
                    number: self._toml_row(table, number, entry) for number, entry in enumerate(entries, 1)
                }

    def _toml_row(self, table: Table, number: int, entry: dict[str, Any]) -> Cells:
        """A table inside a row, such as [[fittings.diamonds]], is never part of the plan's format."""
        pairs = []
        for key, value in entry.items():
            if _keys_in(value) and not table.find(key):
                self._unknown(key, hint_for_a_table(key, _keys_in(value)), table, number)
            else:
                pairs.append((key, _toml_text(value)))
        return self._cells(table, number, pairs)

    def sheets(self, sheets: list[Sheet]) -> None:
        for sheet in sorted(sheets, key=lambda sheet: sheet.layout.is_hidden):
            named = TABLES.get(fold(sheet.name))
            fitting = [(table, at) for table in ([named] if named else LISTS) if (at := _header(table, sheet))]
            found = max(fitting, key=lambda each: sum(bool(each[0].find(cell)) for cell in each[1][1]), default=None)
            table = found[0] if found else named
            if sheet.layout.is_hidden:
                self._hidden_sheet(sheet, table)
            elif table is None:
                self._unknown_sheet(sheet)
            elif table.key in self.tables.rows:
                self._refuse(f"This table is given twice: again on the sheet {quoted(sheet.name)}.", table)
            elif found:
                self._rows(table, sheet, *found[1])
            elif table == PLANT:
                self._questions(sheet)
            elif sheet.rows:
                self._refuse(f"No row holds the headings {listed(each.label for each in table.columns)}.", table)
                self._refuse_flaws(table, *sheet.rows[0])

    def _hidden_sheet(self, sheet: Sheet, table: Table | None) -> None:
        """It is never read. But to go on without one of the plan's tables would change what the plan means."""
        if not sheet.rows:
            return
        if table and table.key not in self.tables.rows:
            self._refuse(f"This table is only on the hidden sheet {quoted(sheet.name)}. Unhide it or delete it.", table)
        else:
            self._note(f"The sheet {quoted(sheet.name)} is hidden, and is not read.")

    def _unknown_sheet(self, sheet: Sheet) -> None:
        if not sheet.rows:
            return
        if sheet.name:
            headings = {cell for _, cells in sheet.rows[:ROWS_OF_TITLES] for cell in cells}
            self._unknown(sheet.name, hint_for_a_table(sheet.name, headings))
        else:  # Delimited text, whose headings a flaw may have spoilt.
            self._refuse_flaws(None, *sheet.rows[0])

    def _questions(self, sheet: Sheet) -> None:
        """The plant's table as a question to a row, with its answer beside it."""
        pairs = {}
        for number, cells in sheet.rows:
            first = next(index for index, text in enumerate(cells) if text)
            if first + 1 == len(cells):
                continue
            question, answer = cells[first : first + 2]
            if isinstance(question, FlawedCell) or PLANT.find(question):
                self._refuse_flaws(PLANT, number, cells[: first + 2])
            pairs[number] = (question, answer)
            if PLANT.find(question) and (further := next(filter(None, cells[first + 2 :]), None)):
                self._note(f"Plant: only the cell next to {quoted(question)} is read, and not {quoted(further)}.")
        marks = _decimal_marks(PLANT, pairs.values(), sheet)
        answers = self._cells(PLANT, 1, pairs.values())
        self.tables.rows[PLANT.key] = {1: self._with_points(PLANT, 1, answers, marks)}
        self._note_hidden(PLANT, sheet, pairs, {})

    def _rows(self, table: Table, sheet: Sheet, start: int, headings: list[str]) -> None:
        rows = self.tables.rows[table.key] = {}
        self._refuse_flaws(table, start, headings)
        columns = {index: column for index, heading in enumerate(headings) if (column := table.find(heading))}
        every_pair = (pair for _, cells in sheet.rows for pair in zip(headings, cells, strict=False))
        marks = _decimal_marks(table, every_pair, sheet)
        for number, cells in sheet.rows:
            if number <= start or [*map(fold, filter(None, cells))] == [*map(fold, filter(None, headings))]:
                continue
            names = headings + [""] * (len(cells) - len(headings))
            if stray := [text for name, text in zip(names, cells, strict=False) if text and not name]:
                self._refuse(f"{quoted(stray[0])} stands under no heading.", table, number)
            for mistake in sheet.layout.merge_mistakes(number, columns):
                self._refuse(mistake, table, number)
            for index, text in enumerate(cells):
                if isinstance(text, FlawedCell) and (index in columns or isinstance(text, NulCell)):
                    self._refuse_flaw(text.message(number, index), table, number, columns.get(index))
            if row := self._cells(table, number, (pair for pair in zip(names, cells, strict=False) if pair[0])):
                rows[number] = self._with_points(table, number, row, marks)
        self._note_hidden(table, sheet, rows, {index: headings[index] for index in columns})
        if table == PLANT and len(rows) > 1:
            self._refuse("This table has room for one plant only.", table)

    def _cells(self, table: Table, number: int, pairs: Iterable[tuple[str, str]]) -> Cells:
        cells: Cells = {}
        for name, text in pairs:
            column = table.find(name)
            if not text:
                continue
            if column is None:
                self._unknown(name, hint_for_a_key(name, table), table, number)
            elif cells.setdefault(column.key, text) != text:
                self._refuse("This is given twice.", table, number, column)
        return cells

    def _with_points(self, table: Table, number: int, cells: Cells, marks: DecimalMarks) -> Cells:
        """Decimal commas are settled here, where the rest of the sheet can speak for them."""
        for column in table.columns:
            if column.holds in DECIMALS and column.key in cells:
                is_small = column.unit in SMALL_UNITS
                try:
                    cells[column.key] = marks.with_point(cells[column.key], is_under_a_thousand=is_small)
                except ValueError as error:
                    self._refuse(str(error), table, number, column)
        return cells

    def _refuse_flaws(self, table: Table | None, number: int, cells: list[str]) -> None:
        for message in flaws_in(number, cells):
            self._refuse_flaw(message, table, number)

    def _refuse_flaw(self, message: str, table: Table | None, number: int, column: Column | None = None) -> None:
        self.has_flaws = True
        self._refuse(message, table, number, column)

    def _note_hidden(self, table: Table, sheet: Sheet, rows: Iterable[int], headings: Mapping[int, str]) -> None:
        self.tables.notes += [f"{table.title}: {note}" for note in sheet.layout.hidden_notes(rows, headings)]

    def _unknown(self, name: str, hint: str, table: Table | None = None, row: int | None = None) -> None:
        """With a hint of what was meant it is an error. Without one it is taken for a remark."""
        if not hint:
            self._note(f"{f'{table.title}: ' if table else ''}{quoted(tidy(name))} is not used.")
            return
        message = f"{quoted(name)} is not known. {hint}"
        if not any(problem.message == message for problem in self.tables.problems):
            self._refuse(message, table, row)

    def _note(self, note: str) -> None:
        if note and note not in self.tables.notes and len(self.tables.notes) < 20:
            self.tables.notes.append(note)

    def _refuse(self, message: str, table: Table | None, row: int | None = None, column: Column | None = None) -> None:
        self.tables.problems.append(Problem(message, table.key if table else "", row, column.key if column else ""))


def _header(table: Table, sheet: Sheet) -> tuple[int, list[str]] | None:
    """The row of headings, which may stand under a title. It names at least two columns, one of them required."""
    wanted = [column for column in table.columns if column.required]
    for number, cells in sheet.rows[:ROWS_OF_TITLES]:
        columns = {column for cell in cells if (column := table.find(cell))}
        if len(columns) > 1 and (fold(sheet.name) == table.key or columns >= set(wanted)):
            return number, cells
    return None


def _decimal_marks(table: Table, pairs: Iterable[tuple[str, str]], sheet: Sheet) -> DecimalMarks:
    find = cache(table.find)
    figures = (text for heading, text in pairs if (column := find(heading)) and column.holds in DECIMALS)
    return DecimalMarks(figures, sheet.delimiter)


def _keys_in(value: Any) -> set[str]:
    """Of a TOML table, or of the rows of one."""
    rows = value if isinstance(value, list) else [value]
    return {key for row in rows if isinstance(row, dict) for key in row}


def _toml_text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(tidy(re.sub("[,;]", " ", tidy(item))) for item in value)
    return tidy(value)
