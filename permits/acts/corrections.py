"""Correcting the date of a step or of a visit. A corrected date must still fit between its neighbours."""

from datetime import date

from crossings.notices import tell_railroads
from office import docket
from office.access import require
from office.calendar import Bound, check_date, today
from office.dates import long_date
from office.journal import journaled
from office.models import Role, User
from office.refusals import Refusal
from permits.acts.announcing import tell_holders
from permits.models import Event, Milestone, Visit
from permits.proceeding import lock_permit_book, locked_casefile
from permits.signals import visit_redated


def date_obstacles(milestone: Milestone) -> list[str]:
    if not milestone.date_was_typed:
        return ["A railroad took this step here, on the day shown. No one typed the date."]
    return ["Correct this date on the permit itself."] if milestone.event == Event.PERMITTED else []


@journaled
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
    check_date(on, earliest=file.earliest(filing, before=milestone), latest=later, rule=file.case.cite(filing.kind))
    fact = f"Date {milestone}"
    before = {fact: long_date(milestone.on)}
    milestone.on = on
    milestone.save()
    after = {fact: long_date(on)}
    if visit := milestone.visit:
        if visit.set_for and on < visit.set_for:  # It was not made before its day, so that was mistyped too.
            before["Day set"] = long_date(visit.set_for)
            after["Day set"] = long_date(on)
            visit.set_for = on
        visit.visited_on = on
        visit.save()
        visit_redated.send(Visit, visit=visit)
    case = file.case
    entry = docket.enter_correction(
        "correct_date",
        actor,
        today(),
        f"{case}: date",
        before,
        after,
        reason,
        about=[case],
        public=False,
    )
    tell_railroads(entry, file.parties, case.get_absolute_url())


@journaled
def correct_routine_visit(actor: User, visit: Visit, on: date, *, reason: str) -> None:
    require(actor, Role.CLERK, to="correct a date")
    lock_permit_book()
    visit = Visit.objects.get(pk=visit.pk)
    if visit.permit is None or visit.visited_on is None:
        raise Refusal("Correct the date of an inspection in its case.")
    check_date(on, earliest=[])
    permit = visit.permit.plant.permits.in_force(on).first()
    if permit is None:
        raise Refusal(f"{visit.permit.plant} had no permit in force on {long_date(on)}.", field="on")
    before = {"Date of the visit": long_date(visit.visited_on)}
    visit.visited_on = on
    visit.permit = permit
    visit.save()
    visit_redated.send(Visit, visit=visit)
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
