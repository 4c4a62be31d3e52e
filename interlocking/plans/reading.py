"""From a file to a plan's tables: TOML, a workbook, or one table as delimited text."""

import re
import tomllib
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import dropwhile
from operator import not_
from typing import Any

from interlocking.files import MEGABYTE, UnreadableError
from interlocking.files.sheets import Sheet, TooManyRowsError, is_workbook, read_delimited, read_workbook
from interlocking.files.text import decode, fold, tidy
from interlocking.plans.columns import LISTS, PLANT, TABLES, Column, Table
from interlocking.plans.tables import MOST_ROWS, MOST_TERMS, TOO_MANY_ROWS, Cells, PlanError, Problem, Tables
from interlocking.wording import listed, quoted

LARGEST_FILE = 5 * MEGABYTE
SPARE_ROWS = 500  # Titles, headings and notes are not counted against the limit.
TOML_TABLE = re.compile(r"^[^\S\n]*\[\[?[^\S\n]*\w+[^\S\n]*\]", re.MULTILINE)


def read_tables(content: bytes) -> Tables:
    """The kind of file is told by its content. Raises PlanError if no tables can be had from it at all."""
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
    reader.tables.check_size()
    return reader.tables


class _Reader:
    def __init__(self) -> None:
        self.tables = Tables()

    def text(self, content: bytes) -> None:
        decoded = decode(content)
        self._note(decoded.note)
        headings = len(TOML_TABLE.findall(decoded.text))
        if headings + decoded.text.count("{") > MOST_ROWS + 1:
            raise TooManyRowsError
        if headings or re.search(r"^\w+ *= *[\[{]", decoded.text, re.MULTILINE):
            self._toml(decoded.text)
        else:
            self.sheets([read_delimited(decoded.text, most_rows=MOST_ROWS + SPARE_ROWS)])

    def _toml(self, text: str) -> None:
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
            table, entries = TABLES.get(fold(name)), [entries] if isinstance(entries, dict) else entries
            if table is None:
                self._unknown(name, TABLES)
            elif not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
                self._refuse(f"Write each row under its own [[{table.key}]].", table)
            elif table.key in self.tables.rows or (table == PLANT and len(entries) > 1):
                self._refuse("This table is given twice.", table)
            else:
                self.tables.rows[table.key] = {
                    number: self._cells(table, number, ((key, _toml_text(value)) for key, value in entry.items()))
                    for number, entry in enumerate(entries, 1)
                }

    def sheets(self, sheets: list[Sheet]) -> None:
        for sheet in sheets:
            named = TABLES.get(fold(sheet.name))
            found = next(
                ((table, at) for table in ([named] if named else LISTS) if (at := _header(table, sheet))), None
            )
            table = found[0] if found else named
            if table is None:
                if sheet.name and sheet.rows:
                    self._unknown(sheet.name, TABLES)
            elif table.key in self.tables.rows:
                self._refuse(f"This table is given twice: again on the sheet {quoted(sheet.name)}.", table)
            elif found:
                self._rows(table, sheet, *found[1])
            elif table == PLANT:  # A question to a row, with its answer beside it.
                pairs = [pair for _, cells in sheet.rows if len(pair := [*dropwhile(not_, cells)][:2]) > 1]
                self.tables.rows[table.key] = {1: self._cells(table, 1, ((name, text) for name, text in pairs))}
            elif sheet.rows:
                self._refuse(f"No row holds the headings {listed(each.label for each in table.columns)}.", table)

    def _rows(self, table: Table, sheet: Sheet, start: int, headings: list[str]) -> None:
        rows = self.tables.rows[table.key] = {}
        for number, cells in sheet.rows:
            if number <= start or [*map(fold, filter(None, cells))] == [*map(fold, filter(None, headings))]:
                continue
            names = headings + [""] * (len(cells) - len(headings))
            if stray := [text for name, text in zip(names, cells, strict=False) if text and not name]:
                self._refuse(f"{quoted(stray[0])} stands under no heading.", table, number)
            if row := self._cells(table, number, (pair for pair in zip(names, cells, strict=False) if pair[0])):
                rows[number] = row
        if table == PLANT and len(rows) > 1:
            self._refuse("This table has room for one plant only.", table)

    def _cells(self, table: Table, number: int, pairs: Iterable[tuple[str, str]]) -> Cells:
        cells: Cells = {}
        for name, text in pairs:
            column = table.find(name)
            if not text:
                continue
            if column is None:
                spellings = [spelling for each in table.columns for spelling in (each.key, each.label)]
                self._unknown(name, spellings, table, number)
            elif cells.setdefault(column.key, text) != text:
                self._refuse("This is given twice.", table, number, column)
        return cells

    def _unknown(self, name: str, known: Iterable[str], table: Table | None = None, row: int | None = None) -> None:
        """To pass over a misspelt "when" would change what the sheet means, so a near miss is an error."""
        spellings = {fold(each): each for each in reversed(list(known))}
        shuffled = [each for each in spellings if sorted(each) == sorted(fold(name[:100]))]
        if near := shuffled or get_close_matches(fold(name[:100]), spellings, n=1, cutoff=0.8):
            message = f"{quoted(name)} is not known. Is it “{spellings[near[0]]}”?"
            if not any(problem.message == message for problem in self.tables.problems):
                self._refuse(message, table, row)
        else:
            self._note(f"{f'{table.title}: ' if table else ''}{quoted(tidy(name))} is not used.")

    def _note(self, note: str) -> None:
        if note and note not in self.tables.notes and len(self.tables.notes) < 20:
            self.tables.notes.append(note)

    def _refuse(self, message: str, table: Table | None, row: int | None = None, column: Column | None = None) -> None:
        self.tables.problems.append(Problem(message, table.key if table else "", row, column.key if column else ""))


def _header(table: Table, sheet: Sheet) -> tuple[int, list[str]] | None:
    """The row of headings, which may stand under a title. It names at least two columns, one of them required."""
    wanted = [column for column in table.columns if column.required]
    for number, cells in sheet.rows[:30]:
        columns = {column for cell in cells if (column := table.find(cell))}
        if len(columns) > 1 and (fold(sheet.name) == table.key or columns >= set(wanted)):
            return number, cells
    return None


def _toml_text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(tidy(re.sub("[,;]", " ", tidy(item))) for item in value)
    return tidy(value)
