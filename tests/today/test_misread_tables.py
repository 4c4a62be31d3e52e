"""Apparatus and test records as spreadsheets save them: each cell is read as it is shown, or refused with its cause."""

import re
from datetime import date
from decimal import Decimal

import pytest

from crossings.models import Crossing
from interlocking.files.format_codes import format_number
from tests.support.files import misread, rewritten, workbook_of
from tests.support.today import due
from upkeep.models import Apparatus, TestRecord

every_format = pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
HEADINGS = "Tower,Apparatus,Date,Result,Reading,Condition left,Signed by\n"
FAILED = "15,Z relay,{},failed,,Out of service,A maintainer\n"
PASSED = "15,Z relay,{},passed,,,A maintainer\n"


def at_hearne(name):
    """A file that was made for the Ohio demo, with this office's tower, railroad and year."""
    content = misread(f"testing/{name}")
    if name.endswith(".csv"):
        return re.sub(r"(?m)^\d\b", "15", content.decode()).replace("PRAC", "IGN").replace("2026", "1903")
    content = rewritten(content, "xl/sharedStrings.xml", "PRAC", "IGN")
    return rewritten(content, "xl/worksheets/sheet1.xml", r'(<c r="A\d"><v>)5', r"\g<1>15")


@pytest.fixture
def records(hearne, import_table):
    assert import_table("apparatus", at_hearne("apparatus.csv"))["errors"] == []
    return lambda content, *options: import_table("test-records", content, *options)


def messages(result):
    return [error["message"] for error in result["errors"]]


def has_failed(name):
    return due(Apparatus.objects.get(name=name)).has_failed


class TestOneDaysOrder:
    def test_an_export_with_the_newest_first_keeps_its_pass(self, records):
        result = records(at_hearne("export-newest-first.csv"))
        assert (result["statuses"], has_failed("Z relay")) == (["new", "new"], False)
        assert "has 2 tests on 10 December 1903. The last is taken to be row 2." in result["notes"][0]

    @pytest.mark.parametrize(
        ("rows", "stands_failed"),
        [
            ([(PASSED, "2/9/1904 2:10 PM"), (FAILED, "2/9/1904 9:30")], False),
            ([(FAILED, "1904-02-09T16:00"), (PASSED, "1904-02-09 9:30:00")], True),
            ([(PASSED, "2/9/1904"), (FAILED, "2/9/1904"), (PASSED, "1/5/1904")], False),
            ([(PASSED, "1/5/1904"), (PASSED, "2/9/1904"), (FAILED, "2/9/1904")], True),
        ],
    )
    def test_rows_go_by_their_times_or_else_by_the_way_the_table_runs(self, records, rows, stands_failed):
        assert messages(records(HEADINGS + "".join(row.format(day) for row, day in rows))) == []
        assert has_failed("Z relay") == stands_failed

    def test_a_failure_that_is_added_above_a_pass_on_file_goes_before_it(self, records):
        records(HEADINGS + PASSED.format("2/9/1904"))
        result = records(HEADINGS + FAILED.format("2/9/1904") + PASSED.format("2/9/1904"))
        assert (result["statuses"], has_failed("Z relay")) == (["new", "unchanged"], False)

    def test_a_second_test_of_the_same_day_is_another_record(self, records):
        files = [at_hearne(f"same-day-{number}.csv") for number in (1, 2, 1, 2)]
        assert [records(content)["statuses"] for content in files] == [["new"], ["new"], ["unchanged"], ["unchanged"]]
        assert list(TestRecord.objects.values_list("left", flat=True)) == ["awaiting-repair", "out-of-service"]


@pytest.mark.parametrize("name", ["decimal-comma.csv", "exponent.csv"])
def test_readings_with_a_decimal_comma_or_an_exponent(records, name):
    assert messages(records(at_hearne(name))) == []
    assert set(TestRecord.objects.values_list("reading", flat=True)) == {2_500_000, Decimal("268.5"), None}


@pytest.mark.parametrize("reading", ["2.500.000", "2 500 000", "2,5 M", "2,5E+06", "2.5E+06 ohms"])
def test_other_spellings_of_a_reading(records, reading):
    assert messages(records(HEADINGS + f'15,Q cable,2/9/1904,,"{reading}",,A maintainer\n')) == []
    assert TestRecord.objects.get().reading == 2_500_000


def test_a_reading_that_could_be_thousands_or_decimals_is_refused(records):
    table = (HEADINGS + "15,Release V,2/9/1904,,268|500,,A maintainer\n").replace(",", ";").replace("|", ",")
    assert "could have decimals or thousands" in messages(records(table))[0]


