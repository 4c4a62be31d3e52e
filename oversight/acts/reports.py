"""Monthly reports: drafted, signed, amended, or entered from paper."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, TypedDict, Unpack

from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office import docket
from office.access import RAILROAD, require
from office.bulk import insert_all
from office.calendar import Bound, check_date, check_not_before, today
from office.current import caching_office, cite, require_policy, the_office
from office.dates import add_months, long_date, long_month, month_end
from office.grouping import group_by
from office.journal import journaled
from office.locks import lock
from office.models import Document, Role, User
from office.notices import DAYS_AS_NEWS
from office.refusals import Refusal, assign, check_each, check_fields, require_text, save_valid
from oversight.acts.report_notices import announce_reports
from oversight.duties import due_on, reporters
from oversight.models import Condition, MonthlyReport, ReportDraft
from oversight.models.reports import FIXED, Blank
from oversight.reported_months import note_reported
from oversight.signals import reports_filed
from oversight.visibility import check_acts_for, check_filing_date
from permits.acts.paper import Signer
from permits.models import Holder

Answers = Mapping[str, Any]


class ReportFacts(TypedDict, total=False):
    condition: str
    failures: int
    failure_details: str
    repairs: str
    towermen: int
    worked: str
    maintained_by: str


class AlreadyReported(Refusal):
    def __init__(self, first: MonthlyReport) -> None:
        self.first = first
        super().__init__(
            f"The {first.railroad.abbreviation} already reported on {first.plant.in_words} for "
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


@journaled
def draft_reports(actor: User, railroad: Railroad, month: date, answers: Mapping[Plant, Answers]) -> None:
    require(actor, *RAILROAD, to="draft a monthly report")
    _begin(actor, railroad, today())
    owed = _Owed([ReportDraft(plant=plant, month=month) for plant in answers])
    for plant, given in answers.items():
        key = {"plant": plant, "railroad": railroad, "month": month}
        draft = ReportDraft.objects.filter(**key).first() or ReportDraft(**key)
        owed.check(draft, today())
        assign(draft, given)
        save_valid(draft)


@journaled
def sign_reports(
    actor: User, railroad: Railroad, month: date, on: date, *, plants: Sequence[Plant]
) -> list[MonthlyReport]:
    """Sign and file the drafts for these plants, all or none."""
    require(actor, Role.OFFICER, to="sign a monthly report")
    _begin(actor, railroad, on)
    drafts = list(ReportDraft.objects.filter(railroad=railroad, month=month, plant__in=plants).select_related("plant"))
    if not drafts or len(drafts) < len(set(plants)):
        raise Refusal("Choose reports that are filled in and not yet signed.", field="plants")
    reports = [signed(_report_from(draft, draft.answers), on, Signer(actor.name, actor.title)) for draft in drafts]
    _file("sign_reports", actor, reports)
    return reports


@journaled
def file_report(
    actor: User, plant: Plant, *, railroad: Railroad, month: date, **answers: Unpack[ReportFacts]
) -> MonthlyReport:
    """Fill in and sign one report at once."""
    require(actor, Role.OFFICER, to="sign a monthly report")
    _begin(actor, railroad, today())
    report = MonthlyReport(plant=plant, railroad=railroad, month=month, **answers)
    _file("sign_reports", actor, [signed(report, today(), Signer(actor.name, actor.title))])
    return report


@journaled
def enter_paper_report(
    actor: User,
    plant: Plant,
    on: date,
    *,
    railroad: Railroad,
    month: date,
    signer: Signer,
    scans: Sequence[Document] = (),
    **answers: Unpack[ReportFacts],
) -> MonthlyReport:
    report = signed(MonthlyReport(plant=plant, railroad=railroad, month=month, **answers), on, signer)
    enter_paper_reports(actor, [report])
    report.scans.set(scans)
    return report


@journaled
def enter_paper_reports(actor: User, reports: Sequence[MonthlyReport], *, dry_run: bool = False) -> None:
    require(actor, Role.CLERK, to="enter a paper report")
    for pk in sorted({report.railroad_id for report in reports}):
        lock(f"reports of {pk}")
    _file("enter_paper_report", actor, reports, dry_run=dry_run)


@journaled
def amend_report(
    actor: User,
    report: MonthlyReport,
    on: date,
    *,
    reason: str,
    signer: Signer | None = None,
    scans: Sequence[Document] = (),
    **answers: Unpack[ReportFacts],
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
    signed(amendment, on, (signer or Signer("", "")) if actor.is_clerk else Signer(actor.name, actor.title))
    _file("amend_report", actor, [amendment], changes)
    amendment.scans.set(scans)
    return amendment


def signed(report: MonthlyReport, on: date, signer: Signer) -> MonthlyReport:
    report.filed_on = on
    report.signer = signer.name
    report.title = signer.title
    return report


def _begin(actor: User, railroad: Railroad, on: date) -> None:
    roster = Roster(today())
    check_acts_for(actor, railroad, roster)
    check_filing_date(actor, on, roster)
    lock(f"reports of {railroad.pk}")


def _report_from(blank: Blank, answers: Answers) -> MonthlyReport:
    return MonthlyReport(plant=blank.plant, railroad=blank.railroad, month=blank.month, **answers)


class _Owed:
    """Who was to report on some plants in some months, read once."""

    def __init__(self, blanks: Sequence[Blank]) -> None:
        self.roster = Roster(today())
        holders = Holder.objects.filter(permit__plant__in={each.plant_id for each in blanks}).select_related("permit")
        self.holders = group_by(holders, lambda holder: holder.permit.plant_id)

    def check(self, blank: Blank, on: date) -> None:
        month = blank.month
        if month.day != 1:
            raise ValueError("A month is named by its first day.")
        if month >= self.roster.on.replace(day=1):
            raise Refusal(
                f"{long_month(month)} is not over. A report covers a whole month ({cite('reports')}).", field="month"
            )
        holders = reporters(self.holders.get(blank.plant_id, []), month, self.roster)
        if not holders:
            raise Refusal(
                f"{blank.plant} had no permit in force in {long_month(month)}, so no report is taken "
                f"({cite('reports')}).",
                field="month",
            )
        # A report may bear the name of a company that had been taken over. It then meets its successor's duty.
        if self.roster.as_of(month_end(month)).operator(blank.railroad_id) not in holders:
            named = ", ".join(holder.abbreviation for holder in holders)
            raise Refusal(
                f"The {blank.railroad} was not on that plant's permit in {long_month(month)}. These were: {named}",
                field="railroad",
            )
        check_not_before(on, [Bound(add_months(month, 1), f"{long_month(month)} was over")], rule=cite("reports"))


def _key(blank: Blank) -> tuple[int, int, date]:
    return blank.plant_id, blank.railroad_id, blank.month


def _is_old_and_says_only_worn(report: MonthlyReport, entered_by: User, today: date) -> bool:
    """Old paper may say "needs repair" and not what. A clerk is not to make that up."""
    is_old_paper = entered_by.is_clerk and (today - report.filed_on).days > DAYS_AS_NEWS
    is_bare = report.condition == Condition.WORN and not report.failures and report.unanswered == ["failure_details"]
    return is_old_paper and is_bare


@caching_office()
def _file(
    act: str,
    actor: User,
    reports: Sequence[MonthlyReport],
    changes: Sequence[docket.Change] = (),
    *,
    dry_run: bool = False,
) -> None:
    require_policy("report_due_day")
    office = the_office()
    owed = _Owed(reports)
    near = {"plant__in": {each.plant_id for each in reports}, "month__in": {each.month for each in reports}}
    filed = set(MonthlyReport.objects.filter(revision=1, **near).values_list("plant", "railroad", "month"))

    def check(report: MonthlyReport) -> None:
        if report.filed_on > owed.roster.on:
            check_date(report.filed_on, earliest=[])
        owed.check(report, report.filed_on)
        if report.revision == 1 and _key(report) in filed:
            first = MonthlyReport.objects.revisions_of(report).first()
            raise AlreadyReported(first) if first else Refusal("This report is given twice.")
        filed.add(_key(report))
        if report.unanswered and not _is_old_and_says_only_worn(report, actor, owed.roster.on):
            raise Refusal(f"{report.plant} is still to be answered: {report.still_needed} ({cite('reports')}).")
        report.due_on = due_on(office, report.month)
        report.entered_by = actor
        check_fields(report)

    check_each(reports, check)
    if not dry_run:
        keys = set(map(_key, insert_all(reports)))
        note_reported(report.pk for report in reports)
        ReportDraft.objects.filter(
            pk__in=[each.pk for each in ReportDraft.objects.filter(**near) if _key(each) in keys]
        ).delete()
        reports_filed.send(MonthlyReport, actor=actor, reports=reports)
        announce_reports(act, actor, reports, changes)
