"""Ending a permit: cancellation, forfeiture, and the retirement or merger of its plant."""

from datetime import date

from django.utils import timezone

from crossings.models import Plant
from office import docket
from office.access import require
from office.calendar import Bound, check_date
from office.current import cite, require_policy, worded
from office.dates import long_date
from office.journal import journaled
from office.models import Role, User
from office.refusals import Refusal, require_text
from permits.acts.announcing import announce
from permits.acts.opening import open_case_at
from permits.models import Ending, Permit
from permits.proceeding import lock_permit_book
from permits.signals import plant_retired

TRAINS_STOP = "From that day every train must stop before crossing."


def cancellation_obstacles(permit: Permit) -> list[str]:
    if not permit.ending:
        return []
    return [
        worded(
            f"{permit} already ended on {long_date(permit.ended_on)} ({permit.get_ending_display().lower()}). "
            f"Only a permit in force can be cancelled ({cite('cancellation')})."
        )
    ]


@journaled
def cancel_permit(actor: User, permit: Permit, on: date, *, grounds: str) -> None:
    permit = _begin(actor, permit, on, to="cancel a permit")
    if obstacles := cancellation_obstacles(permit):
        raise Refusal(*obstacles)
    grounds = require_text(grounds, f"Give the grounds ({cite('cancellation')}).", field="grounds")
    _end(permit, on, Ending.CANCELLED, grounds)
    detail = f"{grounds}\n{TRAINS_STOP} A new petition and inspection can restore the right."
    announce("cancel_permit", actor, on, permit, worded(f"permit {permit.number} cancelled"), detail=detail)


@journaled
def record_forfeiture(actor: User, permit: Permit, on: date, *, grounds: str) -> None:
    """`on` is the day of the unapproved change. The permit ended then, even if it was later ended otherwise."""
    permit = _begin(actor, permit, on, to="record a forfeiture")
    require_policy("forfeiture")
    rule = cite("change")
    if permit.has_ended(on):
        raise Refusal(
            f"{permit} had already ended on {long_date(permit.ended_on)}, so that change cannot forfeit it ({rule}).",
            field="on",
        )
    grounds = require_text(grounds, f"Say what was changed without approval ({rule}).", field="grounds")
    before = permit.facts() if permit.ending else None
    if permit.ended_on:
        permit.displaced.append({"on": permit.ended_on.isoformat(), "ending": permit.ending, "grounds": permit.grounds})
    _end(permit, on, Ending.FORFEITED, grounds)
    later = permit.plant.permits.after(permit).first()
    effect = f"It stays so until permit {later.number}." if later else "A new permit needs a supplemental application."
    announce(
        "record_forfeiture",
        actor,
        on,
        permit,
        f"permit {permit.number} forfeited",
        detail=f"{grounds}\n{TRAINS_STOP} {effect}",
        changes=docket.differences(before, permit.facts()) if before else (),
    )


def retirement_obstacles(plant: Plant) -> list[str]:
    if plant.retired_on:
        return [f"{plant} was already retired on {long_date(plant.retired_on)}."]
    if case := open_case_at(list(plant.permits.newest_first()[0].crossings.all())):
        return [f"{case} is still open for this plant. Finish, withdraw or close it first."]
    return []


@journaled
def retire_plant(actor: User, plant: Plant, on: date, *, grounds: str, merged_into: Plant | None = None) -> None:
    """Take a plant off the books for good. Its number is never used again.

    A merger recorded here gives no right to cross: that comes with a permit of the other plant which covers
    the crossing, and issuing such a permit makes the merger by itself.
    """
    lock_permit_book()
    permit = _begin(actor, plant.permits.newest_first()[0], on, to="retire a plant")
    plant = permit.plant
    if obstacles := retirement_obstacles(plant):
        raise Refusal(*obstacles)
    if permit.ended_on:
        check_date(on, earliest=[Bound(permit.ended_on, f"permit {permit.number} ended")])
    if merged_into and not Plant.objects.filter(pk=merged_into.pk, retired_on=None).exclude(pk=plant.pk).exists():
        raise Refusal("A plant can be merged only into another that is not retired.", field="merged_into")
    grounds = require_text(grounds, "Say why the plant is retired.", field="grounds")
    plant.retired_on = on
    plant.merged_into = merged_into
    plant.retired_because = grounds
    plant.save()
    if merged_into is None:
        plant_retired.send(Plant, plant=plant, on=on)
    if not permit.ending:
        _end(permit, on, Ending.MERGED if merged_into else Ending.RETIRED, grounds)
    outcome = f"merged into {merged_into.in_words}" if merged_into else "retired"
    about = [merged_into] if merged_into else []
    announce("retire_plant", actor, on, permit, outcome, detail=f"{grounds}\n{TRAINS_STOP}", about=about)


def _begin(actor: User, permit: Permit, on: date, *, to: str) -> Permit:
    require(actor, Role.CLERK, to=to)
    lock_permit_book()
    permit = Permit.objects.select_related("plant").get(pk=permit.pk)
    check_date(on, earliest=[Bound(permit.issued_on, f"permit {permit.number} was issued")], rule=cite("permit"))
    return permit


def _end(permit: Permit, on: date, ending: Ending, grounds: str) -> None:
    permit.ended_on = on
    permit.ending = ending
    permit.grounds = grounds
    permit.ending_recorded_at = timezone.now()
    permit.visits.awaited().update(called_off=True)
    permit.save()
