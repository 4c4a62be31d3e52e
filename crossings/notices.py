from collections.abc import Iterable

from crossings.models import Crossing, Party
from crossings.roster import Roster, officials_of
from office.calendar import today
from office.models import DocketEntry, User
from office.notices import notify


def tell_parties(
    entry: DocketEntry, crossings: Iterable[Crossing] | None, path: str, *, also: Iterable[User] = ()
) -> None:
    """Give notice of an entry to the railroads that now operate these crossings; with None, to every railroad."""
    roster = Roster(today())
    named: Iterable[int] = roster.railroads
    if crossings is not None:
        named = Party.objects.filter(crossing__in=list(crossings)).values_list("railroad", flat=True)
    notify(entry, [*officials_of(roster.operators(named)), *also], entry.summary, entry.in_full, path)
