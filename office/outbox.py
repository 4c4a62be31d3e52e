"""An administrator's acts on unsent mail: retry and discard."""

from django.db import transaction
from django.utils import timezone

from interlocking.wording import counted, listed
from office import docket
from office.access import require
from office.calendar import today
from office.doorbell import enqueue_on_commit
from office.models import Role, User
from office.models.notices import NoticeQuerySet
from office.tasks import mail_notices


@transaction.atomic
def discard_mail(actor: User, notices: NoticeQuerySet) -> int:
    """They are no longer mailed. Each stays in its reader's inbox, and `retry_mail` brings it back."""
    require(actor, Role.ADMINISTRATOR, to="discard mail")
    addresses = sorted(set(notices.unsent().values_list("recipient__email", flat=True)))
    count = notices.unsent().update(discarded_at=timezone.now())
    if count:
        summary = f"{counted(count, 'unsent message')} discarded"
        docket.enter("discard_mail", actor, today(), summary, about=[], detail=f"To {listed(addresses)}.")
    return count


@transaction.atomic
def retry_mail(actor: User, notices: NoticeQuerySet) -> int:
    require(actor, Role.ADMINISTRATOR, to="send mail again")
    enqueue_on_commit(mail_notices)
    return notices.filter(mailed_at=None).update(next_attempt_at=timezone.now(), refused_at=None, discarded_at=None)
