"""Giving notice: rows written with the act, and a ring for the worker once they are committed."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.utils import timezone

from office.calendar import today
from office.doorbell import ring
from office.models import DocketEntry, Notice, Role, User
from office.tasks import mail_notices


def clerks() -> QuerySet[User]:
    return User.objects.filter(role=Role.CLERK, is_active=True)


def clerks_and_inspectors() -> QuerySet[User]:
    return User.objects.filter(role__in=(Role.CLERK, Role.INSPECTOR), is_active=True)


def notify(
    entry: DocketEntry | None,
    recipients: Iterable[User],
    subject: str,
    body: str,
    path: str,
    *,
    by_mail_only: bool = False,
) -> None:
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
            by_mail_only=by_mail_only,
            read_at=timezone.now() if by_mail_only or (entry and recipient.pk == entry.actor_id) else None,
        )
        for recipient in dict.fromkeys(recipients)
        if recipient.is_active
    )
    ring(mail_notices)
