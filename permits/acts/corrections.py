"""Correcting what was typed wrongly. A corrected date must still fit between its neighbours."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from crossings.models import Plant
from crossings.roster import officials_of
from office import docket
from office.access import require
from office.calendar import Bound, check_date, jurisdiction, today
from office.dates import long_date
from office.models import Role, User
from office.notices import notify
from office.refusals import Refusal, assign
from permits.acts.announcing import subjects_of, tell_holders
from permits.acts.issuing import follows
from permits.certificate import certified_facts, print_certificate
from permits.models import Case, Ending, Event, Milestone, Permit, Visit
from permits.proceeding import lock_permit_book, locked_casefile
from permits.stages import OPEN, Stage

PERMIT_FACTS = ("issued_on", "machine", "functions", "levers", "installed_by", "ended_on", "grounds")


def date_obstacles(milestone: Milestone) -> list[str]:
    if not milestone.date_was_typed:
        return ["A railroad took this step here, on the day shown. No one typed the date."]
    return ["Correct this date on the permit itself."] if milestone.event == Event.PERMITTED else []


@transaction.atomic
def correct_date(actor: User, milestone: Milestone, on: date, *, reason: str) -> None:
    require(actor, Role.CLERK, to="correct a date")
    file = locked_casefile(milestone.case)
    milestone = next(each for each in file.milestones if each == milestone)
    if obstacles := date_obstacles(milestone):
        raise Refusal(*obstacles)
    filing = milestone.version.filing
    later = [
        Bound(each.on, str(each))
        for each in file.milestones
        if each.pk > milestone.pk and (milestone.event == Event.APPROVED or each.version.filing == filing)
    ]
    check_date(on, earliest=file.earliest(filing, before=milestone), latest=later)
    fact = f"Date {milestone}"
    before, milestone.on = {fact: long_date(milestone.on)}, on
    milestone.save()
    Visit.objects.filter(milestone=milestone).update(visited_on=on)
    case = file.case
    entry = docket.enter_correction(
        "correct_date",
        actor,
        today(),
        f"{case}: date",
        before,
        {fact: long_date(on)},
        reason,
        about=[case],
        public=False,
    )
    notify(entry, officials_of(file.parties), entry.summary, entry.in_full, case.get_absolute_url())


@transaction.atomic
def correct_routine_visit(actor: User, visit: Visit, on: date, *, reason: str) -> None:
    require(actor, Role.CLERK, to="correct a date")
    lock_permit_book()
    visit = Visit.objects.get(pk=visit.pk)
    if visit.permit is None:
        raise Refusal("Correct the date of an inspection in its case.")
    check_date(on, earliest=[])
    permit = visit.permit.plant.permits.in_force(on).first()
    if permit is None:
        raise Refusal(f"{visit.permit.plant} had no permit in force on {long_date(on)}.", field="on")
    before = {"Date of the visit": long_date(visit.visited_on)}
    visit.visited_on, visit.permit = on, permit
    visit.save()
    after = {"Date of the visit": long_date(on)}
    entry = docket.enter_correction(
        "correct_routine_visit",
        actor,
        today(),
        str(visit),
        before,
        after,
        reason,
        about=[visit, permit],
        public=False,
    )
    tell_holders(entry, permit, path=visit.get_absolute_url())


def has_own_ending(permit: Permit) -> bool:
    """Ended by an act of its own, whose date can be wrong, and not by the issue of its successor."""
    return bool(permit.ending) and permit.replaced_by_id is None


@transaction.atomic
def correct_permit(actor: User, permit: Permit, *, reason: str, **facts: Any) -> None:
    """Correct any of PERMIT_FACTS. An `ended_on` of None takes back an ending that was entered in error."""
    require(actor, Role.CLERK, to="correct a permit")
    lock_permit_book()
    permit = Permit.objects.select_related("plant", "case").get(pk=permit.pk)
    was = Permit.objects.get(pk=permit.pk)
    if unknown := facts.keys() - set(PERMIT_FACTS):
        raise TypeError(f"A permit's {', '.join(unknown)} cannot be corrected.")
    assign(permit, facts)
    if (permit.ended_on, permit.grounds) != (was.ended_on, was.grounds) and not has_own_ending(was):
        raise Refusal("This permit has no cancellation, forfeiture or retirement to correct.")
    if permit.ended_on != was.ended_on:
        _move_ending(permit, was)
    if permit.issued_on != was.issued_on:
        _move_issue(permit, was)
    try:
        permit.clean_fields()
    except ValidationError as error:
        raise Refusal(*error.messages) from None
    permit.save()
    entry = docket.enter_correction(
        "correct_permit",
        actor,
        today(),
        str(permit),
        was.facts(),
        permit.facts(),
        reason,
        about=subjects_of(permit),
    )
    if permit.case and certified_facts(permit) != certified_facts(was):
        print_certificate(actor, permit)
    tell_holders(entry, permit)


def _move_issue(permit: Permit, was: Permit) -> None:
    earlier = Permit.objects.filter(crossings__in=permit.crossings.all(), number__lt=permit.number)
    earliest = [jurisdiction(), *(bound for each in earlier for bound in follows(each))]
    latest = [Bound(permit.ended_on, "the permit ended")] if permit.ended_on else []
    latest += [Bound(each.visited_on, "a visit was made under it") for each in permit.visits.all() if each.visited_on]
    latest += _later_filings(permit)
    if permit.case:
        file = locked_casefile(permit.case)
        issue = file.milestones[-1]
        earliest += file.earliest(file.filing, before=issue)
    check_date(permit.issued_on, earliest=earliest, latest=latest, field="issued_on")
    Milestone.objects.filter(case__permit=permit, event=Event.PERMITTED).update(on=permit.issued_on)
    permit.replaces.update(ended_on=permit.issued_on)
    absorbed = Plant.objects.filter(permits__in=permit.replaces.all(), merged_into=permit.plant)
    absorbed.filter(retired_on=was.issued_on).update(retired_on=permit.issued_on)


def _move_ending(permit: Permit, was: Permit) -> None:
    plant = permit.plant
    retires_plant = was.ending in (Ending.RETIRED, Ending.MERGED)
    latest = [
        Bound(each.issued_on, f"permit {each.number} was issued")
        for each in Permit.objects.filter(crossings__in=permit.crossings.all(), number__gt=permit.number)
    ]
    latest += _later_filings(permit, kind=Case.Kind.RESTORATION)
    if plant.retired_on and not retires_plant:
        latest.append(Bound(plant.retired_on, "the plant was retired"))
    if permit.ended_on:
        issued = Bound(permit.issued_on, "the permit was issued")
        check_date(permit.ended_on, earliest=[issued], latest=latest, field="ended_on")
    elif latest or permit.later_cases.filter(plant=None, stage__in=OPEN).exists():
        since = f"on {long_date(latest[0].day)} {latest[0].event}" if latest else "a case for a new plant is open"
        raise Refusal(f"The ending cannot be taken back, because {since}.", field="ended_on")
    else:
        permit.ending = permit.grounds = ""
    if retires_plant:
        plant.retired_on = permit.ended_on
        plant.merged_into = plant.merged_into if permit.ended_on else None
        plant.save()


def _later_filings(permit: Permit, **which: Any) -> list[Bound]:
    """The filings that followed a permit, leaving out those that came to nothing."""
    cases = permit.later_cases.filter(stage__in=(*OPEN, Stage.PERMITTED), **which)
    filed = Milestone.objects.filter(case__in=cases, event=Event.FILED).select_related("case", "version__filing")
    return [Bound(each.on, f"{each} in docket {each.case.number}") for each in filed]
