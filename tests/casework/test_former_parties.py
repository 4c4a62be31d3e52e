"""A railroad that left a crossing, or was taken over, is told which, and learns nothing of the case since."""

import csv

import pytest

from crossings.acts.railroads import record_takeover
from permits.acts.parties import join_crossing, leave_crossing
from tests.support.cast import TODAY
from tests.support.matter import feb
from tests.support.oversight import road
from tests.support.pages import text_of
from tests.support.routes import routes

STAGE = "Plan approved"


def leave(taylor):
    join_crossing(taylor.clerk, taylor.crossing, feb(20), railroad=road("TP"), authority="A deed")
    leave_crossing(taylor.clerk, taylor.crossing, TODAY, railroad=road("IGN"), authority="A deed")


def be_taken_over(taylor):
    record_takeover(taylor.clerk, road("IGN"), TODAY, successor=road("TP"), authority="A deed")


@pytest.fixture(params=[leave, be_taken_over])
def parting(request, taylor):
    taylor.approved()
    request.param(taylor)
    return request.param


def test_it_is_told_how_it_ceased_to_be_a_party(as_, cast, taylor, parting):
    page = text_of(as_(cast.officer("IGN")).get(taylor.url()))
    said = ("left the crossing at Taylor on 7 March 1904" in page, "taken over" in page)
    assert said == (parting is leave, parting is be_taken_over)


def test_no_page_gives_it_the_stage(as_, cast, taylor, parting):
    former, present = as_(cast.officer("IGN")), as_(cast.officer("MKT"))
    for path in ("/cases/", "/search/?q=Taylor", taylor.crossing.get_absolute_url()):
        pages = [text_of(client.get(path)) for client in (former, present)]
        assert "No longer a party" in pages[0], path
        assert pages[0].count(STAGE) == pages[1].count(STAGE) - 1, path
    assert taylor.url() not in former.get("/desk/").content.decode()
    assert "The railroads:" not in text_of(former.get("/cases/"))


@pytest.mark.parametrize("query", ["stage=approved", "stage=open", "waiting_on=railroad", "assigned=nobody"])
def test_nor_does_a_filter(as_, cast, parting, query):
    counts = [as_(cast.officer(code)).get(f"/api/v1/cases/?{query}").json()["count"] for code in ("IGN", "MKT")]
    assert counts == [0, 1]


def test_nor_does_the_api_or_an_export(as_, cast, parting):
    former = as_(cast.officer("IGN"))
    [case] = former.get("/api/v1/cases/").json()["results"]
    assert [case[name] for name in ("stage", "what_next", "waiting_on", "waiting_days")] == [None, "", "", None]
    [row] = csv.DictReader(former.get("/export/cases.csv").getvalue().decode().splitlines())
    assert (row["location"], row["stage"], row["what_next"]) == ("Taylor", "", "")


def test_nor_does_any_page_of_the_case(as_, cast, taylor, parting):
    former = as_(cast.officer("IGN"))
    pages = [
        pattern.removeprefix("/cases/<int:number>/") for _, pattern in routes() if pattern.startswith("/cases/<int")
    ]
    plain = [page for page in pages if "<" not in page]
    assert len(plain) > 20
    for page in plain:
        assert f"“{STAGE}”" not in text_of(former.get(taylor.url() + page)), page
