"""Whether one crossing must be protected: the petition or citation, the view of the site, and the hearing."""

from collections.abc import Sequence
from datetime import date, time
from typing import Any, TypedDict, Unpack

from django.core.exceptions import PermissionDenied

from crossings.acts.hearings import call_off_hearing, notice_hearing
from crossings.acts.issuing import bars_to_ordering
from crossings.acts.orders import kind_obstacles
from crossings.models import Crossing, Railroad
from crossings.notices import tell_parties
from crossings.roster import Roster
from office import docket
from office.access import COMMISSION, require
from office.calendar import Bound, check_date, jurisdiction, today
from office.current import cite, policies, require_policy
from office.dates import long_date
from office.journal import journaled
from office.locks import lock_register
from office.models import Document, Role, User
from office.notices import clerks
from office.refusals import Refusal, assign, require_text, save_valid
from oversight.models import ProtectionCase
from oversight.visibility import check_filing_date

Outcome = ProtectionCase.Outcome


class ProtectionFacts(TypedDict, total=False):
    opened_on: date
    grounds: str


def opening_obstacles(crossing: Crossing) -> list[str]:
    if obstacles := kind_obstacles(crossing):
        return obstacles
    if rival := crossing.protection_cases.filter(outcome="").first():
        return [f"{rival} is already before the Commission."]
    if permit := crossing.permits.in_force(today()).first():
        return [f"{crossing} is already protected, under {str(permit).lower()}."]
    return bars_to_ordering(crossing, today())


@journaled
def petition_for_protection(
    actor: User,
    crossing: Crossing,
    on: date,
    *,
    petitioner: Railroad | None,
    grounds: str,
    plat: Sequence[Document],
    signer: str = "",
) -> ProtectionCase:
    """An officer signs it by filing it. A clerk entering one from paper names the `signer`.

    Where anyone may complain, a clerk gives no `petitioner` for one that is no railroad's. It is then the signer's.
    """
    require(actor, Role.OFFICER, Role.CLERK, to="petition for protection")
    roster = Roster(today())
    rule = cite("protection")
    if not actor.is_clerk and petitioner not in actor.railroads.all():
        raise PermissionDenied("An officer petitions only for his own railroad.")
    check_filing_date(actor, on, roster)
    is_a_complaint = policies().orders_on_complaint
    if (petitioner or not is_a_complaint) and petitioner not in roster.as_of(on).operators(crossing.railroad_ids):
        raise Refusal(f"The {petitioner} has no track at {crossing} ({rule}).", field="petitioner")
    if not (plat or is_a_complaint):
        raise Refusal(f"Attach a plat of all the tracks ({rule}).", field="plat")
    signer = require_text(signer if actor.is_clerk else actor.name, "Name who signed.", field="signer")
    case = _open(crossing, on, grounds, petitioner=petitioner, signer=signer, complainant="" if petitioner else signer)
    case.plat.set(plat)
    what = f"{case.asker} {'complains' if is_a_complaint else 'petitions for protection'}"
    _record("petition_for_protection", actor, case, on, what, case.grounds)
    return case


@journaled
def cite_companies(
    actor: User, crossing: Crossing, on: date, *, grounds: str, day: date, at: time, place: str
) -> ProtectionCase:
    """A citation names the time and place at which the companies must show cause."""
    require(actor, Role.CLERK, to="issue a citation")
    case = _open(crossing, on, grounds)
    what = (
        "opened on the Commission’s own motion" if case.origin == "motion" else "the companies are cited to show cause"
    )
    _record("cite_companies", actor, case, on, what, case.grounds)
    return set_hearing(actor, case, on, day=day, at=at, place=place)


@journaled
def record_view(actor: User, case: ProtectionCase, on: date, *, view: str) -> None:
    require(actor, *COMMISSION, to="record a view of the site")
    case = pending(case, on, "view")
    case.viewed_on = on
    case.view = require_text(view, "Say who viewed the site, and what they saw.", field="view")
    case.save()
    _record("record_view", actor, case, on, "site viewed", case.view)


@journaled
def set_hearing(actor: User, case: ProtectionCase, on: date, *, day: date, at: time, place: str) -> ProtectionCase:
    require(actor, Role.CLERK, to="set a hearing")
    case = pending(case, on, "notice")
    subject = f"Whether the {case.crossing.kind} at {case.crossing.location} must be protected"[:150]
    case.hearing = notice_hearing(actor, on, subject=subject, place=place, day=day, at=at, crossings=[case.crossing])
    case.save()
    return case


