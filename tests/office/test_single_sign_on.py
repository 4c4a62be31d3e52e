"""Against a real OpenID Connect provider, in a process of its own."""

import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from authlib.integrations.django_client import DjangoOAuth2App
from django.test import Client

from commission.people.acts import invitation_path, invite
from office.models import Office, User
from tests.faults.servers import Servers
from tests.support.cast import PASSWORD
from tests.support.pages import text_of
from tests.support.running import free_port, scratch_folder


@pytest.fixture(scope="module")
def issuer():
    port = free_port()
    with scratch_folder() as place, ExitStack() as stack:
        command = [Path(sys.executable).with_name("oidc-provider-mock"), "--port", str(port), "--require-nonce", "true"]
        Servers(place, stack).run(command, port=port)
        yield f"http://127.0.0.1:{port}"


@pytest.fixture(autouse=True)
def _provider(db, settings, issuer):
    settings.OIDC_ISSUER, settings.OIDC_NAME = issuer, "the state’s account"
    settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = "register", "a secret"


@pytest.fixture
def answer_for(issuer):
    """Goes to the provider as the given person, and gives the address to which it sends them back."""

    def answer(client, email, *, action=None, **claims):
        at_the_provider = client.get("/sign-in/provider/?next=/inbox/").url
        assert parse_qs(urlsplit(at_the_provider).query)["code_challenge_method"] == ["S256"]
        with requests.Session() as browser:
            browser.trust_env = False
            browser.put(f"{issuer}/users/7", json={"email": email, "email_verified": True, **claims}).raise_for_status()
            choice = {"action": action} if action else {"sub": "7"}
            back = urlsplit(browser.post(at_the_provider, choice, allow_redirects=False).headers["Location"])
        return f"{back.path}?{back.query}"

    return answer


def is_signed_in(client):
    return client.get("/desk/").status_code == 200


def test_an_invited_person_gets_in_and_their_link_is_spent(client, cast, answer_for):
    person = invite(cast.administrator, name="New clerk", email="new@example.com", role="clerk")
    link = invitation_path(person)
    assert "Sign in with the state’s account" in text_of(client.get("/sign-in/"))
    assert client.get(answer_for(client, "New@Example.com")).url == "/inbox/"
    assert "New clerk" in text_of(client.get("/desk/"))
    assert Client().get(link).status_code == 404


@pytest.mark.parametrize(
    ("email", "claims", "reason"),
    [
        ("clerk@example.com", {"email_verified": False}, "did not give a verified email address"),
        ("clerk@example.com", {"email_verified": "false"}, "did not give a verified email address"),
        ("clerk@example.com", {"email_verified": None}, "did not give a verified email address"),
        ("clerk@example.com", {"email_verified": None, "xms_edov": False}, "did not give a verified email address"),
        ("clerk@example.com", {"email_verified": False, "xms_edov": True}, "did not give a verified email address"),
        ("stranger@example.com", {}, "No active account here has the address stranger@example.com"),
        ("second-clerk@example.com", {}, "No active account"),
        ("inſpector@example.com", {}, "No active account"),
        ("clerk@example.com", {"action": "deny"}, "did not confirm who you are"),
    ],
)
def test_nobody_else_does(client, answer_for, email, claims, reason):
    User.objects.filter(email="second-clerk@example.com").update(is_active=False)
    accounts = User.objects.count()
    assert reason in text_of(client.get(answer_for(client, email, **claims)))
    assert (is_signed_in(client), User.objects.count()) == (False, accounts)


@pytest.mark.parametrize("mark", [True, "1"])
def test_microsoft_entras_mark_of_a_verified_address_is_taken(client, answer_for, mark):
    client.get(answer_for(client, "clerk@example.com", email_verified=None, xms_edov=mark))
    assert is_signed_in(client)


@pytest.mark.parametrize(
    ("in_the_token", "when_asked", "gets_in"),
    [
        ({"email": "clerk@example.com"}, {}, True),
        ({}, {}, True),
        ({"email": "clerk@example.com"}, {"email_verified": False}, False),
        ({"email": "clerk@example.com", "email_verified": False}, {}, False),
        ({"email": "clerk@example.com"}, {"email": "stranger@example.com"}, False),
        ({"email": "clerk@example.com", "sub": "another"}, {}, False),
    ],
)
def test_what_the_token_leaves_out_is_asked_for(client, answer_for, monkeypatch, in_the_token, when_asked, gets_in):
    """This provider says the same in both places, so its token is cut down once it has been checked."""
    monkeypatch.setattr(DjangoOAuth2App, "parse_id_token", lambda *args, **options: {"sub": "7", **in_the_token})
    client.get(answer_for(client, **{"email": "clerk@example.com", **when_asked}))
    assert is_signed_in(client) == gets_in


def test_an_answer_serves_only_the_browser_that_asked_and_only_once(client, answer_for):
    answer, other = answer_for(client, "clerk@example.com"), Client()
    assert (other.get(answer).status_code, is_signed_in(other)) == (403, False)
    assert [client.get(answer).status_code for _ in range(2)] == [302, 403]


def test_a_code_is_still_asked_for(client, answer_for):
    Office.objects.update(requires_codes=True)
    client.get(answer_for(client, "clerk@example.com"))
    assert client.get("/desk/").url.startswith("/authenticator/")


def test_it_can_be_required_of_the_staff_while_railroads_keep_passwords(as_, cast, settings, answer_for):
    signed_in_before = as_(cast.inspector)
    settings.OIDC_REQUIRED_FOR_STAFF = True
    assert not is_signed_in(signed_in_before)

    def by_password(mailbox):
        client = Client()
        page = client.post("/sign-in/", {"username": f"{mailbox}@example.com", "password": PASSWORD}, follow=True)
        return is_signed_in(client), "staff must sign in with the state’s account" in text_of(page)

    assert list(map(by_password, ("clerk", "administrator", "officer-ign"))) == [(False, True)] * 2 + [(True, False)]
    invited = invite(cast.administrator, name="New clerk", email="new@example.com", role="clerk")
    assert "You need no password here" in text_of(Client().get(invitation_path(invited)))
    client = Client()
    client.get(answer_for(client, "clerk@example.com"))
    assert is_signed_in(client)


def test_a_provider_that_is_down_is_named_as_the_cause(client, settings):
    settings.OIDC_ISSUER = f"http://127.0.0.1:{free_port()}"
    answer = client.get("/sign-in/provider/")
    assert (answer.status_code, "provider is not answering" in text_of(answer)) == (502, True)
