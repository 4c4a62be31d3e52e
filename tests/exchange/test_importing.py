"""What an import does to the record."""

import pytest
from django.core import mail
from django.db import connection

from commission.importing import jobs
from commission.models import Import
from commission.tasks import work_on_imports
from crossings.acts.crossings import correct_crossing
from crossings.models import Crossing, Plant, Railroad
from office.models import DocketEntry, Notice
from oversight.models import MonthlyReport, TrafficCount
from tests.support.files import upload
from tests.support.oversight import listed, standing_under_orders
from tests.support.pages import Form, problems, submit, text_of

REPORTS = "Tower,Railroad,Month,Condition,Failures,What failed,Towermen,How worked,Maintained by,Filed,Signed by\n"
NEW = {
    "railroads": "Name,Abbreviation\nPractice & Western Railway,P. & W.\nPractice Belt,P. B.\n",
    "crossings": "Location,Railroads\nPractice,H. & T. C.—T. & P.\nPractice Yard,GCSF / MKT\n",
    "plants": "No.,Location,Railroads,Functions,Levers,Machine,Builder,Date\n"
    "40,Taylor,IGN/MKT,9,8,mechanical,The road,12/5/03\n41,Practice,IGN/MKT,9,8,electrical,The road,12/6/03\n",
    "order-lines": "Date,Railroad,Crossing with,Location\n6/18/1903,Cane Belt,NYTM,Bay City\n"
    "6/18/1903,NYTM,Cane Belt,Bay City\n",
    "traffic-returns": "Railroad,Location,Trains a day,Filed\n"
    "GCSF,Cleburne,12.5,1904-02-01\nTBV,Cleburne,4,1904-02-01\n",
    "monthly-reports": REPORTS + "15,HTC,Jan. 1904,good,0,,2,Day and night,HTC,2/5/1904,The manager\n"
    "15,IGN,1904-01,unsafe,1,A derail,2,always,HTC,2/5/1904,The manager\n",
}


def everything():
    with connection.cursor() as cursor:
        counts = {}
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT count(*), md5(string_agg(t::text, '' ORDER BY t::text)) FROM \"{table}\" t")
            counts[table] = cursor.fetchone()
    return counts


@pytest.mark.parametrize("kind", NEW)
def test_a_preview_changes_nothing_and_nor_does_the_same_file_twice(
    import_table, django_capture_on_commit_callbacks, kind
):
    before = everything()
    with django_capture_on_commit_callbacks() as queued:
        preview = import_table(kind, NEW[kind], "--dry-run")
    assert (preview["errors"], preview["statuses"]) == ([], ["new", "new"])
    assert (everything(), queued, mail.outbox) == (before, [], [])

    entries = DocketEntry.objects.count()
    assert import_table(kind, NEW[kind], "--as", "clerk@example.com")["statuses"] == ["new", "new"]
    made = DocketEntry.objects.order_by("pk")[entries:]
    assert {each.actor_name for each in made} == {"Clerk"}
    assert len({each.act for each in made}) > 1, "The acts make their own entries, beside the import's."

    before = everything()
    assert import_table(kind, NEW[kind])["statuses"] == ["unchanged", "unchanged"]
    assert everything() == before


def test_an_imported_plant_is_under_permit_and_answers_its_order(import_table, as_):
    import_table("plants", NEW["plants"])
    assert standing_under_orders(19) == {"IGN": ("late", 22), "MKT": ("late", 22)}
    found = as_(None).get("/api/v1/crossings/?q=Practice").json()["results"]
    assert [(each["standing"], each["tower"]) for each in found] == [("permitted", 41)]


def test_an_unsafe_report_reaches_the_inspectors(import_table, cast):
    import_table("reports", NEW["monthly-reports"])
    assert "unsafe" in cast.inspector.notices.get().subject.lower()


def test_a_change_is_a_correction_or_an_amendment(import_table):
    table = "Tower,Location,Railroads,Functions,Levers,Machine,Builder,Date\n"
    [row] = import_table("plants", table + "15,Hearne,HTC/IGN,26,22,electrical,Taylor S. Co.,7/16/1903")["rows"]
    assert row["changes"] == ["functions: 26 (was 25)"]
    assert DocketEntry.objects.get(act="correct_permit").detail == "Imported from table."
    import_table("reports", NEW["monthly-reports"])
    assert import_table("reports", NEW["monthly-reports"].replace("good", "worn"))["statuses"] == [
        "changed",
        "unchanged",
    ]
    assert list(
        MonthlyReport.objects.filter(railroad__code="HTC").order_by("pk").values_list("condition", flat=True)
    ) == ["good", "worn"]


def test_all_or_nothing_with_the_acts_own_refusals(import_table):
    more = "15,TP,1904-01,good,0,,2,always,T,2/5/1904,M\n16,TP,1904-03,good,0,,2,always,T,3/5/1904,M\n"
    errors = import_table("reports", NEW["monthly-reports"] + more)["errors"]
    assert [(each["row"], each["column"]) for each in errors] == [(4, "railroad"), (5, "month")]
    assert not MonthlyReport.objects.exists()
    assert not Notice.objects.exists()


