"""The Commission's decisions on a filing."""

from collections.abc import Sequence
from datetime import date

from office.current import require_policy, the_office
from office.journal import journaled
from office.models import User
from office.refusals import Refusal, require_text
from permits import steps
from permits.acts.inspections import an_inspector
from permits.models import Case
from permits.proceeding import Proceeding
from permits.variances import Reasons, allow_variances


@journaled
def report_on_plan(
    actor: User, case: Case, on: date, *, recommends: bool, report: str, inspector: User | None = None
) -> None:
    """The engineer's advice, which does not bind the commissioners. A clerk entering it from paper names him."""
    require_policy(steps.REPORT_ON_PLAN.policy)
    proceeding = Proceeding(actor, case, steps.REPORT_ON_PLAN, on)
    engineer = an_inspector(actor if actor.is_inspector else inspector)
    advice = f"{engineer} recommends {'approval' if recommends else 'against approval'}."
    report = require_text(report, "Say what the examination of the plan found.", field="report")
    proceeding.record("engineer reported on the plan", detail=f"{advice} {report}", tell_clerks=True)


def approvers(case: Case, named: Sequence[str]) -> list[str]:
    """The commissioners who approve, where the rulebook wants them by name."""
    needed = case.rulebook.policies.approvers
    sitting = the_office().commissioners
    approving = [name for name in sitting if name in named] if needed else []
    if len(approving) < needed:
        rule = case.cite("approval")
        raise Refusal(f"Name at least {needed} of the commissioners as approving ({rule}).", field="commissioners")
    return approving


@journaled
def approve_plan(
    actor: User,
    case: Case,
    on: date,
    *,
    reasons: str = "",
    variances: Reasons | None = None,
    commissioners: Sequence[str] = (),
) -> None:
    proceeding = Proceeding(actor, case, steps.APPROVE, on)
    allowed = allow_variances(proceeding.file, variances or {})
    proceeding.record(
        "plan approved", detail=reasons.strip(), variances=allowed, commissioners=approvers(case, commissioners)
    )


@journaled
def return_filing(actor: User, case: Case, on: date, *, reasons: str) -> None:
    _refuse(Proceeding(actor, case, steps.RETURN, on), "returned for amendment", reasons)


@journaled
def deny_filing(actor: User, case: Case, on: date, *, reasons: str) -> None:
    _refuse(Proceeding(actor, case, steps.DENY, on), "denied", reasons)


@journaled
def close_case(actor: User, case: Case, on: date, *, reasons: str) -> None:
    """Close a case whose approved plan will not be built, so that the crossing is free for another."""
    proceeding = Proceeding(actor, case, steps.CLOSE, on)
    proceeding.record("closed unbuilt", detail=require_text(reasons, "Say why the case is closed.", field="reasons"))


def _refuse(proceeding: Proceeding, outcome: str, reasons: str) -> None:
    contents = proceeding.file.contents
    reasons = require_text(reasons, f"Give the Commission's reasons ({contents.rule}).", field="reasons")
    proceeding.record(f"{contents.filing.kind} {outcome}", detail=reasons)
