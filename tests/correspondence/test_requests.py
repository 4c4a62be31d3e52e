from datetime import date

import pytest

from correspondence.acts import requests
from correspondence.models import Request
from mistakes.acts import strike_out, take_back
from office.calendar import move_calendar
from office.models import DocketEntry
from office.refusals import Refusal
from oversight.reminders import send_reminders
from permits.acts.drafting import withdraw_filing
from permits.models import Signature, Version
from tests.support.cast import TODAY
from tests.support.files import upload
from tests.support.matter import Matter
from tests.support.oversight import accident, road
from tests.support.pages import Form, problems, submit, text_of

DUE = date(1904, 3, 21)
ON_THE_DESK = "Requests for information to answer"


@pytest.fixture
def asked(filed, cast, mkt):
    return requests.ask_for_information(cast.clerk, filed.case, text="The south profile", due_on=DUE, railroad=mkt)


def state():
    return Request.objects.with_state().get().state


def desk(client):
    return text_of(client.get("/desk/"))


def test_it_stands_on_the_desk_until_answered_and_leaves_the_filing_alone(filed, cast, as_):
    clerk, road, before = (
        as_(cast.clerk),
        as_(cast.officer("MKT")),
        (Version.objects.count(), Signature.objects.count()),
    )
    submit(clerk, filed.url("request"), railroad="MKT", text="The south profile")
    url = Request.objects.get().get_absolute_url()
    road.get(url)  # Reading it is not answering it.
    assert f"{ON_THE_DESK} 1 Case 1, TaylorDue by 21 March 1904 · The south profile" in desk(road)
    assert ON_THE_DESK not in desk(as_(filed.officer))
    assert "Plans to decide" not in desk(clerk)
    assert as_(filed.officer).get(f"{url}answer/").status_code == 403

    submit(road, f"{url}answer/", text="It is on its way")
    assert ON_THE_DESK not in desk(road)
    assert "Answers to read 1" in desk(clerk)
    submit(clerk, f"{url}again/", text="The paper itself, please", due_on="14 March 1904")
    assert "Due by 14 March 1904 · The paper itself" in desk(road)
    submit(road, f"{url}answer/", documents=upload("south.pdf"))
    submit(clerk, f"{url}accept/")

    assert (state(), filed.stage) == ("accepted", "application-filed")
    assert (Version.objects.count(), Signature.objects.count()) == before
    assert "south.pdf" in text_of(clerk.get(filed.url("approve")))
    assert "stands at “Answer accepted”" in problems(road.get(f"{url}answer/"))


@pytest.mark.parametrize(
    ("answers", "complaint"),
    [
        ({"text": ""}, "Say what the Commission needs"),
        ({"due_on": "6 March 1904"}, "That day has passed"),
        ({"due_on": "21 March 2026"}, "over a year away"),
        ({"railroad": "TP"}, "not one of the available choices"),
    ],
)
def test_a_bad_request_is_refused_and_leaves_nothing(filed, cast, as_, answers, complaint):
    assert complaint in problems(Form(as_(cast.clerk), filed.url("request")).send(**{"text": "A paper", **answers}))
    assert not Request.with_struck.exists()


def test_an_answer_needs_words_or_a_file(asked, cast, as_):
    form = Form(as_(cast.officer("MKT")), f"/requests/{asked.pk}/answer/")
    assert "Write the answer, or attach it" in problems(form.send())


def test_a_clerk_cannot_accept_an_addition_unseen(asked, cast, as_):
    requests.answer_request(cast.officer("MKT"), asked, TODAY, text="Here")
    form = Form(as_(cast.clerk), f"/requests/{asked.pk}/accept/")
    requests.answer_request(cast.officer("MKT"), asked, TODAY, text="That was the wrong sheet")
    response = form.send()
    assert "The record changed" in problems(response)
    assert "That was the wrong sheet" in text_of(response)


def test_an_answer_on_paper_cannot_come_before_the_question(asked, cast, as_):
    form = Form(as_(cast.clerk), f"/requests/{asked.pk}/answer/")
    assert "when the information was requested" in problems(form.send(text="Here", on="1 March 1904"))
    assert form.send(text="Here").status_code == 302
    assert state() == "answered"


def test_it_is_chased_once_when_near_and_once_when_overdue(asked, cast, as_):
    for day in (17, 18, 19, 21, 22, 23):
        move_calendar(cast.clerk, date(1904, 3, day))
        send_reminders()
    chasers = cast.officer("MKT").notices.filter(entry=None, body__contains=f"Request {asked.pk} on").order_by("pk")
    assert [each.dated.day for each in chasers] == [18, 22]
    assert "Requests past their date 1" in desk(as_(cast.clerk))
    assert as_(cast.clerk).get("/api/v1/requests/?state=overdue").json()["count"] == 1


def test_it_can_be_withdrawn_and_lapses_with_its_case(asked, filed, cast, as_):
    submit(as_(cast.clerk), f"/requests/{asked.pk}/withdraw/", text="It was in the file")
    assert state() == "withdrawn"
    take_back(cast.clerk, DocketEntry.objects.latest("pk"), reason="It was not")
    assert state() == "open"
    withdraw_filing(filed.officer, filed.case, TODAY, reason="We will not build")
    assert state() == "lapsed"
    assert ON_THE_DESK not in desk(as_(cast.officer("MKT")))


def test_its_messages_are_struck_from_the_last_back(asked, cast):
    requests.answer_request(cast.officer("MKT"), asked, TODAY, text="Here")
    requests.accept_answer(cast.clerk, asked)
    question, answer, acceptance = asked.messages.all()
    for too_soon in (question, answer):
        with pytest.raises(Refusal, match="later messages that answer this one"):
            strike_out(cast.clerk, too_soon, reason="A slip")
    for message, then in ((acceptance, "answered"), (answer, "open")):
        strike_out(cast.clerk, message, reason="A slip")
        assert state() == then
    strike_out(cast.clerk, question, reason="A slip")
    assert not Request.objects.exists()


def test_one_about_an_accident_is_between_the_commission_and_one_road(taylor, cast, as_, mkt):
    crash = accident(taylor.officer, taylor.crossing).accident
    with pytest.raises(Refusal, match="Choose one railroad"):
        requests.ask_for_information(cast.clerk, crash, text="Names", due_on=DUE)
    asked = requests.ask_for_information(cast.clerk, crash, text="Names", due_on=DUE, railroad=mkt)
    assert [as_(each).get(asked.get_absolute_url()).status_code for each in taylor.officers] == [404, 200]


def test_a_successor_is_named_as_the_one_who_must_answer(cast, as_):
    case = Matter(cast, 43).paper("application", date(1903, 11, 30)).case
    request = Request.objects.create(case=case, railroad=road("CRIT"))
    requests._ask(cast.clerk, request, "A paper", DUE, ())
    assert f"An answer is due from the {road('CRIG')}" in text_of(as_(cast.clerk).get(request.get_absolute_url()))
