"""The record of service in a case: who was given each notice, how and when."""

from dataclasses import dataclass

from django.db.models import Prefetch
from django.utils.formats import localize
from django.utils.timezone import localtime

from crossings.models import Letter
from crossings.roster import Roster
from office import docket
from office.dates import long_date
from office.mail import has_mail_server
from office.models import DocketEntry, Notice, User
from oversight.visibility import own_railroads
from permits.models import Case


@dataclass(frozen=True)
class Telling:
    whom: str
    how: str
    outcome: str
    tone: str
    url: str = ""


def tellings_in(case: Case, user: User, roster: Roster) -> list[tuple[DocketEntry, list[Telling]]]:
    """Newest first. A railroad learns only what its own people were told."""
    notices = Notice.objects.select_related("recipient").prefetch_related("recipient__railroads").order_by("pk")
    letters = Letter.objects.select_related("railroad")
    if not user.is_of_commission:
        ours = own_railroads(user, roster)
        notices = notices.filter(recipient__in=User.objects.filter(railroads__in=ours))
        letters = letters.filter(railroad__in=ours)
    entries = docket.entries_read_by(user, case)
    entries = entries.prefetch_related(Prefetch("notices", notices), Prefetch("letters", letters))
    found = []
    for entry in entries:
        tellings = [_by_letter(letter) for letter in entry.letters.all()]
        tellings += [_by_notice(notice) for notice in entry.notices.all() if notice.recipient_id != entry.actor_id]
        if tellings:
            found.append((entry, tellings))
    return found


def _by_letter(letter: Letter) -> Telling:
    word, tone = letter.outcome
    outcome = f"Posted on {long_date(letter.posted_on)}" if letter.posted_on else word
    return Telling(letter.railroad.name, f"Letter {letter.pk}", outcome, tone, letter.get_absolute_url())


def _by_notice(notice: Notice) -> Telling:
    person = notice.recipient
    served = ", ".join(railroad.abbreviation for railroad in person.railroads.all())
    whom = person.name if not served or served in person.name else f"{person.name}, {served}"
    outcome, tone = _mailing(notice)
    return Telling(whom, f"Inbox, on {long_date(notice.dated)}", outcome, tone)


def _mailing(notice: Notice) -> tuple[str, str]:
    if notice.inbox_only:
        return "Old paper, so not mailed", "plain"
    if not has_mail_server():
        return "Not mailed: there is no mail server", "plain"
    if notice.mailed_at:
        return f"Mailed {localize(localtime(notice.mailed_at))}", "clear"
    if notice.refused_at:
        return "The mail was refused", "stop"
    if notice.discarded_at or not notice.recipient.is_active:
        return "Not mailed", "caution"
    return "Not yet mailed", "waiting"