@journaled
def withdraw_petition(actor: User, case: ProtectionCase, on: date, *, reason: str) -> None:
    require(actor, Role.OFFICER, Role.CLERK, to="withdraw a petition")
    if not may_withdraw(actor, case):
        raise PermissionDenied("Only its petitioner withdraws a petition.")
    check_filing_date(actor, on, Roster(today()))
    case = pending(case, on, "withdrawal")
    reason = require_text(reason, "Say why it is withdrawn.", field="reason")
    if case.awaits == "hearing" and case.hearing:
        if actor.is_clerk:
            call_off_hearing(actor, case.hearing, on, minutes=f"The {case.origin} was withdrawn.")
        else:  # The clerks have notice, and the hearing is theirs to call off.
            reason += f"\n{case.hearing} still stands for {case.hearing.sitting}"
    case.outcome = Outcome.WITHDRAWN
    case.ended_on = on
    case.save()
    _record("withdraw_petition", actor, case, on, f"{case.origin} withdrawn", reason)


@journaled
def correct_protection_case(
    actor: User, case: ProtectionCase, *, reason: str, **facts: Unpack[ProtectionFacts]
) -> None:
    require(actor, Role.CLERK, to="correct a case")
    lock_register()
    case = ProtectionCase.objects.get(pk=case.pk)
    before = case.facts()
    assign(case, facts)
    ended = [Bound(case.ended_on, "the case ended")] if case.ended_on else []
    noticed = [Bound(case.hearing.noticed_on, "the hearing was set")] if case.hearing else []
    check_date(case.opened_on, earliest=[jurisdiction()], latest=noticed + ended, field="opened_on")
    if case.viewed_on:
        latest = ended + (noticed if case.needs_a_view else [])
        check_date(case.viewed_on, earliest=[Bound(case.opened_on, "it was opened")], latest=latest, field="viewed_on")
    save_valid(case)
    docket.enter_correction(
        "correct_protection_case", actor, today(), str(case), before, case.facts(), reason, about=[case], public=False
    )


def may_withdraw(user: User, case: ProtectionCase) -> bool:
    if case.petitioner_id is None:
        return user.is_clerk and case.was_asked_for
    return user.is_clerk or (
        user.holds(Role.OFFICER) and Roster(today()).operator(case.petitioner_id) in user.railroads.all()
    )


def step_obstacles(case: ProtectionCase, step: str) -> list[str]:
    if case.outcome:
        return [f"This case ended on {long_date(case.ended_on)}: {case.stage.lower()}."]
    if step == "view":
        return [f"The site was viewed on {long_date(case.viewed_on)}."] if case.viewed_on else []
    if step in ("withdrawal", case.awaits):
        return []
    rule = cite("protection" if case.awaits == "view" else "order")
    return [f"That is not the next step: the case stands at “{case.stage}” ({rule})."]


def _open(crossing: Crossing, on: date, grounds: str, **facts: Any) -> ProtectionCase:
    require_policy("orders_one_crossing")
    lock_register()
    if obstacles := opening_obstacles(crossing):
        raise Refusal(*obstacles)
    known = [Bound(crossing.known_from, f"{crossing} entered the register")] if crossing.known_from else []
    check_date(on, earliest=[jurisdiction(), *known])
    grounds = require_text(grounds, "State the facts that call for protection.", field="grounds")
    case = ProtectionCase(
        number=docket.next_number("docket"), crossing=crossing, opened_on=on, grounds=grounds, **facts
    )
    save_valid(case)
    return case


def pending(case: ProtectionCase, on: date, step: str) -> ProtectionCase:
    lock_register()
    case = ProtectionCase.objects.get(pk=case.pk)
    if obstacles := step_obstacles(case, step):
        raise Refusal(*obstacles)
    viewed = [Bound(case.viewed_on, "the site was viewed")] if case.viewed_on else []
    check_date(on, earliest=[Bound(case.opened_on, f"the {case.origin} was filed"), *viewed], rule=cite("protection"))
    return case


def _record(act: str, actor: User, case: ProtectionCase, on: date, what: str, detail: str) -> None:
    entry = docket.enter(act, actor, on, f"{case}: {what}", about=[case, case.crossing], detail=detail)
    tell_parties(entry, [case.crossing], case.get_absolute_url(), also=() if actor.is_clerk else clerks())
