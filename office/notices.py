"""Giving notice: rows written with the act, and a ring for the worker once they are committed."""

import logging
from collections.abc import Iterable

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from office.calendar import today
from office.models import DocketEntry, Notice, Role, User
from office.tasks import mail_notices

logger = logging.getLogger(__name__)


def clerks() -> QuerySet[User]:
    return User.objects.filter(role=Role.CLERK, is_active=True)


def clerks_and_inspectors() -> QuerySet[User]:
    return User.objects.filter(role__in=(Role.CLERK, Role.INSPECTOR), is_active=True)


def notify(entry: DocketEntry | None, recipients: Iterable[User], subject: str, body: str, path: str) -> None:
    """Tell each recipient once. The person who acted gets a copy as a receipt, already read."""
    dated = today()
    Notice.objects.bulk_create(
        Notice(
            recipient=recipient,
            entry=entry,
            dated=dated,
            subject=" ".join(subject.split()),
            body=body,
            path=path,
            read_at=timezone.now() if entry and recipient.pk == entry.actor_id else None,
        )
        for recipient in dict.fromkeys(recipients)
        if recipient.is_active
    )
    # One ring serves every notice of a transaction, however many acts it holds.
    if not any(_ring in callback for callback in transaction.get_connection().run_on_commit):
        transaction.on_commit(_ring)


def _ring() -> None:
    try:
        mail_notices.apply_async(retry=False)
    except Exception:
        # The act is committed and the periodic sweep will find its notices, whatever ails the broker.
        logger.warning("The broker did not take the call to mail notices.", exc_info=True)
