"""Filling in, signing and amending monthly reports."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.db.models import QuerySet
from django.forms import BaseForm
from django.shortcuts import get_object_or_404
from django.urls import reverse

from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.access import RAILROAD
from office.act_view import ActView, Done
from office.current import cite, the_office
from office.dates import add_months, long_date, long_month
from office.docket import Facts
from office.models import Document, Role
from oversight.acts import reports as acts
from oversight.acts.reports import ReportFacts
from oversight.duties import Duties, Duty, months_owed
from oversight.forms.reports import OneReportForm, SheetForm, SignReportsForm
from oversight.models import MonthlyReport, ReportDraft
from oversight.views.base import ForRailroad
from oversight.visibility import check_acts_for, monthly_reports_for
from permits.acts.paper import Signer
from permits.models import Holder
from permits.views.base import OnPlant


class ForMonth(ForRailroad):
    policy = "report_due_day"

    @property
    def month(self) -> date:
        return self.kwargs["month"]

    @cached_property
    def duties(self) -> list[Duty]:
        found = Duties(self.roster, months=[self.month], railroads=[self.railroad.pk])[:]
        return [duty for duty in found if duty.railroad == self.railroad]

    @cached_property
    def drafts(self) -> dict[Plant, ReportDraft]:
        drafts = ReportDraft.objects.filter(railroad=self.railroad, month=self.month).select_related("plant")
        return {draft.plant: draft for draft in drafts}

    @cached_property
    def signable(self) -> list[ReportDraft]:
        owed = [self.drafts.get(duty.plant) for duty in self.duties if duty.report_id is None]
        return [draft for draft in owed if draft and not draft.unanswered]

    def route(self, name: str) -> str:
        return reverse(name, args=[self.railroad.code, self.month])

    def obstacles(self) -> list[str]:
        month = long_month(self.month)
        office = the_office()
        if self.duties:
            return []
        if self.month >= self.today.replace(day=1):
            return [f"{month} is not over. A report covers a whole month ({cite('reports')})."]
        if self.month not in months_owed(office, self.today):
            return [f"Nothing is owed for {month}: the books opened on {long_date(office.books_opened_on)}."]
        return [f"The {self.railroad} had no permit in force in {month}, so no report is taken ({cite('reports')})."]

    def context(self) -> dict[str, Any]:
        states = [(duty, self.drafts.get(duty.plant)) for duty in self.duties]
        return {"heading": f"{self.title} for {long_month(self.month)}", "states": states}


class FillReports(ForMonth):
    roles = RAILROAD
    template_name = "reports/sheet.html"
    form_class = SheetForm
    title = "Monthly reports"
    button = "Save and check"

    def back(self) -> str:
        return reverse("reports")

    def facts(self) -> Facts:
        return {
            f"{plant}: {fact}": value for plant, draft in self.drafts.items() for fact, value in draft.facts().items()
        }

    def form_options(self) -> dict[str, Any]:
        # A plant reported on since the page was opened keeps its blank, and what was typed becomes a draft amendment.
        sent = self.sent
        plants = [
            duty.plant
            for duty in self.duties
            if (f"tower{duty.plant.address}-failures" in sent if sent else duty.report_id is None)
        ]
        carried = acts.carried_over(self.railroad, plants, self.month, self.roster)
        return {
            "blanks": {
                plant: self.drafts[plant].answers if plant in self.drafts else carried.get(plant.pk, {})
                for plant in plants
            }
        }

    class Answers(TypedDict):
        answers: dict[Plant, dict[str, int | str | None]]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.draft_reports(self.actor, self.railroad, self.month, answers["answers"])
        for duty in self.duties:
            if duty.report_id and duty.plant in answers["answers"]:
                kept = (
                    f"{duty.plant} has already been reported on for this month. What you entered is kept, "
                    "to amend that report with."
                )
                return Done(self.route("fill-reports"), kept)
        if all(draft.unanswered for draft in ReportDraft.objects.filter(railroad=self.railroad, month=self.month)):
            return Done(self.route("fill-reports"), "Saved. None is ready to sign yet: each says below what it needs.")
        if self.actor.holds(Role.OFFICER):
            return Done(self.route("sign-reports"), "Saved. Nothing is filed until you sign.")
        return Done(
            self.route("fill-reports"), "Saved. An officer of your railroad must now sign; it is on their desk."
        )


class SignReports(ForMonth):
    roles = (Role.OFFICER,)
    template_name = "reports/sign.html"
    form_class = SignReportsForm
    title = "Sign the reports"
    button = "Sign and file"

    def back(self) -> str:
        return self.route("fill-reports")

    @property
    def unfinished(self) -> list[str]:
        notes = []
        for duty in self.duties:
            draft = self.drafts.get(duty.plant)
            if duty.report_id is None and draft not in self.signable:
                lacking = f"still needs: {draft.still_needed}" if draft else "is not filled in"
                notes.append(f"{duty.plant}, {duty.plant.location}, {lacking}.")
        return notes

    def obstacles(self) -> list[str]:
        if self.signable:
            return []
        return super().obstacles() or self.unfinished or ["Every report for this month is filed. Go back to amend one."]

    def facts(self) -> Facts:
        return {f"{draft.plant}: {fact}": value for draft in self.signable for fact, value in draft.facts().items()}

    def form_options(self) -> dict[str, Any]:
        return {"drafts": self.signable}

    class Answers(TypedDict):
        plants: QuerySet[Plant]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        count = len(
            acts.sign_reports(self.actor, self.railroad, self.month, self.today, plants=list(answers["plants"]))
        )
        return Done(
            reverse("reports"), f"{count} report{'s are' if count > 1 else ' is'} filed for {long_month(self.month)}."
        )


class AmendReport(ActView):
    policy = "report_due_day"
    roles = (Role.OFFICER, Role.CLERK)
    form_class = OneReportForm
    title = "Amend the report"
    intro = "The original stays on record, and its date still decides whether the report was on time."
    button = "File the amendment"

    @cached_property
    def report(self) -> MonthlyReport:
        roster = Roster(self.today)
        asked = get_object_or_404(monthly_reports_for(self.actor, roster), pk=self.kwargs["pk"])
        check_acts_for(self.actor, asked.railroad, roster)
        return MonthlyReport.objects.revisions_of(asked).latest("revision")

    def caption(self) -> str:
        return str(self.report)

    def back(self) -> str:
        return self.report.get_absolute_url()

    def facts(self) -> Facts:
        return self.report.facts()

    def new_form(self, *data: Any) -> BaseForm:
        report = self.report
        drafts = ReportDraft.objects.filter(plant=report.plant, railroad=report.railroad, month=report.month)
        draft = drafts.first() if self.actor.is_of_railroad else None
        form = OneReportForm(*data, actor=self.actor)
        form.initial = {**(draft or report).answers, "on": self.today}
        form.offer_amendment(required=True)
        return form

    class Answers(ReportFacts):
        reason: str
        signer: NotRequired[Signer]
        on: NotRequired[date]
        scans: NotRequired[list[Document]]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        amendment = acts.amend_report(self.actor, self.report, **answers)
        return Done(amendment.get_absolute_url(), "The amendment is filed. The original is kept.")


class EnterPaperReport(OnPlant):
    policy = "report_due_day"
    roles = (Role.CLERK,)
    title = "Enter a paper monthly report"
    button = "Enter the report"

    def new_form(self, *data: Any) -> BaseForm:
        roster = Roster(self.today)
        held = Holder.objects.filter(permit__plant=self.plant).values_list("railroad", flat=True)
        form = OneReportForm(*data, actor=self.actor, railroads=[road for pk in held for road in roster.succession(pk)])
        form.initial = {"on": self.today, "month": add_months(self.today, -1), **self.request.GET.dict()}
        if "reason" in self.sent:
            form.offer_amendment(required=False)
        self.form = form
        return form

    class Answers(ReportFacts):
        railroad: Railroad
        month: date
        signer: Signer
        on: date
        scans: list[Document]
        reason: NotRequired[str]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        reason = answers.pop("reason", "")
        try:
            report = acts.enter_paper_report(self.actor, self.plant, **answers)  # type: ignore[misc]  # No `reason` now.
        except acts.AlreadyReported as second:
            if not reason:
                self.form.offer_amendment(required=False)
                raise
            amended: dict[str, Any] = {**answers, "reason": reason}
            del amended["railroad"], amended["month"]
            report = acts.amend_report(self.actor, second.first, **amended)
        return Done(report.get_absolute_url(), "The report is entered.")
