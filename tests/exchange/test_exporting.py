import csv
import io
import zipfile
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from commission.api.catalogue import REGISTERS, is_available
from crossings.acts.crossings import correct_crossing
from office.tables_out import TableOut, write_workbook
from tests.exchange.test_importing import NEW
from tests.support.oversight import accident, listed

HOSTILE = [
    "=1+1",
    "+cmd|' /C calc'!A0",
    "-2",
    "@SUM(A1)",
    "'=x",
    "a\x01b\x0bc",
    'a,"b"\nc',
    "<r><t>x</t></r>",
    "http://x",
]


def exported(client, path):
    response = client.get(f"/export/{path}")
    assert response.status_code == 200, path
    return b"".join(response.streaming_content)


def cells(content):
    if content.startswith(b"PK"):
        return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_imports_again_unchanged(as_, cast, import_table, ending):
    for kind, table in NEW.items():
        import_table(kind, table)
    for number, note in enumerate(HOSTILE, 1):
        correct_crossing(cast.clerk, listed(number), reason="A test.", note=note)
    for kind, count in zip(NEW, (None, 72, 32, 101, 2, 2), strict=True):
        result = import_table(kind, exported(as_(cast.clerk), f"{kind}.{ending}"))
        assert (result["errors"], result["notes"], set(result["statuses"])) == ([], [], {"unchanged"}), kind
        assert count in (None, len(result["rows"]))


def test_text_stays_text_and_control_characters_do_no_harm(as_, cast):
    for number, note in enumerate(HOSTILE, 1):
        correct_crossing(cast.clerk, listed(number), reason="A test.", note=note)
    in_csv = [row[-1] for row in cells(exported(as_(None), "crossings.csv?sort=list_number"))[1:8]]
    assert in_csv == [*(f"'{each}" for each in HOSTILE[:5]), "a b c", HOSTILE[6]]
    book = exported(as_(None), "crossings.xlsx?sort=list_number")
    in_book = [row[-1].strip() for row in cells(book)[1:10]]
    assert in_book == [*HOSTILE[:4], "''=x", "a b c", *HOSTILE[6:]]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml")


def test_it_is_filtered_sorted_and_typed(as_, db):
    headings, *rows = cells(exported(as_(None), "plants.xlsx?railroad=T.+%26+N.+O.&sort=-levers&as_of=1903-07-01"))
    found = [dict(zip(headings, row, strict=True)) for row in rows]
    assert [(each["tower"], each["authorized_on"]) for each in found] == [
        (5, date(1902, 12, 4)),
        (11, date(1903, 6, 27)),
    ]
    assert as_(None).get("/export/plants.csv?as_of=never").status_code == 400
    assert as_(None).get("/export/plants.exe").status_code == 404


def test_every_list_exports_what_the_api_gives_and_to_the_same_people(as_, cast, taylor, import_table):
    import_table("reports", NEW["monthly-reports"])
    import_table("traffic", NEW["traffic-returns"])
    accident(taylor.permitted() and taylor.officer, taylor.crossing)
    for user in (None, cast.clerk, cast.officer("IGN"), cast.officer("TP"), cast.administrator):
        client = as_(user)
        for name in (name for name, register in REGISTERS.items() if is_available(register)):
            listing = client.get(f"/api/v1/{name}/?page_size=1")
            if listing.status_code == 200:
                assert len(cells(exported(client, f"{name}.csv"))) == listing.json()["count"] + 1, name
            else:
                assert client.get(f"/export/{name}.csv").status_code == (403 if user else 302), name


def test_a_full_sheet_runs_on_to_the_next(monkeypatch):
    monkeypatch.setattr("office.tables_out.ROWS_TO_A_SHEET", 2)
    write_workbook([TableOut("n", ["day"], [[date(1899, 1, 1)], [1], [2]])], saved := io.BytesIO())
    book = CalamineWorkbook.from_filelike(io.BytesIO(saved.getvalue()))
    assert [book.get_sheet_by_name(name).to_python() for name in ("n", "n 2")] == [
        [["day"], ["1899-01-01"], [1]],
        [["day"], [2]],
    ]
