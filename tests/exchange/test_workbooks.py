"""What a spreadsheet shows is what is read, and what it cannot show is refused."""

import io
import zipfile

import pytest

from tests.support.files import misread, rewritten, workbook_of

every_format = pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
HEADINGS = ["Railroad", "List number", "Trains a day", "Separation practicable", "Date filed"]
GHN = ["GHN", 64, 5, "yes", "1904-03-01"]
GHH = ["GHH", 64, 6, "no", "1904-03-01"]
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def traffic(import_table):
    return lambda content: import_table("traffic-returns", content, "--dry-run")


def column(result, key):
    assert result["errors"] == []
    return [row[key] for row in result["rows"]]


def errors(result):
    return [(error["row"], error["column"], error["message"].partition(". ")[0]) for error in result["errors"]]


def returns(*rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in [HEADINGS, *rows])


@every_format
def test_an_error_cell_is_named(traffic, ending):
    assert errors(traffic(misread(f"error-cells.{ending}"))) == [
        (2, "separation_practicable", "Cell D2 holds the error #N/A"),
        (3, "railroad", "Cell A3 holds the error #REF!"),
        (3, "list_number", "Cell B3 holds the error #REF!"),
        (3, "trains", "Cell C3 holds the error #REF!"),
        (3, "separation_practicable", "Cell D3 holds the error #REF!"),
        (3, "filed_on", "Cell E3 holds the error #REF!"),
    ]


