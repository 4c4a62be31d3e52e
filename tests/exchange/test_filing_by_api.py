import re

import pytest
from django.test import Client

from commission.people.acts import change_person
from office.models import ApiToken, Submission
from office.tokens import make_token
from oversight.models import AccidentReport, MonthlyReport
from tests.support.oversight import SOUND, listed
from tests.support.pages import submit
from tests.support.threads import at_once

REPORT = {"tower": 15, "month": "1904-02", **SOUND}


def program(user):
    return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {make_token(user, 'Ours', 'n')}"})


def send(client, name, body):
    return client.post(f"/api/v1/{name}/", body, content_type="application/json")


def crash():
    return {"crossing": listed(19).pk, "occurred_on": "1904-03-06", "occurred_at": "23:59", "account": "Derailed"}


def test_a_token_is_shown_once_kept_as_a_hash_and_revoked(as_, cast, taylor):
    taylor.applied()
    officer = as_(taylor.officer)
    pages = [officer.post("/tokens/", {"name": "Ours", "nonce": "0" * 32}).content.decode() for _ in range(2)]
    [secret] = {re.search(r'id="secret">(\w+)', page)[1] for page in pages}
    token = ApiToken.objects.get()
    assert secret not in token.digest + officer.get("/tokens/").content.decode()
    client = Client(headers={"Authorization": f"Bearer {secret}"})
    [case] = client.get("/api/v1/cases/").json()["results"]
    assert (case["location"], case["stage"], case["railroads"]) == ("Taylor", "application-filed", ["IGN", "MKT"])
    assert program(cast.officer("TP")).get("/api/v1/cases/").json()["count"] == 0
    assert client.get("/desk/").status_code == 302, "A token opens no page."
    submit(officer, f"/tokens/{token.pk}/revoke/")
    assert client.get("/api/v1/cases/").status_code == 401


def test_deactivation_ends_a_token_for_good(cast):
    client = program(officer := cast.officer("IGN"))
    for active in (False, True):
        change_person(cast.administrator, officer, is_active=active)
        assert client.get("/api/v1/cases/").status_code == 401


@pytest.mark.parametrize(
    ("name", "body", "model"),
    [("monthly-reports", lambda: REPORT, MonthlyReport), ("accident-reports", crash, AccidentReport)],
)
def test_a_repeated_request_files_once(cast, name, body, model):
    client = program(cast.officer("IGN"))
    first, second = send(client, name, body()), send(client, name, body())
    Submission.objects.all().delete()  # As after a month.
    third = send(client, name, body())
    assert [each.status_code for each in (first, second, third)] == [201, 200, 200]
    assert [first.json(), second.json()] == [third.json()] * 2
    assert client.get(f"/api/v1/{name}/").json()["results"] == [first.json()]
    assert program(cast.officer("MKT")).get(f"/api/v1/{name}/").json()["count"] == 0
    assert model.objects.count() == 1


def test_two_at_the_same_moment_file_once(committing):
    clients, body = [program(committing.officer("IGN")) for _ in range(4)], crash()
    statuses = at_once(
        *(lambda client=client: send(client, "accident-reports", body).status_code for client in clients)
    )
    assert sorted(statuses) == [200, 200, 200, 201]


@pytest.mark.parametrize(
    ("who", "changes", "status", "words"),
    [
        ("officer-ign", {"condition": "worn"}, 409, "already reported on tower 15"),
        ("officer-ign", {"month": "1904-03"}, 400, '"month":["March 1904 is not over'),
        ("officer-ign", {"tower": 99}, 400, "There is no tower 99"),
        ("officer-ign", {"month": "1904-01", "failures": 2}, 400, "what failed"),
        ("officer-ign", {"repair": "Wires"}, 400, '"repair":["There is no such field'),
        ("officer-ign", {"railroad": "H. & T. C."}, 403, "Only the people of the Houston"),
        ("officer-tp", {}, 400, "was not on that plant's permit"),
        ("staff-ign", {}, 403, "may sign a monthly report"),
        ("clerk", {}, 403, "may file through the API"),
    ],
)
def test_refusals(cast, who, changes, status, words):
    send(program(cast.officer("IGN")), "monthly-reports", REPORT)
    response = send(program(cast.named(who)), "monthly-reports", REPORT | changes)
    assert (response.status_code, MonthlyReport.objects.count()) == (status, 1)
    assert words in response.content.decode()


def test_another_site_cannot_file_with_a_persons_cookie(cast):
    (browser := Client(enforce_csrf_checks=True)).force_login(cast.officer("IGN"))
    assert send(browser, "monthly-reports", REPORT).status_code == 403


def test_an_accident_sent_again_with_more_is_not_a_second_accident(cast):
    client = program(cast.officer("IGN"))
    assert [send(client, "accident-reports", crash() | more).status_code for more in ({}, {"injured": 2})] == [201, 409]
