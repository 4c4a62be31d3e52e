"""A plan is read as its spreadsheet shows it, or not at all."""

from fractions import Fraction

import pytest

from interlocking.locking.proof import Verdict, prove
from interlocking.measures import parse_measure
from interlocking.plans.building import build_plan
from interlocking.plans.reading import read_tables
from interlocking.plans.tables import Tables
from tests.plans.test_reading import problems, read
from tests.support.files import misread, picture, workbook_of

every_format = pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
LOCKING = [["Lever", "When", "Locks"], [1, "", 2], [2, 3, 1]]
LEVERS = [["Lever", "Kind"], [1, "home"]]


@every_format
def test_an_error_cell_is_named(ending):
    assert problems(misread(f"plan-error-cell.{ending}")) == [
        "Locking, row 3, When: Cell B3 holds the error #REF!. Correct it in the spreadsheet, or type its value."
    ]


@every_format
def test_a_merged_condition_holds_for_both_rows_and_leaves_the_conflicts_open(ending):
    tables = read_tables(misread(f"plan-merged-when.{ending}"))
    assert [tables.rows["locking"][number]["when"] for number in (2, 3)] == ["13", "13"]
    outcome = prove(build_plan(tables))
    assert outcome.verdict == Verdict.FAULTY
    assert "conflict" in [fault.kind for fault in outcome.faults]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"Lever,#REF!,Locks\n1,3,2\n", "Locking, row 1: Cell B1 holds the error #REF!"),
        (b"#REF!,When,Locks\n1,3,2\n", "Cell A1 holds the error #REF!"),
        (b"Route,Signal,Occupies\nMain,1,#N/A\n", "Routes, row 2, Occupies: Cell C2 holds the error #N/A"),
        (b"Lever,Locks\n1,2\n2,1\x003\n", "Locking, row 3, Locks: Cell B3 holds a NUL"),
        (b'[plant]\nname = "a\x00b"\n', "Line 2 has a NUL"),
        (workbook_of(Plant=[["Name", "#NAME?"]], Levers=LEVERS), "Plant: Cell B1 holds the error #NAME?"),
        (workbook_of(Locking=[*LOCKING, [3, "=B3", 1]]), "row 4, When: Cell B4 holds a formula with no stored value"),
        (misread("password.ods"), "The workbook has a password"),
        (picture("PNG"), "neither text nor a workbook"),
        (picture("JPEG"), "neither text nor a workbook"),
        (picture("TIFF"), "neither text nor a workbook"),
        (misread("leading-bytes.pdf"), "neither text nor a workbook"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_not_known_is_refused(content, words):
    assert words in "\n".join(problems(content))


@every_format
def test_a_cell_formatted_as_a_percentage_is_the_grade_that_it_shows(ending):
    grades = [each["falling_grade"] for each in read(misread(f"percent.{ending}")).approaches]
    assert grades == [Fraction("0.5"), Fraction("-1.25"), Fraction("0.5"), Fraction("0.5")]


def test_decimal_commas():
    table = "Approach;Track;Detector bar;Falling grade\nA;high-speed;52,5 ft;0,143\nB;secondary;50;-1,250\n"
    rows = read_tables(table.encode()).rows["approaches"].values()
    assert [(row["detector_bar_ft"], row["falling_grade"]) for row in rows] == [("52.5 ft", "0.143"), ("50", "-1.250")]
    assert parse_measure("0,143", "%") == Fraction("0.143")
    assert read(workbook_of(Plant=[["Bore of the pipe", "1,250"]], Levers=LEVERS)).plant["pipe_inches"] == 1.25


def test_a_distance_that_could_be_read_either_way_is_refused():
    [problem] = read_tables(b"Approach;Track;Distant signal\nA;high-speed;1,200\n").problems
    assert str(problem).endswith("Distant signal: “1,200” could have decimals or thousands. Write 1.2000 or 1200.")


def test_stored_tables_keep_their_meaning():
    stored = {
        "levers": [{"number": "1", "kind": "home"}],
        "approaches": [{"name": "#N/A", "track": "high-speed", "distant_ft": "1,200", "detector_bar_ft": "52.5"}],
    }
    [approach] = build_plan(Tables.of(stored)).approaches
    assert (approach["name"], approach["distant_ft"]) == ("#N/A", 1200)


def hide_the_first(book):
    book.worksheets()[1].activate()
    book.worksheets()[0].hide()


def test_a_hidden_sheet_gives_way_to_one_that_is_shown():
    tables = read_tables(workbook_of(hide_the_first, Locking=LOCKING[:2], Revised=LOCKING))
    assert len(build_plan(tables).locking) == 2
    assert tables.notes == ["The sheet “Locking” is hidden, and is not read."]


def test_a_table_that_is_only_on_a_hidden_sheet_is_refused():
    assert problems(workbook_of(hide_the_first, Locking=LOCKING, Levers=LEVERS)) == [
        "Locking: This table is only on the hidden sheet “Locking”. Unhide it or delete it."
    ]


def test_hidden_rows_and_columns_are_read_and_pointed_out():
    def hide(book):
        book.worksheets()[0].set_row(2, options={"hidden": True})
        book.worksheets()[0].set_column(1, 1, options={"hidden": True})

    tables = read_tables(workbook_of(hide, Locking=LOCKING))
    assert tables.rows["locking"][3] == {"lever": "2", "when": "3", "locks": "1"}
    assert tables.notes == [
        "Locking: Row 3 is hidden or filtered out. It is read like the rest.",
        "Locking: Column B, “When”, is hidden. It is read like the rest.",
    ]


def test_a_second_answer_about_the_plant_is_pointed_out():
    tables = read_tables(workbook_of(Plant=[["Name", "checked", "Taylor"]], Levers=LEVERS))
    assert tables.notes == ["Plant: only the cell next to “Name” is read, and not “Taylor”."]
