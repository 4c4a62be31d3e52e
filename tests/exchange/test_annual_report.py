import io
import re
from collections import Counter
from datetime import date

from python_calamine import CalamineWorkbook

from commission.annual.views import print_annual_report
from crossings.acts.crossings import correct_crossing
from tests.exchange.conftest import DATA, PRINTED
from tests.support.files import pdf_pages, pdf_text
from tests.support.oversight import accident, listed


def squeezed(text):
    """Without spaces, which a PDF's reader only guesses at, or full stops, which end the print's dot leaders."""
    return "".join(text.split()).replace(".", "")


def test_the_report_for_1903_reproduces_the_printed_plant_table(as_, db):
    report = pdf_text(as_(None).get("/annual-report.pdf?as_of=1903-12-31").getvalue())
    table = PRINTED.splitlines()[3:]
    assert len(table) == 31
    assert squeezed("".join(table)) in squeezed(report)
    for words in ("Houston & Texas Central Railroad Chaney Junction G., H. & S. A. Ry. 1", "All railroads 4 0 20 13 7"):
        assert words in report


def sheets_of(client, as_of):
    book = CalamineWorkbook.from_filelike(io.BytesIO(client.get("/annual-report.xlsx", {"as_of": as_of}).getvalue()))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def notes_on(sheets, name):
    return [note for sheet, note in sheets["Notes"] if sheet == name]


def test_the_list_of_devices_is_as_printed_and_each_difference_has_a_note(client, db):
    sheets = sheets_of(client, "1903-12-31")
    printed = (DATA / "list-as-printed.tsv").read_text(encoding="utf-8").splitlines()
    ours = [f"{number:.0f}{roads}{place}" for number, roads, place, _ in sheets["Ordered or approved"][3:70]]
    assert list(map(squeezed, ours)) == list(map(squeezed, printed))
    notes = notes_on(sheets, "Ordered or approved")
    on_roads = [note.partition(":")[0] for note in notes if "the roads are as first printed" in note]
    assert on_roads == ["List number 2", "List number 34", "List number 35", "List number 38", "List number 43"]
    assert (
        "List number 38: the roads are as first printed. The register has G. H. & H.—G. H. & S. A.—G. H. & N." in notes
    )
    assert "List number 5: “Flatonio” is as first printed. The register has “Flatonia”." in notes


def test_a_clerks_correction_shows_beside_the_print(client, cast):
    correct_crossing(cast.clerk, listed(19), reason="Renamed.", location="Taylor Junction")
    notes = notes_on(sheets_of(client, "1904-03-07"), "Ordered or approved")
    assert "List number 19: “Taylor” is as first printed. The register has “Taylor Junction”." in notes


def test_the_orders_keep_their_own_words(client, db):
    lines = [row[2:] for row in sheets_of(client, "1903-12-31")["Orders by railroad"]]
    for line in (
        ["Beaumont", "T. & N. O. R. R., main line, Sabine Pass branch and Dallas branch (three crossings)", 7],
        ["Beaumont", "G. B. & K. C. Ry. (three tracks)", 7],
        ["Dallas, near Water Street", "Dallas Ter. Ry. & U. D. Co.", 46],
        ["Eagle Lake. (Spur track into Eagle Lake.)", "S. A. & A. P. Ry.", 45],
        ["near Orange", "T. & N. O. R. R.", 21],
    ):
        assert line in lines


def test_the_note_on_compliance_describes_its_total(client, db):
    sheets = sheets_of(client, "1903-12-31")
    *railroads, total = sheets["Compliance"][3:]
    assert sum(total[1:6]) == 44 < sum(sum(row[1:6]) for row in railroads)
    assert total[6:] == [sum(row[column] for row in railroads) for column in (6, 7)]
    notes = " ".join(notes_on(sheets, "Compliance"))
    assert "the counts take a crossing once for each order" in notes
    assert "The two sums of exposure add up those of every railroad" in notes
    assert "under a different name is in the counts, but not in the exposure" in notes


def test_an_earlier_day_names_the_companies_of_that_day(as_, db):
    report = pdf_text(as_(None).get("/annual-report.pdf?as_of=1902-12-31").getvalue())
    assert "1 Bowie Ft. W. & D. C.—C. R. I. & T. 26 23" in report
    assert (
        "Tower 1: the roads are those of this day. The table as first printed has Ft. W. & D. C.—C. R. I. & G."
        in report
    )
    assert "Totals 99 91" in report
    assert "18 June 1903" not in report


def test_the_workbook(as_, taylor):
    accident(taylor.officer, taylor.crossing, killed=1, injured=2, casualties="A name")
    book = CalamineWorkbook.from_filelike(io.BytesIO(as_(None).get("/annual-report.xlsx").getvalue()))
    sheets = {name: book.get_sheet_by_name(name).to_python()[3:] for name in book.sheet_names}
    assert [len(sheets[name]) for name in ("Orders by railroad", "Ordered or approved", "In operation")] == [99, 69, 31]
    assert sheets["In operation"][-1][:5] == ["Totals", "", "", 694, 641]
    assert sheets["Accidents"] == [["Taylor, I. & G. N. × M. K. & T.", 1, 1, 2], ["Totals", 1, 1, 2]]


def test_a_day_before_anything(as_, db):
    assert pdf_text(as_(None).get("/annual-report.pdf?as_of=1850-01-01").getvalue()).count("None is on record.") == 6


def test_a_long_one_is_set_in_pieces_and_loses_no_row(as_, db, monkeypatch):
    def words(pages):
        return Counter(re.findall(r"Hearne|Fort Worth|Totals|694", " ".join(pages)))

    whole = pdf_pages(print_annual_report(date(1903, 12, 31)))
    monkeypatch.setattr("commission.annual.writing.ROWS_SET_AT_A_TIME", 60)
    pieces = pdf_pages(print_annual_report(date(1903, 12, 31)))
    assert words(pieces) == words(whole) != Counter()
    assert [page.split()[-1] for page in pieces] == [str(number) for number in range(1, len(pieces) + 1)]
    listed = re.search(r"Interlocking devices in operation[ .]+(\d+)", pieces[0])
    assert "IV. Interlocking devices in operation" in pieces[int(listed[1]) - 1]
    assert "by railroad (continued)" in " ".join(pieces)
