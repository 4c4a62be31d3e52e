"""Names, searches, sorting and links as a newcomer expects them."""

import re
from datetime import date

import pytest
from django.http import HttpResponse

from crossings.acts.crossings import add_crossing
from crossings.models import Crossing, Railroad
from mistakes.acts import take_back
from office.calendar import move_calendar
from office.glossary import terms
from office.middleware import no_body_for_head
from office.models import DocketEntry, Notice
from office.refusals import Refusal
from permits.acts import decisions
from permits.acts.endings import cancel_permit
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.pages import text_of
from tests.support.running import ROOT


def test_a_crossing_is_named_by_its_town_and_roads_even_on_its_permit(taylor, client):
    assert str(taylor.crossing) == "Taylor, I. & G. N. × M. K. & T."
    words = pdf_text(client.get(taylor.permitted().certificates.get().get_absolute_url()).getvalue())
    assert ("Taylor, I. & G. N. × M. K. & T., without stopping" in words, "(list" in words) == (True, False)


def test_it_is_named_as_it_was_on_the_day_that_is_read(client, db):
    def page(day):
        return text_of(client.get(f"/compliance/crossings/?list_number=43&as_of={day}"))

    assert re.search(r"C\. R\. I\. & T\. ×|× C\. R\. I\. & T\.", page("1903-07-01"))
    assert re.search(r"C\. R\. I\. & G\. ×|× C\. R\. I\. & G\.", page("1904-01-01"))


@pytest.mark.parametrize(("typed", "town"), [("Rosenburg", "Rosenberg"), ("Forth Worth", "Fort Worth")])
def test_a_misspelt_town_is_forgiven(client, db, typed, town):
    page = text_of(client.get("/search/", {"q": typed}))
    assert (f"These are for {town}." in page, f"Crossings {town}" in page) == (True, True)
    assert f"Did you mean {town}?" in text_of(client.get("/crossings/", {"q": typed, "go": ""}))


def test_a_town_that_is_like_none_is_not_guessed_at(client, db):
    assert "These are for" not in text_of(client.get("/search/?q=Chicago+Heights"))


@pytest.mark.parametrize(("nickname", "code"), [("Katy", "MKT"), ("the cotton belt", "STLSW"), ("Santa Fe", "GCSF")])
def test_a_road_is_found_by_its_nickname(client, db, nickname, code):
    assert [each["code"] for each in client.get("/api/v1/railroads/", {"q": nickname}).json()["results"]] == [code]
    found = client.get("/search/", {"q": nickname}, follow=True)
    assert Railroad.objects.get(code=code).name in text_of(found)


@pytest.mark.parametrize("sort", ["", "location", "-location"])
def test_names_with_numbers_sort_as_people_count(client, cast, sort):
    roads = list(Railroad.objects.filter(code__in=["IGN", "MKT"]))
    for number in (10, 9, 100, 2):
        add_crossing(cast.clerk, location=f"Practice Spur {number}", railroads=roads)
    shown = re.findall(r"Practice Spur (\d+)", text_of(client.get("/crossings/", {"q": "Spur", "sort": sort})))
    assert shown == (["100", "10", "9", "2"] if sort.startswith("-") else ["2", "9", "10", "100"])


def test_see_all_goes_on_from_where_the_desk_stopped(as_, cast):
    move_calendar(cast.clerk, date(1904, 8, 1))
    clerk = as_(cast.clerk)
    desk = clerk.get("/desk/")
    (tray,) = (each for each in desk.context["pressing"] if "deadline" in each.title)
    assert f"{tray.title} (more than 10)" in text_of(desk)
    whole = clerk.get(tray.rest_url).context["tray"]
    assert (whole.items[:10], len(whole.items) > 11) == (tray.shown, True)


def test_a_refused_date_cites_its_rule(taylor):
    taylor.paper("application", date(1904, 2, 1))
    with pytest.raises(Refusal, match=r"before 1 February 1904, when the application was filed \(Rule 1\)"):
        decisions.approve_plan(taylor.clerk, taylor.case, date(1904, 1, 31))


def test_terms_link_to_the_glossary(client, db):
    glossary = client.get("/glossary/").content.decode()
    assert len(terms()) == (ROOT / "docs" / "glossary.md").read_text().count("\n### ")
    for path in ("/", "/crossings/", f"/crossings/{Crossing.objects.first().pk}/", "/permits/15/", "/compliance/"):
        anchors = re.findall(r'href="/glossary/#([\w-]+)"', client.get(path).content.decode())
        assert anchors, path
        assert [each for each in anchors if f'id="{each}"' not in glossary] == []


@pytest.mark.parametrize(
    ("words", "shown"),
    [("Katy Taylor", "These are for Taylor"), ("taylor m. k. & t.", "Taylor, I."), ("Exposure", "It is no debt")],
)
def test_search_knows_a_road_with_its_town_and_the_glossary(client, db, words, shown):
    assert shown in text_of(client.get("/search/", {"q": words}))


def test_a_head_request_gets_a_length_and_no_body(rf):
    answer = no_body_for_head(lambda request: HttpResponse("Words", headers={"Content-Length": "5"}))(rf.head("/"))
    assert (answer.content, answer["Content-Length"]) == (b"", "5")


def test_mail_gives_first_values_plainly_and_says_what_an_undoing_did(taylor, cast):
    permit = taylor.permitted()
    cancel_permit(cast.clerk, permit, TODAY, grounds="A slip")
    take_back(cast.clerk, DocketEntry.objects.latest("pk"), reason="The wrong plant")
    assert "standing today is “Under permit”" in taylor.officer.notices.latest("pk").body
    assert not Notice.objects.filter(body__contains="(was none)").exists()
