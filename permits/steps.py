"""The one table of transitions: who may take each step, from which stage, to which, and on what condition."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from office.access import RAILROAD
from office.models import Role
from permits import guards
from permits.casefile import Casefile
from permits.models import Event
from permits.stages import DRAFTS, OPEN
from permits.stages import Stage as S

CLERK = (Role.CLERK,)


@dataclass(frozen=True, kw_only=True)
class Step:
    act: str
    label: str
    roles: tuple[Role, ...]
    moves: Mapping[S, S]
    needs: str  # What the step waits for, worded to follow "It needs".
    topic: str | None = None  # The rule to cite; by default, that of the filing in hand.
    guards: tuple[Callable[[Casefile], list[str]], ...] = ()
    event: Event | None = None
    policy: str = ""  # The step exists only where the rulebook has this policy.

    def obstacles(self, file: Casefile) -> list[str]:
        """Why this step is not open in the case; nothing if it is."""
        case = file.case
        if case.stage not in self.moves:
            rule = case.cite(self.topic or file.filing.kind)
            return [
                f"“{self.label}” is not open: case {case.number} stands at “{case.get_stage_display()}”. "
                f"It needs {self.needs} ({rule})."
            ]
        return [reason for guard in self.guards for reason in guard(file)]


def _to(target: S, *sources: S) -> dict[S, S]:
    return dict.fromkeys(sources, target)


IN_DRAFT = {stage: stage for stage in DRAFTS}
UNDECIDED_PETITION = (S.PETITION_FILED, S.REPAIR, S.REPAIRED, S.PASSED)

START_APPLICATION = Step(
    act="start_application",
    label="Apply for plan approval",
    roles=RAILROAD,
    moves=_to(S.APPLICATION_DRAFT, S.NEW, S.APPROVED),
    needs="the filing in hand to be decided or withdrawn first",
    topic="application",
    guards=(guards.at_grade,),
)
START_PETITION = Step(
    act="start_petition",
    label="Petition for inspection",
    roles=RAILROAD,
    moves=_to(S.PETITION_DRAFT, S.NEW, S.APPROVED),
    needs="an approved plan, and no other filing in hand",
    topic="petition",
    guards=(
        guards.at_grade,
        guards.plan_approved,
    ),
)
ENTER_PAPER_APPLICATION = Step(
    act="enter_paper_application",
    label="Enter a paper application",
    roles=CLERK,
    moves=_to(S.APPLICATION_FILED, S.NEW, S.APPROVED, S.APPLICATION_DRAFT, S.APPLICATION_RETURNED),
    needs=START_APPLICATION.needs,
    topic="application",
    guards=(guards.at_grade,),
    event=Event.FILED,
)
ENTER_PAPER_PETITION = Step(
    act="enter_paper_petition",
    label="Enter a paper petition",
    roles=CLERK,
    moves=_to(S.PETITION_FILED, S.NEW, S.APPROVED, S.PETITION_DRAFT, S.PETITION_RETURNED),
    needs=START_PETITION.needs,
    topic="petition",
    guards=(
        guards.at_grade,
        guards.plan_approved,
    ),
    event=Event.FILED,
)
REVISE = Step(
    act="revise_filing",
    label="Change the filing",
    roles=RAILROAD,
    moves=IN_DRAFT,
    needs="a filing in draft; one that was returned is reopened with “Amend the filing”",
)
SIGN = Step(
    act="sign_filing",
    label="Check and sign",
    roles=(Role.OFFICER,),
    moves=IN_DRAFT,
    needs="a filing in draft",
    topic="signatures",
    guards=(guards.complete,),
)
DECLINE = Step(
    act="decline_to_sign",
    label="Decline to sign",
    roles=(Role.OFFICER,),
    moves=IN_DRAFT,
    needs="a filing in draft",
    topic="signatures",
)
FILE = Step(
    act="file_with_commission",
    label="File with the Commission",
    roles=RAILROAD,
    moves={S.APPLICATION_DRAFT: S.APPLICATION_FILED, S.PETITION_DRAFT: S.PETITION_FILED},
    needs="a filing in draft",
    guards=(guards.complete, guards.signed_by_all),
    event=Event.FILED,
)
AMEND = Step(
    act="amend_filing",
    label="Amend the filing",
    roles=RAILROAD,
    moves={S.APPLICATION_RETURNED: S.APPLICATION_DRAFT, S.PETITION_RETURNED: S.PETITION_DRAFT},
    needs="a filing that the Commission has returned",
)
WITHDRAW = Step(
    act="withdraw_filing",
    label="Withdraw the filing",
    roles=(*RAILROAD, Role.CLERK),
    moves=_to(S.WITHDRAWN, *(stage for stage in OPEN if stage != S.APPROVED)),
    needs="a filing that is not yet decided",
    event=Event.WITHDRAWN,
)
REPORT_ON_PLAN = Step(
    act="report_on_plan",
    label="Report on the plan",
    roles=(Role.INSPECTOR, Role.CLERK),
    moves={S.APPLICATION_FILED: S.APPLICATION_FILED},
    needs="an application that is filed and undecided",
    topic="fees",
    guards=(guards.proof_finished, guards.deposit_made),
    event=Event.REPORTED,
    policy="engineers_report",
)
APPROVE = Step(
    act="approve_plan",
    label="Approve the plan",
    roles=CLERK,
    moves={S.APPLICATION_FILED: S.APPROVED},
    needs="an application that is filed and undecided",
    topic="application",
    guards=(
        guards.at_grade,
        guards.filed_by_all,
        guards.as_prescribed,
        guards.proof_finished,
        guards.no_collision,
        guards.deposit_made,
        guards.engineer_reported,
        guards.commissioners_named,
    ),
    event=Event.APPROVED,
)
RETURN = Step(
    act="return_filing",
    label="Return for amendment",
    roles=CLERK,
    moves={S.APPLICATION_FILED: S.APPLICATION_RETURNED, **_to(S.PETITION_RETURNED, *UNDECIDED_PETITION)},
    needs="a filing that is before the Commission, with no inspection awaited",
    event=Event.RETURNED,
)
DENY = Step(
    act="deny_filing",
    label="Deny the filing",
    roles=CLERK,
    moves=_to(S.DENIED, S.APPLICATION_FILED, *UNDECIDED_PETITION),
    needs=RETURN.needs,
    event=Event.DENIED,
)
SET_INSPECTION = Step(
    act="set_inspection",
    label="Set the inspection",
    roles=CLERK,
    moves=_to(S.INSPECTION_SET, *UNDECIDED_PETITION),
    needs="a filed petition, with no inspection already set",
    topic="notice",
    guards=(guards.deposit_made,),
)
MOVE_INSPECTION = Step(
    act="move_inspection",
    label="Move the inspection",
    roles=CLERK,
    moves={S.INSPECTION_SET: S.INSPECTION_SET},
    needs="an inspection that is set and not yet made",
    topic="notice",
)
PASS_INSPECTION = Step(
    act="log_inspection",
    label="Log the inspection",
    roles=(Role.INSPECTOR, Role.CLERK),
    moves={S.INSPECTION_SET: S.PASSED},
    needs=MOVE_INSPECTION.needs,
    topic="notice",
    event=Event.PASSED,
)
FAIL_INSPECTION = Step(
    act="log_inspection",
    label="Log the inspection",
    roles=PASS_INSPECTION.roles,
    moves={S.INSPECTION_SET: S.REPAIR},
    needs=MOVE_INSPECTION.needs,
    topic="notice",
    event=Event.FAILED,
)
REPORT_REPAIRS = Step(
    act="report_repairs",
    label="Report the repairs",
    roles=(*RAILROAD, Role.CLERK),
    moves={S.REPAIR: S.REPAIRED},
    needs="an inspection that found something to repair",
    topic="permit",
    event=Event.REPAIRED,
)
ISSUE = Step(
    act="issue_permit",
    label="Issue the permit",
    roles=CLERK,
    moves={S.PASSED: S.PERMITTED},
    needs="a petition whose latest inspection was favourable on all three findings",
    topic="permit",
    guards=(
        guards.at_grade,
        guards.plan_approved,
        guards.filed_by_all,
        guards.found_favourable,
        guards.conforming,
        guards.no_unsafe_defect,
        guards.as_prescribed,
        guards.locking_sound,
        guards.commissioners_named,
    ),
    event=Event.PERMITTED,
)
CLOSE = Step(
    act="close_case",
    label="Close the case unbuilt",
    roles=CLERK,
    moves={S.APPROVED: S.CLOSED},
    needs="an approved plan, and no filing in hand",
    topic="application",
    event=Event.CLOSED,
)
