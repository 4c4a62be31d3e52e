"""The record of service in a case: who was given each notice, how and when."""

from dataclasses import dataclass

from django.db.models import Prefetch
from django.utils.formats import localize
from django.utils.timezone import localtime

from crossings.models import Letter, Railroad
from crossings.roster import Roster
from office import docket
from office.current import the_office
from office.dates import long_date
from office.mail import has_mail_server
from office.models import DocketEntry, Notice, User
from office.models.notices import Delivery
from oversight.visibility import own_railroads
from permits.models import Case

NOT_MAILED: dict[str, tuple[str, str]] = {
    Delivery.NO_SERVER: ("Not mailed: no mail server then", "plain"),
    Delivery.OLD_PAPER: ("Old paper, so not mailed", "plain"),
    Delivery.NOT_ACCEPTED: ("Not mailed: only invited then", "caution"),
}


@dataclass(frozen=True)
class Telling:
    whom: str
    how: str
    outcome: str
    tone: str
    url: str = ""


def tellings_in(case: Case, user: User, roster: Roster) -> list[tuple[DocketEntry, list[Telling]]]:
    """Newest first. A railroad learns only what its own people were told."""
    notices = Notice.objects.select_related("recipient").order_by("pk")
    letters = Letter.objects.select_related("railroad")
    ours = own_railroads(user, roster)
    if not user.is_of_commission:
        letters = letters.filter(railroad__in=ours)
    entries = docket.entries_read_by(user, case)
    entries = entries.prefetch_related(Prefetch("notices", notices), Prefetch("letters", letters))
    waiting = set(
        Notice.objects.unsent().filter(entry__in=[entry.pk for entry in entries]).values_list("pk", flat=True)
    )
    found = []
    for entry in entries:
        tellings = [_by_letter(letter) for letter in entry.letters.all()]
        for notice in entry.notices.all():
            railroads = list(dict.fromkeys(roster.railroads[pk] for pk in notice.railroads))
            may_know = user.is_of_commission or any(railroad.pk in ours for railroad in railroads)
            if may_know and notice.recipient_id != entry.actor_id:
                tellings.append(_by_notice(notice, railroads, is_waiting=notice.pk in waiting))
        if tellings:
            found.append((entry, tellings))
    return found


def _by_letter(letter: Letter) -> Telling:
    word, tone = letter.outcome
    outcome = f"Posted on {long_date(letter.posted_on)}" if letter.posted_on else word
    return Telling(letter.railroad.name, f"Letter {letter.pk}", outcome, tone, letter.get_absolute_url())


def _by_notice(notice: Notice, railroads: list[Railroad], *, is_waiting: bool) -> Telling:
    person = notice.recipient
    served = ", ".join(railroad.abbreviation for railroad in railroads)
    whom = person.name if not served or served in person.name else f"{person.name}, {served}"
    outcome, tone = _mailing(notice, is_waiting=is_waiting)
    return Telling(whom, f"Inbox, on {long_date(notice.dated)}", outcome, tone)


def _mailing(notice: Notice, *, is_waiting: bool) -> tuple[str, str]:
    """What happened to it, in words and as a tone. The mail settings of today say nothing of the past."""
    if notice.delivery in NOT_MAILED:
        return NOT_MAILED[notice.delivery]
    if notice.mailed_at:
        moment = localize(localtime(notice.mailed_at))
        if notice.delivery == Delivery.MAILED:
            return f"Mailed {moment}", "clear"
        if the_office().is_demo:
            return NOT_MAILED[Delivery.NO_SERVER]
        return "Not recorded whether mailed", "plain"
    if notice.refused_at:
        return "The mail was refused", "stop"
    if not is_waiting:
        return "Not mailed", "caution"
    return ("Not yet mailed", "waiting") if has_mail_server() else ("Not mailed: no mail server", "plain")
