"""A notice is for those who serve the railroad, and its record says only what happened to it."""

from importlib import import_module

import pytest
from django.apps import apps
from django.utils import timezone

from commission.people import acts, staff
from crossings.acts.railroads import add_railroad
from crossings.notices import tell_railroads
from mistakes.acts import merge_entries
from office import docket
from office.mail import mail_unsent
from office.models import Notice
from tests.support.cast import TODAY
from tests.support.oversight import road
from tests.support.pages import text_of

FOLDER = "office.mail.FolderBackend"


def tell(cast, railroad, words):
    tell_railroads(docket.enter("practice", cast.clerk, TODAY, words, about=[]), [railroad], "/desk/")


def inbox(as_, person):
    return text_of(as_(person).get("/inbox/"))


def mailed_to(person, mailoutbox):
    mail_unsent()
    return [message.subject for message in mailoutbox if message.to == [person.email]]


def as_an_earlier_release_left_them():
    Notice.objects.update(railroads=[], delivery="")


def upgrade():
    import_module("office.migrations.0010_notices_of_earlier_releases").fill_in(apps, None)


def test_someone_moved_to_another_railroad_loses_its_notices_until_moved_back(as_, cast, mailoutbox):
    person = cast.staff("IGN")
    tell(cast, road("IGN"), "A private matter")
    notice = person.notices.get()
    acts.change_person(cast.administrator, person, railroads=[road("TP")])
    assert "A private matter" not in inbox(as_, person)
    assert "unread" not in text_of(as_(person).get("/desk/"))
    for path in (f"/inbox/{notice.pk}/", f"/inbox/{notice.pk}/text/"):
        assert as_(person).get(path).status_code == 404
    assert mailed_to(person, mailoutbox) == []
    assert "No mail is waiting" in text_of(as_(cast.administrator).get("/office/mail/"))

    acts.change_person(cast.administrator, person, railroads=[road("IGN")])
    assert "A private matter" in text_of(as_(person).get(f"/inbox/{notice.pk}/text/"))
    assert mailed_to(person, mailoutbox) == ["A private matter"]


def test_someone_removed_from_one_of_two_railroads_keeps_the_others(as_, cast, mailoutbox):
    person = cast.staff("TP")
    acts.change_person(cast.administrator, person, railroads=[road("TP"), road("IGN")])
    tell(cast, road("IGN"), "Of the one")
    tell(cast, road("TP"), "Of the other")
    staff.remove_staff(cast.officer("IGN"), person)
    assert ("Of the one" in inbox(as_, person), "Of the other" in inbox(as_, person)) == (False, True)
    assert mailed_to(person, mailoutbox) == ["Of the other"]


def test_a_clerk_who_goes_to_a_railroad_loses_the_commissions_notices(as_, taylor, cast, mailoutbox):
    taylor.draft().complete().sign().lodge()
    person = cast.named("second-clerk")
    assert "Taylor" in inbox(as_, person)
    acts.change_person(cast.administrator, person, role="staff", railroads=[road("TP")])
    assert ("Taylor" in inbox(as_, person), mailed_to(person, mailoutbox)) == (False, [])


def test_notices_follow_a_duplicate_railroad_into_its_survivor(as_, cast):
    person = cast.staff("IGN")
    duplicate = add_railroad(cast.clerk, name="Texas and Pacific, again", code="TP2", abbreviation="T. P. 2")
    acts.change_person(cast.administrator, person, railroads=[duplicate])
    tell(cast, duplicate, "Before the merger")
    merge_entries(cast.clerk, duplicate, survivor=road("TP"), reason="Entered twice")
    acts.change_person(cast.administrator, person, name="Another name")
    assert "Before the merger" in inbox(as_, person)
    acts.change_person(cast.administrator, person, railroads=[road("IGN")])
    assert "Before the merger" not in inbox(as_, person)


def test_an_upgrade_closes_the_notices_from_before_a_move(as_, cast):
    moved, added_to = cast.staff("IGN"), cast.officer("IGN")
    tell(cast, road("IGN"), "Before")
    acts.change_person(cast.administrator, moved, railroads=[road("TP")])
    acts.change_person(cast.administrator, added_to, railroads=[road("IGN"), road("TP")])
    tell(cast, road("TP"), "After")
    as_an_earlier_release_left_them()
    upgrade()
    assert [notice.subject for notice in moved.notices.in_inbox()] == ["After"]
    assert [notice.subject for notice in added_to.notices.in_inbox().order_by("pk")] == ["Before", "After"]


def test_an_upgrade_mails_an_invitee_nothing_but_the_invitation(cast, mailoutbox):
    invitee = staff.invite_staff(cast.officer("IGN"), road("IGN"), name="Newcomer", email="new@exmaple.com")
    tell(cast, road("IGN"), "A private matter")
    as_an_earlier_release_left_them()
    Notice.objects.update(inbox_only=False)  # Release 0.1.0 mailed everyone.
    upgrade()
    assert mailed_to(invitee, mailoutbox) == ["Your account with the Railroad Commission of Texas"]
    assert mailed_to(cast.staff("IGN"), mailoutbox) == ["A private matter"]


def who_was_told(as_, reader, matter):
    return text_of(as_(reader).get(f"{matter.url()}notices/"))


@pytest.mark.parametrize("had_a_server", [True, False])
def test_what_became_of_a_notice_does_not_change_with_the_settings(as_, taylor, settings, had_a_server):
    server = settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = server if had_a_server else FOLDER
    taylor.draft()
    mail_unsent()
    settings.EMAIL_BACKEND = FOLDER if had_a_server else server
    page = who_was_told(as_, taylor.clerk, taylor)
    assert ("Mailed" in page, "Not mailed: no mail server then" in page) == (had_a_server, not had_a_server)


def test_nothing_is_claimed_of_mail_that_an_earlier_release_sent(as_, taylor):
    taylor.draft()
    as_an_earlier_release_left_them()
    Notice.objects.update(mailed_at=timezone.now())
    upgrade()
    page = who_was_told(as_, taylor.clerk, taylor)
    assert ("Not recorded whether mailed" in page, "Mailed" in page) == (True, False)


@pytest.mark.parametrize("is_upgraded", [False, True])
def test_a_notice_to_an_invitee_is_not_called_old_paper(as_, taylor, cast, is_upgraded):
    staff.invite_staff(cast.officer("IGN"), road("IGN"), name="Newcomer", email="new@example.com")
    taylor.draft()
    if is_upgraded:
        as_an_earlier_release_left_them()
        upgrade()
    page = who_was_told(as_, taylor.clerk, taylor)
    assert ("Not mailed: only invited then" in page, "Old paper" in page) == (True, False)


def test_someone_is_listed_under_the_railroad_for_which_they_were_told(as_, taylor, cast):
    taylor.draft()
    acts.change_person(cast.administrator, cast.staff("IGN"), railroads=[road("MKT")])
    assert "Staff ign, I. & G. N." in who_was_told(as_, cast.officer("IGN"), taylor)
    assert "Staff ign" not in who_was_told(as_, cast.officer("MKT"), taylor)
