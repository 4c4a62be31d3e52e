"""Setting inspections, logging visits, and reading them."""

from collections.abc import Mapping
from datetime import date, time
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from office import docket
from office.access import CASEWORKERS, COMMISSION, open_to, signed_in_user
from office.act_view import ActView, Done, Doubt
from office.current import the_office
from office.dates import long_date
from office.device import is_offline_copy
from office.docket import Facts
from office.models import Document, Role, User
from permits import steps
from permits.acts import inspections
from permits.acts.corrections import correct_routine_visit
from permits.acts.visits import log_routine_visit
from permits.casefile import Casefile
from permits.checklist import Checklist, blank_checklist
from permits.conformity import Conformity
from permits.filed_tables import departures, tables_under
from permits.forms.decisions import DateCorrectionForm
from permits.forms.inspections import NO_ACCOUNT, AppointmentForm, MoveForm, ReportForm, report_from, sole_inspector
from permits.guards import no_unsafe_defect
from permits.lookups import roster_today
from permits.models import Visit
from permits.proceeding import lock_permit_book
from permits.views.base import OnPlant, StepView
from permits.visibility import visits_for


class AtInspection(StepView):
    def facts(self) -> Facts:
        visit = self.file.awaited_visit
        return {**super().facts(), **(inspections.appointment(visit) if visit else {})}


class SetInspection(AtInspection):
    step = steps.SET_INSPECTION
    form_class = AppointmentForm
    intro = "Notice goes to the inspector and to each party that has an account, unless the day is past."

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"inspector": sole_inspector()}}

    class Answers(TypedDict):
        on: date
        at: time | None
        inspector: User | str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        visit = inspections.set_inspection(self.actor, self.case, **answers)
        told = self.notice_given() if answers["on"] >= self.today else "The day is past, so no notice is given."
        return self.done(f"The inspection is set for {inspections.when(visit).removesuffix('.')}. {told}")


class MoveInspection(AtInspection):
    step = steps.MOVE_INSPECTION
    form_class = MoveForm
    intro = "Fresh notice goes to the inspector and to each party that has an account."

    def form_options(self) -> dict[str, Any]:
        visit = self.file.awaited_visit
        if visit is None:
            return {}
        who = {"inspector": visit.inspector or NO_ACCOUNT, "other_inspector": visit.other_inspector}
        return {"initial": {"on": visit.set_for, "at": visit.set_at, **who}}

    class Answers(TypedDict):
        on: date
        at: time | None
        inspector: User | str
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        inspections.move_inspection(self.actor, self.case, **answers)
        return self.done(f"The inspection is moved. {self.notice_given()}")


class ReportAnswers(TypedDict):
    inspector: NotRequired[User | str]
    paper_report: NotRequired[list[Document]]
    paper_not_known: NotRequired[bool]
    on: date
    attended: str
    locking_held: bool | None
    follows_plan: bool
    works_safely: bool
    staff_competent: bool
    defects: str
    photographs: list[Document]
    recommendation: str
    checklist: Checklist
    found: NotRequired[list[Any]]  # The form in `upkeep` adds these two.
    seen: NotRequired[list[Any]]


