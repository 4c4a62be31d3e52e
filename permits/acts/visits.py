"""Visits to plants in service: routine ones, and those that a clerk sets for a reason."""

from datetime import date, time

from crossings.models import Plant
from office.access import require
from office.calendar import check_date, today
from office.current import worded
from office.dates import long_date
from office.journal import journaled
from office.models import Role, User
from office.notices import clerks, clerks_and_inspectors
from office.refusals import Refusal
from permits.acts.announcing import announce
from permits.acts.inspections import Report, appoint, invitation, name_inspector, when, write_report
from permits.conformity import Conformity
from permits.models import Examination, Permit, Visit
from permits.models.visits import VisitQuerySet
from permits.proceeding import lock_permit_book


def awaited_at(plant: Plant) -> VisitQuerySet:
    return Visit.objects.awaited().filter(permit__plant=plant)


@journaled
def set_visit(actor: User, plant: Plant, on: date, *, at: time | None, inspector: User | str, occasion: str) -> Visit:
    """Set a visit for `on`, or move the one that is awaited. `occasion` is worded to follow "after"."""
    require(actor, Role.CLERK, to="set an inspection")
    lock_permit_book()
    permit = _in_force(plant, min(on, today()))
    visit = awaited_at(plant).first() or Visit(permit=permit)
    relieved, verb = (visit.inspectors, "moved to") if visit.pk else ([], "set for")
    visit.occasion = occasion
    appoint(visit, on, at, inspector)
    announce(
        "set_visit",
        actor,
        min(on, today()),
        permit,
        f"inspection after {occasion} {verb} {when(visit)}",
        detail=invitation(visit),
        about=[visit],
        also_tell=[*visit.inspectors, *relieved],
        path=visit.get_absolute_url(),
    )
    return visit


@journaled
def log_routine_visit(
    actor: User, plant: Plant, on: date, *, report: Report, inspector: User | str | None = None
) -> Visit:
    """A clerk who enters a paper report gives the inspector's account or name. A visit that was set is fulfilled."""
    require(actor, Role.INSPECTOR, Role.CLERK, to="log a visit")
    lock_permit_book()  # The visit may bar a permit that is about to be issued.
    check_date(on, earliest=[])
    permit = _in_force(plant, on)
    visit = Visit()
    name_inspector(visit, actor if actor.is_inspector else inspector)
    theirs = awaited_at(plant).filter(inspector=visit.inspector, other_inspector=visit.other_inspector)
    visit = theirs.filter(set_for__lte=on).first() or visit
    visit.permit = permit
    report = report.under(Conformity.at(list(permit.crossings.all()), permit.machine, on))
    examinations = list(plant.examinations.filter(visit=None, opened_on__lte=on))
    visit.occasion = visit.occasion or next((each.occasion for each in examinations), "")
    detail = write_report(actor, visit, on, report)
    plant.examinations.filter(pk__in=[each.pk for each in examinations]).update(visit=visit)
    outcome = f"{visit.purpose.lower()} {visit.outcome[0].lower()}"
    announce(
        "log_routine_visit",
        actor,
        on,
        permit,
        outcome,
        detail=detail,
        about=[visit],
        also_tell=clerks() if visit.occasion or not report.is_favourable else (),
        path=visit.get_absolute_url(),
    )
    return visit


def open_examination(plant: Plant, on: date, *, occasion: str, detail: str) -> None:
    """The law opens it, so it has no actor. A plant already out of service needs none."""
    if permit := plant.permits.in_force(today()).first():
        examination, is_new = Examination.objects.get_or_create(
            plant=plant, occasion=occasion, defaults={"opened_on": on}
        )
        if is_new:
            what = worded(f"the inspector must examine it, after {occasion}")
            announce(
                "open_examination",
                None,
                on,
                permit,
                what,
                detail=detail,
                about=[examination],
                also_tell=clerks_and_inspectors(),
                path=plant.get_absolute_url(),
            )


def _in_force(plant: Plant, on: date) -> Permit:
    if permit := plant.permits.in_force(on).first():
        return permit
    raise Refusal(
        f"{plant} had no permit in force on {long_date(on)}. A plant out of service is inspected on a petition.",
        field="on",
    )
