"""Desk trays for applications and protests."""

from django.urls import reverse

from correspondence.subjects import own_among
from crossings.roster import Roster
from office.current import is_on
from office.dates import long_date
from office.models import Role, User
from office.trays import Item, Tray
from plant_changes.acts.deciding import is_due
from plant_changes.models import POLICY, ChangeApplication, Protest, Stage
from plant_changes.visibility import own_applications


def for_everyone(user: User, roster: Roster) -> list[Tray]:
    if not is_on(POLICY):
        return []
    pending = own_applications(user, roster).filter(withdrawn_on=None, is_carried_out=False).exclude(is_granted=False)
    items = [_item(application, user, roster) for application in pending.select_related("plant").order_by("number")]
    return [
        Tray("Protests to read", _protests() if user.is_clerk else []),
        Tray("Applications to change a plant", [item for item in items if item.action]),
        Tray("Changes pending", [item for item in items if not item.action], needs_me=False),
    ]


def _item(application: ChangeApplication, user: User, roster: Roster) -> Item:
    day = {Stage.OPEN: application.closes_on, Stage.GRANTED: application.effective_on}.get(application.stage)
    detail = f"{application.stage.label} · {long_date(day)}" if day else application.stage.label
    action, route = _next_step(application, user, roster)
    url = application.get_absolute_url()
    return Item(str(application), url, detail, action, reverse(route, args=[application.number]) if action else url)


def _next_step(application: ChangeApplication, user: User, roster: Roster) -> tuple[str, str]:
    stage = application.stage
    if stage == Stage.UNSIGNED and user.holds(Role.OFFICER) and own_among(user, application.unsigned_by(roster)):
        return "Read and sign", "sign-change"
    if user.is_clerk and stage in (Stage.FILED, Stage.CLOSED):
        return "Give notice" if stage == Stage.FILED else "Decide", "change-application"
    if user.is_clerk and is_due(application):
        return "Change the register", "carry-out-change"
    return "", ""


def _protests() -> list[Item]:
    items = []
    for protest in Protest.objects.filter(state=Protest.State.HELD).select_related("application"):
        url = reverse("review-protest", args=[protest.application.number, protest.pk])
        items.append(Item(str(protest), url, f"{protest.name} · {long_date(protest.filed_on)}", "Read it", url))
    return items
