import re
from smtplib import SMTPAuthenticationError, SMTPDataError, SMTPRecipientsRefused, SMTPSenderRefused
from unittest import mock

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone

from commission import health
from commission.people.acts import change_person, invite
from crossings.acts.crossings import correct_crossing
from office.mail import mail_unsent
from office.models import Notice
from tests.support.pages import submit, text_of


def test_each_notice_is_mailed_once_with_a_link_and_what_happens_next(taylor, mailoutbox):
    taylor.draft()
    mail_unsent()
    mail_unsent()
    assert sorted(message.to[0].split("@")[0] for message in mailoutbox) == ["officer-ign", "officer-mkt", "staff-ign"]
    assert f"http://127.0.0.1:8000{taylor.url()}" in mailoutbox[0].body
    assert "What happens next" in mailoutbox[0].body


def test_a_refused_notice_waits_holds_up_no_other_and_goes_later(taylor, mailoutbox, monkeypatch):
    def refuse_one(backend, messages, send=EmailBackend.send_messages):
        if messages[0].to == [taylor.officer.email]:
            raise ConnectionRefusedError("The server is down")
        return send(backend, messages)

    taylor.draft()
    with monkeypatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", refuse_one)
        mail_unsent()
    waiting = Notice.objects.get(mailed_at=None)
    assert (len(mailoutbox), waiting.attempts, "is down" in waiting.last_error) == (2, 1, True)
    Notice.objects.update(next_attempt_at=timezone.now())
    mail_unsent()
    assert (len(mailoutbox), Notice.objects.filter(mailed_at=None).count()) == (3, 0)


def test_a_line_break_in_a_name_cannot_become_a_header(taylor, mailoutbox):
    correct_crossing(taylor.clerk, taylor.crossing, location="Taylor\nBcc: x@example.com", reason="Test")
    taylor.draft()
    mail_unsent()
    assert len(mailoutbox) == 3
    assert mailoutbox[0].message()["Bcc"] is None


@pytest.mark.parametrize(
    ("setting", "sender"),
    [
        ("Register <r@example.org>", "Register <r@example.org>"),
        ('"Register, Austin" <r@example.org>', '"Register, Austin" <r@example.org>'),
        ("Register, Austin <r@example.org>", '"Register, Austin" <r@example.org>'),
        ("r@example.org", "Railroad Commission of Texas <r@example.org>"),
    ],
)
def test_the_sender_may_have_a_name(taylor, mailoutbox, settings, setting, sender):
    settings.DEFAULT_FROM_EMAIL = setting
    taylor.draft()
    mail_unsent()
    assert mailoutbox[0].message()["From"] == sender


def fail_with(error):
    with mock.patch.object(EmailBackend, "send_messages", side_effect=error):
        mail_unsent()
    Notice.objects.update(next_attempt_at=timezone.now())


NO_SUCH_USER = SMTPRecipientsRefused({"x@example.com": (550, b"No such user")})


@pytest.mark.parametrize(
    ("error", "is_tried_again"),
    [
        (NO_SUCH_USER, False),
        (SMTPDataError(554, b"Unwanted"), False),
        (SMTPRecipientsRefused({"x@example.com": (450, b"Busy")}), True),
        (SMTPAuthenticationError(535, b"Wrong password"), True),
        (TimeoutError(), True),
    ],
)
def test_only_a_permanent_refusal_of_the_message_stops_it_being_tried(taylor, mailoutbox, error, is_tried_again):
    taylor.draft()
    fail_with(error)
    mail_unsent()
    assert len(mailoutbox) == (3 if is_tried_again else 0)


def test_the_administrator_sees_a_refusal_discards_it_and_can_send_it_after_all(as_, taylor, mailoutbox):
    taylor.draft()
    fail_with(NO_SUCH_USER)
    administrator, page = as_(taylor.cast.administrator), "/office/mail/"
    assert "3 messages refused for good" in text_of(administrator.get("/desk/"))
    assert "550 No such user" in text_of(administrator.get(page))
    own = taylor.officer.notices.get()
    assert "1 message discarded" in text_of(submit(administrator, page, discard=own.pk))
    assert "No mail is waiting" in text_of(submit(administrator, page, discard="refused"))
    assert "refused for good" not in text_of(administrator.get("/desk/"))
    assert own.subject in text_of(as_(taylor.officer).get("/inbox/"))
    submit(administrator, page, restore=own.pk)
    mail_unsent()
    assert [message.to for message in mailoutbox] == [[taylor.officer.email]]