@pytest.mark.parametrize("value", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#BEZUG!", "#¡VALOR!", "Err:502", "#####"])
def test_an_error_saved_as_text_is_never_a_name(import_table, value):
    result = import_table("crossings", f"Location,Railroads\n{value},HTC/TP\n")
    assert errors(result) == [(2, "location", f"Cell A2 holds the error {value}")]


def test_text_that_only_looks_like_an_error_stays_text(import_table):
    table = "Location,Railroads,Note\n#2 Siding,HTC/TP,#N/A in the old list\nElm,HTC/TP,'#N/A\n"
    assert column(import_table("crossings", table), "note") == ["#N/A in the old list", "#N/A"]


def test_an_error_among_the_headings_is_refused(traffic):
    [error] = traffic(workbook_of(Return=[[*HEADINGS[:3], "#REF!", HEADINGS[4]], GHN]))["errors"]
    assert "Cell D1 holds the error #REF!" in error["message"]


def test_an_error_in_what_is_not_read_does_no_harm(traffic):
    content = workbook_of(Return=[["#REF!"], [*HEADINGS, "Ratio"], [*GHN, "#DIV/0!"]], Sums=[["=1/0"]])
    assert column(traffic(content), "trains") == ["5"]


@every_format
def test_a_formula_gives_its_stored_value_even_if_empty_or_zero(traffic, ending):
    result = traffic(misread(f"formulas.{ending}"))
    assert column(result, "trains") == ["5", "0"]
    assert column(result, "separation_practicable") == [None, True]


def with_a_placeholder():
    return workbook_of(Return=[HEADINGS, ["GHN", 64, 5, '=IF(C2>1,"yes","no")', "1904-03-01"]])


@pytest.mark.parametrize(
    "make",
    [
        with_a_placeholder,
        lambda: rewritten(with_a_placeholder(), SHEET, "</f><v>0</v>", "</f><v/>"),
        lambda: rewritten(misread("formulas.xlsx"), SHEET, "</f><v></v>", "</f>"),
        lambda: rewritten(misread("formulas.ods"), "content.xml", "<text:p/>", ""),
        lambda: misread("never-calculated.xls"),
    ],
    ids=["xlsx with 0", "xlsx with an empty value", "xlsx with no value", "ods", "xls"],
)
def test_a_formula_with_no_stored_value_is_named(traffic, make):
    assert errors(traffic(make())) == [(2, "separation_practicable", "Cell D2 holds a formula with no stored value")]


def test_cells_without_addresses_are_placed_by_their_order(traffic):
    content = rewritten(misread("error-cells.xlsx"), SHEET, r' r="[A-Z]?\d+"', "")
    assert errors(traffic(content))[0] == (2, "separation_practicable", "Cell D2 holds the error #N/A")


@every_format
def test_a_merged_cell_holds_for_all_its_rows(traffic, ending):
    assert column(traffic(misread(f"merged-cells.{ending}")), "separation_practicable") == [True, True]


def merged(content, *ranges):
    cells = "".join(f'<mergeCell ref="{each}"/>' for each in ranges)
    return rewritten(content, SHEET, "</sheetData>", f"</sheetData><mergeCells>{cells}</mergeCells>")


def test_what_a_merged_cell_covers_is_not_read(traffic):
    content = merged(workbook_of(Return=[HEADINGS, GHN, GHH]), "D2:D1048576")
    assert column(traffic(content), "separation_practicable") == [True, True]


def test_merged_titles_tall_rows_and_totals_do_no_harm(traffic):
    rows = [["Return of traffic"], HEADINGS, GHN, [], ["Total", "", 5]]
    content = merged(workbook_of(Return=rows), "A1:E1", *(f"{letter}3:{letter}4" for letter in "ABCDE"), "A5:B5")
    assert column(traffic(content), "trains") == ["5"]


def test_a_cell_merged_under_two_headings_is_refused(traffic):
    content = merged(workbook_of(Return=[HEADINGS, GHN]), "C2:D2")
    assert errors(traffic(content)) == [(2, None, "Cells C2 to D2 are merged under different headings")]


@every_format
def test_a_hidden_sheet_is_not_read(traffic, ending):
    result = traffic(misread(f"hidden-sheet.{ending}"))
    assert column(result, "trains") == ["5"]
    assert result["notes"] == ["The sheet “Sheet1” is hidden, and is not read."]


def test_a_table_that_is_only_on_a_hidden_sheet_is_pointed_out(traffic):
    content = workbook_of(lambda book: book.worksheets()[1].very_hidden(), Cover=[["1904"]], Old=[HEADINGS, GHN])
    [error] = traffic(content)["errors"]
    assert error["message"].endswith("The sheet “Old” is hidden, and is not read.")


@every_format
def test_a_hidden_row_is_read_and_pointed_out(traffic, ending):
    result = traffic(misread(f"hidden-row.{ending}"))
    assert column(result, "trains") == ["5", "99"]
    assert result["notes"] == ["Row 3 is hidden or filtered out. It is read like the rest."]


@every_format
def test_so_are_filtered_rows_and_hidden_columns(traffic, ending):
    result = traffic(misread(f"filtered.{ending}"))
    assert column(result, "separation_practicable") == [True, False, False]
    assert result["notes"] == [
        "Rows 3 and 4 are hidden or filtered out. They are read like the rest.",
        "Column D, “Separation practicable”, is hidden. It is read like the rest.",
    ]


@every_format
def test_dates_counted_from_1904(import_table, ending):
    result = import_table("crossings", misread(f"dates-1904-system.{ending}"))
    assert column(result, "known_from") == ["1904-01-01", "1903-07-16"]


@every_format
def test_dates_before_march_1900(import_table, ending):
    result = import_table("crossings", misread(f"early-dates.{ending}"), "--dry-run")
    assert [row["known_from"] for row in result["rows"]] == ["1891-07-01", "1900-01-15", "1900-03-01"]


def test_excel_counts_the_first_weeks_of_1900_its_own_way(import_table):
    content = rewritten(misread("early-dates.xlsx"), "xl/workbook.xml", 'appName="Calc"', 'appName="xl"')
    assert import_table("crossings", content, "--dry-run")["rows"][1]["known_from"] == "1900-01-16"


@every_format
def test_a_workbook_with_a_password_is_told_so(traffic, ending):
    assert errors(traffic(misread(f"password.{ending}"))) == [(None, None, "The workbook has a password")]


def test_decimal_commas(traffic):
    result = traffic(misread("decimal-comma.csv"))
    assert [row["trains"] for row in result["rows"]] == ["2.5", "0.143"]
    assert result["errors"] == []
    assert result == traffic(misread("decimal-comma.csv").replace(b",", b"."))


def two_counts(first, second, separator):
    return returns(["GHN", 64, first, *GHN[3:]], ["GHH", 64, second, *GHH[3:]], separator=separator)


@pytest.mark.parametrize(
    ("other", "separator", "read"), [("2,5", ";", "1.143"), ("2.5", ";", "1143"), ("2", "\t", "1143")]
)
def test_the_other_figures_say_what_a_comma_before_three_means(traffic, other, separator, read):
    assert traffic(two_counts("1,143", other, separator))["rows"][0]["trains"] == read


@pytest.mark.parametrize(("figure", "other"), [("1,143", "2"), ("1.143", "2,5")])
def test_a_figure_that_could_be_read_either_way_is_refused(traffic, figure, other):
    [error] = traffic(two_counts(figure, other, ";"))["errors"]
    assert error["message"] == f"“{figure}” could have decimals or thousands. Write 1.1430 or 1143."


def test_a_decimal_comma_makes_no_whole_number_and_no_thousands_of_degrees(import_table):
    table = "Location;Railroads;List number;Latitude;Longitude\nElm;HTC/TP;0,143;;\nOak;HTC/TP;;31,143;-97,250\n"
    result = import_table("crossings", table)
    assert errors(result) == [(2, "list_number", "“0,143” is not a whole number.")]
    assert (result["rows"][1]["latitude"], result["rows"][1]["longitude"]) == ("31.143", "-97.25")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_nul_is_reported_by_row_in_any_column(import_table, encoding):
    table = 'Location,Railroads,Colour\nElm,HTC/TP,"dark\nred"\nO\0ak,HTC/TP,red\nAsh,HTC/TP,r\0ed\n'
    assert errors(import_table("crossings", table.encode(encoding))) == [
        (3, "location", "Cell A3 holds a NUL character, so the file may be damaged"),
        (4, None, "Cell C4 holds a NUL character, so the file may be damaged"),
    ]


def test_a_nul_in_a_workbook_is_reported_too(import_table):
    result = import_table("crossings", workbook_of(List=[["Location", "Railroads"], ["O\0ak", "HTC/TP"]]))
    assert errors(result) == [(2, "location", "Cell A2 holds a NUL character, so the file may be damaged")]


@pytest.mark.parametrize(("figure", "read"), [("1 200", "1200"), ("1 200,5", "1200.5"), ("１２．５", "12.5")])
def test_spaced_and_wide_figures(traffic, figure, read):
    assert column(traffic(two_counts(figure, 2, ";")), "trains") == [read, "2"]


@pytest.mark.parametrize(
    ("other", "notes"),
    [("1/2/1904", ["Dates are read with the month first, so “01/03/1904” is in January."]), ("1/20/1904", [])],
)
def test_dates_that_could_have_the_day_first_are_pointed_out(traffic, other, notes):
    assert traffic(returns([*GHN[:4], "01/03/1904"], [*GHH[:4], other]))["notes"] == notes


def test_a_binary_workbook_is_told_to_be_saved_as_xlsx(traffic):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
    [error] = traffic(saved.getvalue())["errors"]
    assert "(XLSB)" in error["message"]
