"""Starting a filing, in the case that is open at a crossing or in a new one."""

from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet

from crossings.models import Crossing, Plant
from crossings.roster import Roster
from office.calendar import today
from office.current import the_office
from office.docket import next_number
from office.journal import journaled
from office.models import User
from office.prepared import first, prepared
from office.refusals import Refusal
from office.related import related
from office.request_cache import cached_for_request
from permits import steps
from permits.acts.versions import add_version
from permits.casefile import Casefile
from permits.conformity import Conformity
from permits.models import Case, Ending, Filing, Permit, Version
from permits.models.permits import crossings_under, last_permit_of
from permits.proceeding import Proceeding, check_right, lock_permit_book
from permits.stages import OPEN, Stage


@journaled
def start_application(actor: User, crossing: Crossing, on: date, *, others: Sequence[Crossing] = ()) -> Case:
    """`others` are further crossings that the same plant is to protect."""
    return _start(actor, crossing, others, Filing.Kind.APPLICATION, steps.START_APPLICATION, on)


@journaled
def start_petition(actor: User, crossing: Crossing, on: date) -> Case:
    return _start(actor, crossing, (), Filing.Kind.PETITION, steps.START_PETITION, on)


def _start(actor: User, crossing: Crossing, others: Sequence[Crossing], kind: str, step: steps.Step, on: date) -> Case:
    proceeding = begin_filing(actor, crossing, others, kind, step, on)
    filing = Filing.objects.create(case=proceeding.case, kind=kind)
    starter = proceeding.file.parties_of(actor)[0]
    alone = proceeding.case.rulebook.policies.petitioner_alone_signs
    add_version(actor, filing, {"petitioner": starter} if alone else {}, {})
    proceeding.record(f"{str(filing).lower()} started by the {starter}")
    return proceeding.case


def begin_filing(
    actor: User, crossing: Crossing, others: Sequence[Crossing], kind: str, step: steps.Step, on: date
) -> Proceeding:
    lock_permit_book()
    roster = Roster(today())
    file = casefile_at(crossing, kind, roster, others)
    check_right(actor, file, step)
    for other in others:
        if actor.is_of_railroad and not Casefile(Case(), roster, [other]).parties_of(actor):
            raise Refusal(f"Your railroad is not a party to {other}.", field="others")
    case = file.case
    if case.pk is None:
        if rival := open_case_at(file.crossings):
            shared = next(each for each in file.crossings if each in rival.crossings.all())
            raise Refusal(f"A case is already open for {shared}. A crossing has one open case at a time.")
        case.number = next_number("docket")
        case.save()
        case.crossings.set(file.crossings)
    elif not set(others) <= set(file.crossings):
        raise Refusal(f"{case} is already open here, and its crossings cannot be changed.", field="others")
    return Proceeding(actor, case, step, on)


def open_case_at(crossings: Sequence[Crossing]) -> Case | None:
    return first(_open_cases_at([each.pk for each in crossings]))


@prepared
def _open_cases_at(crossing_ids: list[int]) -> QuerySet[Case]:
    return Case.objects.filter(crossings__in=crossing_ids, stage__in=OPEN)


def casefile_at(crossing: Crossing, kind: str, roster: Roster, others: Sequence[Crossing] = ()) -> Casefile:
    """The case that a filing here would go into: the open one, or else a new one, not yet saved."""
    if case := cached_for_request(open_case_at, (crossing,)):
        return Casefile.read(case, roster.on)
    crossings = list(dict.fromkeys([crossing, *others]))
    plants: list[Plant] = []
    for each in crossings:  # The list grows: a plant comes into the case with all that it protects.
        if (plant := plant_at(each)) and plant not in plants:
            plants.append(plant)
            protected = cached_for_request(_last_protected_by, plant)
            crossings += [more for more in protected if more not in crossings]
    kinds = {
        Filing.Kind.APPLICATION.value: Case.Kind.CHANGE,
        Filing.Kind.PETITION.value: Case.Kind.RESTORATION,
    }
    office = the_office()
    case = Case(
        kind=kinds[kind] if plants else Case.Kind.NEW,
        stage=Stage.NEW,
        crossing=crossing,
        plant=plants[0] if plants else None,
        follows=last_permit_at(crossing) or (plants[0].permits.newest_first()[0] if plants else None),
        rulebook_id=office.rulebook_id,
        is_practice=office.is_demo,
    )
    return Casefile(case, roster, crossings)


def _last_protected_by(plant: Plant) -> list[Crossing]:
    permit = last_permit_of(plant)
    assert permit is not None
    return crossings_under(permit.pk)


def last_permit_at(crossing: Crossing) -> Permit | None:
    permits = related(crossing, "permits", "plant")
    return max(permits, key=lambda permit: (permit.issued_on, permit.number), default=None)


def plant_at(crossing: Crossing) -> Plant | None:
    """The plant that last protected a crossing, or the one that it was merged into, unless that is retired."""
    permit = last_permit_at(crossing)
    plant = permit.plant if permit and permit.ending != Ending.SUPERSEDED else None  # Or else it was dropped.
    while plant and plant.retired_on:
        plant = plant.merged_into
    return plant


def conformity_of(crossing: Crossing, on: date) -> Conformity:
    """Of the plant that is being brought to a permit there, or else of the one last permitted."""
    permit = last_permit_at(crossing)
    case = open_case_at([crossing])
    stated = Version.objects.filter(filing__case=case).exclude(machine="").order_by("pk").last() if case else None
    covering = case or permit
    crossings = list(covering.crossings.all()) if covering else [crossing]
    return Conformity.at(crossings, getattr(stated or permit, "machine", ""), on)