@pytest.mark.parametrize("was", ["waiting", "refused", "sent"])
def test_correcting_an_invitees_address_sends_one_working_invitation_there(client, cast, mailoutbox, was):
    person = invite(cast.administrator, name="New clerk", email="new@exmaple.com", role="clerk")
    if was == "refused":
        fail_with(NO_SUCH_USER)
    elif was == "sent":
        mail_unsent()
    change_person(cast.administrator, person, email="new@example.com")
    mail_unsent()
    links = {message.to[0]: re.search(r"/invitation/\S+", message.body)[0] for message in mailoutbox}
    assert len(mailoutbox) == len(links) == (2 if was == "sent" else 1)
    assert {to for to, link in links.items() if client.get(link).status_code == 200} == {"new@example.com"}


def to_the_recipient(code, words):
    return SMTPRecipientsRefused({"quota.sender@example.com": (code, words.encode())})


def to_the_message(code, words):
    return SMTPDataError(code, words.encode())


OF_THE_OFFICE = [
    to_the_message(554, "5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException"),
    to_the_message(554, "5.2.252 SendAsDenied; a@example.org not allowed to send as b@example.org"),
    to_the_message(554, "5.2.2 mailbox full"),
    to_the_message(550, "5.4.5 Daily user sending limit exceeded."),
    to_the_message(554, "Message rejected: Email address is not verified."),
    to_the_message(451, "Not today"),
    to_the_recipient(553, "5.7.1 <r@example.org>: Sender address rejected: not owned by user"),
    to_the_recipient(550, "5.1.8 Access denied"),
    to_the_recipient(554, "5.7.1 Relay access denied"),
    to_the_recipient(550, "Sender verify failed"),
    to_the_recipient(550, "5.1.1 <r@example.org>: Sender address rejected: User unknown"),
    to_the_message(554, "5.7.1 Your IP is listed at a spam blocklist"),
    to_the_recipient(550, "Hourly quota exceeded"),
    SMTPSenderRefused(550, b"Who are you?", "r@example.org"),
    ConnectionRefusedError(),
]
OF_A_MAILBOX = [
    to_the_recipient(452, "4.2.2 The recipient's inbox is out of storage space."),
    to_the_recipient(552, "5.2.2 Quota exceeded"),
    to_the_recipient(552, "User is over quota"),
    to_the_recipient(450, "Mailbox busy"),
]
FOR_GOOD = [
    to_the_recipient(550, "5.1.1 Unknown. The sender should check the address."),
    to_the_recipient(550, "<quota.sender@example.com>: no such user"),
    to_the_recipient(550, "5.7.1 No such user!"),
    to_the_recipient(550, "5.5.0 Requested action not taken: mailbox unavailable"),
    to_the_recipient(553, "5.3.0 No such user here"),
    to_the_recipient(550, "User unknown in relay recipient table"),
    to_the_recipient(501, "5.5.4 Invalid Address"),
    to_the_message(552, "Message size exceeds fixed limit"),
    to_the_message(552, "5.3.4 Message size exceeds the limit"),
    to_the_message(550, "5.7.1 Rejected as spam"),
]


@pytest.mark.parametrize("error", [*OF_THE_OFFICE, *OF_A_MAILBOX, *FOR_GOOD], ids=str)
def test_a_failure_is_laid_at_the_right_door(as_, taylor, mailoutbox, error):
    taylor.draft()
    fail_with(error)
    assert health.mail().status == ("failing" if error in OF_THE_OFFICE else "ok")
    desk = text_of(as_(taylor.cast.administrator).get("/desk/"))
    said = [words in desk for words in ("the one in EMAIL_URL", "waiting for a mailbox", "refused for good")]
    assert said == [error in kind for kind in (OF_THE_OFFICE, OF_A_MAILBOX, FOR_GOOD)]
    mail_unsent()
    assert len(mailoutbox) == (0 if error in FOR_GOOD else 3)
