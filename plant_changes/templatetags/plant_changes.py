"""Puts a plant's applications on its page."""

from typing import Any

from django import template

from correspondence.subjects import own_among, parties_to
from crossings.models import Plant
from crossings.roster import Roster
from office.calendar import today
from office.current import day_being_read, is_on
from office.models import User
from plant_changes.acts.applying import applying_obstacles
from plant_changes.models import POLICY
from plant_changes.visibility import applications_for

register = template.Library()


@register.inclusion_tag("plant_changes/of_a_plant.html", takes_context=True)
def change_applications(context: template.Context, plant: Plant) -> dict[str, Any]:
    if not is_on(POLICY):
        return {}
    user = context["user"] if isinstance(context["user"], User) else None
    roster = Roster(today())
    is_open = user is not None and not applying_obstacles(plant)
    on = day_being_read()
    applications = applications_for(user, roster).filter(plant=plant)
    if on < roster.on:
        is_insider = user is not None and user.is_of_commission
        applications = applications.filter(filed_on__lte=on) if is_insider else applications.filter(noticed_on__lte=on)
    return {
        "user": user,
        "plant": plant,
        "applications": [(each, *each.outcome_on(on)) for each in applications],
        "may_apply": is_open and user and (user.is_clerk or own_among(user, parties_to(plant, roster))),
    }