def test_a_date_with_a_time_is_its_day(records):
    result = records(at_hearne("date-with-time.csv"))
    assert TestRecord.objects.get().tested_on == date(1903, 12, 3)
    assert "is in December" in result["notes"][0]


@pytest.mark.parametrize(
    ("day", "reason"),
    [
        ("46085", "“46085” looks like a spreadsheet’s serial number for a date, perhaps 4 March 2026"),
        ("1501.6", "serial number"),
        ("1904", "That is not a date with a day"),
        ("2/9/1904 25:00", "“25:00” is not a time of day"),
    ],
)
def test_a_date_that_cannot_be_read_is_told_why(records, day, reason):
    assert reason in messages(records(HEADINGS + PASSED.format(day)))[0]


@pytest.mark.parametrize(
    ("name", "pieces"),
    [
        ("minutes-by-format.xlsx", {"T min": 300}),
        ("names-with-formats.xlsx", {"0012": None, "2.10": None, "R-015": None}),
        ("time-cells.xlsx", {"T mmss": 270, "T typed": 270, "T dur": 270, "T hms": 270}),
    ],
)
def test_names_and_times_are_read_as_they_are_shown(hearne, import_table, name, pieces):
    assert messages(import_table("apparatus", at_hearne(name))) == []
    assert dict(Apparatus.objects.values_list("name", "set_seconds")) == pieces


@every_format
def test_a_quantity_keeps_its_unit_and_what_its_format_hides(hearne, import_table, ending):
    assert messages(import_table("apparatus", misread(f"formats.{ending}"))) == []
    assert dict(Apparatus.objects.values_list("name", "set_seconds")) == {
        "0012": 300,
        "2.10": 270,
        "R-015": 270,
        "4TE": 270,
        "7": 270,  # 4.5, shown as 5 min.
        "8": Decimal("269.6"),  # Shown as 270.
        "9": 270,  # 0:04:30, shown as 0:04.
    }


@every_format
def test_a_name_that_was_turned_into_a_date_is_refused(hearne, import_table, ending):
    said = messages(import_table("apparatus", misread(f"testing/name-turned-date.{ending}")))
    assert any(words.startswith("Cell B2 holds a date (2026-03-04) where words belong") for words in said)


@pytest.mark.parametrize(
    ("column", "value", "code", "reason"),
    [
        (1, 2000, "0.00E+00", "Cell B2 holds a number (2000) where words belong"),
        (1, 46085, "m/d/yyyy", "Cell B2 holds a date"),
        (4, 0.1875, "h:mm:ss", "“4:30:00” reads as hours. For minutes and seconds, write 4:30 or 0:04:30."),
        (4, 5, '0" h"', "“5 h” is not a reading in seconds"),
    ],
)
def test_a_cell_that_a_spreadsheet_may_have_altered_is_refused(hearne, import_table, column, value, code, reason):
    def arrange(book):
        book.worksheets()[0].write_number(1, column, value, book.add_format({"num_format": code}))

    rows = [["Tower", "Name", "Kind", "Maintained by", "Set time"], [15, "TE", "timer", "IGN", 300]]
    assert reason in messages(import_table("apparatus", workbook_of(arrange, Pieces=rows)))[0]


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        (1234.5, "$#,##0.00", "$1,234.50"),
        (1234.5, "000-00", "012-35"),
        (2.1, "0.0#", "2.1"),
        (5, "#.##", "5"),
        (-15, "#,##0;(#,##0)", "(15)"),
        (0, '0;-0;"nil"', "nil"),
        (460_000, '[>=1000000]0.0,," M";[>=1000]0," k";0', "460 k"),
        (2_500_000, '[>=1000000]0.0,," M";[>=1000]0," k";0', "2.5 M"),
        (4.55, 'General" ohms"', "4.55 ohms"),
        (12, r"[Red]0\T\R", "12TR"),
        (0.5, "# ?/?", None),
    ],
)
def test_format_codes(number, code, shown):
    assert format_number(number, code) == shown


def test_semicolons_in_cells_do_not_pass_for_the_delimiter(cast, import_table, as_):
    assert import_table("crossings", misread("semicolons-in-cells.csv"))["statuses"] == ["new"]
    crossing = Crossing.objects.get(location="Elm Siding")
    assert (len(crossing.railroad_ids), crossing.note) == (2, "Gated. Flagman by day; lamp by night.")
    Crossing.objects.filter(pk=crossing.pk).update(note="Gated; by day.\nFlagged; by night.\nLamps; none.")
    export = as_(cast.clerk).get("/export/crossings.csv?q=Elm+Siding").getvalue()
    assert import_table("crossings", export)["statuses"] == ["unchanged"]
