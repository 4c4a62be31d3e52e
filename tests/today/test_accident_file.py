"""Made-up rows, in the layout of the federal accident file."""

import csv
import io
from datetime import date, time

import pytest

from crossings.acts.crossings import add_crossing
from office.calendar import move_calendar
from office.models import Notice
from oversight.models import Accident, AccidentReport
from tests.support.files import upload
from tests.support.oversight import accident, road
from tests.support.pages import Form, submit, text_of

KIND = "federal-accidents"
ROW = {
    **{"RAILROAD": "IGN", "INCDTNO": "A1", "RR2": "TP", "INCDTNO2": "B1", "RR3": "IGN", "INCDTNO3": "A1"},
    **{"YEAR4": "2013", "MONTH": "03", "DAY": "31", "TIMEHR": "12", "TIMEMIN": "5", "AMPM": "AM", "TYPE": "08"},
    **{"STATION": "PRACTICE", "STATE": "48", "CASKLD": "0", "CASINJ": "2", "CAUSE": "H221", "TONS": "9"},
    **{"NARR1": "A" * 95 + " PRAC", "NARR2": "TICE TRAIN", "Latitude": "31.001", "Longitud": "-97.001"},
    **{"EQPDMG": "", "TRKDMG": ""},
}
OTHER_ROAD = {"RAILROAD": "TP", "INCDTNO": "B1", "RR2": "IGN", "INCDTNO2": "A1"}


