"""Giving notice to railroads: to their people where they have accounts, and by letter where they have none."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db.models import QuerySet

from crossings.models import Crossing, Letter, Party, Railroad
from crossings.roster import Roster, officials_among
from interlocking.wording import counted, listed
from office.calendar import today
from office.current import the_office
from office.docket import void_change_sets
from office.models import DocketEntry, User
from office.notices import DAYS_AS_NEWS, is_old_paper, notify, told_of_old_paper
from office.prepared import prepared

EVERY_PARTY = "Every party has notice."
MOST_NAMED = 6


def parties_at(crossings: Iterable[Crossing] | None) -> list[Railroad]:
    """The railroads that now operate these crossings; with None, every railroad."""
    roster = Roster(today())
    if crossings is None:
        return roster.operators(roster.railroads)
    return roster.operators(party.named for party in Party.objects.filter(crossing__in=list(crossings)))


def tell_parties(
    entry: DocketEntry, crossings: Iterable[Crossing] | None, path: str, *, also: Iterable[User] = ()
) -> None:
    """Give notice of an entry to the railroads that now operate these crossings; with None, to every railroad."""
    tell_railroads(entry, parties_at(crossings), path, also=also)


def tell_railroads(
    entry: DocketEntry,
    railroads: Iterable[Railroad],
    path: str,
    *,
    subject: str = "",
    body: str = "",
    also: Iterable[User] = (),
) -> None:
    """The notice is in the entry's own words, unless a `subject` or a `body` is given."""
    railroads = list(railroads)
    subject = subject or entry.summary
    body = body or entry.in_full
    people = [*_officials([railroad.pk for railroad in railroads]), *also]
    notify(entry, people, subject, body, path, railroads=railroads)
    write_letters(entry, without_accounts(railroads), subject, body)


def write_letters(entry: DocketEntry | None, railroads: Iterable[Railroad], subject: str, body: str) -> None:
    """Old paper is no news, so it makes no letter."""
    if is_old_paper(entry):
        return
    dated = today()
    Letter.objects.bulk_create(
        Letter(railroad=railroad, entry=entry, dated=dated, subject=" ".join(subject.split()), body=body)
        for railroad in dict.fromkeys(railroads)
    )


def withhold_void_letters() -> None:
    """After a mistake is undone. A letter that tells of it is not to be posted, unless it is restored."""
    unposted = Letter.objects.filter(posted_on=None)
    void = void_change_sets(unposted.values_list("entry__change_set", flat=True).distinct())
    unposted.filter(is_void=True).exclude(entry__change_set__in=void).update(is_void=False)
    unposted.filter(entry__change_set__in=void).update(is_void=True)


def write_to_every_railroad(entry: DocketEntry, **signal: Any) -> None:
    write_letters(entry, without_accounts(parties_at(None)), entry.summary, entry.in_full)


def without_accounts(railroads: Iterable[Railroad]) -> list[Railroad]:
    """Those that no notice can reach. An invitation that nobody has accepted is no account."""
    railroads = list(railroads)
    reached = _with_accounts([railroad.pk for railroad in railroads], needs_password=not the_office().is_demo)
    return [railroad for railroad in railroads if railroad.pk not in reached]


_officials = prepared(officials_among)


@prepared
def _with_accounts(railroad_ids: list[int], *, needs_password: bool) -> QuerySet:
    """In a demo, no one needs a password."""
    officials = officials_among(railroad_ids)
    if needs_password:
        officials = officials.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX, last_login=None)
    return officials.order_by().values_list("railroads", flat=True)


def notice_given(railroads: Iterable[Railroad], if_all_reached: str = EVERY_PARTY) -> str:
    """What to tell the person who acted, once notices have gone to these railroads."""
    if told_of_old_paper():
        return f"It is dated more than {DAYS_AS_NEWS} days ago, so nobody is mailed."
    railroads = list(railroads)
    unreached = without_accounts(railroads)
    if not unreached:
        return if_all_reached
    names = [f"the {railroad}" for railroad in unreached[:MOST_NAMED]]
    if len(unreached) > MOST_NAMED:
        names.append(counted(len(unreached) - MOST_NAMED, "other"))
    posting = "It must go by post, and waits among the clerks’ letters."
    others = " The other railroads have notice." if len(unreached) < len(railroads) else ""
    return f"No notice has reached {listed(names, 'or')}, for lack of an account. {posting}{others}"


def notice_given_at(crossings: Iterable[Crossing] | None, if_all_reached: str = EVERY_PARTY) -> str:
    return notice_given(parties_at(crossings), if_all_reached)
