"""Helpers that the acts on an application share: locking, checking its stage, and notices."""

from collections.abc import Iterable
from datetime import date

from correspondence.subjects import parties_to
from crossings.notices import tell_railroads
from crossings.roster import Roster
from office import docket
from office.calendar import today
from office.locks import lock_register
from office.models import User
from office.notices import clerks
from office.refusals import Refusal
from plant_changes.models import ChangeApplication, Stage


def stage_obstacles(application: ChangeApplication, *stages: Stage) -> list[str]:
    if application.stage in stages:
        return []
    return [f"That cannot be done now: the application stands at “{application.stage.label}”."]


def locked_at(application: ChangeApplication, *stages: Stage) -> ChangeApplication:
    lock_register()
    found = ChangeApplication.objects.filter(pk=application.pk).first()
    if found is None:
        raise Refusal(f"Case {application.number} has been struck out.")
    if obstacles := stage_obstacles(found, *stages):
        raise Refusal(*obstacles)
    return found


def announce(
    act: str,
    author: User | None,
    application: ChangeApplication,
    on: date,
    what: str,
    detail: str = "",
    changes: Iterable[docket.Change] = (),
) -> None:
    """To every railroad at the plant, whether or not it applies."""
    summary = f"{application}: {what}"
    entry = docket.enter(act, author, on, summary, about=[application], detail=detail, changes=changes)
    also = clerks() if application.filed_on and not (author and author.is_clerk) else ()
    tell_railroads(entry, parties_to(application.plant, Roster(today())), application.get_absolute_url(), also=also)
