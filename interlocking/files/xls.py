"""Surveys the sheets of an XLS workbook."""

import io
import struct
from collections.abc import Iterator

import xlrd
from xlrd.book import Book
from xlrd.sheet import Sheet

from interlocking.files.number_formats import Calendar, Meaning, as_shown, code_of, meaning_of, shown_by
from interlocking.files.survey import Merge, Position, Survey

# The kinds of record, from [MS-XLS] section 2.3.
FORMULA = 0x0006
END_OF_PART = 0x000A
SHEET_ENTRY = 0x0085
CALCULATED_BY = 0x01C1
EMPTY_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def has_password(content: bytes) -> bool:
    try:
        _open(content)
    except xlrd.XLRDError as error:
        return "encrypted" in str(error)
    return False


def survey_xls(content: bytes) -> dict[str, Survey]:
    book = _open(content)
    calendar = Calendar.of(is_1904=book.datemode == 1, program=book.user_name)
    formats = []
    for style in book.xf_list:
        number_format = book.format_map.get(style.format_key)
        code = number_format.format_str if number_format else None
        formats.append((meaning_of(style.format_key, code), code_of(style.format_key, code)))
    surveys = {}
    for name in book.sheet_names():
        surveys[name] = _survey(book.sheet_by_name(name), formats, calendar)
        book.unload_sheet(name)
    for name, position in _uncalculated(book):
        surveys[name].uncalculated.append(position)
    return surveys


def _open(content: bytes) -> Book:
    return xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )


def _survey(sheet: Sheet, formats: list[tuple[Meaning | None, str]], calendar: Calendar) -> Survey:
    survey = Survey(
        merges=[Merge(range(top, bottom), range(left, right)) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows=[range(row, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden],
        hidden_columns=[
            range(column, column + 1) for column, about in sheet.colinfo_map.items() if about.hidden or not about.width
        ],
    )
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                survey.errors[row, column] = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
            elif kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                meaning, code = formats[sheet.cell_xf_index(row, column)]
                if meaning and (text := as_shown(sheet.cell_value(row, column), meaning, calendar)):
                    survey.texts[row, column] = text
                if code and (shown := shown_by(code, sheet.cell_value(row, column))):
                    survey.formatted[row, column] = shown
    return survey


def _uncalculated(book: Book) -> Iterator[tuple[str, Position]]:
    """Every formula in this format has a result, so a program that cannot calculate stores an empty one.

    That is told from a formula that truly gives "" by the record that Excel and LibreOffice leave on calculating.
    """
    records = list(_records(book, book.base))
    if any(kind == CALCULATED_BY for kind, _ in records):
        return
    entries = [struct.unpack_from("<IxB", data) for kind, data in records if kind == SHEET_ENTRY]
    worksheet_offsets = [offset for offset, sheet_type in entries if sheet_type == 0]
    for name, offset in zip(book.sheet_names(), worksheet_offsets, strict=False):
        for kind, data in _records(book, book.base + offset):
            if kind == FORMULA and data[6:14] == EMPTY_RESULT:
                row, column = struct.unpack_from("<HH", data)
                yield name, (row, column)


def _records(book: Book, offset: int) -> Iterator[tuple[int, bytes]]:
    """Those of the workbook's own part, or of one sheet. xlrd does not say which cells are formulas."""
    while True:
        kind, length = struct.unpack_from("<HH", book.mem, offset)
        if kind == END_OF_PART:
            return
        yield kind, book.mem[offset + 4 : offset + 4 + length]
        offset += 4 + length
