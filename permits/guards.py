"""Preconditions of the steps in a case. Each guard returns the reasons why it is not met."""

from datetime import date

from django.db.models import Q

from crossings.accounts import Account
from crossings.models import Machine
from interlocking.locking.proof import Verdict
from office.current import the_office
from office.dates import long_date
from office.money import dollars_and_cents
from office.related import related
from permits.casefile import Casefile
from permits.checklist import Checklist
from permits.models import Ending, Event, Milestone, Permit, Visit
from permits.signals import permit_considered
from permits.variances import exposure


def complete(file: Casefile) -> list[str]:
    return file.contents.missing


def signed_by_all(file: Casefile) -> list[str]:
    rule = file.case.cite("signatures")
    worded = file.case.rulebook.worded
    return [
        f"The {railroad} has declined to sign. {worded('Every party must sign')} ({rule})."
        if railroad in file.contents.given
        else f"The {railroad} has not signed. {worded('Its general manager or general superintendent must')} ({rule})."
        for railroad in file.contents.awaited
    ]


def at_grade(file: Casefile) -> list[str]:
    separated = [each for place in file.crossings for each in related(place, "separations") if each.completed_on]
    latest_decrees = {place: decree for place in file.crossings for decree in related(place, "decrees", "order")}
    return [f"The grades are separated at {each.crossing}, so it needs no plant." for each in separated] + [
        f"A decree forbids a crossing at grade at {crossing} ({file.case.cite('decree')})."
        for crossing, decree in latest_decrees.items()
        if decree.forbids_grade
    ]


def plan_approved(file: Casefile) -> list[str]:
    """By this case; or under a permit since cancelled; or, for a first plant, before the books opened."""
    if file.approval:
        return []
    cite = file.case.cite
    permit = file.case.follows
    if permit is None:
        lapsed = Milestone.objects.filter(case__crossings__in=file.crossings, event=Event.CLOSED)
        if all(crossing.plan_approved_by for crossing in file.crossings) and not lapsed.exists():
            return []
        return [f"No plan has been approved for this crossing. Apply for plan approval first ({cite('petition')})."]
    if not permit.ending:
        return [f"{permit} is in force here. A change needs a supplemental application first ({cite('change')})."]
    if permit.ending == Ending.FORFEITED:
        return [
            f"{permit} was forfeited by an unapproved change, so the plant no longer has an approved plan. "
            f"It needs a supplemental application first ({cite('change')})."
        ]
    if permit.ending == Ending.UNKNOWN and not permit.plant.retired_on:
        return [
            f"How {str(permit).lower()} ended is not known, so its plan may no longer stand approved. "
            f"It needs a supplemental application first ({cite('change')})."
        ]
    if permit.ending != Ending.CANCELLED or permit.plant.retired_on:
        return [
            f"{permit.plant} no longer serves here. Apply for approval of a new plan first ({cite('application')})."
        ]
    return []


def filed_by_all(file: Casefile) -> list[str]:
    """The crossing's railroads may have been corrected since the filing was signed."""
    signed = file.roster.operators(railroad.pk for railroad in file.contents.signed_by)
    return [
        f"The {party} is a party, and did not sign this {file.filing.kind}. "
        f"Return it for amendment ({file.case.cite('signatures')})."
        for party in file.contents.signers
        if party not in signed
    ]


def found_favourable(file: Casefile) -> list[str]:
    """The inspection passed, and nothing since has spoken against the plant, in this case or out of it."""
    rule = file.case.cite("permit")
    inspection = file.latest_inspection
    if inspection is None or not inspection.is_favourable:
        return [f"The latest inspection must be favourable on all three findings ({rule})."]
    here = Q(permit__crossings__in=file.crossings) | Q(case__crossings__in=file.crossings)
    latest = Visit.objects.logged().filter(here).latest("visited_on", "logged_at")
    if not latest.is_favourable:
        kind = "routine visit" if latest.permit_id else "visit in an earlier case"
        return [
            f"A {kind} on {long_date(latest.visited_on)}, after this inspection, was unfavourable. "
            f"Set a new inspection ({rule})."
        ]
    day = inspection.visited_on
    since = Q(ended_on__gt=day) | Q(ended_on=day, ending_recorded_at__gt=inspection.logged_at)
    lost = Permit.objects.filter(since, crossings__in=file.crossings, ending__in=(Ending.CANCELLED, Ending.FORFEITED))
    return [
        f"{permit} was {file.case.rulebook.worded(permit.ending)} on {long_date(permit.ended_on)}, after this "
        "inspection. "
        f"Set a new inspection ({rule})."
        for permit in lost.distinct()
    ]