def begin(client, kind, **given):
    submit(client, "/import/", kind=kind, **given)
    return Import.objects.first().get_absolute_url()


def test_pasted_cells_are_previewed_then_confirmed_once(as_, cast):
    clerk = as_(cast.clerk)
    url = begin(clerk, "railroads", pasted="Name\tCode\r\n=Practice\tPX\r\n")
    assert "1 new, 0 changed, 0 unchanged" in text_of(clerk.get(url))
    assert not Railroad.objects.filter(code="PX").exists()
    form = Form(clerk, url)
    assert [form.send(confirm="").status_code for _ in range(2)] == [302, 302]
    assert Railroad.objects.get(code="PX").name == "=Practice"
    assert "All of it was entered in the register" in text_of(clerk.get(url))


def test_a_row_that_could_mean_two_crossings_is_put_to_the_clerk(as_, cast, import_table):
    table = "Railroad,Location,Trains,Filed\nGHSA,Eagle Lake,10,1904-02-01\n"
    assert "This could mean crossing 44" in import_table("traffic", table)["errors"][0]["message"]
    clerk = as_(cast.clerk)
    url = begin(clerk, "traffic-returns", file=upload("t.csv", table.encode()))
    assert "Which crossing does row 2 mean?" in text_of(clerk.get(url))
    assert "Only a preview with no errors" in problems(Form(clerk, url).send(confirm=""))
    submit(clerk, url, **{"row-2": listed(45).pk})
    submit(clerk, url, confirm="")
    assert TrafficCount.objects.get().crossing == listed(45)


def test_a_preview_that_has_gone_stale_enters_nothing(as_, cast):
    clerk = as_(cast.clerk)
    url = begin(clerk, "crossings", pasted="Location,Railroads,Note\nTaylor,IGN/MKT,New words\n")
    correct_crossing(cast.clerk, listed(19), reason="Meanwhile.", note="Other words")
    assert "The register changed after the preview" in text_of(submit(clerk, url, confirm=""))
    assert listed(19).note == "Other words"


def test_a_long_import_waits_for_the_worker(as_, cast):
    clerk = as_(cast.clerk)
    table = "Location,Railroads\n" + "".join(f"Practice siding {at},H. & T. C. / T. & P.\n" for at in range(2500))
    assert len(table) > jobs.SHORT_FILE
    url = begin(clerk, "crossings", pasted=table)
    assert "Reading the file" in text_of(clerk.get(url))
    work_on_imports()
    assert "Entering" not in text_of(clerk.get(url))
    submit(clerk, url, confirm="")
    assert Crossing.objects.count() == 69
    work_on_imports()
    assert (Crossing.objects.count(), Plant.objects.count()) == (2569, 30)


@pytest.mark.parametrize(
    ("kind", "table", "words"),
    [
        ("crossings", "No.,Location,Railroads\n52,Abilene,GCSF/MKT", "List number 52 is at Alvarado"),
        ("crossings", "Location,Railroads\nFort Worth,TP/HTC", "This could mean crossing 10"),
        ("railroads", "Name,Code\nGulf Harbor & Navigation,GHN", "GHN is the Galveston, Houston & Northern"),
        ("plants", NEW["plants"].replace("Taylor", "Practice"), "give each its own spot"),
    ],
)
def test_a_coincidence_is_never_taken_for_a_match(import_table, kind, table, words):
    assert words in import_table(kind, table)["errors"][0]["message"]


@pytest.mark.parametrize(
    ("kind", "table"),
    [("crossings", 'Location,Railroads\n"Hearne, Tex.",HTC/IGN'), ("railroads", "Name,Code,Aliases\nT. & P.,TP,")],
)
def test_another_spelling_changes_nothing(import_table, kind, table):
    assert import_table(kind, table)["statuses"] == ["unchanged"]


def test_a_refused_crossing_hides_no_refused_plant(import_table):
    table = NEW["plants"].replace("Taylor,IGN/MKT", "Elsewhere,IGN").replace("12/6/03", "12/6/04")
    assert [each["row"] for each in import_table("plants", table)["errors"]] == [2, 3]


def test_another_filing_date_is_not_called_unchanged(import_table):
    import_table("reports", NEW["monthly-reports"])
    errors = import_table("reports", NEW["monthly-reports"].replace("2/5/1904", "2/15/1904"))["errors"]
    assert [each["column"] for each in errors] == ["filed_on", "filed_on"]


def test_an_average_with_too_many_places_is_told_to_be_rounded(import_table):
    table = "Railroad,List number,Trains a day,Date filed\nIGN,19,0.2857142857,1904-03-01\n"
    assert "Round it to three decimal places" in import_table("traffic-returns", table)["errors"][0]["message"]
