"""Sends the mail that waits in the outbox."""

import logging
import os
import uuid
from collections.abc import Sequence
from datetime import datetime, timedelta
from email.utils import formataddr, parseaddr
from pathlib import Path
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.db.models import QuerySet
from django.utils import timezone

from office.current import caching_office, the_office
from office.locks import try_session_lock
from office.mail_failures import read_failure
from office.models import Notice
from office.models.notices import Delivery
from office.prepared import first, prepared
from office.sign_in_links import link_path
from office.sql import fetch_prepared

logger = logging.getLogger(__name__)

FIRST_WAIT = timedelta(seconds=10)
LONGEST_WAIT = timedelta(minutes=30)
AT_A_TIME = 100
BACKENDS_THAT_MAIL_NOTHING = (
    "office.mail.FolderBackend",
    "django.core.mail.backends.console.EmailBackend",
    "django.core.mail.backends.dummy.EmailBackend",
    "django.core.mail.backends.filebased.EmailBackend",
)
# The ORM would take longer over this than the mail takes to write.
NOTE_THE_ATTEMPT = """
UPDATE office_notice SET attempts = %(attempts)s, last_error = %(last_error)s, next_attempt_at = %(next_attempt_at)s,
    mailed_at = %(mailed_at)s, refused_at = %(refused_at)s, delivery = %(delivery)s,
    is_error_particular = %(is_error_particular)s
WHERE id = %(id)s RETURNING id
"""


def has_mail_server() -> bool:
    return settings.EMAIL_BACKEND not in BACKENDS_THAT_MAIL_NOTHING


def mail_unsent() -> None:
    """Mail every notice that is due. Any number of workers may do this at once."""
    while due := _first_due(timezone.now()):
        with caching_office():
            tried = [_mail_unless_taken(pk) for pk in due]
        if not any(tried):
            return


@prepared
def _first_due(now: datetime) -> QuerySet:
    return Notice.objects.due(now).order_by("next_attempt_at").values_list("pk", flat=True)[:AT_A_TIME]


@prepared
def _if_still_due(pk: int, now: datetime) -> QuerySet[Notice]:
    return Notice.objects.due(now).select_related("recipient").filter(pk=pk)


def _mail_unless_taken(pk: int) -> bool:
    """The row is not locked while the server is waited for, or its reader could not open it in the inbox."""
    with try_session_lock(f"mailing notice {pk}") as ours:
        notice = first(_if_still_due(pk, timezone.now())) if ours else None
        if notice:
            _mail(notice)
        return notice is not None


def _mail(notice: Notice) -> None:
    notice.attempts += 1
    try:
        _message(notice).send()
    except Exception as error:  # One bad address must not hold up the rest.
        failure = read_failure(error)
        logger.warning("Notice %s was not mailed. %s", notice.pk, failure.reason)
        notice.last_error = failure.reason
        notice.is_error_particular = failure.is_particular
        notice.next_attempt_at = timezone.now() + min(FIRST_WAIT * 2 ** min(notice.attempts - 1, 10), LONGEST_WAIT)
        notice.refused_at = timezone.now() if failure.is_permanent else None
    else:
        # Marked only after sending: a crash in between repeats a notice, and never loses one.
        notice.mailed_at = timezone.now()
        notice.delivery = Delivery.MAILED if has_mail_server() else Delivery.NO_SERVER
        notice.last_error = ""
    fetch_prepared(NOTE_THE_ATTEMPT, vars(notice))


def _sender() -> tuple[str, str]:
    """People do not quote a name that has a comma in it, and `parseaddr` would take its first word for the address."""
    name, bracket, address = settings.DEFAULT_FROM_EMAIL.strip().rpartition("<")
    if bracket and not name.startswith('"'):
        return name.strip(), address.removesuffix(">")
    return parseaddr(settings.DEFAULT_FROM_EMAIL)


def _path(notice: Notice) -> str:
    """A sign-in link is made as it is mailed. One that has waited may have expired, or predate a restore."""
    return link_path(notice.recipient) if notice.by_mail_only else notice.path


def _message(notice: Notice) -> EmailMessage:
    office = " ".join(the_office().name.split())
    sender_name, sender_address = _sender()
    return EmailMessage(
        subject=notice.subject,
        body=f"{notice.subject}\n\n{notice.body}\n\n{settings.SITE_URL}{_path(notice)}\n\n{office}\n",
        from_email=formataddr((sender_name or office, sender_address)),
        to=[notice.recipient.email],
        headers={"Message-ID": f"<{notice.message_id}@{urlsplit(settings.SITE_URL).hostname}>"},
    )


class FolderBackend(BaseEmailBackend):
    """Stands in for a mail server: one private .eml file per message, which any mail program opens."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = Path(settings.EMAIL_FILE_PATH)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for message in email_messages:
            path = folder / f"{timezone.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:8]}.eml"
            with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
                file.write(message.message().as_bytes())
        return len(email_messages)
