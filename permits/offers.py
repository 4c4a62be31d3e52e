"""Lists the steps that a page offers to its reader, and why one is not yet open, from the table of steps."""

from dataclasses import dataclass

from crossings.models import Crossing
from crossings.roster import Roster
from office.models import User
from office.routes import path_to
from permits import steps
from permits.acts.opening import casefile_at
from permits.casefile import Casefile
from permits.models import Case, Filing
from permits.stages import DRAFTS, Stage

# In the order offered. The first that is open to the reader is the main button, unless it is a way out.
ROUTES = {
    "sign": steps.SIGN,
    "file": steps.FILE,
    "amend": steps.AMEND,
    "approve": steps.APPROVE,
    "report-on-plan": steps.REPORT_ON_PLAN,
    "issue": steps.ISSUE,
    "set-inspection": steps.SET_INSPECTION,
    "log-inspection": steps.PASS_INSPECTION,
    "move-inspection": steps.MOVE_INSPECTION,
    "repairs": steps.REPORT_REPAIRS,
    "start-petition": steps.START_PETITION,
    "paper-petition": steps.ENTER_PAPER_PETITION,
    "start-application": steps.START_APPLICATION,
    "paper-application": steps.ENTER_PAPER_APPLICATION,
    "decline": steps.DECLINE,
    "return": steps.RETURN,
    "deny": steps.DENY,
    "withdraw": steps.WITHDRAW,
    "close": steps.CLOSE,
}
AT_CROSSING = {
    "start-petition": Filing.Kind.PETITION,
    "paper-petition": Filing.Kind.PETITION,
    "start-application": Filing.Kind.APPLICATION,
    "paper-application": Filing.Kind.APPLICATION,
}
WAYS_OUT = ("decline", "return", "deny", "withdraw", "close")


@dataclass(frozen=True)
class Offer:
    label: str
    url: str
    obstacles: list[str]
    is_main: bool = False
    is_way_out: bool = False


def offers_in(file: Casefile, user: User) -> list[Offer]:
    own = file.parties_of(user)
    if user.is_of_railroad and not own:
        return []
    case = file.case
    offers = _next_task(file) if own and case.is_in_draft else []
    for route, step in ROUTES.items():
        if not user.holds(*step.roles) or case.stage not in step.moves:
            continue
        if step.policy and not getattr(case.rulebook.policies, step.policy):
            continue
        if route == "sign" and not set(own) & set(file.contents.awaited):
            continue
        if route in ("sign", "decline", "file") and file.contents.missing:
            continue  # The task list says what it lacks.
        if route == "decline" and set(own) <= set(file.contents.declined_by):
            continue
        if route == "log-inspection" and user.is_inspector and getattr(file.awaited_visit, "inspector", None) != user:
            continue
        obstacles = step.obstacles(file)
        # While the railroads are drafting, nothing presses on a clerk.
        quiet = route in WAYS_OUT or (user.is_clerk and case.stage in DRAFTS)
        is_main = not (obstacles or quiet or any(offer.is_main for offer in offers))
        url = path_to(route, case.crossing_id if route in AT_CROSSING else case.number)
        offers.append(
            Offer(
                _label(route, file, user), url, obstacles, is_main, is_way_out=route in WAYS_OUT and not user.is_clerk
            )
        )
    return offers


def offers_at(crossing: Crossing, user: User, roster: Roster) -> list[Offer]:
    """The filings that this person could begin at a crossing that has no open case."""
    offers = list[Offer]()
    for route, kind in AT_CROSSING.items():
        step = ROUTES[route]
        if not user.holds(*step.roles):
            continue
        file = casefile_at(crossing, kind, roster)
        if file.case.stage == Stage.NEW and (user.is_clerk or file.parties_of(user)) and not step.obstacles(file):
            offers.append(Offer(_label(route, file, user), path_to(route, crossing.pk), [], not offers))
    return offers


def _next_task(file: Casefile) -> list[Offer]:
    if not file.contents.missing:
        return []
    return [Offer(f"Complete the {file.filing.kind}", path_to("edit-draft", file.case.number), [], is_main=True)]


def _label(route: str, file: Casefile, user: User) -> str:
    amending = file.case.stage == Stage.APPROVED
    if route == "start-application" and (amending or file.case.kind == Case.Kind.CHANGE):
        return "Apply with a different plan" if amending else "Apply to change the plant"
    if route == "log-inspection" and user.is_clerk:
        return "Enter the inspector’s paper report"
    if route == "report-on-plan" and user.is_clerk:
        return "Enter the engineer’s report"
    if route == "set-inspection" and file.latest_inspection:
        return "Set a new inspection"
    return ROUTES[route].label
