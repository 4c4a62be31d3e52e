"""A workbook or delimited text, as numbered rows of tidy cells."""

import csv
import io
import json
import re
import subprocess
import sys
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from interlocking.files import MEGABYTE, ZIP_SIGNATURE, UnreadableError
from interlocking.files.flaws import ErrorCell, NulCell, UncalculatedCell, is_error_value
from interlocking.files.layout import Layout
from interlocking.files.shown import DateCell, FormattedCell
from interlocking.files.text import fold, tidy

LARGEST_UNPACKED = 200 * MEGABYTE
SECONDS_TO_UNPACK = 60
DELIMITERS = "\t;,|"
ZIP = ZIP_SIGNATURE
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
PACKAGES = Path(__file__).parents[2]


class TooManyRowsError(UnreadableError):
    """The caller knows the limit as its users were told it."""


@dataclass(frozen=True)
class Sheet:
    """A cell whose value is not known is a FlawedCell, and one that its format changes is a FormattedCell."""

    name: str
    rows: list[tuple[int, list[str]]]  # Each under the number that a spreadsheet shows. Empty rows are left out.
    layout: Layout = field(default_factory=Layout)
    delimiter: str = ""  # A workbook has none.


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, COMPOUND_FILE))


def read_workbook(content: bytes, *, most_rows: int) -> list[Sheet]:
    """XLSX, XLS or ODS."""
    damaged = UnreadableError("The file is damaged, or is not a workbook. Save it again as XLSX.")
    if content.startswith(ZIP):
        try:
            unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise damaged from None
        if unpacked > LARGEST_UNPACKED:
            raise UnreadableError(f"The workbook unpacks to more than the limit of {LARGEST_UNPACKED // MEGABYTE} MB.")
    command = [sys.executable, "-m", "interlocking.files.unpack", str(most_rows)]
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=SECONDS_TO_UNPACK, check=False, cwd=PACKAGES
        )
    except subprocess.TimeoutExpired:
        raise UnreadableError("The workbook takes too long to open. Copy its tables into a new one.") from None
    if done.returncode < 0 or b"MemoryError" in done.stderr:
        raise UnreadableError("The workbook has cells far outside its tables. Copy the tables into a new one.")
    if done.returncode:
        raise damaged
    answer = json.loads(done.stdout)
    if answer.get("refused") == "locked":
        raise UnreadableError("The workbook has a password. Save a copy without one.")
    if answer.get("refused") == "binary":
        raise UnreadableError("This is a binary workbook (XLSB), which cannot be checked for errors. Save it as XLSX.")
    if answer.get("refused") == "long":
        raise TooManyRowsError
    return [
        _sheet(name, rows, layout) for (name, rows), layout in zip(answer["sheets"], answer["layouts"], strict=True)
    ]


def _sheet(name: str, numbered_values: list[tuple[int, list[Any]]], layout: dict[str, Any]) -> Sheet:
    read_cell = _cell_reader()
    rows = []
    for number, values in numbered_values:
        cells = [_marked(value) if isinstance(value, dict | list) else read_cell(value) for value in values]
        values.clear()  # So that a long sheet is not in memory twice.
        if any(cells):
            rows.append((number, cells))
    merged_across = defaultdict(list)
    for number, start, stop in layout["merged_across"]:
        merged_across[number].append(range(start, stop))
    hidden_rows = frozenset(layout["hidden_rows"])
    hidden_columns = frozenset(layout["hidden_columns"])
    return Sheet(tidy(name), rows, Layout(layout["is_hidden"], hidden_rows, hidden_columns, dict(merged_across)))


def _marked(cell: dict[str, Any] | list[Any]) -> str:
    if isinstance(cell, list):
        return _date_cell(*cell) if len(cell) == 1 else _formatted_cell(*cell)
    return ErrorCell(tidy(cell["error"])) if "error" in cell else UncalculatedCell("(a formula)")


@lru_cache(maxsize=10_000)
def _date_cell(text: str) -> DateCell:
    return DateCell(text, text, "a date")


