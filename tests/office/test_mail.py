from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone

from crossings.acts.crossings import correct_crossing
from office.mail import mail_unsent
from office.models import Notice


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
