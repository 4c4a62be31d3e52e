"""A clerk's pages in a case."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.forms import BaseForm
from django.http import Http404

from crossings.notices import notice_given_at
from office.act_view import ActView, Done, Doubt
from office.dates import long_date
from office.docket import Facts
from office.models import Role, User
from permits import steps
from permits.acts import decisions
from permits.acts.corrections import correct_date, date_obstacles
from permits.acts.issuing import issue_permit, next_tower
from permits.forms.decisions import ApprovalForm, DateCorrectionForm, IssueForm, PlanReportForm, ReasonsForm
from permits.forms.inspections import inspector_field
from permits.lookups import casefile_or_404
from permits.models import Milestone
from permits.towers import doubt_about
from permits.variances import shortfalls
from permits.views.base import StepView

NOTICE_GIVEN = "Every party has notice."


class Decision(StepView):
    template_name = "permits/review.html"
    form_class: Any = ReasonsForm

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}


class ReportOnPlan(Decision):
    step = steps.REPORT_ON_PLAN
    form_class = PlanReportForm
    button = "Send the report"

    def new_form(self, *data: Any) -> BaseForm:
        form = super().new_form(*data)
        if self.actor.is_clerk:
            form.fields["inspector"] = inspector_field()
        return form

    class Answers(TypedDict):
        recommends: bool
        report: str
        on: date
        inspector: NotRequired[User]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        decisions.report_on_plan(self.actor, self.case, **answers)
        return self.done("The report is before the Commission.")


class Approve(Decision):
    step = steps.APPROVE
    form_class = ApprovalForm

    def form_options(self) -> dict[str, Any]:
        return {**super().form_options(), "shortfalls": shortfalls(self.file)}

    class Answers(TypedDict):
        on: date
        reasons: str
        variances: dict[str, str]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        decisions.approve_plan(self.actor, self.case, **answers)
        return self.done(f"The plan is approved. {self.notice_given()}")


class Return(Decision):
    step = steps.RETURN

    class Answers(TypedDict):
        on: date
        reasons: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        decisions.return_filing(self.actor, self.case, **answers)
        return self.done(f"The {self.file.filing.kind} is returned. {self.notice_given()}")


class Deny(Decision):
    step = steps.DENY
    intro = "A denial is final for this filing. To let the railroads correct it, return it instead."

    class Answers(TypedDict):
        on: date
        reasons: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        decisions.deny_filing(self.actor, self.case, **answers)
        return self.done(f"The {self.file.filing.kind} is denied. {self.notice_given()}")


class Close(Decision):
    step = steps.CLOSE
    template_name = "forms/act.html"
    intro = "For a plant that will not be built. The approval lapses, and the crossing is free for a new case."

    class Answers(TypedDict):
        on: date
        reasons: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        decisions.close_case(self.actor, self.case, **answers)
        return self.done(f"The case is closed. {self.notice_given()}")


class Issue(Decision):
    step = steps.ISSUE
    form_class = IssueForm
    template_name = "permits/issue.html"

    def form_options(self) -> dict[str, Any]:
        tower = None if self.case.plant else next_tower()
        return {**super().form_options(), "shortfalls": shortfalls(self.file), "next_tower": tower}

    class Answers(TypedDict):
        on: date
        tower: NotRequired[int | None]
        variances: dict[str, str]
        commissioners: NotRequired[list[str]]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        words = doubt_about(answers.get("tower"))
        return [Doubt(words)] if words else []

    def perform(self, **answers: Unpack[Answers]) -> Done:
        permit = issue_permit(self.actor, self.case, **answers)
        return Done(permit.get_absolute_url(), f"{permit} is issued for {permit.plant.in_words}. {self.notice_given()}")


class CorrectDate(ActView):
    roles = (Role.CLERK,)
    form_class = DateCorrectionForm
    title = "Correct a date"
    button = "Make the correction"

    @cached_property
    def milestone(self) -> Milestone:
        for milestone in casefile_or_404(self.request, self.kwargs["number"]).milestones:
            if milestone.pk == self.kwargs["pk"]:
                return milestone
        raise Http404

    @property
    def intro(self) -> str:  # type: ignore[override]
        return f"The record says that {self.milestone} on {long_date(self.milestone.on)}."

    def caption(self) -> str:
        return str(self.milestone.case)

    def back(self) -> str:
        return self.milestone.case.get_absolute_url()

    def obstacles(self) -> list[str]:
        return date_obstacles(self.milestone)

    def facts(self) -> Facts:
        return {"Date": long_date(self.milestone.on)}

    class Answers(TypedDict):
        on: date
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        correct_date(self.actor, self.milestone, **answers)
        told = notice_given_at(self.milestone.case.crossings.all(), NOTICE_GIVEN)
        return Done(self.back(), f"The date is corrected. {told}")
