"""Setting, moving and logging the inspection of a petition."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from interlocking.findings import Finding, Result
from interlocking.wording import full_stop, listed
from office import docket
from office.calendar import check_within_a_year, today
from office.current import cite, worded
from office.dates import long_date
from office.journal import journaled
from office.models import Document, User
from office.refusals import Refusal, require_text
from permits import signals, steps
from permits.checklist import Checklist
from permits.conformity import Conformity
from permits.models import FINDINGS, Case, Visit
from permits.proceeding import Proceeding, locked_casefile

LONGEST_NAME = 150
NOT_LOOKED_AT_AGAIN = "That is from an earlier visit, and this one gives no new figure or answer for it."


@dataclass(frozen=True, kw_only=True)
class Report:
    """What an inspector found."""

    attended: str
    follows_plan: bool
    works_safely: bool
    staff_competent: bool
    locking_held: bool | None = None  # None if the locking was not tested by hand.
    checklist: Checklist = field(default_factory=Checklist)
    defects: str = ""
    recommendation: str = ""
    photographs: Sequence[Document] = ()
    paper_report: Sequence[Document] = ()
    paper_not_known: bool = False  # A clerk knows of the visit, but not where the inspector's report is.

    conforms: bool = True  # Worked out by `under`, and not by the inspector.
    breaches: Sequence[str] = ()  # The same.
    failed_readings: Sequence[Finding] = ()  # The same: those of this visit that are breaches.

    @property
    def is_favourable(self) -> bool:
        return self.conforms and all(getattr(self, finding) for finding in FINDINGS)

    def under(self, conformity: Conformity) -> "Report":
        """With what the rules make of its checklist."""
        sections = conformity.after(self.checklist)
        breaches = [words for section in sections for words in section.breaches]
        excuses = {section.rule.key: section.excuse for section in sections if section.excuse}
        covered = [each.rule.key for each in sections if each.excuse and (each.is_in_grace or not each.unallowed)]
        checklist = replace(self.checklist, excuses=excuses, covered=covered)
        failed = [reading for reading in checklist.findings if reading.message in breaches]
        earlier = conformity.left_standing(self.checklist)
        breaches = [f"{words} {NOT_LOOKED_AT_AGAIN}" if words in earlier else words for words in breaches]
        return replace(self, conforms=not breaches, breaches=breaches, failed_readings=failed, checklist=checklist)


@journaled
def set_inspection(actor: User, case: Case, on: date, *, at: time | None, inspector: User | str) -> Visit:
    """`on` is the day of the inspection. A past day enters one that was set on paper, and gives no notice.

    An inspector who has no account is given by name, which for a past day may be empty if it is not known.
    """
    proceeding = Proceeding(actor, case, steps.SET_INSPECTION, min(on, today()))
    visit = Visit(case=proceeding.case)
    appoint(visit, on, at, inspector)
    coming = on >= today()
    proceeding.record(
        f"inspection set for {when(visit)}",
        detail=invitation(visit),
        tell_parties=coming,
        also_tell=visit.inspectors * coming,
    )
    return visit


@journaled
def move_inspection(actor: User, case: Case, on: date, *, at: time | None, inspector: User | str, reason: str) -> None:
    proceeding = Proceeding(actor, case, steps.MOVE_INSPECTION, min(on, today()))
    reason = require_text(reason, "Say why the inspection is moved.", field="reason")
    visit = proceeding.file.awaited_visit
    assert visit is not None
    before = appointment(visit)
    first_inspectors = visit.inspectors
    if (visit.set_for, visit.set_at, visit.inspector or visit.other_inspector) == (on, at, inspector):
        raise Refusal("The day, the time and the inspector are all as they were.")
    appoint(visit, on, at, inspector)
    proceeding.record(
        f"inspection moved to {when(visit)}",
        detail=f"{reason}\n{invitation(visit)}",
        changes=docket.differences(before, appointment(visit)),
        also_tell=[*first_inspectors, *visit.inspectors],
    )


@journaled
def log_inspection(actor: User, case: Case, on: date, *, report: Report) -> Visit:
    report = report.under(locked_casefile(case).conformity(on))
    step = steps.PASS_INSPECTION if report.is_favourable else steps.FAIL_INSPECTION
    proceeding = Proceeding(actor, case, step, on)
    visit = proceeding.file.awaited_visit
    assert visit is not None
    assert visit.set_for is not None
    if reason := not_theirs(actor, visit):
        raise PermissionDenied(reason)
    if on < visit.set_for:
        raise Refusal(
            f"The inspection is set for {long_date(visit.set_for)}, so it cannot be made earlier "
            f"({proceeding.case.cite('notice')}). A clerk can move it.",
            field="on",
        )
    detail = write_report(actor, visit, on, report)
    outcome = "inspection passed" if report.is_favourable else "inspection failed"
    proceeding.record(outcome, detail=detail, visit=visit, about=[visit], tell_clerks=True)
    return visit


@journaled
def report_repairs(actor: User, case: Case, on: date, *, repairs: str) -> None:
    proceeding = Proceeding(actor, case, steps.REPORT_REPAIRS, on)
    repairs = require_text(repairs, "Say what has been repaired.", field="repairs")
    signals.repairs_reported.send(Case, actor=actor, case=proceeding.case, on=on, repairs=repairs)
    proceeding.record("repairs reported", detail=repairs, tell_clerks=True)


def not_theirs(actor: User, visit: Visit) -> str:
    """Why this inspector may not log this visit, if not."""
    wrong = actor.is_inspector and actor != visit.inspector
    return f"This inspection is set for {full_stop(visit.inspector_name)} A clerk can move it to you." if wrong else ""


def when(visit: Visit) -> str:
    return visit.when_set


def appointment(visit: Visit) -> dict[str, str]:
    return {"Set for": when(visit), worded("Inspector"): visit.inspector_name}


def invitation(visit: Visit) -> str:
    return f"{worded('Inspector')}: {full_stop(visit.inspector_name)} Each railroad may send someone to attend."


def an_inspector(user: User | None) -> User:
    if user is None or not user.is_inspector:
        raise Refusal(worded("Choose an inspector of the Commission."), field="inspector")
    return user


def name_inspector(visit: Visit, inspector: User | str | None) -> None:
    if isinstance(inspector, str):
        if len(inspector) > LONGEST_NAME:
            raise Refusal(f"A name can have {LONGEST_NAME} characters.", field="other_inspector")
        visit.inspector = None
        visit.other_inspector = inspector.strip()
    else:
        visit.inspector = an_inspector(inspector)
        visit.other_inspector = ""


def appoint(visit: Visit, on: date, at: time | None, inspector: User | str) -> None:
    check_within_a_year(on)
    if at is None and on >= today():
        raise Refusal("Give the time, so that the railroads can attend.", field="at")
    visit.set_for = on
    visit.set_at = at
    name_inspector(visit, inspector)
    if on >= today() and not (visit.inspector or visit.other_inspector):
        raise Refusal(worded("Name the inspector who is to come."), field="other_inspector")
    visit.save()


def write_report(actor: User, visit: Visit, on: date, report: Report) -> str:
    """Write the report into the visit, and return its gist."""
    rule = visit.case.cite("permit") if visit.case else cite("permit")
    visit.paper_not_known = actor.is_clerk and not report.paper_report
    if visit.paper_not_known and not report.paper_not_known:
        raise Refusal(f"The findings are the inspector's ({rule}). Attach the paper report.", field="paper_report")
    visit.visited_on = on
    visit.logged_at = timezone.now()
    visit.attended = require_text(report.attended, "Say who attended, or that no one did.", field="attended")
    if not report.is_favourable and not (report.breaches and all(getattr(report, each) for each in FINDINGS)):
        require_text(report.defects, f"Name the defects behind an unfavourable finding ({rule}).", field="defects")
    if defective := [each.citation for each in report.checklist.defective]:
        require_text(report.defects, f"Say what is wrong under {listed(defective)}.", field="defects")
    unsafe = report.locking_held is False or any(rule.checked == "proved" for rule in report.checklist.defective)
    if unsafe and report.works_safely:
        raise Refusal(
            f"A plant whose locking is at fault does not work safely ({cite('locking')}).", field="works_safely"
        )
    visit.locking_held = report.locking_held
    visit.checklist = report.checklist.as_json()
    visit.conforms = report.conforms
    visit.defects = "\n".join(filter(None, [report.defects.strip(), *report.breaches]))
    visit.recommendation = report.recommendation.strip()
    for finding in FINDINGS:
        setattr(visit, finding, getattr(report, finding))
    visit.save()
    visit.photographs.set(report.photographs)
    visit.paper_report.set(report.paper_report)
    signals.visit_logged.send(Visit, actor=actor, visit=visit, report=report)
    lines = [f"{finding}: {'yes' if found else 'no'}." for finding, found in visit.findings.items()]
    if report.locking_held is not None:
        lines.append(f"Locking tested by hand: it {'held' if report.locking_held else 'failed'}.")
    lines += [
        f"Measured. {each.message}"
        for each in report.checklist.findings
        if each.result == Result.FAIL and each.message not in visit.defects
    ]
    return "\n".join(lines + ([f"Defects: {visit.defects}"] if visit.defects else []))
