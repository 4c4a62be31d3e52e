"""The docket entry and the notices for an act on a permit, outside any case."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Model

from crossings.models import Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster
from office import docket
from office.calendar import today
from office.models import DocketEntry, User
from permits.models import Permit
from permits.models.permits import crossings_under


def subjects_of(permit: Permit) -> list[Model]:
    return [permit, permit.plant, *permit.crossings.all(), *([permit.case] if permit.case else [])]


def announce(
    act: str,
    actor: User | None,
    on: date,
    permit: Permit,
    outcome: str,
    *,
    detail: str,
    changes: Iterable[docket.Change] = (),
    about: Iterable[Model] = (),
    also_tell: Iterable[User] = (),
    path: str = "",
) -> None:
    summary = f"{permit.plant}, {permit.plant.location}{' (practice)' if permit.is_practice else ''}: {outcome}"
    entry = docket.enter(act, actor, on, summary, about=[*subjects_of(permit), *about], detail=detail, changes=changes)
    tell_holders(entry, permit, also_tell=also_tell, path=path)


def railroads_told_of(permit: Permit) -> list[Railroad]:
    named = [
        *permit.railroad_ids,
        *(pk for crossing in crossings_under(permit.pk) for pk in crossing.railroad_ids),
    ]
    return Roster(today()).operators(named)


def tell_holders(entry: DocketEntry, permit: Permit, *, also_tell: Iterable[User] = (), path: str = "") -> None:
    tell_railroads(entry, railroads_told_of(permit), path or permit.get_absolute_url(), also=also_tell)
