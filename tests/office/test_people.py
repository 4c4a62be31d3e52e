import pytest

from commission.people.acts import change_person, invitation_path, invite
from crossings.models import Railroad
from office.models import DocketEntry, User
from office.refusals import Refusal
from tests.support.cast import PASSWORD
from tests.support.pages import problems, submit, text_of

NEW_PASSWORD = {"password": "a good long phrase", "again": "a good long phrase"}


def test_an_invited_officer_sets_a_password_once_and_signs_in(as_, cast):
    road = Railroad.objects.get(code="TP")
    answers = {"name": "New officer", "email": "New@example.com", "role": "officer", "title": "general-superintendent"}
    submit(as_(cast.administrator), "/people/invite/", railroads=[road.pk], **answers)
    link, newcomer = User.objects.get(name="New officer").notices.get().path, as_(None)

    assert "too short" in problems(newcomer.post(link, {"password": "short", "again": "short"}))
    assert "differ" in problems(newcomer.post(link, {**NEW_PASSWORD, "again": "something else"}))
    assert "General superintendent · Texas & Pacific" in text_of(newcomer.post(link, NEW_PASSWORD, follow=True))
    assert as_(None).get(link).status_code == 404
    assert (
        as_(None).post("/sign-in/", {"username": "new@EXAMPLE.com", "password": NEW_PASSWORD["password"]}).url
        == "/desk/"
    )


def test_a_new_link_ends_the_old_password_the_old_link_and_the_old_sign_in(as_, cast):
    old_link, signed_in = invitation_path(cast.clerk), as_(cast.clerk)
    submit(as_(cast.administrator), f"/people/{cast.clerk.pk}/link/")
    assert signed_in.get("/desk/").status_code == 302
    assert as_(None).get(old_link).status_code == 404
    assert "do not match" in problems(as_(None).post("/sign-in/", {"username": cast.clerk.email, "password": PASSWORD}))
    assert as_(None).post(cast.clerk.notices.get().path, NEW_PASSWORD).url == "/desk/"


def test_a_replaced_officers_signature_stands(as_, taylor, cast):
    taylor.draft().complete().sign()
    submit(as_(cast.administrator), f"/people/{taylor.officers[1].pk}/change/", is_active=[])
    assert DocketEntry.objects.latest("pk").changes == [{"fact": "Active", "old": "Yes", "new": "No"}]
    assert taylor.lodge().stage == "application-filed"


def test_the_last_administrator_stays(cast):
    with pytest.raises(Refusal, match="no administrator"):
        change_person(cast.administrator, cast.administrator, role="clerk")
    change_person(cast.administrator, cast.administrator, role="clerk", also_administrator=True)
    cast.administrator.refresh_from_db()
    assert (cast.administrator.is_clerk, cast.administrator.is_administrator) == (True, True)


@pytest.mark.parametrize(
    ("facts", "serves", "cause"),
    [
        ({"role": "officer"}, True, r"only these two may sign \(Rule 3\)"),
        ({"role": "staff"}, False, "Tick the railroad"),
        ({"role": "clerk"}, True, "serve no railroad"),
        ({"role": "staff", "also_administrator": True}, True, "cannot administer"),
        ({"role": "clerk", "email": "CLERK@example.com"}, False, "already has an account"),
    ],
)
def test_an_account_must_make_sense(cast, facts, serves, cause):
    railroads = Railroad.objects.filter(code="TP") if serves else []
    with pytest.raises(Refusal, match=cause):
        invite(cast.administrator, railroads=railroads, **{"name": "N", "email": "n@example.com", **facts})


def test_the_administrator_renames_the_office(as_, cast):
    assert "Board of Test" in text_of(submit(as_(cast.administrator), "/office/settings/", name="Board of Test"))
