"""A clerk's pages on a permit or a plant."""

from collections.abc import Mapping
from datetime import date
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django.shortcuts import get_object_or_404

from crossings.models import Plant
from crossings.notices import notice_given
from office.act_view import ActView, Done, Doubt
from office.current import worded
from office.dates import long_date
from office.docket import Facts
from office.models import Role
from permits.acts import endings
from permits.acts.announcing import railroads_told_of
from permits.acts.permit_corrections import (
    PermitFacts,
    correct_permit,
    correct_retirement,
    retirement_correction_obstacles,
)
from permits.figures import doubts_about_figures
from permits.forms.decisions import (
    CancellationForm,
    ForfeitureForm,
    PermitCorrectionForm,
    RetirementCorrectionForm,
    RetirementForm,
)
from permits.models import Permit
from permits.towers import doubt_about
from permits.views.base import OnPlant


class OnPermit(ActView):
    roles = (Role.CLERK,)

    @cached_property
    def permit(self) -> Permit:
        return get_object_or_404(Permit, number=self.kwargs["number"])

    def caption(self) -> str:
        return f"{self.permit}: {self.permit.plant.in_words}, {self.permit.plant.location}"

    def back(self) -> str:
        return self.permit.get_absolute_url()

    def facts(self) -> Facts:
        return self.permit.facts()

    def notice_given(self) -> str:
        return notice_given(railroads_told_of(self.permit))

    def ended(self, how: str, answers: Mapping[str, Any]) -> Done:
        return Done(self.back(), f"{self.permit} is {how} from {long_date(answers['on'])}. {self.notice_given()}")


class Cancel(OnPermit):
    form_class = CancellationForm
    title = button = "Cancel the permit"
    intro = "Every train must then stop at the crossing again. Only a new petition and inspection restore the right."

    def obstacles(self) -> list[str]:
        return endings.cancellation_obstacles(self.permit)

    def form_options(self) -> dict[str, Any]:
        """The link from a defect brings its own grounds."""
        if grounds := self.request.GET.get("grounds"):
            return {"initial": {"on": self.today, "grounds": grounds}}
        last = self.permit.visits.logged().order_by("visited_on", "logged_at").last()
        if last is None or last.is_favourable:
            return {"initial": {"on": self.today}}
        after = f", after {last.occasion}" if last.occasion else ""
        return {
            "initial": {"on": self.today, "grounds": f"Found on {long_date(last.visited_on)}{after}: {last.defects}"}
        }

    class Answers(TypedDict):
        on: date
        grounds: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        endings.cancel_permit(self.actor, self.permit, **answers)
        return self.ended(worded("cancelled"), answers)


class Forfeit(OnPermit):
    policy = "forfeiture"
    form_class = ForfeitureForm
    title = "Record a forfeiture"
    button = "Record the forfeiture"
    intro = (
        "A change made without approval, to the plant or in the manner of moving cars and engines through it, "
        "ended the permit on the day it was made. The register will say so."
    )

    class Answers(TypedDict):
        on: date
        grounds: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        endings.record_forfeiture(self.actor, self.permit, **answers)
        return self.ended("forfeited", answers)


class CorrectPermit(OnPermit):
    form_class = PermitCorrectionForm
    title = "Correct the permit"
    button = "Make the correction"
    intro = (
        "For a mistake in typing. A change to the plant itself needs a supplemental application. "
        "If the printed permit is affected, a corrected edition is made and the first is kept."
    )

    def form_options(self) -> dict[str, Any]:
        return {"permit": self.permit, "actor": self.actor}

    class Answers(PermitFacts):
        reason: str

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        words = doubt_about(answers["tower"], instead_of=self.permit.plant.tower)
        return ([Doubt(words)] if words else []) + doubts_about_figures(answers, self.permit)

    def perform(self, **answers: Unpack[Answers]) -> Done:
        sent: dict[str, Any] = {name: value for name, value in answers.items() if name in {*self.request.POST, "scans"}}
        correct_permit(self.actor, self.permit, **sent)
        return Done(self.back(), f"The permit is corrected. {self.notice_given()}")


class Retire(OnPlant):
    roles = (Role.CLERK,)
    form_class = RetirementForm
    title = "Retire the plant"
    button = "Retire the plant"
    intro = (
        "This ends its permit for good, and its tower number is never used again. If another tower took over "
        "with no break in service, go back and hand its crossings to that tower instead."
    )

    def obstacles(self) -> list[str]:
        return endings.retirement_obstacles(self.plant)

    def facts(self) -> Facts:
        permit = self.plant.permits.newest_first()[0]
        return {"Latest permit": str(permit), "Ending": permit.get_ending_display()}

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}

    class Answers(TypedDict):
        on: date
        merged_into: Plant | None
        grounds: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        endings.retire_plant(self.actor, self.plant, **answers)
        return Done(self.back(), f"{self.plant} is retired. {self.notice_given()}")


class CorrectRetirement(OnPlant):
    roles = (Role.CLERK,)
    form_class = RetirementCorrectionForm
    title = "Correct the retirement"
    button = "Make the correction"

    def obstacles(self) -> list[str]:
        return retirement_correction_obstacles(self.plant)

    def facts(self) -> Facts:
        return {"Retired on": long_date(self.plant.retired_on)}

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.plant.retired_on}}

    class Answers(TypedDict):
        on: date | None
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        correct_retirement(self.actor, self.plant, **answers)
        return Done(self.back(), f"The correction is made. {self.notice_given()}")