def conforming(file: Casefile) -> list[str]:
    """A variance or relief under which the plant passed may have ended since."""
    remedy = "It needs a variance or relief, or else repair and a new inspection."
    failures = file.conformity(file.roster.on).failures(Checklist())
    return [f"The plant does not conform. {words} {remedy}" for words in failures]


def no_unsafe_defect(file: Casefile, on: date | None = None) -> list[str]:
    """No unsafe defect is open today, or on the day given. The app that keeps defects answers."""
    answers = permit_considered.send(Permit, file=file, on=on or file.roster.on)
    return [reason for _, reasons in answers for reason in reasons or ()]


def as_prescribed(file: Casefile) -> list[str]:
    """An order's device binds the first plant built under it."""
    machine = file.contents.version.machine
    return [
        f"The {order} prescribes the machine “{order.get_machine_display()}”, and this {file.filing.kind} has "
        f"“{Machine(machine).label}” ({file.case.cite('order')}). Return it, or vacate the order."
        for order in (file.prescriptions if machine else ())
        if order.machine not in ("", machine)
    ]


def proof_finished(file: Casefile) -> list[str]:
    proof = file.contents.proof
    return [] if proof is None or proof.verdict else ["The locking is still being proved. Try again in a minute."]


def no_collision(file: Casefile) -> list[str]:
    """Any other fault may still be mended in the petition's tables, and bars only the permit."""
    proof = file.contents.proof
    if proof is None or proof.collision is None:
        return []
    return [
        f"The locking lets two trains be signalled into a collision, so the plan cannot be approved "
        f"({file.case.cite('locking')}). {proof.collision.message} Return the application, for corrected tables."
    ]


def locking_sound(file: Casefile) -> list[str]:
    if file.sheet is None or file.sheet.tables is None:
        return []
    rule = file.case.cite("locking")
    proof = file.sheet.tables.proof
    inspection = file.latest_inspection
    own = file.sheet == file.contents.version
    sheet = (
        "The locking sheet" if own else f"This petition has no tables, and the locking sheet last filed ({file.sheet})"
    )
    if proof.verdict == Verdict.FAULTY and not (proof.is_only_exposed and exposure(file, file.sheet)):
        return [
            f"{sheet} has a known fault, so no permit can issue ({rule}). {proof.faults[0].message} "
            "Return the petition, for corrected tables to be filed."
        ]
    if not proof.verdict:
        return [f"{sheet} is still being proved. Try again in a minute."]
    if proof.conclusion == Verdict.UNDECIDED and not (inspection and inspection.locking_held):
        untested = f"{sheet} could not be proved, and the latest inspection records no test of it by hand ({rule})."
        if proof.gaps:
            return [" ".join([*proof.gaps, untested, "Return the petition for whole tables, or set a new inspection."])]
        return [f"{untested} Set a new inspection."]
    return []


def engineer_reported(file: Casefile) -> list[str]:
    rulebook = file.case.rulebook
    version = file.contents.version
    if not rulebook.policies.engineers_report or any(
        each.event == Event.REPORTED and each.version == version for each in file.milestones
    ):
        return []
    return [f"The engineer has not yet reported on this plan ({file.case.cite('fees')})."]


def commissioners_named(file: Casefile) -> list[str]:
    rulebook = file.case.rulebook
    if not rulebook.policies.approvers or len(the_office().commissioners) >= rulebook.policies.approvers:
        return []
    return [
        f"{rulebook.policies.approvers} commissioners must approve by name ({file.case.cite('approval')}). "
        "Ask the administrator to enter the commissioners under Settings."
    ]


def deposit_made(file: Casefile) -> list[str]:
    rulebook = file.case.rulebook
    return [
        f"The {each.railroad} has still to deposit or secure {dollars_and_cents(each.deposit_wanting)} "
        f"({file.case.cite('fees')})."
        for crossing in (file.crossings if rulebook.policies.daily_fee else ())
        for each in Account(crossing, file.roster).balances
        if each.deposit_wanting
    ]
