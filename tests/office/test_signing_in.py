import base64
import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.urls import reverse
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from commission.people.acts import change_person, invite_again
from office.mail import mail_unsent
from office.models import Office
from office.notices import notify
from office.tokens import make_token, user_for_token
from tests.support.cast import PASSWORD
from tests.support.pages import problems, text_of

NEW = {"password": "a new long phrase", "again": "a new long phrase"}


def sign_in(client, password=PASSWORD, address="clerk@example.com", **more):
    return client.post("/sign-in/", {"username": address, "password": password}, **more)


def lock_out():
    return [
        sign_in(Client(), "wrong", address).status_code for address in ["clerk@example.com", " CLERK@example.com"] * 3
    ]


def test_guessing_is_stopped_for_a_while_and_for_the_guesser_alone(db):
    assert lock_out() == [200, 200, 200, 200, 429, 429]
    assert "Try again in 15 minutes" in text_of(sign_in(Client()))
    assert sign_in(Client(), headers={"X-Forwarded-For": "192.0.2.7"}).status_code == 429
    assert sign_in(Client(), REMOTE_ADDR="192.0.2.7").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(Client()).status_code == 302


def test_every_spelling_that_finds_an_account_counts_against_it(db):
    spellings = ["inspector", "ınspector", "inſpector", "ınſpector", "ｉnspector"]
    assert sign_in(Client(), address="ınspector@example.com").status_code == 302
    assert [sign_in(Client(), "wrong", f"{each}@example.com").status_code for each in spellings][-1] == 429
    assert sign_in(Client(), address="INſPECTOR@example.com").status_code == 429


@pytest.mark.parametrize("caller", ["192.0.2.7", "2001:db8::{}"])
def test_one_caller_cannot_try_account_after_account(db, caller):
    for number in range(20):
        here = {"REMOTE_ADDR": caller.format(number)}
        assert sign_in(Client(), **here).status_code == 302, "Signing in to one's own account must not reset it."
        sign_in(Client(), "wrong", f"guess-{number}@example.com", **here)
    assert sign_in(Client(), address="inspector@example.com", REMOTE_ADDR=caller.format(99)).status_code == 429
    assert sign_in(Client(), address="inspector@example.com").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(Client(), REMOTE_ADDR=caller.format(99)).status_code == 302


def test_behind_a_proxy_only_its_own_word_on_the_caller_counts(db, settings):
    settings.BEHIND_PROXY = True
    tries = [sign_in(Client(), "x", headers={"X-Forwarded-For": f"10.0.0.{at}, 192.0.2.1"}) for at in range(5)]
    assert tries[-1].status_code == 429
    assert sign_in(Client(), headers={"X-Forwarded-For": "192.0.2.2"}).status_code == 302


def test_a_forgotten_password(as_, cast, mailoutbox):
    elsewhere, token = as_(cast.clerk), make_token(cast.clerk, "Ours", "n")
    lock_out()
    asked = [
        Client().post("/sign-in/forgotten/", {"email": f"{who}@example.com"}, follow=True)
        for who in ("Clerk", "clerk", "nobody")
    ]
    assert len(set(map(text_of, asked))) == 1
    mail_unsent()
    [message] = mailoutbox
    link = re.search(r"/invitation/\S+", message.body)[0]
    assert "new password" not in text_of(elsewhere.get("/inbox/"))
    assert elsewhere.get(f"/inbox/{cast.clerk.notices.get().pk}/").status_code == 404
    assert Client().post(link, NEW).url == "/desk/"
    assert (Client().get(link).status_code, elsewhere.get("/desk/").status_code, user_for_token(token)) == (
        404,
        302,
        None,
    )
    assert sign_in(Client(), NEW["password"]).status_code == 302


def test_deactivation_ends_a_sign_in_for_good(as_, cast):
    client = as_(cast.clerk)
    for active in (False, True):
        change_person(cast.administrator, cast.clerk, is_active=active)
    assert client.get("/desk/").status_code == 302


def offered(client):
    return re.search(r'id="key">([\w ]+)', client.get("/authenticator/").content.decode())[1].replace(" ", "")


def test_a_key_is_offered_to_one_sign_in_only(as_, cast):
    first = as_(cast.clerk)
    assert offered(first) == offered(first) != offered(as_(cast.clerk))


def set_up(client):
    key = base64.b32decode(offered(client))
    code = f"{totp(key):06}"
    assert client.post("/authenticator/", {"code": code}).status_code == 302
    return key, code


def test_an_authenticator(as_, cast):
    key, used = set_up(as_(cast.clerk))
    sign_in(client := Client())
    assert client.get("/cases/").url == "/sign-in/code/?next=%2Fcases%2F"
    for path in ("/authenticator/", "/tokens/", "/export/docket.csv", "/search/?q=1"):
        assert client.get(path).url.startswith("/sign-in/code/")
    assert client.get("/api/v1/docket/").status_code == 403
    assert "wrong, or has been used" in problems(client.post("/sign-in/code/", {"code": used}))
    fresh = {"code": f"{totp(key, drift=1):06}"}
    TOTPDevice.objects.update(throttling_failure_count=9)
    assert "too soon" in problems(client.post("/sign-in/code/", fresh))
    TOTPDevice.objects.get().throttle_reset()
    assert client.post("/sign-in/code/?next=/cases/", fresh).url == "/cases/"
    assert client.get("/cases/").status_code == 200


def test_a_mailed_link_does_not_pass_the_authenticator_but_the_administrator_can_remove_it(as_, cast):
    set_up(as_(cast.clerk))
    Client().post("/sign-in/forgotten/", {"email": cast.clerk.email})
    (client := Client()).post(cast.clerk.notices.get().path, NEW)
    assert client.get("/desk/").url.startswith("/sign-in/code/")
    invite_again(cast.administrator, cast.clerk)
    client.post(cast.clerk.notices.latest("pk").path, NEW)
    assert client.get("/desk/").status_code == 200


@pytest.mark.parametrize("required", [True, False])
def test_an_office_can_require_one(as_, cast, required):
    client = as_(cast.officer("IGN"))
    Office.objects.update(requires_codes=required)
    assert client.get("/desk/").status_code == (302 if required else 200)
    set_up(client)
    assert client.get("/desk/").status_code == 200


def tell_twice(person):
    for subject in ("The first", "The second"):
        notify(None, [person], subject, "Practice", "/desk/")


def test_a_session_begun_under_release_0_1_0_goes_on(client, cast):
    tell_twice(cast.clerk)
    client.force_login(cast.clerk, "django.contrib.auth.backends.ModelBackend")
    assert "Inbox 2 unread" in text_of(client.get("/desk/"))


def test_the_count_of_unread_notices_leaves_out_the_one_being_read(as_, cast):
    tell_twice(cast.clerk)
    client = as_(cast.clerk)
    assert "Inbox 2 unread" in text_of(client.get("/desk/"))
    notice = cast.clerk.notices.latest("pk")
    assert "Inbox 1 unread" in text_of(client.get(reverse("notice-text", args=[notice.pk])))


def test_the_inbox_keeps_its_order_when_days_are_out_of_turn(as_, cast):
    tell_twice(cast.clerk)
    notify(None, [cast.clerk], "The third", "Practice", "/desk/")
    cast.clerk.notices.filter(subject="The second").update(dated=F("dated") + timedelta(1))
    assert re.findall("The (first|second|third)", text_of(as_(cast.clerk).get("/inbox/"))) == [
        "third",
        "second",
        "first",
    ]
