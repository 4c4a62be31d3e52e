"""What the office does with a form that waited on a device."""

import hashlib
import json
from datetime import date

import pytest
from django.test import Client

from office.calendar import move_calendar
from office.models import Submission
from office.queued_forms import CHANGED_SINCE, PERHAPS_CHANGED_SINCE
from permits.acts.drafting import withdraw_filing
from permits.models import Visit
from tests.support.cast import TODAY
from tests.support.files import picture, upload
from tests.support.pages import Form, text_of
from tests.support.threads import at_once
from tests.support.upkeep import FAVOURABLE, log_visit, stages
from upkeep.findings import Seen

VISIT = "/plants/15/visit/"


def send(form, client=None, queued="abc", **answers):
    values = {**form.values, **FAVOURABLE, "queued": queued, **answers}
    return (client or form.client).post(form.url, values, headers={"Accept": "application/json"})


def test_it_is_done_once_with_its_own_day_after_a_new_sign_in(cast, as_):
    form = Form(as_(cast.inspector), VISIT)
    move_calendar(cast.clerk, date(1904, 3, 9))
    answers = [send(form, as_(cast.inspector), photographs=upload("a.png", picture())).json() for _ in range(2)]
    visit = Visit.objects.get()
    assert answers[0] == answers[1]
    assert (answers[0]["landing"], visit.visited_on, visit.photographs.count()) == (visit.get_absolute_url(), TODAY, 1)


def test_two_sendings_at_once_make_one_visit(committing, as_):
    form = Form(as_(committing.inspector), VISIT)
    clients = [as_(committing.inspector) for _ in range(2)]
    at_once(*(lambda client=client: send(form, client) for client in clients))
    assert Visit.objects.count() == 1


def test_one_copy_of_the_form_serves_for_visits_on_two_days(cast, as_):
    form = Form(as_(cast.inspector), VISIT)
    sent = [send(form, queued=day, on=f"{day} March 1904").status_code for day in ("6", "7")]
    assert (sent, Visit.objects.count()) == ([200, 200], 2)


def test_a_refusal_says_why_and_can_be_corrected(cast, as_):
    form = Form(as_(cast.inspector), VISIT)
    refusal = send(form, photographs=upload("a.jpg", b"not a picture"))
    assert (refusal.status_code, refusal.json()["is_closed"]) == (422, False)
    assert "“a.jpg” is named as a JPEG but is not one" in refusal.json()["problems"][0]
    assert send(form).status_code == 200


def test_a_case_that_has_moved_on_is_said_to_be_closed_to_it(cast, taylor, as_):
    form = Form(as_(cast.inspector), taylor.petitioned().set_for(TODAY).url("inspection/log"))
    withdraw_filing(taylor.officer, taylor.case, TODAY, reason="Not ready")
    refusal = send(form).json()
    assert refusal["is_closed"]
    assert refusal["problems"]
    assert not Visit.objects.logged().exists()


def test_it_may_answer_for_a_defect_that_has_been_closed_since(cast, hearne, derail, as_):
    form = Form(as_(cast.named("second-inspector")), VISIT)
    log_visit(cast, hearne, date(1904, 3, 5), seen=[Seen(derail, is_repaired=True)])
    assert send(form, works_safely="no", **{f"seen-{derail.pk}": "not-repaired"}).status_code == 200
    assert stages() == ["to-repair"]


@pytest.mark.parametrize(
    "change",
    [
        {"works_safely": "no", "defects": "The derail does not close"},
        {"photographs": upload("a.png", picture())},
    ],
)
def test_a_form_that_was_changed_after_the_office_took_it_is_not_called_done(cast, as_, change):
    form = Form(as_(cast.inspector), VISIT)
    first = send(form).json()
    second = send(form, **change)
    assert second.status_code == 422
    assert second.json() == {"problems": [CHANGED_SINCE], "is_closed": True, "earlier": first["landing"]}
    assert Visit.objects.get().is_favourable


def test_the_page_says_so_too_and_keeps_what_was_typed(cast, as_):
    form = Form(as_(cast.inspector), VISIT)
    send(form)
    page = form.client.post(form.url, {**form.values, **FAVOURABLE, "queued": "abc", "attended": "The foreman"})
    assert CHANGED_SINCE in text_of(page)
    assert "The foreman" in page.text


def test_the_same_answers_from_a_fresh_copy_of_the_page_are_no_change(cast, as_):
    answers = [send(Form(as_(cast.inspector), VISIT), waited=waited).json() for waited in ("5", "90000")]
    assert answers[0] == answers[1]
    assert "The visit is logged" in answers[1]["message"]


def test_one_that_release_0_2_took_is_neither_done_again_nor_called_the_same(cast, as_):
    key = hashlib.sha256(json.dumps([cast.inspector.pk, "queued", "abc"]).encode()).hexdigest()
    Submission.objects.create(key=key, landing="/visits/1/", message="The visit is logged.")
    answer = send(Form(as_(cast.inspector), VISIT)).json()
    assert (answer["problems"], answer["earlier"]) == ([PERHAPS_CHANGED_SINCE], "/visits/1/")
    assert not Visit.objects.exists()


def test_an_empty_body_is_said_not_to_have_arrived(cast):
    client = Client(enforce_csrf_checks=True)
    client.force_login(cast.inspector)
    token = client.get("/device/sign-in.json").json()["csrf"]
    answer = client.post(VISIT, headers={"Accept": "application/json", "X-CSRFToken": token, "X-Queued": "abc"})
    assert (answer.status_code, answer.json()) == (400, {"delay": "It did not reach the office whole."})
