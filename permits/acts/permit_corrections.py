"""Correcting a permit, its ending, or a plant's retirement. A corrected date must still fit between its neighbours."""

from datetime import date
from typing import Any, TypedDict, Unpack

from django.core.exceptions import ValidationError

from crossings.models import Crossing, Plant
from office import docket
from office.access import require
from office.calendar import Bound, check_date, jurisdiction, today
from office.dates import long_date
from office.journal import journaled
from office.models import Document, Role, User
from office.refusals import Refusal, assign, require_text
from permits.acts.announcing import subjects_of, tell_holders
from permits.acts.issuing import follows
from permits.acts.protected_crossings import set_crossings, strike_holders_of
from permits.certificate import certified_facts, print_certificate
from permits.models import Case, Ending, Event, Milestone, Permit
from permits.proceeding import lock_permit_book, locked_casefile
from permits.signals import plant_retired
from permits.stages import OPEN, Stage
from permits.towers import renumber

PERMIT_FACTS = ("issued_on", "machine", "functions", "levers", "installed_by", "ended_on", "grounds")


class PermitFacts(TypedDict, total=False):
    tower: int | None
    issued_on: date
    machine: str
    functions: int | None
    levers: int | None
    installed_by: str
    source: str
    scans: list[Document]
    crossings: list[Crossing]


@journaled
def correct_permit(actor: User, permit: Permit, *, reason: str, **facts: Unpack[PermitFacts]) -> None:
    """Correct any of PERMIT_FACTS, its plant's `tower`, and the `source`, `scans` and `crossings` of a past one.

    An `ended_on` of None takes back an ending that was entered in error.
    """
    require(actor, Role.CLERK, to="correct a permit")
    lock_permit_book()
    permit = Permit.objects.select_related("plant", "case").get(pk=permit.pk)
    was = Permit.objects.select_related("plant").get(pk=permit.pk)
    before = _facts(was)
    tower = facts.pop("tower", was.plant.tower)
    scans = facts.pop("scans", None)
    protected = list(was.crossings.all())
    crossings = facts.pop("crossings", protected)
    if unknown := facts.keys() - {*PERMIT_FACTS, "source"}:
        raise TypeError(f"A permit's {', '.join(unknown)} cannot be corrected.")
    assign(permit, facts)
    if (permit.ended_on, permit.grounds) != (was.ended_on, was.grounds) and not was.has_own_ending:
        raise Refusal("This permit has no cancellation, forfeiture or retirement to correct.")
    if permit.ended_on != was.ended_on:
        _move_ending(permit, was)
    if permit.issued_on != was.issued_on:
        _move_issue(permit, was)
    if permit.has_own_ending and was.grounds:
        require_text(permit.grounds, "An ending needs its grounds.", field="grounds")
    if permit.has_own_ending and permit.ending in (Ending.RETIRED, Ending.MERGED):
        Plant.objects.filter(pk=permit.plant_id).update(retired_because=permit.grounds)
    try:
        permit.clean_fields()
    except ValidationError as error:
        raise Refusal(*error.messages) from None
    permit.save()
    if set(crossings) != set(protected):
        set_crossings(permit, crossings)
    if rival := permit.rivals().first():
        raise Refusal(f"{rival}, for {rival.plant.in_words}, would be in force on the same days.", field="issued_on")
    if scans is not None:
        permit.scans.set(scans)
    permit.plant.tower = tower
    lost = [each for each in protected if each not in crossings]
    about = [*subjects_of(permit), *lost]
    entry = docket.enter_correction(
        "correct_permit", actor, today(), str(permit), before, _facts(permit), reason, about=about
    )
    if lost:
        strike_holders_of(permit, lost, entry)
    reprinted = [permit] if permit.case and certified_facts(permit) != certified_facts(was) else []
    if tower != was.plant.tower:
        renumber(permit.plant, entry)
        reprinted = list(permit.plant.permits.exclude(case=None))
    for each in reprinted:
        print_certificate(actor, each)
    tell_holders(entry, permit)


def _facts(permit: Permit) -> dict[str, str]:
    scans = "; ".join(each.identity for each in permit.scans.all())
    crossings = "; ".join(map(str, permit.crossings.all()))
    return {**permit.facts(), "Crossings": crossings, "Source": permit.source, "Scans": scans}


def _move_issue(permit: Permit, was: Permit) -> None:
    earlier = Permit.objects.filter(crossings__in=permit.crossings.all()).before(was)
    earliest = [jurisdiction(), *(bound for each in earlier for bound in follows(each, permit))]
    latest = [Bound(permit.ended_on, "the permit ended")] if permit.ended_on else []
    latest += [Bound(each.visited_on, "a visit was made under it") for each in permit.visits.all() if each.visited_on]
    latest += _later_filings(permit)
    if permit.case:
        file = locked_casefile(permit.case)
        issue = file.milestones[-1]
        earliest += file.earliest(file.filing, before=issue)
    check_date(permit.issued_on, earliest=earliest, latest=latest, field="issued_on")
    if permit.case is None and not permit.change:
        _move_first_known(permit, was)
    Milestone.objects.filter(case__permit=permit, event=Event.PERMITTED).update(on=permit.issued_on)
    permit.replaces.filter(ending__in=(Ending.SUPERSEDED, Ending.MERGED)).update(ended_on=permit.issued_on)
    absorbed = Plant.objects.filter(permits__in=permit.replaces.all(), merged_into=permit.plant)
    absorbed.filter(retired_on=was.issued_on).update(retired_on=permit.issued_on)


