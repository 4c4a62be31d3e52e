"""An officer manages the railroad's own staff."""

import pytest
from django.core.exceptions import PermissionDenied

from commission.people import staff
from commission.people.acts import change_person
from crossings.models import OfficerRequest, Railroad
from office.models import User
from office.refusals import Refusal
from office.tokens import make_token, user_for_token
from tests.support.pages import Form, problems, submit, text_of

NEWCOMER = {"name": "Chief clerk", "email": "chief@example.com"}
NOMINEE = {**NEWCOMER, "title": "general-superintendent"}


@pytest.fixture
def officer(cast, as_):
    return as_(cast.officer("IGN"))


def road(code):
    return Railroad.objects.get(code=code)


def test_someone_is_invited_as_staff_of_the_officers_own_road(officer, as_):
    page = submit(officer, "/staff/invite/", **NEWCOMER, role="officer", railroad=road("TP").pk)
    assert "Chief clerk Not yet accepted" in text_of(page)
    assert "/invitation/" not in page.content.decode()
    person = User.objects.get(email=NEWCOMER["email"])
    assert (person.role, list(person.railroads.all())) == ("staff", [road("IGN")])
    assert as_(None).get(person.notices.get().path).status_code == 200


def test_with_no_mail_server_the_officer_gets_the_link_of_a_new_account_only(officer, cast, as_, settings):
    settings.EMAIL_BACKEND = "office.mail.FolderBackend"
    old_hand = cast.staff("IGN")
    as_(old_hand)
    staff.remove_staff(cast.officer("IGN"), old_hand)
    staff.invite_staff(cast.officer("IGN"), road("IGN"), name=old_hand.name, email=old_hand.email)
    page = submit(officer, "/staff/invite/", **NEWCOMER).content.decode()
    assert page.count("/invitation/") == 1
    assert f"/invitation/{old_hand.pk}/" not in page


def test_removal_ends_access_at_once_and_can_be_undone(officer, cast, as_):
    person = cast.staff("IGN")
    signed_in, token = as_(person), make_token(person, "Ours", "nonce")
    submit(officer, f"/staff/{person.pk}/remove/")
    assert signed_in.get("/desk/").status_code == 302
    submit(officer, f"/staff/invite/?again={person.pk}")
    assert User.objects.get(pk=person.pk).is_active
    assert (signed_in.get("/desk/").status_code, user_for_token(token)) == (302, None)


def test_someone_who_serves_another_road_too_keeps_that(officer, cast):
    person = cast.staff("TP")
    road("IGN").officials.add(person)
    form = Form(officer, f"/staff/{person.pk}/remove/")
    assert [form.send().status_code for _ in range(2)] == [302, 302]
    assert (User.objects.get(pk=person.pk).is_active, list(person.railroads.all())) == (True, [road("TP")])


@pytest.mark.parametrize("mailbox", ["staff-tp", "clerk", "OFFICER-MKT"])
def test_an_officer_cannot_take_over_anothers_account(officer, mailbox):
    response = Form(officer, "/staff/invite/").send(name="Ours now", email=f"{mailbox}@example.com")
    assert "Ask the Commission’s administrator" in problems(response)


def test_an_officer_cannot_undo_the_administrator_remove_an_officer_or_act_for_another_road(cast):
    ours, person = cast.officer("IGN"), cast.staff("IGN")
    change_person(cast.administrator, person, is_active=False)
    with pytest.raises(Refusal, match="administrator closed that account"):
        staff.invite_staff(ours, road("IGN"), name="Again", email=person.email)
    with pytest.raises(Refusal, match="an officer’s account"):
        staff.remove_staff(ours, ours)
    with pytest.raises(Refusal, match="not on your railroad’s staff"):
        staff.remove_staff(ours, cast.staff("TP"))
    with pytest.raises(PermissionDenied):
        staff.invite_staff(ours, road("TP"), **NEWCOMER)
    with pytest.raises(PermissionDenied):
        staff.invite_staff(cast.officer("CRIT"), road("CRIT"), **NEWCOMER)  # It has been taken over.


@pytest.mark.parametrize(
    "email", ["chief@example.com", "staff-ign@example.com"], ids=["a newcomer", "one of the staff"]
)
def test_the_administrator_appoints_another_officer_on_request(officer, cast, as_, email):
    submit(officer, "/staff/officer/", **{**NOMINEE, "email": email})
    assert "asked for this person already" in problems(
        Form(officer, "/staff/officer/").send(**{**NOMINEE, "email": email})
    )
    assert not User.objects.filter(email=email, role="officer").exists()
    administrator = as_(cast.administrator)
    assert "Requests for a new officer 1" in text_of(administrator.get("/desk/"))
    submit(administrator, cast.administrator.notices.get().path)
    person = User.objects.get(email=email)
    assert (person.role, person.title, list(person.railroads.all())) == ("officer", NOMINEE["title"], [road("IGN")])
    assert cast.officer("IGN").notices.last().subject.endswith("is granted")


def test_a_request_is_declined_with_a_reason_or_withdrawn(officer, cast, as_):
    submit(officer, "/staff/officer/", **NOMINEE)
    form = Form(as_(cast.administrator), f"/people/requests/{OfficerRequest.objects.get().pk}/")
    assert "why you decline" in problems(form.send(decline=""))
    form.send(decline="", reason="Send the board’s minute")
    assert "“Send the board’s minute”" in text_of(officer.get("/staff/"))

    submit(officer, "/staff/officer/", **NOMINEE)
    again = OfficerRequest.objects.last()
    form = Form(as_(cast.administrator), f"/people/requests/{again.pk}/")
    submit(officer, f"/staff/officer/{again.pk}/withdraw/")
    assert "already withdrawn" in problems(form.send())
    assert not User.objects.filter(email=NOMINEE["email"]).exists()


def test_the_offices_address_and_contact_stand_at_the_foot_of_every_page(cast, as_):
    administrator = as_(cast.administrator)
    assert "The office has no postal address" in text_of(administrator.get("/desk/"))
    contact = {"postal_address": "The Capitol,\r\nAustin", "telephone": "12", "contact_email": "office@example.com"}
    assert "no postal address" not in text_of(submit(administrator, "/office/settings/", **contact))
    for path in ("/", "/plants/15/", "/sign-in/", "/nowhere/"):
        assert text_of(as_(None).get(path)).endswith("The Capitol, Austin · Telephone 12 · office@example.com")
