"""Which links work, what people are told of them, and who can still get in."""

import re
from datetime import datetime, timedelta
from importlib import import_module
from smtplib import SMTPRecipientsRefused
from unittest import mock

import pytest
from axes.models import AccessAttempt
from django.apps import apps
from django.contrib.auth.tokens import PasswordResetTokenGenerator, default_token_generator
from django.db.models import F
from django.test import Client

from commission.people import acts, staff
from office import docket
from office.mail import mail_unsent
from office.refusals import Refusal
from tests.office.test_mail import fail_with
from tests.office.test_signing_in import NEW, sign_in
from tests.support.cast import TODAY
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of
from upkeep.calendar_feed import make_feed


@pytest.fixture
def invitee(cast):
    return staff.invite_staff(cast.officer("IGN"), road("IGN"), name="Newcomer", email="new@example.com")


@pytest.fixture
def no_mail_server(settings):
    settings.EMAIL_BACKEND = "office.mail.FolderBackend"


def works(link):
    return Client().get(link).status_code == 200


def mailed_links(mailoutbox):
    mail_unsent()
    return [found[0] for message in mailoutbox if (found := re.search(r"/invitation/\S+", message.body))]


def ask_for_a_link(person):
    return text_of(Client().post("/sign-in/forgotten/", {"email": person.email}, follow=True))


@pytest.mark.parametrize(
    ("away", "back"),
    [({"is_active": False}, {"is_active": True}), ({"email": "other@example.com"}, {"email": "clerk@example.com"})],
)
def test_a_reset_link_does_not_come_back_with_the_account(cast, mailoutbox, away, back):
    ask_for_a_link(cast.clerk)
    [link] = mailed_links(mailoutbox)
    assert works(link)
    for facts in (away, back):
        acts.change_person(cast.administrator, cast.clerk, **facts)
    assert not works(link)


def test_a_reactivated_invitee_gets_a_new_link_and_the_old_one_stays_dead(as_, cast, invitee, mailoutbox):
    mail_unsent()
    acts.change_person(cast.administrator, invitee, is_active=False)
    page = submit(as_(cast.administrator), f"/people/{invitee.pk}/change/", is_active="on")
    assert "A new link is on its way to new@example.com" in text_of(page)
    assert list(map(works, mailed_links(mailoutbox))) == [False, True]


def test_sending_an_invitation_again_ends_the_earlier_ones(as_, cast, invitee, mailoutbox):
    mail_unsent()
    for _ in range(2):  # The first of these never leaves the outbox.
        submit(as_(cast.officer("IGN")), f"/staff/{invitee.pk}/link/")
    assert list(map(works, mailed_links(mailoutbox))) == [False, True]


def test_a_link_of_an_earlier_release_still_works(cast):
    assert works(f"/invitation/{cast.clerk.pk}/{default_token_generator.make_token(cast.clerk)}/")


def test_an_invitation_that_is_accepted_while_it_waits_is_not_mailed(invitee, mailoutbox):
    Client().post(acts.invitation_path(invitee), NEW)
    assert mailed_links(mailoutbox) == []


def test_a_link_that_waited_in_a_backup_works_under_the_new_key(invitee, mailoutbox, settings):
    settings.SECRET_KEY = "the key that a restored office makes for itself"
    assert not works(invitee.notices.get().path)
    assert list(map(works, mailed_links(mailoutbox))) == [True]


def test_a_link_that_waited_over_a_week_works(invitee, mailoutbox):
    with mock.patch.object(PasswordResetTokenGenerator, "_now", return_value=datetime.now() + timedelta(8)):
        assert list(map(works, mailed_links(mailoutbox))) == [True]


def test_a_second_request_says_that_no_other_link_is_sent_unless_the_first_is_spent(cast, mailoutbox):
    ask_for_a_link(cast.clerk)
    mail_unsent()
    said = ask_for_a_link(cast.clerk)
    assert ("no other is sent" in said, "on its way" in said) == (True, False)
    [first] = mailed_links(mailoutbox)
    Client().post(first, NEW)
    ask_for_a_link(cast.clerk)
    assert list(map(works, mailed_links(mailoutbox))) == [False, True]


