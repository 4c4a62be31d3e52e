import pytest

from crossings.models import Crossing, Order, Plant, Railroad
from permits.acts.decisions import approve_plan
from permits.acts.endings import cancel_permit
from permits.models import Permit
from tests.support.cast import TODAY
from tests.support.matter import feb, seeded_permit
from tests.support.pages import text_of

pytestmark = pytest.mark.django_db


def crossing_page(client, list_number, query=""):
    return text_of(client.get(Crossing.objects.get(list_number=list_number).get_absolute_url() + query))


def test_a_crossing_answers_first_whether_trains_must_stop(client):
    page = crossing_page(client, 15)
    parts = [
        "Must trains stop here?",
        "No. Trains may cross",
        "Parties",
        "Order of 5 June 1902",
        "Functions25",
        "History",
    ]
    places = [page.index(part) for part in parts]
    assert places == sorted(places)


def test_hearne_on_1_july_1903(client):
    page = crossing_page(client, 15, "?as_of=1 July 1903")
    assert "Yes. Every train must stop." in page
    assert "deadline for one passed on 30 June 1903" in page
    assert "Tower 15" not in page


def test_editorial_notes_and_printed_forms_are_shown_as_such(client):
    page = crossing_page(client, 43)
    assert "Editorial noteThe list names three roads" in page
    assert "Ft. W. & D. C.—St. L. S. W.—C. R. I. & T." in page
    doubtful = Crossing.objects.filter(is_doubtful=True)[0]
    assert "Possible duplicate This may be the same" in text_of(client.get(doubtful.get_absolute_url()))


def test_a_plan_approved_before_the_books_claims_no_date(client):
    assert "the exact date is not on record" in crossing_page(client, 29)


def test_a_seeded_permit_says_where_it_came_from(client):
    assert "Entered from: Railroad Commission of Texas" in text_of(client.get(seeded_permit(1).get_absolute_url()))


def test_every_record_has_its_page_on_any_day(client):
    for model in (Railroad, Crossing, Order, Plant, Permit):
        for record in model.objects.all():
            for query in ("", "?as_of=1900-01-01"):
                assert client.get(record.get_absolute_url() + query).status_code == 200, record


def test_a_page_read_as_of_a_day_does_not_know_what_came_later(client, cast):
    cancel_permit(cast.clerk, seeded_permit(15), feb(1), grounds="Left unstaffed")
    for url in ("/permits/15/", "/plants/15/", "/crossings/15/"):
        assert "Left unstaffed" in text_of(client.get(url))
        assert "Left unstaffed" not in text_of(client.get(f"{url}?as_of=1904-01-31"))


def test_the_public_sees_no_casework(client, taylor):
    taylor.draft()
    assert "Docket" not in crossing_page(client, 19)


def test_the_check_page_speaks_of_today_whatever_it_is_asked(client, cast):
    assert "Yes. This permit is in force." in text_of(client.get("/check/?number=15", follow=True))
    cancel_permit(cast.clerk, seeded_permit(15), feb(1), grounds="Neglect")
    assert "No. It was cancelled on 1 February 1904." in text_of(client.get("/check/15/?as_of=1904-01-01"))


def test_the_check_page_knows_a_number_never_issued(client):
    response = client.get("/check/500/")
    assert (response.status_code, "There is no permit 500" in text_of(response)) == (404, True)


def test_one_days_history_is_in_the_order_that_it_happened(client, taylor):
    for _ in range(2):
        approve_plan(taylor.clerk, taylor.paper("application", TODAY).case, TODAY)
        taylor.paper("petition", TODAY).inspect(on=TODAY).issue(TODAY)
    assert [each.what for each in client.get("/crossings/19/").context["history"][1:]] == [
        "Plan approved",
        "Permit 31 issued for tower 31",
        "Plan approved, for a change to the plant",
        "Permit 31 superseded",
        "Permit 32 issued for tower 31",
    ]