class Logging:
    def arguments(self, answers: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the act. `upkeep` has the pages that are in use, which add the plant's defects."""
        return report_from(answers)


class LogInspection(Logging, AtInspection):
    step = steps.PASS_INSPECTION
    form_class: type[ReportForm] = ReportForm
    template_name = "permits/log.html"

    def obstacles(self) -> list[str]:
        if visit := self.file.awaited_visit:
            if reason := inspections.not_theirs(self.actor, visit):
                return [reason]
            if visit.set_for and visit.set_for > self.today and not is_offline_copy(self.request):
                rule = self.case.cite("notice")
                return [
                    f"The inspection is set for {long_date(visit.set_for)}, and today is {long_date(self.today)} "
                    f"({rule}). A clerk can move the inspection."
                ]
        return super().obstacles()

    def form_options(self) -> dict[str, Any]:
        visit = self.file.awaited_visit
        sheet = self.file.sheet
        return {
            "actor": self.actor,
            "conformity": self.file.conformity(self.today),
            "conformity_on": self.file.conformity,
            "sheet": sheet,
            "checklist": blank_checklist(
                self.case.rulebook, sheet.plan if sheet else None, self.file.contents.version.machine
            ),
            "initial": {"on": visit.set_for if visit else self.today},
        }

    def context(self) -> dict[str, Any]:
        visit = self.file.awaited_visit
        petition = self.file.contents.version
        return {**super().context(), "occasion": visit.pk if visit else "", "departures": departures(petition)}

    def perform(self, **answers: Unpack[ReportAnswers]) -> Done:
        visit = inspections.log_inspection(self.actor, self.case, **self.arguments(answers))
        outcome = "The plant passed" if visit.is_favourable else "The plant failed"
        bars = no_unsafe_defect(Casefile.read(self.case, self.today)) if visit.is_favourable else []
        if bars:
            outcome += f", but no permit can issue yet. {' '.join(bars).removesuffix('.')}"
        return self.done(f"The inspection is logged. {outcome}. {self.notice_given()}")


class LogRoutineVisit(Logging, OnPlant):
    roles = COMMISSION
    form_class: type[ReportForm] = ReportForm
    title = "Log a visit"
    button = "Log the visit"
    template_name = "permits/report.html"

    def form_options(self) -> dict[str, Any]:
        permit = self.plant.permits.newest_first()[0]
        sheet = tables_under(permit)
        rulebook = the_office().rulebook
        return {
            "actor": self.actor,
            "ask_inspector": self.actor.is_clerk,
            "conformity": self.conformity_on(self.today),
            "conformity_on": self.conformity_on,
            "sheet": sheet,
            "checklist": blank_checklist(rulebook, sheet.plan if sheet else None, permit.machine),
            "initial": {"on": self.today},
        }

    def conformity_on(self, day: date) -> Conformity:
        permit = self.plant.permits.in_force(day).first() or self.plant.permits.newest_first()[0]
        return Conformity.at(list(permit.crossings.all()), permit.machine, day)

    def lock_record(self) -> None:
        lock_permit_book()

    def doubts(self, **answers: Unpack[ReportAnswers]) -> list[Doubt]:
        inspector = answers.get("inspector", self.actor)
        who = {"inspector": inspector} if isinstance(inspector, User) else {"inspector": None}
        same_day = Visit.objects.filter(permit__plant=self.plant, visited_on=answers["on"], **who)
        return [
            Doubt(
                f"A visit by {visit.inspector_name} to this plant on that day is already logged.",
                visit.get_absolute_url(),
            )
            for visit in same_day[:1]
        ]

    def perform(self, **answers: Unpack[ReportAnswers]) -> Done:
        visit = log_routine_visit(self.actor, self.plant, **self.arguments(answers))
        more = (
            "" if visit.is_favourable else " It is on the clerks’ desk, and they decide whether to cancel the permit."
        )
        return Done(visit.get_absolute_url(), f"The visit is logged. {self.notice_given()}{more}")


class CorrectRoutineVisit(ActView):
    roles = (Role.CLERK,)
    form_class = DateCorrectionForm
    title = "Correct the date of the visit"
    button = "Make the correction"

    @cached_property
    def visit(self) -> Visit:
        return get_object_or_404(Visit, pk=self.kwargs["pk"], case=None, visited_on__isnull=False)

    def caption(self) -> str:
        return f"{self.visit}, {long_date(self.visit.visited_on)}"

    def back(self) -> str:
        return self.visit.get_absolute_url()

    def facts(self) -> Facts:
        return {"Date": long_date(self.visit.visited_on)}

    class Answers(TypedDict):
        on: date
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        correct_routine_visit(self.actor, self.visit, **answers)
        return Done(self.back(), "The date is corrected.")


@open_to(*CASEWORKERS)
@require_safe
def visit_page(request: HttpRequest, pk: int) -> HttpResponse:
    visit = get_object_or_404(visits_for(signed_in_user(request), roster_today(request)).named(), pk=pk)
    checklist = Checklist.from_json(visit.checklist)
    context = {
        "visit": visit,
        "checklist": checklist,
        # Release 0.1.0 did not judge a visit by the office's own rules.
        "unjudged": [line.rule.citation for line in checklist.lines if line.fails_the_visit],
        "entries": docket.entries_about(visit),
    }
    return render(request, "permits/visit.html", context)