def _move_first_known(permit: Permit, was: Permit) -> None:
    """A crossing that is known only by this permit is known from its right date."""
    crossings = Crossing.objects.filter(permits=permit)
    crossings.filter(known_from=was.issued_on, known_from__gt=permit.issued_on).update(known_from=permit.issued_on)
    bounds = [Bound(each.known_from, f"{each} entered the register") for each in crossings if each.known_from]
    check_date(permit.issued_on, earliest=bounds, field="issued_on")


def _move_ending(permit: Permit, was: Permit) -> None:
    plant = permit.plant
    retires_plant = was.ending in (Ending.RETIRED, Ending.MERGED)
    if permit.ended_on is None and permit.displaced:
        _restore_displaced_ending(permit)
        return
    latest = _what_followed(permit) + _later_filings(permit, kind=Case.Kind.RESTORATION)
    latest += [Bound(date.fromisoformat(each["on"]), "the permit had ended anyway") for each in permit.displaced]
    if plant.retired_on and not retires_plant:
        latest.append(Bound(plant.retired_on, "the plant was retired"))
    if permit.ended_on:
        issued = Bound(permit.issued_on, "the permit was issued")
        check_date(permit.ended_on, earliest=[issued], latest=latest, field="ended_on")
    else:
        _check_take_back(permit, latest, field="ended_on")
        permit.ending = permit.grounds = ""
    if retires_plant:
        _move_retirement(plant, permit.ended_on)


def _restore_displaced_ending(permit: Permit) -> None:
    """A forfeiture taken back leaves the permit ended as it was before."""
    earlier = permit.displaced.pop()
    permit.ended_on = date.fromisoformat(earlier["on"])
    permit.ending = earlier["ending"]
    permit.grounds = earlier["grounds"]
    if permit.replaced_by and not permit.has_own_ending:
        permit.ended_on = permit.replaced_by.issued_on


def retirement_correction_obstacles(plant: Plant) -> list[str]:
    permit = plant.permits.newest_first()[0]
    endings = {permit.ending, *(each["ending"] for each in permit.displaced)}
    if plant.retired_on is None:
        return [f"{plant} is not retired."]
    if permit.replaced_by or endings & {Ending.RETIRED, Ending.MERGED}:
        return [f"This retirement goes with permit {(permit.replaced_by or permit).number}. Correct it there."]
    return []


@journaled
def correct_retirement(actor: User, plant: Plant, on: date | None, *, reason: str) -> None:
    """Redate, or with None take back, the retirement of a plant whose permit had already ended."""
    require(actor, Role.CLERK, to="correct a retirement")
    lock_permit_book()
    plant = Plant.objects.get(pk=plant.pk)
    if obstacles := retirement_correction_obstacles(plant):
        raise Refusal(*obstacles)
    permit = plant.permits.newest_first()[0]
    before = {"Retired on": long_date(plant.retired_on)}
    if on:
        assert permit.ended_on is not None
        check_date(on, earliest=[Bound(permit.ended_on, "its permit ended")], latest=_what_followed(permit))
    else:
        _check_take_back(permit, _what_followed(permit), field="on")
    _move_retirement(plant, on)
    after = {"Retired on": long_date(on)}
    entry = docket.enter_correction(
        "correct_retirement", actor, today(), str(plant), before, after, reason, about=subjects_of(permit)
    )
    tell_holders(entry, permit, path=plant.get_absolute_url())


def _move_retirement(plant: Plant, on: date | None) -> None:
    plant.retired_on = on
    if on is None:
        plant.merged_into = None
        plant.retired_because = ""
    plant.save()
    if on and plant.merged_into is None:
        plant_retired.send(Plant, plant=plant, on=on)


def _what_followed(permit: Permit) -> list[Bound]:
    later = Permit.objects.filter(crossings__in=permit.crossings.all()).after(permit)
    return [Bound(each.issued_on, f"permit {each.number} was issued") for each in later]


def _check_take_back(permit: Permit, since: list[Bound], *, field: str) -> None:
    if since:
        raise Refusal(f"It cannot be taken back, because on {long_date(since[0].day)} {since[0].event}.", field=field)
    if case := permit.later_cases.filter(stage__in=OPEN).exclude(kind=Case.Kind.CHANGE, plant=permit.plant).first():
        raise Refusal(f"It cannot be taken back while case {case.number}, which depends on it, is open.", field=field)


def _later_filings(permit: Permit, **which: Any) -> list[Bound]:
    """The filings that followed a permit, leaving out those that came to nothing."""
    cases = permit.later_cases.filter(stage__in=(*OPEN, Stage.PERMITTED), **which)
    filed = Milestone.objects.filter(case__in=cases, event=Event.FILED).select_related("case", "version__filing")
    return [Bound(each.on, f"{each} in case {each.case.number}") for each in filed]
