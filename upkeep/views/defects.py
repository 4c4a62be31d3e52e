"""A defect's page, and the acts on it."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django import forms as django_forms
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from correspondence.subjects import own_among, parties_to
from crossings.models import Plant, Railroad
from crossings.notices import notice_given
from crossings.roster import Roster
from office import docket
from office.access import CASEWORKERS, COMMISSION, RAILROAD, open_to, signed_in_user
from office.act_view import ActView, Done, Doubt
from office.calendar import today
from office.docket import Facts
from office.locks import lock_register
from office.models import Document, Role, User
from office.notices import told_of_old_paper
from oversight.models import Accident
from oversight.visibility import monthly_reports_for
from permits.filed_tables import tables_under
from permits.models import Relief
from permits.views.base import OnPlant
from upkeep.acts import defects as acts
from upkeep.acts.defects import DefectFacts
from upkeep.findings import Found
from upkeep.forms import defects as forms
from upkeep.models import Defect, DefectStep, Stage
from upkeep.models.defects import OPEN
from upkeep.places import at_plant, cancellation_url, parties_at, repairers_of, surviving
from upkeep.reported_defects import amendment_of
from upkeep.visibility import defects_for, failures_for

Kind = DefectStep.Kind


def _defect_or_404(user: User, pk: int) -> Defect:
    found: Defect = get_object_or_404(defects_for(user, Roster(today())).named().as_of(today()), pk=pk)
    return found


def _steps_of(defect: Defect) -> QuerySet[DefectStep]:
    """The failure that opened it is no step of it, though it may first have been entered as one of another defect."""
    return defect.steps.exclude(test_record=defect.test_record_id) if defect.test_record_id else defect.steps.all()


@open_to(*CASEWORKERS)
@require_safe
def defect_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    roster = Roster(today())
    defect = _defect_or_404(user, pk)
    repairers = repairers_of(defect, roster)
    context = {
        "defect": defect,
        "repairers": repairers,
        "may_repair": bool(own_among(user, repairers)),
        "may_read_report": monthly_reports_for(user, roster).filter(pk=defect.report_id or 0).exists(),
        "amendment": amendment_of(defect) if defect.is_open else None,
        "cancellation_url": cancellation_url(defect),
        "awaits_a_retest": defect.stage in (*OPEN, Stage.VERIFIED) and acts.awaits_a_retest(defect),
        "failures": failures_for(user, roster).filter(defect=defect),
        "steps": _steps_of(defect).select_related("relief").prefetch_related("evidence"),
        "entries": docket.entries_about(defect),
    }
    return render(request, "upkeep/defect.html", context)


class RecordDefect(OnPlant):
    roles = COMMISSION
    form_class = forms.DefectForm
    template_name = "upkeep/defect_form.html"
    title = "Record a defect"
    intro = "Every railroad at the plant can read it. One found on a visit belongs on the visit’s own form."
    button = "Record the defect"

    @property
    def accident(self) -> Accident | None:
        return None

    def lock_record(self) -> None:
        lock_register()

    def obstacles(self) -> list[str]:
        return acts.recording_obstacles(self.plant)

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "parties": parties_to(self.plant, Roster(self.today))}

    def context(self) -> dict[str, Any]:
        permit = self.plant.permits.newest_first().first()
        sheet = tables_under(permit) if permit else None
        return {"plan": sheet.plan if sheet else ""}

    class Answers(TypedDict):
        on: date
        description: str
        apparatus: str
        severity: str
        rule_key: str
        railroad: Railroad | None
        due_on: date | None
        photographs: list[Document]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        alike = Defect.objects.open_on(self.today).filter(
            at_plant(self.plant), description__iexact=answers["description"]
        )
        return [Doubt(f"Defect {each.pk} is open here, in the same words.", each.get_absolute_url()) for each in alike]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        found = Found(
            description=answers["description"],
            apparatus=answers["apparatus"],
            severity=answers["severity"],
            rule_key=answers["rule_key"],
            railroad=answers["railroad"],
            due_on=answers["due_on"],
            photographs=answers["photographs"],
        )
        defect = acts.record_defect(self.actor, self.plant, answers["on"], found=found, accident=self.accident)
        told = notice_given(parties_at(defect, Roster(self.today)))
        return Done(defect.get_absolute_url(), f"The defect is recorded. {told}")


class RecordAfterAccident(RecordDefect):
    intro = "Every railroad at the plant can read it, so put nothing in it that is private to one road’s report."

    @cached_property
    def accident(self) -> Accident:
        named = get_object_or_404(Accident, pk=self.kwargs["pk"])
        return named.same_as or named

    @cached_property
    def plant(self) -> Plant:
        permit = self.accident.crossing.permits.newest_first().first()
        if permit is None:
            raise Http404
        return surviving(permit.plant)

    def back(self) -> str:
        return self.accident.get_absolute_url()


class OnDefect(ActView):
    template_name = "upkeep/defect_act.html"

    @cached_property
    def defect(self) -> Defect:
        return _defect_or_404(self.actor, self.kwargs["pk"])

    def lock_record(self) -> None:
        acts.lock_piece_of(self.kwargs["pk"])
        Defect.objects.select_for_update(no_key=True).filter(pk=self.kwargs["pk"]).first()

    def caption(self) -> str:
        return str(self.defect)

    def back(self) -> str:
        return self.defect.get_absolute_url()

    def facts(self) -> Facts:
        return {"Stage": Stage(self.defect.stage).label, "Steps": str(self.defect.steps.count()), **self.defect.facts()}

    def context(self) -> dict[str, Any]:
        return {"defect": self.defect, "steps": _steps_of(self.defect).prefetch_related("evidence")}

    def done(self, outcome: str) -> Done:
        told = notice_given(repairers_of(self.defect, Roster(self.today)), "")
        return Done(self.back(), f"{outcome} {told}".strip())


class ChangeDefect(OnDefect):
    roles = COMMISSION
    form_class = forms.ChangeDefectForm
    template_name = "upkeep/defect_form.html"
    title = "Change the defect"
    button = "Save"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "parties": parties_at(self.defect, Roster(self.today)), "defect": self.defect}

    class Answers(DefectFacts):
        photographs: list[Document]
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.change_defect(self.actor, self.defect, **answers)
        changed = _defect_or_404(self.actor, self.defect.pk)
        is_moved = changed.due_on != answers.get("due_on")
        return self.done(
            f"The defect is changed, and is now {changed.due_in_words}." if is_moved else "The defect is changed."
        )


class Step(OnDefect):
    form_class: type[django_forms.Form] = forms.StepForm
    kind: DefectStep.Kind

    def obstacles(self) -> list[str]:
        return acts.step_obstacles(self.defect, self.kind)


class ReportRepair(Step):
    roles = (*RAILROAD, Role.CLERK)
    kind = Kind.REPAIRED
    title = button = "Report the repair"
    intro = "The defect stays open until an inspector has verified the repair."

    def form_options(self) -> dict[str, Any]:
        if self.actor.is_of_railroad and not own_among(self.actor, repairers_of(self.defect, Roster(self.today))):
            raise PermissionDenied(f"This defect is for the {self.defect.railroad} to repair.")
        return {"actor": self.actor, "question": "What was done?", "day": "Day of the repair"}

    def new_form(self, *data: Any) -> django_forms.BaseForm:
        form = super().new_form(*data)
        if self.defect.test_record_id:
            form.fields["was_replaced"] = django_forms.BooleanField(label="The piece was replaced", required=False)
        return form

    class Answers(TypedDict):
        text: str
        evidence: list[Document]
        on: date
        was_replaced: NotRequired[bool]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.report_repair(self.actor, self.defect, **answers)
        outcome = (
            "The repair is reported." if told_of_old_paper() else "The repair is reported, and the inspectors are told."
        )
        return Done(self.back(), f"{outcome} {self._what_follows()}".strip())

    def _what_follows(self) -> str:
        if _defect_or_404(self.actor, self.defect.pk).stage == Stage.TO_REPAIR:
            return "It was found at fault after that day, so it is still to be repaired."
        return "Its retest is now due." if acts.awaits_a_retest(self.defect) else ""


class VerifyRepair(Step):
    roles = COMMISSION
    kind = Kind.VERIFIED
    title = button = "Verify the repair"
    intro = "This closes the defect."

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "question": "How do you know that it is repaired?", "day": "Verified on"}

    class Answers(TypedDict):
        on: date
        text: str
        evidence: list[Document]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        if acts.awaits_a_retest(self.defect):
            return [Doubt("The test that it failed has not been passed since.")]
        return [] if self.defect.stage == Stage.TO_VERIFY else [Doubt("The railroad has not reported a repair.")]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.verify_repair(self.actor, self.defect, **answers)
        return self.done("The repair is verified, and the defect is closed.")


class Reopen(Step):
    roles = COMMISSION
    kind = Kind.REOPENED
    title = button = "Reopen the defect"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "question": "What is still wrong?", "day": "Found on", "asks_for_a_date": True}

    class Answers(TypedDict):
        on: date
        text: str
        due_on: date | None
        evidence: list[Document]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.reopen_defect(self.actor, self.defect, **answers)
        return self.done("The defect is back with the railroad.")


class CloseByRelief(Step):
    roles = (Role.CLERK,)
    form_class = forms.ReliefForm
    kind = Kind.RELIEVED
    title = button = "Close it by relief"
    intro = "It stays closed for as long as the relief or variance holds."

    def obstacles(self) -> list[str]:
        none = ["No relief or variance that could cover it is in force. Allow one from the crossing’s conformity page."]
        return super().obstacles() or ([] if acts.reliefs_for(self.defect) else none)

    def form_options(self) -> dict[str, Any]:
        return {"reliefs": acts.reliefs_for(self.defect)}

    class Answers(TypedDict):
        relief: Relief
        text: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.close_by_relief(self.actor, self.defect, **answers)
        return self.done("The defect is closed.")
