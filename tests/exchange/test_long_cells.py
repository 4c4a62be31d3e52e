"""A workbook's cell holds 32,767 characters, and nothing longer is lost."""

import io

import pytest
from python_calamine import CalamineWorkbook

from crossings.acts.crossings import correct_crossing
from interlocking.plans.reading import read_tables
from interlocking.plans.tables import Tables
from interlocking.plans.writing import as_workbook
from office.tables_out import TableOut, write_workbook
from tests.exchange.test_exporting import exported
from tests.support.oversight import listed

NOTICE = " [Cut here: too long for one cell. The rest is on the sheet “Long cells”.]"


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def as_a_list(text):
    saved = io.BytesIO()
    write_workbook([TableOut("Routes", ["name"], [["a"], ["b"], [text]])], saved)
    return saved.getvalue()


def as_a_plan(text):
    return as_workbook(Tables.of({"routes": [{"name": text}]}))


@pytest.mark.parametrize("write", [as_a_list, as_a_plan])
@pytest.mark.parametrize("text", ["0123456789" * 5_000, "🚦" * 17_000], ids=["long", "long in UTF-16"])
def test_a_long_cell_says_where_the_rest_is(write, text):
    book = sheets(write(text))
    cell = book["Routes"][3][0]
    parts = book["Long cells"][1:]
    assert cell.endswith(NOTICE)
    assert {(sheet, address) for sheet, address, _ in parts} == {("Routes", "A4")}
    assert cell.removesuffix(NOTICE) + "".join(part for _, _, part in parts) == text


def test_a_cell_that_fits_is_left_whole():
    assert sheets(as_a_list("x" * 32_767)) == {"Routes": [["name"], ["a"], ["b"], ["x" * 32_767]]}


def test_a_name_in_tags_stays_text_in_a_plan():
    assert read_tables(as_a_plan("<r>A & B</r>")).rows["routes"] == {4: {"name": "<r>A & B</r>"}}


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_text_that_reads_like_an_error_imports_again_unchanged(as_, cast, import_table, ending):
    correct_crossing(cast.clerk, listed(1), reason="A test.", note="#N/A")
    result = import_table("crossings", exported(as_(None), f"crossings.{ending}"))
    assert (result["errors"], set(result["statuses"])) == ([], {"unchanged"})