def file_of(*changes):
    """Each row ends in a comma, as the agency's do."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([list(ROW), *([*(ROW | each).values(), ""] for each in changes)])
    return text.getvalue()


def another(number, **changes):
    return {"INCDTNO": number, "INCDTNO3": number, "RR2": "", "INCDTNO2": "", **changes}


@pytest.fixture
def diamond(cast):
    move_calendar(cast.clerk, date(2020, 1, 1))
    return add_crossing(
        cast.clerk, railroads=[road("IGN"), road("TP")], location="Practice", latitude=31, longitude=-97
    )


def test_several_roads_rows_are_one_accident_and_nobody_is_told(cast, diamond, import_table, as_):
    stranger = {"RAILROAD": "XYZ", "INCDTNO": "C1", "Latitude": "31.05"}
    table = file_of({}, another("Z", Latitude="45", DAY="99"), OTHER_ROAD, {}, stranger, another("A2", YEAR4="2015"))
    notices = Notice.objects.count()
    outcome = import_table(KIND, table)
    assert [(row["row"], row["status"]) for row in outcome["rows"]] == [
        (2, "new"),
        (4, "new"),
        (5, "unchanged"),
        (6, "unchanged"),
        (7, "new"),
    ]
    assert outcome["notes"] == [
        "The file has 2 accidents at this register’s crossings. Rows of other places, which are passed over: 1."
    ]
    first, _ = Accident.objects.counted().order_by("pk")
    report = first.reports.first()
    assert (first.crossing, first.day, first.injured, first.reports.count()) == (diamond, date(2013, 3, 31), 2, 2)
    assert (report.occurred_at, report.account[-14:], report.is_late) == (time(0, 5), "PRACTICE TRAIN", False)
    assert Notice.objects.count() == notices
    assert "Accident" not in text_of(as_(cast.officer("IGN")).get("/desk/")).partition("What needs you")[2]

    assert {row["status"] for row in import_table(KIND, table)["rows"]} == {"unchanged"}
    assert import_table(KIND, file_of({"CASINJ": "3"}))["rows"][0]["changes"] == ["injured: 3 (was 2)"]
    assert Accident.objects.count() == 2


@pytest.mark.parametrize(
    ("changes", "offer"),
    [
        ({"Latitude": "31.02"}, "2,226 m away"),
        ({"Latitude": "0", "Longitud": "0"}, "in the same town"),
        ({"TYPE": "04"}, "146 m away"),
        ({"RAILROAD": "MKT", "RR3": "MKT"}, "146 m away, and none of its railroads is named"),
    ],
)
def test_a_doubtful_match_is_put_to_the_clerk(cast, diamond, as_, changes, offer):
    clerk = as_(cast.clerk)
    table = file_of(another("A1", **changes), another("A2", **changes))
    preview = submit(clerk, "/import/", kind=KIND, file=upload("file.csv", table.encode()))
    assert f"Practice, I. & G. N. × T. & P.: {offer}" in text_of(preview)
    url = preview.request["PATH_INFO"]
    assert "1 new, 0 changed, 1 unchanged" in text_of(submit(clerk, url, **{"row-2": diamond.pk, "row-3": 0}))
    Form(clerk, url).send(confirm="")
    assert AccidentReport.objects.get().source.endswith(" A1")


@pytest.mark.parametrize(
    "changes",
    [{"Latitude": "31.1"}, {"Latitude": "", "STATE": "17"}, {"TYPE": "01", "Latitude": "31.02"}],
    ids=["far away", "the same name in another state", "a derailment nearby"],
)
def test_a_row_of_another_place_is_passed_over(diamond, import_table, changes):
    outcome = import_table(KIND, file_of(changes))
    assert (outcome["rows"], outcome["errors"]) == ([], [])


@pytest.mark.parametrize(
    "saved", [{"Longitud": "(97.001)"}, {"Longitud": "97.001-"}, {"YEAR4": "2,013", "TYPE": "8.0"}]
)
def test_numbers_as_a_spreadsheet_saves_them(diamond, import_table, saved):
    assert import_table(KIND, file_of({"STATE": "17", **saved}))["errors"] == []
    assert AccidentReport.objects.get().source == "Federal accident file, 2013: IGN A1"


def test_an_accident_that_was_reported_here_is_not_counted_twice(cast, diamond, import_table, undo):
    accident(cast.officer("IGN"), diamond, occurred_on=date(2013, 3, 30), occurred_at=time(23, 50))
    assert [row["status"] for row in import_table(KIND, file_of({}, OTHER_ROAD))["rows"]] == ["unchanged", "new"]
    assert (Accident.objects.count(), AccidentReport.objects.count()) == (1, 2)
    undo("import_table")
    assert AccidentReport.objects.get().source == ""


def test_a_flaw_in_a_row_that_is_ours_is_named(diamond, import_table):
    errors = import_table(KIND, file_of({"DAY": "32"}, another("A2", TIMEHR="")))["errors"]
    assert [(each["row"], each["column"]) for each in errors] == [(2, "DAY"), (3, "TIMEHR")]


@pytest.mark.parametrize("placeholder", ["INDUSTRY", "ZZZZZZZZZZ", "999999", "000"])
def test_a_placeholder_number_joins_no_accidents(diamond, import_table, placeholder):
    unknown = {"RR2": "XYZ", "INCDTNO2": placeholder}
    import_table(KIND, file_of(another("A1", **unknown), another("A2", TIMEHR="9", **unknown)))
    assert Accident.objects.count() == 2


def test_a_number_that_is_used_again_in_another_month_is_another_accident(diamond, import_table):
    march, july = another("A1"), another("A1", MONTH="07")
    import_table(KIND, file_of(march))
    assert import_table(KIND, file_of(july, march))["statuses"] == ["new", "unchanged"]
    assert import_table(KIND, file_of(march, july))["statuses"] == ["unchanged"] * 2
    assert sorted(each.day.month for each in Accident.objects.counted()) == [3, 7]


def test_the_damage_on_all_a_railroad_s_rows_is_added_up(diamond, import_table):
    first, second = {"EQPDMG": "2639858", "TRKDMG": "1572511"}, {"EQPDMG": "451704", "TRKDMG": "0"}
    import_table(KIND, file_of(first))
    assert AccidentReport.objects.get().damage_dollars == 4_212_369
    assert import_table(KIND, file_of(first, second))["statuses"] == ["changed", "unchanged"]
    assert AccidentReport.objects.get().damage_dollars == 4_664_073
    for unreadable in ("much", "12.500"):
        errors = import_table(KIND, file_of(first, {"EQPDMG": unreadable}))["errors"]
        assert [(each["row"], each["column"]) for each in errors] == [(3, "EQPDMG")]


def test_the_command_can_answer_a_doubtful_row(diamond, import_table):
    table = file_of(another("A1", Latitude="31.02"), another("A2", Latitude="31.02"))
    asked = import_table(KIND, table)["rows"][0]
    assert [each["crossing"] for each in asked["choices"]] == [diamond.pk, None]
    answers = ("--choose", f"2={diamond.pk}", "--choose", "3=none")
    assert (
        "no question to answer about row 9"
        in import_table(KIND, table, *answers, "--choose", "9=none")["errors"][0]["message"]
    )
    assert import_table(KIND, table, *answers)["statuses"] == ["new", "unchanged"]
    assert AccidentReport.objects.get().source.endswith(" A1")


@pytest.mark.parametrize("clock", ["12:05 AM", "00:05", "12:05:00 AM"])
def test_the_data_portal_s_layout_is_the_same_file(diamond, import_table, clock):
    row = {
        **{"Reporting Railroad Code": "IGN", "Reporting Railroad Name": "Practice", "Year": "2013"},
        **{"Accident Number": "A1", "Accident Year": "13", "Accident Month": "03", "Other Railroad Code": "TP"},
        **{"Other Accident Number": "B1", "Day": "31", "Date": "03/31/2013", "Time": clock},
        **{"Accident Type Code": "08", "Accident Type": "RR grade crossing", "Station": "PRACTICE"},
        **{"State Code": "48", "Weather Condition Code": "4", "Equipment Damage Cost": "$12,500"},
        **{"Track Damage Cost": "500", "Primary Accident Cause Code": "H221", "Total Persons Killed": "0"},
        **{"Total Persons Injured": "2", "Narrative": "PRACTICE TRAIN", "Latitude": "31.001", "Longitude": "-97.001"},
    }
    text = io.StringIO()
    csv.writer(text).writerows([row, row.values()])
    assert import_table(KIND, text.getvalue())["statuses"] == ["new"]
    report = AccidentReport.objects.get()
    assert (report.occurred_on, report.occurred_at, report.injured) == (date(2013, 3, 31), time(0, 5), 2)
    assert (report.damage_dollars, report.weather, report.account) == (13_000, "Fog", "PRACTICE TRAIN")
    assert import_table(KIND, file_of({}))["statuses"] == ["unchanged"]


def test_a_later_file_is_matched_by_the_day_and_not_by_the_month(diamond, import_table):
    import_table(KIND, file_of(another("A1", CASKLD="3")))
    assert import_table(KIND, file_of(another("A1", CASKLD="3", MONTH="04", DAY="01")))["statuses"] == ["unchanged"]
    (row,) = import_table(KIND, file_of(another("A1", DAY="08")))["rows"]
    assert (row["status"], "has the same number" in row["changes"][0]) == ("new", True)
    assert sorted(each.killed for each in Accident.objects.counted()) == [0, 3]
