"""Surveys the sheets of an ODS workbook."""

import re
from itertools import product
from xml.parsers import expat
from zipfile import ZipFile

from interlocking.files.flaws import is_error_value
from interlocking.files.number_formats import as_percentage
from interlocking.files.shown import Shown, shown_number, shown_time
from interlocking.files.survey import Merge, Survey

TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0 "
OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0 "
PARAGRAPH = "urn:oasis:names:tc:opendocument:xmlns:text:1.0 p"
SPACE = "urn:oasis:names:tc:opendocument:xmlns:text:1.0 s"
LIBREOFFICE_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
VALUE_TYPE = f"{OFFICE}value-type"
FORMULA = f"{TABLE}formula"
COLUMNS_REPEATED = f"{TABLE}number-columns-repeated"
ROWS_SPANNED = f"{TABLE}number-rows-spanned"
COLUMNS_SPANNED = f"{TABLE}number-columns-spanned"
STORED_VALUES = {f"{OFFICE}{name}" for name in ("value", "string-value", "date-value", "time-value", "boolean-value")}
FORMATTED_TYPES = ("float", "currency", "time", "date")
DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
MANIFEST = "META-INF/manifest.xml"
Attributes = dict[str, str]


def is_ods(archive: ZipFile) -> bool:
    return MANIFEST in archive.namelist()


def has_password(archive: ZipFile) -> bool:
    return b"encryption-data" in archive.read(MANIFEST)


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    content = _ContentParser()
    with archive.open("content.xml") as part:
        content.parser.ParseFile(part)
    return content.surveys


def _is_hidden(attributes: Attributes) -> bool:
    return attributes.get(f"{TABLE}visibility") in ("collapse", "filter")


def _formatted(cell: Attributes, shown: str) -> Shown | None:
    """This kind of workbook stores what each cell shows beside its value."""
    kind = cell.get(VALUE_TYPE)
    if kind in ("float", "currency") and f"{OFFICE}value" in cell:
        return shown_number(float(cell[f"{OFFICE}value"]), shown)
    if kind == "date" and len(re.findall(r"\d+|[^\W\d]{3,}", shown)) < 3:
        return Shown(None, None, "a date")
    if kind == "time" and (found := DURATION.fullmatch(cell.get(f"{OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
        hours += 24 * days
        parts = [int(part) for part in re.findall(r"\d+", shown.partition(".")[0])]
        shows_seconds = len(parts) != 2 or parts[0] % 12 != hours % 12 or parts[1] != minutes
        total = (hours * 60 + minutes) * 60 + seconds
        shows_hours = len(parts) > 2 or not shows_seconds
        return shown_time(-total if found[1] else total, shows_hours=shows_hours, shows_seconds=shows_seconds)
    return None


class _ContentParser:
    """One element may stand for a run of equal rows or cells, so places are ranges."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey()
        self.rows = range(0)
        self.columns = range(0)
        self.described_columns = range(0)
        self.cell: Attributes = {}
        self.depth_in_cell = 0
        self.shown: list[str] | None = None
        self.handlers = {
            f"{TABLE}table": self._start_sheet,
            f"{TABLE}table-column": self._start_column,
            f"{TABLE}table-row": self._start_row,
            f"{TABLE}table-cell": self._start_cell,
            f"{TABLE}covered-table-cell": self._start_cell,
        }
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: Attributes) -> None:
        if handler := self.handlers.get(tag):
            handler(attributes)

    def _start_sheet(self, attributes: Attributes) -> None:
        self.survey = Survey()
        self.surveys.setdefault(attributes.get(f"{TABLE}name", ""), self.survey)
        self.rows = range(0)
        self.described_columns = range(0)

    def _start_column(self, attributes: Attributes) -> None:
        first = self.described_columns.stop
        self.described_columns = range(first, first + int(attributes.get(COLUMNS_REPEATED, 1)))
        if _is_hidden(attributes):
            self.survey.hidden_columns.append(self.described_columns)

    def _start_row(self, attributes: Attributes) -> None:
        first = self.rows.stop
        self.rows = range(first, first + int(attributes.get(f"{TABLE}number-rows-repeated", 1)))
        self.columns = range(0)
        if _is_hidden(attributes):
            self.survey.hidden_rows.append(self.rows)

    def _start_cell(self, attributes: Attributes) -> None:
        first = self.columns.stop
        self.columns = range(first, first + int(attributes.get(COLUMNS_REPEATED, 1)))
        if ROWS_SPANNED in attributes or COLUMNS_SPANNED in attributes:
            height = int(attributes.get(ROWS_SPANNED, 1))
            width = int(attributes.get(COLUMNS_SPANNED, 1))
            for row, column in product(self.rows, self.columns):
                self.survey.merges.append(Merge(range(row, row + height), range(column, column + width)))
        if attributes.get(VALUE_TYPE) == "percentage" and f"{OFFICE}value" in attributes:
            text = as_percentage(float(attributes[f"{OFFICE}value"]))
            self.survey.texts |= dict.fromkeys(product(self.rows, self.columns), text)
        is_an_error = attributes.get(LIBREOFFICE_TYPE) == "error"
        if FORMULA in attributes or is_an_error or attributes.get(VALUE_TYPE) in FORMATTED_TYPES:
            self._watch(attributes)

    def _watch(self, attributes: Attributes) -> None:
        """Listen to what this cell shows, until it ends."""
        self.cell = attributes
        self.shown = None
        self.depth_in_cell = 0
        self.parser.StartElementHandler = self._start_in_cell
        self.parser.EndElementHandler = self._end_in_cell

    def _start_in_cell(self, tag: str, attributes: Attributes) -> None:
        if tag == PARAGRAPH and self.depth_in_cell == 0:  # A deeper one is a comment's.
            self.shown = []
            self.parser.CharacterDataHandler = self.shown.append
        elif tag == SPACE and self.shown is not None:
            self.shown.append(" ")
        self.depth_in_cell += 1

    def _end_in_cell(self, tag: str) -> None:
        if self.depth_in_cell:
            self.depth_in_cell -= 1
            return
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = None
        self.parser.CharacterDataHandler = None
        positions = product(self.rows, self.columns)
        shown = "".join(self.shown or ()).strip()
        if self.cell.get(LIBREOFFICE_TYPE) == "error" or is_error_value(shown):
            self.survey.errors |= dict.fromkeys(positions, shown or "#N/A")
        elif self.shown is None and STORED_VALUES.isdisjoint(self.cell):
            self.survey.uncalculated.extend(positions)
        elif shown and VALUE_TYPE not in self.cell:  # Calamine reads a cell of no stated type as blank.
            self.survey.texts |= dict.fromkeys(positions, shown)
        elif shown and (formatted := _formatted(self.cell, " ".join(shown.split()))):
            self.survey.formatted |= dict.fromkeys(positions, formatted)