def test_with_no_mail_server_no_link_is_said_to_be_on_its_way(as_, cast, invitee, no_mail_server):
    administrator, officer, old_hand = as_(cast.administrator), as_(cast.officer("IGN")), cast.staff("IGN")
    as_(old_hand)
    staff.remove_staff(cast.officer("IGN"), old_hand)
    for page, advice in (
        (submit(administrator, f"/people/{cast.clerk.pk}/link/"), "pass on the new link below"),
        (submit(administrator, f"/people/{invitee.pk}/change/", email="b@example.com"), "pass on the new link below"),
        (submit(officer, f"/staff/{invitee.pk}/link/"), "pass on the link below"),
        (submit(officer, f"/staff/invite/?again={old_hand.pk}"), "is invited. This office has no mail server, so ask"),
        (submit(officer, f"/staff/{old_hand.pk}/link/"), "work. This office has no mail server, so ask"),
    ):
        assert advice in text_of(page)
        assert not re.search("on its way|link sent|goes by mail", text_of(page))


def test_a_persons_page_says_what_became_of_the_invitation(as_, cast, invitee, settings):
    def page():
        return text_of(as_(cast.administrator).get(f"/people/{invitee.pk}/"))

    assert "waits to be mailed" in page()
    fail_with(SMTPRecipientsRefused({invitee.email: (550, b"5.1.1 No such user")}))
    assert "refused the invitation" in page()
    acts.invite_again(cast.administrator, invitee)
    mail_unsent()
    assert "has been mailed" in page()
    settings.SECRET_KEY = "the key that a restored office makes for itself"
    assert "No working invitation" in page()


@pytest.mark.parametrize("how", ["a new link", "a forgotten password"])
def test_the_calendar_feed_ends_with_the_password(cast, client, how):
    feed = make_feed(cast.inspector).get_absolute_url()
    assert client.get(feed).status_code == 200
    if how == "a new link":
        acts.invite_again(cast.administrator, cast.inspector)
    else:
        Client().post(acts.invitation_path(cast.inspector), NEW)
    assert client.get(feed).status_code == 404


def test_an_upgrade_ends_a_feed_that_outlived_a_new_link(cast, client):
    outlived = make_feed(cast.inspector)
    for person in (cast.inspector, cast.clerk):  # Release 0.2.0 entered this, and left the feed alone.
        docket.enter("invite_again", cast.administrator, TODAY, "New sign-in link sent", about=[person])
    made_since = make_feed(cast.clerk)
    import_module("commission.migrations.0004_feeds_that_outlived_a_new_link").end_feeds(apps, None)
    assert [client.get(feed.get_absolute_url()).status_code for feed in (outlived, made_since)] == [404, 200]


def test_the_only_administrator_who_can_sign_in_stays(as_, cast):
    second = acts.invite(cast.administrator, name="Second", email="second@example.com", role="administrator")
    refused = Form(as_(cast.administrator), f"/people/{cast.administrator.pk}/deactivate/").send()
    assert "no administrator who can sign in. Wait for Second" in problems(refused)
    with pytest.raises(Refusal, match="who can sign in"):
        acts.change_person(cast.administrator, cast.administrator, role="clerk")
    Client().post(acts.invitation_path(second), NEW)
    acts.change_person(cast.administrator, cast.administrator, is_active=False)
    assert not cast.named("administrator").is_active


def test_a_corrected_name_does_not_close_an_account(cast):
    person = cast.staff("IGN")
    staff.remove_staff(cast.officer("IGN"), person)
    acts.change_person(cast.administrator, person, name="Spelt rightly")
    assert staff.invite_staff(cast.officer("IGN"), road("IGN"), name="Spelt rightly", email=person.email).is_active


@pytest.mark.parametrize("address", ["clerk@example.com", "nobody@example.com"])
def test_guesses_at_one_account_from_many_places_are_slowed(db, address):
    own_browser, anothers_browser = Client(), Client()
    sign_in(own_browser)
    sign_in(anothers_browser, address="inspector@example.com")
    guesses = [sign_in(Client(), "wrong", address, REMOTE_ADDR=f"192.0.2.{at}").status_code for at in range(22)]
    assert guesses == [200] * 20 + [429] * 2
    assert sign_in(anothers_browser, address=address).status_code == 429
    assert sign_in(own_browser).status_code == 302, "Strangers cannot shut out the browser that its owner uses."
    assert sign_in(Client(), address="inspector@example.com").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(Client(), "wrong", address).status_code == 200
