"""Giving notice: rows written with the act, and a ring for the worker once they are committed."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from office.calendar import today
from office.current import the_office
from office.doorbell import enqueue_on_commit
from office.journal import latest_change_set
from office.models import DocketEntry, Notice, Role, User
from office.tasks import mail_notices

DAYS_AS_NEWS = 30
NEWS_WHENEVER_DATED = ("record_forfeiture",)  # It bears the day of a change that was only later found out.

# Sent with the `entry`, for `crossings` to write to the railroads that have no account. This package knows no railroad.
everyone_was_told = Signal()


def administrators() -> QuerySet[User]:
    return User.objects.filter(Q(role=Role.ADMINISTRATOR) | Q(also_administrator=True), is_active=True)


def clerks() -> QuerySet[User]:
    return User.objects.filter(role=Role.CLERK, is_active=True)


def clerks_and_inspectors() -> QuerySet[User]:
    return User.objects.filter(role__in=(Role.CLERK, Role.INSPECTOR), is_active=True)


def is_old_paper(entry: DocketEntry | None) -> bool:
    """A clerk's entry of something long past. Those concerned knew of it at the time."""
    if entry is None or entry.actor is None or not entry.actor.is_clerk or entry.act in NEWS_WHENEVER_DATED:
        return False
    return (today() - entry.effective_on).days > DAYS_AS_NEWS


def told_of_old_paper() -> bool:
    """Of the act that has just been done."""
    change_set = latest_change_set()
    return change_set is not None and is_old_paper(
        DocketEntry.objects.filter(change_set=change_set).order_by("pk").last()
    )


def _may_be_a_stranger(person: User) -> bool:
    """Until an invitation is accepted, its address may be mistyped. In a demo, no one needs a password."""
    return not (person.has_usable_password() or person.last_login or the_office().is_demo)


def notify(
    entry: DocketEntry | None,
    recipients: Iterable[User],
    subject: str,
    body: str,
    path: str,
    *,
    by_mail_only: bool = False,
) -> None:
    """Tell each recipient once. The person who acted gets a copy as a receipt, already read.

    Old paper is put in inboxes as read, and is not mailed. Nor is anyone who has yet to accept an invitation.
    """
    dated = today()
    is_old = is_old_paper(entry)
    if is_old:
        body = f"This is not news: an old paper has now been entered.\n\n{body}"
    Notice.objects.bulk_create(
        Notice(
            recipient=recipient,
            entry=entry,
            dated=dated,
            subject=" ".join(subject.split()),
            body=body,
            path=path,
            by_mail_only=by_mail_only,
            inbox_only=is_old or (not by_mail_only and _may_be_a_stranger(recipient)),
            read_at=timezone.now() if by_mail_only or is_old or (entry and recipient.pk == entry.actor_id) else None,
        )
        for recipient in dict.fromkeys(recipients)
        if recipient.is_active
    )
    enqueue_on_commit(mail_notices)
