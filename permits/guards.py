"""What must be true of a case before a step. Each guard returns the reasons why it is not."""

from office.dates import long_date
from permits.casefile import Casefile
from permits.models import Ending, Visit


def complete(file: Casefile) -> list[str]:
    return file.contents.missing


def signed_by_all(file: Casefile) -> list[str]:
    rule = file.case.rulebook.cite("signatures")
    return [
        f"The {railroad} has declined to sign. Every party must sign ({rule})."
        if railroad in file.contents.given
        else f"The {railroad} has not signed. Its general manager or general superintendent must ({rule})."
        for railroad in file.contents.awaited
    ]


def plan_approved(file: Casefile) -> list[str]:
    """By this case; or under a permit since cancelled; or, for a first plant, before the books opened."""
    if file.approval:
        return []
    cite, permit = file.case.rulebook.cite, file.case.follows
    if permit is None:
        if all(crossing.plan_approved_by for crossing in file.crossings):
            return []
        return [f"No plan has been approved for this crossing. Apply for plan approval first ({cite('petition')})."]
    if not permit.ending:
        return [f"{permit} is in force here. A change needs a supplemental application first ({cite('change')})."]
    if permit.ending == Ending.FORFEITED:
        return [
            f"{permit} was forfeited by an unapproved change, so the plant no longer has an approved plan. "
            f"It needs a supplemental application first ({cite('change')})."
        ]
    if permit.ending != Ending.CANCELLED or permit.plant.retired_on:
        return [
            f"{permit.plant} no longer serves here. Apply for approval of a new plan first ({cite('application')})."
        ]
    return []


def found_favourable(file: Casefile) -> list[str]:
    rule, inspection = file.case.rulebook.cite("permit"), file.latest_inspection
    if inspection is None or not inspection.is_favourable:
        return [f"The latest inspection must be favourable on all three findings ({rule})."]
    later = Visit.objects.filter(permit__crossings__in=file.crossings, visited_on__gt=inspection.visited_on)
    latest = later.order_by("visited_on", "pk").last()
    if latest and not latest.is_favourable:
        return [
            f"A routine visit on {long_date(latest.visited_on)}, after the inspection, was unfavourable. "
            f"Set a new inspection ({rule})."
        ]
    return []
