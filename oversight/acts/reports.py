"""Monthly reports: drafted, signed, amended, or entered from paper."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction

from crossings.models import Plant, Railroad
from crossings.roster import Roster, officials_of
from office import docket
from office.access import RAILROAD, require
from office.calendar import Bound, check_not_before, today
from office.current import cite, policies, the_office
from office.dates import add_months, long_date, long_month
from office.locks import lock
from office.models import Document, Role, User
from office.notices import clerks_and_inspectors, notify
from office.refusals import Refusal, assign, require_text, save_valid
from oversight.duties import due_on, reporters
from oversight.models import Condition, MonthlyReport, ReportDraft
from oversight.models.reports import FIXED, Blank
from oversight.visibility import check_acts_for, check_filing_date
from permits.acts.paper import Signer
from permits.acts.visits import open_examination

Answers = Mapping[str, Any]


class AlreadyReported(Refusal):
    def __init__(self, first: MonthlyReport) -> None:
        self.first = first
        super().__init__(
            f"The {first.railroad.abbreviation} already reported on tower {first.plant.tower} for "
            f"{long_month(first.month)}, on {long_date(first.filed_on)}. "
            "You can amend that report; the original is kept."
        )


def carried_over(railroad: Railroad, plants: Sequence[Plant], month: date, roster: Roster) -> dict[int, dict[str, Any]]:
    """The fixed facts of the railroad's last report on each plant, by the plant's id. Never the condition."""
    earlier = MonthlyReport.objects.filter(
        railroad__in=roster.with_predecessors([railroad.pk]), plant__in=plants, month__lt=month
    )
    latest = earlier.order_by("plant_id", "-month", "-revision").distinct("plant_id")
    return {report.plant_id: {field: getattr(report, field) for field in FIXED} for report in latest}


@transaction.atomic
def draft_reports(actor: User, railroad: Railroad, month: date, answers: Mapping[Plant, Answers]) -> None:
    require(actor, *RAILROAD, to="draft a monthly report")
    _begin(actor, railroad, today())
    for plant, given in answers.items():
        key = {"plant": plant, "railroad": railroad, "month": month}
        draft = ReportDraft.objects.filter(**key).first() or ReportDraft(**key)
        _check_owed(draft, today())
        assign(draft, given)
        save_valid(draft)


@transaction.atomic
def sign_reports(
    actor: User, railroad: Railroad, month: date, on: date, *, plants: Sequence[Plant]
) -> list[MonthlyReport]:
    """Sign and file the drafts for these plants, all or none."""
    require(actor, Role.OFFICER, to="sign a monthly report")
    _begin(actor, railroad, on)
    drafts = list(ReportDraft.objects.filter(railroad=railroad, month=month, plant__in=plants).select_related("plant"))
    if not drafts or len(drafts) < len(set(plants)):
        raise Refusal("Choose reports that are filled in and not yet signed.", field="plants")
    signer = Signer(actor.name, actor.title)
    reports = [_file(actor, _report_from(draft, draft.answers), on, signer) for draft in drafts]
    _announce("sign_reports", actor, on, reports)
    return reports


@transaction.atomic
def enter_paper_report(
    actor: User,
    plant: Plant,
    on: date,
    *,
    railroad: Railroad,
    month: date,
    signer: Signer,
    scans: Sequence[Document] = (),
    **answers: Any,
) -> MonthlyReport:
    require(actor, Role.CLERK, to="enter a paper report")
    _begin(actor, railroad, on)
    report = _file(actor, MonthlyReport(plant=plant, railroad=railroad, month=month, **answers), on, signer)
    report.scans.set(scans)
    _announce("enter_paper_report", actor, on, [report])
    return report


@transaction.atomic
def amend_report(
    actor: User,
    report: MonthlyReport,
    on: date,
    *,
    reason: str,
    signer: Signer | None = None,
    scans: Sequence[Document] = (),
    **answers: Any,
) -> MonthlyReport:
    """An officer signs the amendment. A clerk entering one from paper names its `signer`."""
    require(actor, Role.OFFICER, Role.CLERK, to="amend a monthly report")
    _begin(actor, report.railroad, on)
    last = MonthlyReport.objects.revisions_of(report).latest("revision")
    check_not_before(on, [Bound(last.filed_on, "the report was filed")])
    amendment = _report_from(last, {**last.answers, **answers})
    changes = docket.differences(last.facts(), amendment.facts())
    if not changes:
        raise Refusal("Nothing differs from the report on file.")
    amendment.revision = last.revision + 1
    amendment.amended_because = require_text(reason, "Say why the report is amended.", field="reason")
    _file(actor, amendment, on, (signer or Signer("", "")) if actor.is_clerk else Signer(actor.name, actor.title))
    amendment.scans.set(scans)
    _announce("amend_report", actor, on, [amendment], changes)
    return amendment


def _begin(actor: User, railroad: Railroad, on: date) -> None:
    roster = Roster(today())
    check_acts_for(actor, railroad, roster)
    check_filing_date(actor, on, roster)
    lock(f"reports of {railroad.pk}")


def _report_from(blank: Blank, answers: Answers) -> MonthlyReport:
    return MonthlyReport(plant=blank.plant, railroad=blank.railroad, month=blank.month, **answers)


def _check_owed(blank: Blank, on: date) -> None:
    month = long_month(blank.month)
    if blank.month.day != 1:
        raise ValueError("A month is named by its first day.")
    if blank.month >= today().replace(day=1):
        raise Refusal(f"{month} is not over. A report covers a whole month ({cite('reports')}).", field="month")
    holders = reporters(blank.plant, blank.month)
    if not holders:
        raise Refusal(
            f"{blank.plant} had no permit in force in {month}, so no report is taken ({cite('reports')}).",
            field="month",
        )
    if blank.railroad not in holders:
        named = ", ".join(holder.abbreviation for holder in holders)
        raise Refusal(
            f"The {blank.railroad} was not on that plant's permit in {month}. These were: {named}", field="railroad"
        )
    check_not_before(on, [Bound(add_months(blank.month, 1), f"{month} was over")])


def _file(actor: User, report: MonthlyReport, on: date, signer: Signer) -> MonthlyReport:
    _check_owed(report, on)
    if report.revision == 1 and (first := MonthlyReport.objects.revisions_of(report).first()):
        raise AlreadyReported(first)
    if report.unanswered:
        questions = ", ".join(map(report.question, report.unanswered))
        raise Refusal(f"{report.plant} is still to be answered: {questions} ({cite('reports')}).")
    report.filed_on, report.due_on = on, due_on(the_office(), report.month)
    report.entered_by, report.signer, report.title = actor, signer.name, signer.title
    save_valid(report)
    ReportDraft.objects.filter(plant=report.plant, railroad=report.railroad, month=report.month).delete()
    return report


def _announce(
    act: str, actor: User, on: date, reports: list[MonthlyReport], changes: Sequence[docket.Change] = ()
) -> None:
    first = reports[0]
    towers = ", ".join(str(report.plant.tower) for report in reports)
    verb = "amended its report" if changes else "reported"
    summary = f"The {first.railroad} {verb} for {long_month(first.month)} on tower{'s' if reports[1:] else ''} {towers}"
    about = [first.railroad, *(report.plant for report in reports)]
    entry = docket.enter(act, actor, on, summary, about=about, detail=first.amended_because, changes=changes)
    notify(
        entry,
        officials_of([Roster(today()).operator(first.railroad_id)]),
        summary,
        entry.in_full,
        first.get_absolute_url(),
    )
    for report in reports:
        if policies().examines_disagreements:
            _examine_if_they_disagree(report, on)
        if report.condition == Condition.UNSAFE:
            subject = f"{report.plant}, {report.plant.location}, is reported unsafe"
            notify(
                entry,
                clerks_and_inspectors(),
                subject,
                f"{report}:\n{report.failure_details}",
                report.get_absolute_url(),
            )


def _examine_if_they_disagree(report: MonthlyReport, on: date) -> None:
    """They disagree on safety if one railroad calls the plant unsafe and another does not."""
    lock("disagreements")  # Or two railroads that file at once would each miss the other.
    reports = list(MonthlyReport.objects.current().filter(plant=report.plant, month=report.month))
    if len({each.condition == Condition.UNSAFE for each in reports}) > 1:
        said = "\n".join(f"{each.railroad}: {each.get_condition_display().lower()}." for each in reports)
        open_examination(
            report.plant, on, occasion=f"the disagreement in reports for {long_month(report.month)}", detail=said
        )
