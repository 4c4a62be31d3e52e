import io

import psycopg
import pytest
from django.db import connection
from python_calamine import CalamineWorkbook

from office.locks import _key
from tests.exchange.conftest import PRINTED
from tests.support.files import pdf_text
from tests.support.oversight import accident


def squeezed(text):
    """Without spaces, which a PDF's reader only guesses at, or full stops, which end the print's dot leaders."""
    return "".join(text.split()).replace(".", "")


def test_the_report_for_1903_reproduces_the_printed_plant_table(as_, db):
    report = pdf_text(as_(None).get("/annual-report.pdf?as_of=1903-12-31").content)
    table = PRINTED.splitlines()[3:]
    assert len(table) == 31
    assert squeezed("".join(table)) in squeezed(report)
    for words in ("Houston & Texas Central Railroad Chaney Junction G. H. & S. A. 1", "All railroads 4 0 20 13 7"):
        assert words in report


def test_an_earlier_day_names_the_companies_of_that_day(as_, db):
    report = pdf_text(as_(None).get("/annual-report.pdf?as_of=1902-12-31").content)
    assert "1 Bowie Ft. W. & D. C.—C. R. I. & T. 26 23" in report
    assert "Totals 99 91" in report
    assert "18 June 1903" not in report


def test_the_workbook(as_, taylor):
    accident(taylor.officer, taylor.crossing, killed=1, injured=2, casualties="A name")
    book = CalamineWorkbook.from_filelike(io.BytesIO(as_(None).get("/annual-report.xlsx").content))
    sheets = {name: book.get_sheet_by_name(name).to_python()[3:] for name in book.sheet_names}
    assert [len(sheets[name]) for name in ("Orders by railroad", "Ordered or approved", "In operation")] == [99, 69, 31]
    assert sheets["In operation"][-1][:5] == ["Totals", "", "", 694, 641]
    assert sheets["Accidents"] == [["Taylor (list 19)", 1, 1, 2], ["Totals", 1, 1, 2]]


def test_a_day_before_anything(as_, db):
    assert pdf_text(as_(None).get("/annual-report.pdf?as_of=1850-01-01").content).count("None is on record.") == 6


@pytest.mark.parametrize(("many", "status"), [(1000, 200), (10, 429)])
def test_a_large_office_sets_one_pdf_at_a_time(as_, db, monkeypatch, many, status):
    monkeypatch.setattr("commission.annual.views.MANY_CROSSINGS", many)
    with psycopg.connect(**connection.get_connection_params()) as other:
        other.execute("SELECT pg_advisory_xact_lock(%s)", [_key("annual report 0")])
        assert as_(None).get("/annual-report.pdf").status_code == status
