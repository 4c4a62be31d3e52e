"""The Commission's decisions on a filing."""

from datetime import date

from django.db import transaction

from office.models import User
from office.refusals import require_text
from permits import steps
from permits.models import Case
from permits.proceeding import Proceeding
from permits.variances import Reasons, allow_variances


@transaction.atomic
def approve_plan(actor: User, case: Case, on: date, *, reasons: str = "", variances: Reasons | None = None) -> None:
    proceeding = Proceeding(actor, case, steps.APPROVE, on)
    allowed = allow_variances(proceeding.file, variances or {})
    proceeding.record("plan approved", detail=reasons.strip(), variances=allowed)


@transaction.atomic
def return_filing(actor: User, case: Case, on: date, *, reasons: str) -> None:
    _refuse(Proceeding(actor, case, steps.RETURN, on), "returned for amendment", reasons)


@transaction.atomic
def deny_filing(actor: User, case: Case, on: date, *, reasons: str) -> None:
    _refuse(Proceeding(actor, case, steps.DENY, on), "denied", reasons)


@transaction.atomic
def close_case(actor: User, case: Case, on: date, *, reasons: str) -> None:
    """Close a case whose approved plan will not be built, so that the crossing is free for another."""
    proceeding = Proceeding(actor, case, steps.CLOSE, on)
    proceeding.record("closed unbuilt", detail=require_text(reasons, "Say why the case is closed.", field="reasons"))


def _refuse(proceeding: Proceeding, outcome: str, reasons: str) -> None:
    contents = proceeding.file.contents
    reasons = require_text(reasons, f"Give the Commission's reasons ({contents.rule}).", field="reasons")
    proceeding.record(f"{contents.filing.kind} {outcome}", detail=reasons)