@lru_cache(maxsize=10_000)
def _formatted_cell(value: str, words: str | None, became: str) -> FormattedCell:
    return FormattedCell(tidy(value), None if words is None else tidy(words), became)


def _cell_reader() -> Callable[[object], str]:
    @lru_cache(maxsize=10_000, typed=True)  # Long tables repeat themselves.
    def read_cell(value: object) -> str:
        if isinstance(value, str) and "\0" in value:
            return NulCell(tidy(value.replace("\0", "(NUL)")))
        text = tidy(value)
        return ErrorCell(text) if is_error_value(text) else text

    return read_cell


def read_delimited(text: str, *, most_rows: int, headings: Collection[str] = ()) -> Sheet:
    """Separated by commas, semicolons, tabs or bars. The `headings` to look for, folded, help to tell which."""
    if named := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's way of saying which.
        delimiter = named[1]
        text = text[named.end() - 1 :]
    else:
        delimiter = max(DELIMITERS, key=lambda each: _fit(text, each, headings))
    reader = _rows_of(_best_reading(text, delimiter), delimiter)
    rows: list[tuple[int, list[str]]] = []
    number = 0
    read_cell = _cell_reader()
    try:
        for number, cells in enumerate(reader, 1):
            row = list(map(read_cell, cells))
            if any(row):
                rows.append((number, row))
                if len(rows) > most_rows:
                    raise TooManyRowsError
    except csv.Error:
        raise UnreadableError(f"Row {number + 1} has a cell that never ends. Look for an odd quotation mark.") from None
    return Sheet("", rows, delimiter=delimiter)


def _rows_of(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")


def _best_reading(text: str, delimiter: str) -> str:
    """A quoted cell that ends in a line break looks like a ditto mark. The reading with more even rows is taken."""
    mended = _with_stray_quotes_kept(text, delimiter)
    if mended == text:
        return text
    return max(mended, text, key=lambda reading: _even_rows(_rows_of(reading, delimiter)))


def _even_rows(rows: Iterable[list[str]]) -> int:
    """How many have one same number of columns."""
    try:
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)
    except csv.Error:
        return 0


def _with_stray_quotes_kept(text: str, delimiter: str) -> str:
    """A ditto mark, or a quotation mark that opens nothing, would otherwise swallow the cells and rows after it."""
    cut = re.escape(delimiter) + r"\n"
    end = rf"(?= *(?:[{cut}]|\Z))"
    cell = re.compile(rf'(?<![^{cut}]) *(?:"(?:[^"]|"")*+"{end}|(?P<stray>"[^{cut}]*))')
    ditto = re.compile(rf' *"{end}')
    ends_in_ditto = re.compile(rf'[{cut}] *"\Z')
    parts = []
    at = 0
    while found := cell.search(text, at):
        words = found["stray"]
        if words is None and ends_in_ditto.search(found[0]) and ("\n" in found[0] or ditto.match(found[0])):
            words = re.split(f"[{cut}]", found[0], maxsplit=1)[0]
        parts += [text[at : found.start()], found[0] if words is None else '"{}"'.format(words.replace('"', '""'))]
        at = found.end() if words is None or found["stray"] else found.start() + len(words)
    return "".join([*parts, text[at:]])


def _fit(text: str, delimiter: str, headings: Collection[str]) -> tuple[int, int, bool]:
    """How well this delimiter cuts the first rows.

    That is the most headings that it finds in one row, how many rows get one same number of columns, and whether every
    quotation mark falls at the edge of a cell.
    """
    beginning = text[:20_000]
    mended = _with_stray_quotes_kept(beginning, delimiter)
    try:
        rows = list(islice(_rows_of(mended, delimiter), 60))
    except csv.Error:
        return 0, 0, False
    found = max((len({fold(cell) for cell in row}.intersection(headings)) for row in rows), default=0)
    return found if found > 1 else 0, _even_rows(rows[:40]), mended == beginning
