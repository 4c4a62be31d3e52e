"""Surveys the sheets of an XLSX workbook."""

import posixpath
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from interlocking.files.addresses import position_of
from interlocking.files.number_formats import Calendar, Meaning, as_shown, code_of, meaning_of, shown_by
from interlocking.files.survey import Merge, Position, Survey

TRUE = ("1", "true")
Attributes = dict[str, str]
Format = tuple[Meaning | None, str]  # With its code.


def survey_xlsx(archive: ZipFile) -> dict[str, Survey]:
    package = _Package(archive)
    workbook_path = next(path for kind, path in package.links("").values() if kind == "officeDocument")
    workbook = package.parse(workbook_path)
    links = package.links(workbook_path)
    paths = dict(links.values())
    formats = _formats(package.parse(paths["styles"])) if package.has(paths.get("styles", "")) else {}
    calendar = Calendar.of(
        is_1904=_setting(workbook, "workbookPr", "date1904") in TRUE,
        program=_setting(workbook, "fileVersion", "appName"),
    )
    awaits_calculation = _setting(workbook, "calcPr", "fullCalcOnLoad") in TRUE
    surveys = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link_id = next((value for name, value in sheet.items() if name.endswith("}id")), "")
        kind, path = links.get(link_id, ("", ""))
        if kind == "worksheet":
            with package.open(path) as part:
                surveys[sheet.attrib["name"]] = _SheetParser(formats, calendar, awaits_calculation).parse(part)
    return surveys


class _Package:
    """The parts of the archive, whose names go by neither letter case nor the kind of slash."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def has(self, path: str) -> bool:
        return path.lower() in self.names

    def open(self, path: str) -> IO[bytes]:
        return self.archive.open(self.names[path.lower()])

    def parse(self, path: str) -> ElementTree.Element:
        with self.open(path) as part:
            return ElementTree.parse(part).getroot()

    def links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to, by the link's id."""
        folder, name = posixpath.split(path)
        links = {}
        for link in self.parse(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"]))
            links[link.attrib["Id"]] = (posixpath.basename(link.attrib["Type"]), target.lstrip("/"))
        return links


def _setting(workbook: ElementTree.Element, tag: str, name: str) -> str:
    element = workbook.find(f"{{*}}{tag}")
    return "" if element is None else element.get(name, "")


def _formats(styles: ElementTree.Element) -> dict[str, Format]:
    """Those that change a number, by the number that a cell gives for its style."""
    codes = {each.get("numFmtId"): each.get("formatCode") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    formats = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        format_id = style.get("numFmtId", "0")
        code = codes.get(format_id)
        its = (meaning_of(int(format_id), code), code_of(int(format_id), code))
        if any(its):
            formats[str(index)] = its
    return formats


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in TRUE or float(attributes.get(size) or 1) == 0


class _SheetParser:
    """For speed, it listens for a cell's value and its end only once the cell proves to be of interest."""

    def __init__(self, formats: dict[str, Format], calendar: Calendar, awaits_calculation: bool) -> None:
        self.formats = formats
        self.calendar = calendar
        self.awaits_calculation = awaits_calculation
        self.survey = Survey()
        self.row_number = 0
        self.last_address = ""  # A cell may leave its address out, and then follows the one before.
        self.cells_since_address = 0
        self.cell: Attributes = {}
        self.is_watching = False
        self.has_formula = False
        self.value: list[str] | None = None
        self.parser = expat.ParserCreate(namespace_separator=" ")

    def parse(self, part: IO[bytes]) -> Survey:
        self.parser.StartElementHandler = self._start_sheet
        self.parser.ParseFile(part)
        return self.survey

    def _start_sheet(self, tag: str, attributes: Attributes) -> None:
        namespace = tag.removesuffix("worksheet")
        self.cell_tag = f"{namespace}c"
        self.handlers = {
            self.cell_tag: self._start_cell,
            f"{namespace}f": self._start_formula,
            f"{namespace}v": self._start_value,
            f"{namespace}is": self._start_value,
            f"{namespace}row": self._start_row,
            f"{namespace}col": self._start_column,
            f"{namespace}mergeCell": self._start_merge,
        }
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: Attributes) -> None:
        if handler := self.handlers.get(tag):
            handler(attributes)

    def _start_row(self, attributes: Attributes) -> None:
        self.row_number = int(attributes.get("r", self.row_number + 1))
        self.last_address = f"A{self.row_number}"
        self.cells_since_address = -1
        if _is_hidden(attributes, "ht"):
            self.survey.hidden_rows.append(range(self.row_number - 1, self.row_number))

    def _start_column(self, attributes: Attributes) -> None:
        if _is_hidden(attributes, "width"):
            self.survey.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    def _start_merge(self, attributes: Attributes) -> None:
        first, _, last = attributes["ref"].partition(":")
        top, left = position_of(first)
        bottom, right = position_of(last or first)
        self.survey.merges.append(Merge(range(top, bottom + 1), range(left, right + 1)))

    def _start_cell(self, attributes: Attributes) -> None:
        self.cell = attributes
        if "r" in attributes:
            self.last_address = attributes["r"]
            self.cells_since_address = 0
        else:
            self.cells_since_address += 1
        if attributes.get("t") == "e" or attributes.get("s", "0") in self.formats:
            self._watch()

    def _start_formula(self, attributes: Attributes) -> None:
        self.has_formula = True
        self._watch()

    def _start_value(self, attributes: Attributes) -> None:
        if self.is_watching:
            self.value = []
            self.parser.CharacterDataHandler = self.value.append

    def _watch(self) -> None:
        self.is_watching = True
        self.parser.EndElementHandler = self._end

    def _end(self, tag: str) -> None:
        if tag != self.cell_tag:
            return
        self._record(None if self.value is None else "".join(self.value).strip())
        self.is_watching = False
        self.has_formula = False
        self.value = None
        self.parser.EndElementHandler = None
        self.parser.CharacterDataHandler = None

    def _record(self, value: str | None) -> None:
        kind = self.cell.get("t", "n")
        meaning, code = self.formats.get(self.cell.get("s", "0"), (None, ""))
        if self.has_formula and not self._is_a_result(value, kind):
            self.survey.uncalculated.append(self._position())
        elif kind == "e" and value:
            self.survey.errors[self._position()] = value
        elif kind == "n" and value:
            if meaning and (text := as_shown(float(value), meaning, self.calendar)):
                self.survey.texts[self._position()] = text
            if code and (shown := shown_by(code, float(value))):
                self.survey.formatted[self._position()] = shown

    def _is_a_result(self, value: str | None, kind: str) -> bool:
        """A program that cannot calculate stores nothing or 0, and asks the spreadsheet to calculate on opening."""
        if value is None:
            return False
        if kind in ("str", "inlineStr"):
            return bool(value) or not self.awaits_calculation
        return bool(value) and not (self.awaits_calculation and kind == "n" and value == "0")

    def _position(self) -> Position:
        row, column = position_of(self.last_address)
        return row, column + self.cells_since_address
