"""Tables as people save them."""

import io
import zipfile
from datetime import date

import pytest
import xlsxwriter

from commission.importing.table import LARGEST_FILE, MOST_ROWS
from tests.exchange.conftest import DATA, PRINTED

HEADINGS = "Tower,Location,Railroads,Functions,Levers,Machine,Installed by,Authorized on\n"
HEARNE = "15,Hearne,HTC / IGN,25,22,electrical,Taylor S. Co.,{}\n"


def workbook(text):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"strings_to_numbers": True, "default_date_format": "m/d/yy"}) as book:
        sheet = book.add_worksheet()
        for at, line in enumerate(text.splitlines()):
            sheet.write_row(
                at, 1, [date(1902, 4, 17) if cell == "Apr. 17, 1902" else cell for cell in line.split("\t")]
            )
    return saved.getvalue()


def open_document(text):
    space = "urn:oasis:names:tc:opendocument:xmlns"
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, line.split(chr(9))))}</table:table-row>"
        for line in text.replace("&", "&amp;").splitlines()
    )
    names = " ".join(f'xmlns:{name}="{space}:{name}:1.0"' for name in ("office", "table", "text"))
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f'<manifest:manifest xmlns:manifest="{space}:manifest:1.0"/>')
        archive.writestr(
            "content.xml",
            f'<office:document-content {names}><office:body><office:spreadsheet><table:table table:name="P">{rows}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()


def with_headings_again(text):
    lines = text.splitlines(keepends=True)
    return "".join([*lines[:12], "\n", "\t\t\t\n", lines[2], *lines[12:]])


SAVED = {
    "as it is": lambda text: text,
    "byte-order mark": lambda text: text.split("\n", 2)[2].encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "Windows": lambda text: text.encode("cp1252"),
    "Mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "semicolons": lambda text: text.replace("\t", ";"),
    "capitals": str.upper,
    "odd spaces": lambda text: text.replace(" ", "\u00a0 ").replace("\t", " \t "),
    "headings again": with_headings_again,
    "columns reversed": lambda text: "\n".join("\t".join(line.split("\t")[::-1]) for line in text.splitlines()),
    "xlsx": workbook,
    "ods": open_document,
    "xls": lambda text: (DATA / "plants-as-printed.xls").read_bytes(),
}


@pytest.mark.parametrize("way", SAVED)
def test_the_printed_table_is_the_record(import_table, way):
    result = import_table("plants", SAVED[way](PRINTED))
    assert (result["errors"], result["statuses"]) == ([], ["unchanged"] * 30)
    assert [sum(row[key] for row in result["rows"]) for key in ("functions", "levers")] == [694, 641]
    assert result["rows"][2] | {"row": 0} == {
        **{"row": 0, "status": "unchanged", "changes": [], "tower": 3, "crossing": 5, "location": "Flatonia"},
        **{"railroads": ["GHSA", "SAAP"], "functions": 23, "levers": 21, "machine": "mechanical"},
        **{"installed_by": "G. H. & S. A. Ry.", "authorized_on": "1902-10-09"},
    }


def test_the_typed_table(import_table):
    assert import_table("plants", (DATA / "plants-typed.csv").read_bytes())["statuses"] == ["unchanged"] * 4


@pytest.mark.parametrize("day", ['"July 16, 1903"', "7/16/1903", "7/16/03", "16 Jul. 1903", "1903-07-16 00:00:00"])
def test_dates(import_table, day):
    assert import_table("plants", HEADINGS + HEARNE.format(day))["statuses"] == ["unchanged"]


def test_day_and_month_are_never_swapped(import_table):
    [error] = import_table("plants", HEADINGS + HEARNE.format("16/7/1903"))["errors"]
    assert (error["row"], error["column"]) == (2, "authorized_on")
    assert "There is no month 16" in error["message"]


def test_a_total_that_is_wrong_gives_both_figures(import_table):
    [error] = import_table("plants", PRINTED.replace("694", "700"))["errors"]
    assert error == {
        "row": 34,
        "column": "functions",
        "message": "The total is given as 700, but the rows add up to 694.",
    }


def test_every_error_at_once_and_unused_columns_named(import_table):
    table = HEADINGS.replace("\n", ",Colour\n") + "x,Hearne,HTC/ZZZ,25,22,steam,,1903-07-16,red\n"
    result = import_table("plants", table + "15,Waco,HTC/IGN,25,22,electrical,T,1903-07-16,red\n")
    places = [(error["row"], error["column"]) for error in result["errors"]]
    assert places == [(2, "tower"), (2, "railroads"), (2, "machine"), (3, "location")]
    assert result["notes"] == ["These columns are not used: “Colour”."]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"", "No row of headings"),
        (lambda: "Tower,Location\n1,Bowie\n", "lack Railroads and Authorized on"),
        (lambda: b"x" * (LARGEST_FILE + 1), "limit of 20 MB"),
        (lambda: HEADINGS + "1\n" * (MOST_ROWS + 1), "limit of 200,000 rows"),
        (lambda: b"%PDF-1.7 \0", "neither text nor a workbook"),
    ],
)
def test_a_file_that_cannot_be_read(import_table, content, words):
    [error] = import_table("plants", content())["errors"]
    assert words in error["message"]


@pytest.mark.parametrize(
    ("cells", "notes"),
    [
        (["first", '"', '"', "x"], ["first", "first", "first", "x"]),
        (['"12 inch pipe', "b", '"', 'a 3" pipe'], ['"12 inch pipe', "b", "b", 'a 3" pipe']),
        (['"a, ""b""\nc"', '"Z" tracks', '",d"', '"e,"'], ['a, "b" c', '"Z" tracks', ",d", "e,"]),
        (['"Ends, in a break\n"', "b", '"Again\r\n"'], ["Ends, in a break", "b", "Again"]),
    ],
)
def test_a_stray_quotation_mark_swallows_nothing(import_table, cells, notes):
    table = "Location,Railroads,Note\n" + "".join(f"Practice {at},TP/MKT,{cell}\n" for at, cell in enumerate(cells))
    assert [row["note"] for row in import_table("crossings", table)["rows"]] == notes


def test_ditto_marks_side_by_side_and_a_wordy_total(import_table):
    table = PRINTED.replace("Mechanical.....\tG. H. & S. A. Ry.....\tOct. 9, 1902\n4", '"\t"\t"\n4')
    result = import_table("plants", table.replace("Totals", "Total for the year"))
    assert (table != PRINTED, result["errors"], result["statuses"]) == (True, [], ["unchanged"] * 30)


@pytest.mark.parametrize(("first", "second"), [("Cañón Switch", "Canon Switch"), ("Canon Switch", "Cañón Switch")])
def test_accents_make_no_second_crossing(import_table, first, second):
    import_table("crossings", f"Location,Railroads\n{first},HTC/TP\n")
    [row] = import_table("crossings", f"Location,Railroads\n{second},HTC/TP\n")["rows"]
    assert (row["status"], row["location"]) == ("unchanged", first)
