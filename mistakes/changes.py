"""Mistakes in applications to change a plant. Each step rests on the one before, so they go from the last back."""

from collections.abc import Iterator

from crossings.roster import Roster
from mistakes.obstacles import Obstacle
from office.calendar import today
from plant_changes.models import ChangeApplication


def obstacles(application: ChangeApplication) -> Iterator[Obstacle]:
    if application.is_carried_out:
        words = f"{application} has changed the register. Take that back first, from its docket."
        yield Obstacle(words, application.get_absolute_url())


def conflicts(application: ChangeApplication) -> Iterator[Obstacle]:
    """Pairs of a step, and what it rests on."""
    is_signed = not application.unsigned_by(Roster(today()))
    pairs = [
        (application.filed_on, is_signed),
        (application.noticed_on or application.decided_on, application.filed_on),
        (application.is_granted or application.protests.exists(), application.noticed_on),
        (application.is_carried_out, application.is_granted),
    ]
    if any(step and not basis for step, basis in pairs):
        words = f"A later step in {application} rests on this one. Work from its last step back."
        yield Obstacle(words, application.get_absolute_url())
