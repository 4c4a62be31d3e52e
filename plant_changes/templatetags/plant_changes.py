"""Puts a plant's applications on its page."""

from typing import Any

from django import template

from correspondence.subjects import own_among, parties_to
from crossings.models import Plant
from crossings.roster import Roster
from office.calendar import today
from office.current import is_on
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
    return {
        "user": user,
        "plant": plant,
        "applications": applications_for(user, roster).filter(plant=plant),
        "may_apply": is_open and user and (user.is_clerk or own_among(user, parties_to(plant, roster))),
    }
