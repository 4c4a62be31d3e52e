from collections.abc import Iterable

from crossings.models import Crossing, Party, Railroad
from crossings.roster import Roster, officials_of
from interlocking.wording import counted, listed
from office.calendar import today
from office.models import DocketEntry, User
from office.notices import DAYS_AS_NEWS, notify, told_of_old_paper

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
    notify(entry, [*officials_of(parties_at(crossings)), *also], entry.summary, entry.in_full, path)


def without_accounts(railroads: Iterable[Railroad]) -> list[Railroad]:
    """Those that no notice can reach."""
    railroads = list(railroads)
    reached = set(officials_of(railroads).values_list("railroads", flat=True))
    return [railroad for railroad in railroads if railroad.pk not in reached]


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
    others = " The other railroads have notice." if len(unreached) < len(railroads) else ""
    return f"No notice has reached {listed(names, 'or')}, for lack of an account. It must go by post.{others}"


def notice_given_at(crossings: Iterable[Crossing] | None, if_all_reached: str = EVERY_PARTY) -> str:
    return notice_given(parties_at(crossings), if_all_reached)
