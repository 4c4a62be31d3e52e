"""The forms of the railroads and the clerks."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.shortcuts import get_object_or_404

from correspondence.subjects import own_among, parties_to
from crossings.models import Railroad
from crossings.notices import notice_given
from crossings.roster import Roster
from office.access import RAILROAD
from office.act_view import ActView, Done, Doubt, NoAnswers
from office.dates import long_date
from office.docket import Facts
from office.locks import lock_register
from office.models import Role
from permits.figures import doubts_about_figures
from permits.views.base import OnPlant
from plant_changes import forms
from plant_changes.acts import applying, deciding
from plant_changes.acts.applying import Contents
from plant_changes.acts.steps import stage_obstacles
from plant_changes.models import POLICY, UNDECIDED, ChangeApplication, Stage
from plant_changes.visibility import own_applications


class Apply(OnPlant):
    roles = applying.APPLICANTS
    policy = POLICY
    form_class = forms.ApplicationForm
    template_name = "plant_changes/apply.html"
    title = "Apply to discontinue or change the plant"
    intro = "All of it but the prints will be public once notice is given."

    @property
    def button(self) -> str:  # type: ignore[override]
        return "Enter the application" if self.actor.is_clerk else "Save it for signing"

    @cached_property
    def parties(self) -> list[Railroad]:
        parties = parties_to(self.plant, Roster(self.today))
        if not (self.actor.is_clerk or own_among(self.actor, parties)):
            raise Http404
        return parties

    def lock_record(self) -> None:
        lock_register()

    def obstacles(self) -> list[str]:
        return applying.applying_obstacles(self.plant) if self.parties else ["No railroad is at this plant."]

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "plant": self.plant, "parties": self.parties}

    class Answers(TypedDict):
        contents: Contents
        on: NotRequired[date]
        signers: NotRequired[dict[Railroad, str]]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        pending = [each for each in self.plant.change_applications.all() if each.stage in (*UNDECIDED, Stage.GRANTED)]
        return [Doubt(f"Case {each.number} is pending for this plant.", each.get_absolute_url()) for each in pending]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        if self.actor.is_clerk:
            application = applying.enter_paper_application(self.actor, self.plant, **answers)
            return Done(application.get_absolute_url(), f"The application is entered. {self.notice_given()}")
        application = applying.make_application(self.actor, self.plant, answers["contents"])
        return Done(application.get_absolute_url(), "It is saved. It is filed when every applicant has signed.")


class OnApplication(ActView):
    roles: tuple[str, ...] = (Role.CLERK,)
    policy = POLICY
    stages: tuple[Stage, ...]

    @cached_property
    def application(self) -> ChangeApplication:
        own = own_applications(self.actor, Roster(self.today))
        application = get_object_or_404(own, number=self.kwargs["number"])
        if self.actor.is_of_railroad and not applying.is_an_applicant(self.actor, application):
            raise PermissionDenied("Only an applicant may do that.")
        return application

    @cached_property
    def parties(self) -> list[Railroad]:
        return parties_to(self.application.plant, Roster(self.today))

    def lock_record(self) -> None:
        lock_register()

    def caption(self) -> str:
        return str(self.application)

    def back(self) -> str:
        return self.application.get_absolute_url()

    def facts(self) -> Facts:
        return {"Stage": self.application.stage.label, **self.application.facts()}

    def obstacles(self) -> list[str]:
        return stage_obstacles(self.application, *self.stages)

    def context(self) -> dict[str, Any]:
        return {"application": self.application}

    def done(self, outcome: str) -> Done:
        return Done(self.back(), f"{outcome} {notice_given(self.parties)}")


class Amend(OnApplication):
    roles = RAILROAD
    stages = (Stage.UNSIGNED, Stage.FILED)
    form_class = forms.ApplicationForm
    title = "Amend the application"
    intro = "Every applicant must then sign it again."
    button = "Save it for signing"

    def form_options(self) -> dict[str, Any]:
        plant = self.application.plant
        return {"actor": self.actor, "plant": plant, "parties": self.parties, "amending": self.application}

    class Answers(TypedDict):
        contents: Contents

    def perform(self, **answers: Unpack[Answers]) -> Done:
        applying.amend_application(self.actor, self.application, **answers)
        return self.done("It is amended.")


class Sign(OnApplication):
    roles = (Role.OFFICER,)
    stages = (Stage.UNSIGNED,)
    form_class = forms.SigningForm
    template_name = "plant_changes/sign.html"
    title = button = "Sign the application"
    intro = "The last signature files it with the Commission."

    class Answers(TypedDict):
        sign: bool

    def perform(self, **answers: Unpack[Answers]) -> Done:
        applying.sign_application(self.actor, self.application)
        self.application.refresh_from_db()
        return self.done("It is signed, and filed." if self.application.filed_on else "It is signed.")


class Withdraw(OnApplication):
    roles = (Role.OFFICER, Role.CLERK)
    stages = (*UNDECIDED, Stage.GRANTED)
    form_class = forms.WithdrawalForm
    title = button = "Withdraw the application"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor}

    class Answers(TypedDict):
        reason: str
        on: NotRequired[date]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        applying.withdraw_application(self.actor, self.application, **answers)
        return self.done("It is withdrawn.")


class GiveNotice(OnApplication):
    stages = (Stage.FILED, Stage.OPEN, Stage.CLOSED)
    form_class = forms.NoticeForm
    title = button = "Give public notice"
    intro = "Anyone can then read the application, but for its prints, and protest against it until the last day."

    class Answers(TypedDict):
        on: date
        closes_on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        deciding.give_notice(self.actor, self.application, **answers)
        return self.done(f"Protests close on {long_date(answers['closes_on'])}.")


class Decide(OnApplication):
    form_class = forms.DecisionForm
    title = "Decide the application"
    button = "Record the decision"

    def obstacles(self) -> list[str]:
        return deciding.decision_obstacles(self.application)

    def facts(self) -> Facts:
        return {**super().facts(), "Protests": str(self.application.protests.count())}

    def form_options(self) -> dict[str, Any]:
        return {"application": self.application}

    class Answers(TypedDict):
        is_granted: bool
        reasons: str
        conditions: str
        effective_on: date | None
        on: date

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        return doubts_about_figures(answers)

    def perform(self, **answers: Unpack[Answers]) -> Done:
        deciding.decide_application(self.actor, self.application, **answers)
        if not answers["is_granted"]:
            return self.done("It is denied.")
        if answers["effective_on"] and answers["effective_on"] <= self.today:
            return self.done("It is granted, and the register is changed.")
        return self.done(f"It is granted. The register will change on {long_date(answers['effective_on'])}.")


class MoveDate(OnApplication):
    stages = (Stage.GRANTED,)
    form_class = forms.NewDateForm
    title = button = "Move the date"

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"effective_on": self.application.effective_on}}

    class Answers(TypedDict):
        effective_on: date
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        deciding.move_effective_date(self.actor, self.application, **answers)
        return self.done("The date is moved.")


class CarryOut(OnApplication):
    stages = (Stage.GRANTED,)
    title = button = "Change the register"
    intro = "Its day has come, and the register does not yet show it. The application’s docket says why."

    def obstacles(self) -> list[str]:
        not_yet = [f"It takes effect by itself on {long_date(self.application.effective_on)}."]
        return super().obstacles() or ([] if deciding.is_due(self.application) else not_yet)

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        deciding.carry_out_change(self.actor, self.application)
        return self.done("The register is changed.")
