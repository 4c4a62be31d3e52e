"""Giving notice: rows written with the act, and a ring for the worker once they are committed."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Model, Q, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from office.calendar import today
from office.current import the_office
from office.doorbell import enqueue_on_commit
from office.journal import latest_change_set
from office.models import DocketEntry, Notice, Role, User
from office.models.notices import Delivery
from office.prepared import prepared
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


def _railroads_served(people: list[User]) -> dict[int, list[int]]:
    """Their ids, by person."""
    served: dict[int, list[int]] = defaultdict(list)
    if ids := [person.pk for person in people if person.is_of_railroad]:
        for person_id, railroad_id in _railroads_of(ids):
            served[person_id].append(railroad_id)
    return served


@prepared
def _railroads_of(person_ids: list[int]) -> QuerySet:
    return User.objects.filter(pk__in=person_ids, railroads__isnull=False).order_by().values_list("pk", "railroads")


def notify(
    entry: DocketEntry | None,
    recipients: Iterable[User],
    subject: str,
    body: str,
    path: str,
    *,
    by_mail_only: bool = False,
    railroads: Iterable[Model] | None = None,
) -> None:
    """Tell each recipient once. The person who acted gets a copy as a receipt, already read.

    Old paper is put in inboxes as read, and is not mailed. Nor is anyone who has yet to accept an invitation.
    A railroad's people are told for the `railroads` concerned, or else for all that they serve. They keep the notice
    for as long as they serve those.
    """
    dated = today()
    is_old = is_old_paper(entry)
    if is_old:
        body = f"This is not news: an old paper has now been entered.\n\n{body}"
    people = [person for person in dict.fromkeys(recipients) if person.is_active]
    served = _railroads_served(people)
    concerned = None if railroads is None else {railroad.pk for railroad in railroads}
    notices = []
    for person in people:
        notice = Notice(
            recipient=person,
            railroads=sorted(pk for pk in served[person.pk] if concerned is None or pk in concerned),
            entry=entry,
            dated=dated,
            subject=" ".join(subject.split()),
            body=body,
            path=path,
            by_mail_only=by_mail_only,
            delivery=_reason_not_to_mail(person, is_old=is_old, is_a_link=by_mail_only),
        )
        notice.inbox_only = bool(notice.delivery)
        if by_mail_only or is_old or (entry and person.pk == entry.actor_id):
            notice.read_at = timezone.now()
        notices.append(notice)
    Notice.objects.bulk_create(notices)
    enqueue_on_commit(mail_notices)


def _reason_not_to_mail(person: User, *, is_old: bool, is_a_link: bool) -> str:
    if is_old:
        return Delivery.OLD_PAPER
    return Delivery.NOT_ACCEPTED if not is_a_link and _may_be_a_stranger(person) else ""
