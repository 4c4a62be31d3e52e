"""Going back fetches a form again, with a new ticket. Sending the same words from it files nothing unasked."""

from datetime import date

import pytest

from correspondence.acts.requests import ask_for_information
from correspondence.models import Message, Note, Request
from crossings.models import Letter
from mistakes.acts import take_back
from office.models import DocketEntry, Notice
from oversight.models import Accident, Excuse, Referral
from tests.support import readings
from tests.support.files import pdf, upload
from tests.support.matter import seeded_permit
from tests.support.oversight import listed
from tests.support.pages import Form, problems, submit

WORDS = {"text": "The lamp at the north home is out"}
DUE = "1 April 1904"


def page_and_answers(kind, cast, taylor):
    case = taylor.applied()
    if kind == "answer":
        asked = ask_for_information(cast.clerk, case.case, railroad=None, text="Which lamp?", due_on=date(1904, 4, 1))
        return case.officer, f"/requests/{asked.pk}/answer/", WORDS, Message
    account = {"occurred_on": "1904-03-06", "occurred_at": "10:00", "account": "An engine took the derail"}
    return {
        "message": (case.officer, case.url("messages"), WORDS, Message),
        "note": (cast.clerk, case.url("note"), WORDS, Note),
        "request": (cast.clerk, case.url("request"), {**WORDS, "due_on": DUE}, Request),
        "accident": (case.officer, f"/crossings/{listed(19).pk}/accident/", account, Accident),
    }[kind]


@pytest.mark.parametrize("kind", ["message", "note", "request", "answer", "accident"])
def test_the_same_words_are_not_filed_twice_unless_that_is_meant(as_, cast, taylor, kind):
    person, url, answers, model = page_and_answers(kind, cast, taylor)
    client = as_(person)
    submit(client, url, **answers)
    before = readings.every_id(), Letter.objects.count(), Notice.objects.count(), model.objects.count()

    form = Form(client, url)
    asked = form.send(**answers)
    assert "You have already sent this" in problems(asked)
    assert (readings.every_id(), Letter.objects.count(), Notice.objects.count(), model.objects.count()) == before
    assert form.after(asked).send(despite=asked.context["doubts_key"]).status_code == 302
    assert model.objects.count() == before[-1] + 1


@pytest.mark.parametrize("has_its_file", [True, False])
def test_with_or_without_its_file_it_is_the_same_message(as_, taylor, has_its_file):
    client, url = as_(taylor.officer), taylor.applied().url("messages")
    content = pdf("A lamp")
    submit(client, url, documents=upload("lamp.pdf", content), **WORDS)
    again = {"documents": upload("lamp.pdf", content)} if has_its_file else {}
    assert "You have already sent this" in problems(Form(client, url).send(**again, **WORDS))
    submit(client, url, documents=upload("other.pdf", pdf("Another lamp")), **WORDS)


def test_it_is_asked_even_after_a_reply_but_not_after_it_was_taken_back(as_, cast, taylor):
    client, url = as_(taylor.officer), taylor.applied().url("messages")
    submit(client, url, **WORDS)
    entry = DocketEntry.objects.latest("pk")
    submit(as_(cast.clerk), url, text="Thank you")
    assert "You have already sent this" in problems(Form(client, url).send(**WORDS))
    take_back(cast.clerk, entry, reason="The wrong case")
    submit(client, url, **WORDS)


def test_months_are_excused_once_whoever_asks(as_, cast):
    answers = {"plant": seeded_permit(15).plant_id, "first_month": "January 1904", "reason": "Out of use"}
    submit(as_(cast.clerk), "/reports/excuses/", last_month="February 1904", **answers)
    for clerk in (cast.clerk, cast.named("second-clerk")):
        again = Form(as_(clerk), "/reports/excuses/").send(last_month="February 1904", **answers)
        assert "Those months are excused already" in problems(again)
    assert Excuse.objects.count() == 1


def test_the_same_answers_at_another_address_are_no_repeat(as_, cast):
    clerk = as_(cast.clerk)
    for day in ("1904-01-31", "1904-02-15", "1904-03-07"):
        submit(clerk, f"/railroads/HTC/refer/?as_of={day}")
    assert Referral.objects.count() == 3
