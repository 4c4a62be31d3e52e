"""A clerk's own cases, and those that are nobody's."""

from django.db.models import Q, QuerySet

from crossings.roster import Roster
from office.current import worded
from office.models import User
from office.prepared import prepared
from office.routes import path_to
from office.trays import Item, Tray, items_to_read
from permits.models import Case
from permits.stages import DRAFTS, OPEN, Stage
from workload.lists import MINE, NOBODYS
from workload.time_to_decide import running_clocks
from workload.waiting import UNASSIGNED, Wait, with_waiting


def for_clerks(user: User, roster: Roster) -> list[Tray]:
    clocks = running_clocks(roster.on)
    return [
        Tray(
            "Plans with a time limit",
            [Item(str(clock.case), clock.case.get_absolute_url(), str(clock)) for clock in clocks],
            is_grave=any(clock.has_run_out for clock in clocks),
        ),
        _tray("My cases", user.pk, MINE),
        _tray("Unassigned cases", None, NOBODYS),
    ]


@prepared
def _longest_waiting(clerk: int | None, *, most: int) -> QuerySet[Case]:
    whose = UNASSIGNED & ~Q(stage__in=DRAFTS) if clerk is None else Q(assigned_to=clerk)
    cases = with_waiting(Case.objects.all()).order_by("waiting_since", "number")
    longest = cases.filter(whose, stage__in=OPEN).values("pk")[:most]
    return cases.filter(pk__in=longest).select_related("crossing")  # Only the few are joined to their crossings.


def _tray(title: str, clerk: int | None, assigned: str) -> Tray:
    """The longest waiting, and one more than is shown."""
    items = [
        Item(str(case), case.get_absolute_url(), f"{worded(Stage(case.stage).label)} · {Wait.of(case)}")
        for case in _longest_waiting(clerk, most=items_to_read())
    ]
    return Tray(
        title, items, needs_me=False, more_url=f"{path_to('cases')}?stage=open&assigned={assigned}&sort=waiting"
    )
