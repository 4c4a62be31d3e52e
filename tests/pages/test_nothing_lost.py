"""What was typed comes back after an ended sign-in or too many files, and a likely duplicate is pointed out."""

import pytest
from django.contrib.sessions.models import Session
from django.test import Client

from correspondence.models import Message
from crossings.models import Crossing, Hearing, Order
from office.models import Document
from office.uploads import MOST_FILES
from oversight.models import AccidentReport
from permits.models import Visit
from tests.support.cast import PASSWORD
from tests.support.files import picture, upload
from tests.support.oversight import file_reports, road
from tests.support.pages import Form, problems, submit, text_of

REPORT = "/crossings/19/accident/"
CRASH = {"occurred_on": "5 March 1904", "occurred_at": "10:00", "account": "Typed at length."}


def photograph(number=0):
    return upload(f"wreck-{number}.png", picture(shade=number))


def sign_in(client, user, address="/sign-in/"):
    page = client.get(address)
    answers = {"username": user.email, "password": PASSWORD, "next": page.context["next"]}
    return client.post("/sign-in/", {**answers, "csrfmiddlewaretoken": page.context["csrf_token"]})


@pytest.fixture
def browser(taylor):
    """Signed in by password, and checked for forgery as a real one is."""
    client = Client(enforce_csrf_checks=True)
    sign_in(client, taylor.officer)
    return client


class TestEndedSignIn:
    def test_it_says_that_nothing_was_filed_and_the_form_comes_back_with_its_files(self, browser, taylor):
        form = Form(browser, REPORT)
        Session.objects.all().delete()
        sent = form.send(**CRASH, photographs=[photograph(), upload("notes.txt", b"Words"), upload("scan.pdf")])
        assert "nothing was filed. Sign in, and your form comes back." in text_of(browser.get(sent.url))
        address = sign_in(browser, taylor.officer, sent.url).url
        said = problems(browser.get(address))
        assert "Nothing was filed" in said
        assert "Choose “notes.txt” again." in said
        assert "“scan.pdf” is not a PNG, JPEG, TIFF, HEIC or WebP." in text_of(browser.get(address))
        assert not AccidentReport.objects.exists()

        assert Form(browser, address).send().status_code == 302
        report = AccidentReport.objects.get()
        assert (report.account, report.occurred_on.day) == ("Typed at length.", 5)
        assert [each.name for each in report.photographs.all()] == ["wreck-0.png"]
        assert "Typed at length" not in text_of(browser.get(address))

    def test_a_box_that_the_form_had_grown_comes_back_too(self, cast):
        file_reports(cast.officer("IGN"), "IGN")
        sign_in(clerk := Client(enforce_csrf_checks=True), cast.clerk)
        form = Form(clerk, "/plants/7/paper-report/")
        Session.objects.all().delete()
        address = sign_in(clerk, cast.clerk, form.send(reason="Typed at length.").url).url
        assert Form(clerk, address).values["reason"] == ["Typed at length."]

    def test_whoever_else_signs_in_there_does_not_see_it(self, browser, cast):
        form = Form(browser, REPORT)
        Session.objects.all().delete()
        address = sign_in(browser, cast.officer("MKT"), form.send(**CRASH).url).url
        assert "Typed at length" not in text_of(browser.get(address))

    @pytest.mark.parametrize("ends_again", [False, True])
    def test_after_signing_in_again_in_another_tab(self, browser, taylor, ends_again):
        form = Form(browser, REPORT)
        sign_in(browser, taylor.officer)
        if ends_again:
            Session.objects.all().delete()
        address = form.send(**CRASH).url
        if ends_again:
            address = sign_in(browser, taylor.officer, address).url
        assert not AccidentReport.objects.exists()
        assert Form(browser, address).values["account"] == ["Typed at length."]

    def test_a_post_with_no_ticket_of_ours_stores_nothing(self, client, db):
        sent = client.post(
            REPORT, {"ticket": "made up", "photographs-takes-documents": "", "photographs": photograph()}
        )
        assert "nothing was done" in text_of(client.get(sent.url))
        assert not Document.objects.exists()


def test_files_past_the_limit_are_named_and_the_rest_is_kept(as_, taylor):
    form = Form(as_(taylor.officer), taylor.draft().url("messages"))
    response = form.send(text="Typed at length.", documents=[photograph(number) for number in range(MOST_FILES + 2)])
    assert "Choose the last 2 files again, starting with “wreck-100.png”." in problems(response)
    assert form.after(response).send(documents=[photograph(100), photograph(101)]).status_code == 302
    message = Message.objects.get()
    assert (message.text, message.documents.count()) == ("Typed at length.", 102)


def test_an_accident_report_is_filed_without_those_past_the_limit_and_says_so(as_, taylor):
    photographs = [photograph(number) for number in range(MOST_FILES + 2)]
    page = text_of(submit(as_(taylor.officer), REPORT, **CRASH, photographs=photographs))
    assert "Choose the last 2 files again, starting with “wreck-100.png”." in page
    assert AccidentReport.objects.get().photographs.count() == MOST_FILES


def test_far_too_many_files_are_told_so(as_, taylor, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2
    response = Form(as_(taylor.officer), REPORT).send(photographs=[photograph() for _ in range(3)])
    assert (response.status_code, "choose 100 at a time" in text_of(response)) == (400, True)


VISIT = {"attended": "No one", "follows_plan": "yes", "works_safely": "yes", "staff_competent": "yes"}


@pytest.mark.parametrize(
    ("who", "page", "answers", "again", "model"),
    [
        ("officer-ign", REPORT, CRASH, {"occurred_on": "7 March 1904", "occurred_at": "00:00"}, AccidentReport),
        ("officer-ign", REPORT, CRASH, {"account": "In other words."}, AccidentReport),
        ("inspector", "/plants/15/visit/", VISIT, {"attended": "Nobody"}, Visit),
        ("clerk", "/hearings/add/", {"subject": "Gates", "day": "1 April 1904", "at": "10:00"}, {}, Hearing),
        ("clerk", "/orders/add/", {"title": "Gates", "kind": "general", "dated": "1 March 1904"}, {}, Order),
        ("clerk", "/crossings/add/", {"location": "Longview"}, {"location": "Long View, Tex."}, Crossing),
    ],
)
def test_a_likely_duplicate_is_pointed_out_and_can_be_confirmed(as_, cast, who, page, answers, again, model):
    client, before = as_(cast.named(who)), model.objects.count()
    answers = {**answers, "railroads": [road("IGN").pk, road("EPSW").pk]}
    assert Form(client, page).send(**answers).status_code == 302
    form = Form(client, page)
    response = form.send(**answers | again)
    assert "already" in problems(response)
    assert form.after(response).send().status_code == 200, "The box is not ticked."
    assert model.objects.count() == before + 1
    assert form.after(response).send(despite=response.context["doubts_key"]).status_code == 302
    assert model.objects.count() == before + 2


def test_going_back_to_mend_an_accidents_day_and_words_is_questioned_and_a_new_form_is_not(as_, taylor):
    form, mended = Form(as_(taylor.officer), REPORT), CRASH | {"occurred_on": "4 March 1904", "account": "Mended."}
    form.send(**CRASH)
    assert "already" in problems(form.send(**mended))
    assert Form(as_(taylor.officer), REPORT).send(**mended).status_code == 302
