"""A signal failure's page, and the forms that report and complete it."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, Unpack

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from crossings.models import Railroad
from crossings.roster import Roster
from office import docket
from office.access import CASEWORKERS, open_to, signed_in_user
from office.act_view import ActView, Done, Doubt
from office.calendar import today
from office.docket import Facts
from office.models import User
from upkeep.acts import failures as acts
from upkeep.acts.defects import recording_obstacles
from upkeep.acts.failures import FailureFacts
from upkeep.forms.failures import FailureForm, FirstFailureForm
from upkeep.models import Defect, SignalFailure, Stage
from upkeep.views.base import AtOwnPlant
from upkeep.visibility import failures_for


def _failure_or_404(user: User, pk: int) -> SignalFailure:
    return get_object_or_404(failures_for(user, Roster(today())), pk=pk)


def _of_an_unchanged_defect(failure: SignalFailure) -> str:
    """Why its correction was not taken as a report of repair, if it was not."""
    if not (failure.correction and failure.defect):
        return ""
    if not acts.is_its_own_to_repair(failure):
        return f" Defect {failure.defect_id} is for the {failure.defect.railroad} to repair, so it stays as it was."
    defect = Defect.objects.as_of(today()).get(pk=failure.defect.pk)
    if defect.stage == Stage.TO_REPAIR or acts.steps_from(failure).filter(text=failure.correction).exists():
        return ""
    return f" Defect {defect.pk} already stands at “{Stage(defect.stage).label}”, so it stays as it was."


@open_to(*CASEWORKERS, policy=acts.POLICY)
@require_safe
def failure_page(request: HttpRequest, pk: int) -> HttpResponse:
    failure = _failure_or_404(signed_in_user(request), pk)
    return render(request, "upkeep/failure.html", {"failure": failure, "entries": docket.entries_about(failure)})


class ReportFailure(AtOwnPlant):
    roles = acts.REPORTERS
    policy = acts.POLICY
    form_class = FirstFailureForm
    title = "Report a signal failure"
    intro = (
        "For a false proceed: an aspect more favourable than it should have been, or another failure that endangered a "
        "train. It opens an unsafe defect. You can add its cause and correction later."
    )
    button = "Report it"

    def obstacles(self) -> list[str]:
        return recording_obstacles(self.plant)

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "plant": self.plant, "railroads": self.railroads}

    class Answers(FailureFacts):
        railroad: Railroad
        defect: NotRequired[Defect | None]
        on: NotRequired[date]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        same_day = self.plant.signal_failures.filter(railroad=answers["railroad"], occurred_on=answers["occurred_on"])
        return [Doubt(f"Signal failure {each.pk} is of the same day.", each.get_absolute_url()) for each in same_day]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        failure = acts.report_failure(self.actor, self.plant, **answers)
        words = "It is reported to this office, which sends it to no federal agency."
        return Done(failure.get_absolute_url(), words + _of_an_unchanged_defect(failure))


class CompleteFailure(ActView):
    roles = acts.REPORTERS
    policy = acts.POLICY
    form_class = FailureForm
    title = "Add to the report"
    button = "Save"

    @cached_property
    def failure(self) -> SignalFailure:
        return _failure_or_404(self.actor, self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.failure)

    def back(self) -> str:
        return self.failure.get_absolute_url()

    def facts(self) -> Facts:
        return self.failure.facts()

    def form_options(self) -> dict[str, Any]:
        return {"plant": self.failure.plant, "failure": self.failure}

    class Answers(FailureFacts):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.complete_failure(self.actor, self.failure, **answers)
        return Done(
            self.back(), "The report is saved." + _of_an_unchanged_defect(_failure_or_404(self.actor, self.failure.pk))
        )
