"""Petitions for protection and citations, in an office whose orders arise from them."""

from datetime import date, time
from fractions import Fraction
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from crossings.models import Crossing, Railroad
from crossings.notices import notice_given_at
from crossings.roster import Roster
from crossings.views.base import OnCrossing
from office import docket
from office.access import CASEWORKERS, COMMISSION, open_to, signed_in_user
from office.act_view import ActView, Done
from office.current import policies, the_office
from office.filters import ChoiceFilter, Filters, WordsFilter
from office.list_tables import Column, Table
from office.lists import ListView
from office.models import Document, Role
from oversight.acts import protection, protection_orders
from oversight.acts.protection import ProtectionFacts
from oversight.acts.protection_orders import Device
from oversight.forms import protection as forms
from oversight.models import ProtectionCase
from oversight.visibility import protection_cases_for
from permits.forms.decisions import WithdrawalForm
from permits.lookups import crossing_or_404, roster_today

POLICY = "orders_one_crossing"
NOTICE_GIVEN = "Every railroad there has notice."


class CaseFilters(Filters):
    q = WordsFilter("crossing__location", label="Location")
    outcome = ChoiceFilter(label="Outcome", choices=ProtectionCase.Outcome.choices)


class CaseTable(Table):
    number = Column("Case")
    origin = Column("Begun by", orderable=False)
    opened_on = Column("Opened")
    stage = Column("Stage", orderable=False)

    def render_number(self, record: ProtectionCase) -> str:
        return self.link(record, record)

    def render_origin(self, record: ProtectionCase) -> str:
        asker = f"the {record.petitioner.abbreviation}" if record.petitioner else record.complainant
        return f"{record.origin.capitalize()} of {asker}" if asker else record.origin.capitalize()


class CaseList(ListView):
    roles = CASEWORKERS
    policy = POLICY
    template_name = "orders/list.html"
    filters = CaseFilters
    table = CaseTable
    title = "Petitions and citations"
    noun = "case,cases"
    when_empty = "None has been begun. An officer or a clerk begins one from a crossing’s page."

    def rows(self) -> QuerySet:
        cases = protection_cases_for(signed_in_user(self.request), roster_today(self.request))
        return cases.select_related("crossing", "petitioner", "hearing")


def case_or_404(request: HttpRequest, number: int) -> ProtectionCase:
    return get_object_or_404(protection_cases_for(signed_in_user(request), roster_today(request)), number=number)


@open_to(*CASEWORKERS, policy=POLICY)
@require_safe
def case_page(request: HttpRequest, number: int) -> HttpResponse:
    case = case_or_404(request, number)
    context = {
        "case": case,
        "parties": roster_today(request).operators(case.crossing.railroad_ids),
        "may_withdraw": case.is_open and protection.may_withdraw(signed_in_user(request), case),
        "entries": docket.entries_about(*filter(None, [case, case.hearing, case.order])),
    }
    return render(request, "protection/case.html", context)


class Opening(OnCrossing):
    policy = POLICY

    @cached_property
    def crossing(self) -> Crossing:
        return crossing_or_404(self.request, self.kwargs["pk"])

    def obstacles(self) -> list[str]:
        return protection.opening_obstacles(self.crossing)


class Petition(Opening):
    roles = (Role.OFFICER, Role.CLERK)
    form_class = forms.PetitionForm
    title = "Petition for protection"
    intro = "This asks the Commission to order a plant here, and to divide its cost. The other railroads get notice."

    @property
    def button(self) -> str:  # type: ignore[override]
        return "File the complaint" if policies().orders_on_complaint else "File the petition"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "parties": self.own_parties()}

    class Answers(TypedDict):
        petitioner: Railroad | None
        grounds: str
        plat: list[Document]
        signer: NotRequired[str]
        on: NotRequired[date]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        case = protection.petition_for_protection(self.actor, self.crossing, **answers)
        return Done(case.get_absolute_url(), f"The {case.origin} is filed. {self.notice_given()}")


class Cite(Opening):
    form_class = forms.CitationForm
    title = "Cite the railroads to show cause"
    button = "Issue the citation"

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today, "place": the_office().seat}}

    class Answers(TypedDict):
        grounds: str
        day: date
        at: time
        place: str
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        case = protection.cite_companies(self.actor, self.crossing, **answers)
        outcome = "The case is opened." if case.origin == "motion" else "The citation is issued."
        return Done(case.get_absolute_url(), f"{outcome} {self.notice_given()}")


class InCase(ActView):
    roles: tuple[str, ...] = (Role.CLERK,)
    policy = POLICY
    step: str

    @cached_property
    def case(self) -> ProtectionCase:
        return case_or_404(self.request, self.kwargs["number"])

    def caption(self) -> str:
        return str(self.case)

    def back(self) -> str:
        return self.case.get_absolute_url()

    def facts(self) -> docket.Facts:
        return self.case.facts()

    def obstacles(self) -> list[str]:
        return protection.step_obstacles(self.case, self.step)

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today, "place": the_office().seat}}


class RecordView(InCase):
    roles = COMMISSION
    step = "view"
    form_class = forms.ViewForm
    title = button = "Record the view of the site"

    class Answers(TypedDict):
        on: date
        view: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        protection.record_view(self.actor, self.case, **answers)
        return Done(self.back(), "The view is recorded.")


class SetHearing(InCase):
    step = "notice"
    form_class = forms.HearingDayForm
    title = button = "Set the hearing"

    class Answers(TypedDict):
        day: date
        at: time
        place: str
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        protection.set_hearing(self.actor, self.case, **answers)
        return Done(self.back(), f"The hearing is set. {notice_given_at([self.case.crossing], NOTICE_GIVEN)}")


class OrderProtection(InCase):
    step = "decision"
    form_class = forms.ProtectionOrderForm
    title = "Order protection"
    button = "Issue the order"

    @property
    def intro(self) -> str:  # type: ignore[override]
        days = policies().days_to_comply
        allowed = f"{days} days" if days else "the time that you allow"
        return f"The railroads will have {allowed} to be under permit. Only a later order can change that."

    def form_options(self) -> dict[str, Any]:
        return {**super().form_options(), "parties": Roster(self.today).operators(self.case.crossing.railroad_ids)}

    class Answers(TypedDict):
        newcomer: NotRequired[Railroad | None]
        on: date
        device: Device
        building: dict[Railroad, Fraction]
        upkeep: dict[Railroad, Fraction]
        operation: dict[Railroad, Fraction]
        speed: NotRequired[str]
        deadline: NotRequired[date]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        order = protection_orders.order_protection(self.actor, self.case, **answers)
        return Done(
            order.get_absolute_url(), f"The order is issued. {notice_given_at([self.case.crossing], NOTICE_GIVEN)}"
        )


class Dismiss(InCase):
    step = "decision"
    form_class = forms.DismissalForm
    button = "Issue the order"

    def context(self) -> dict[str, Any]:
        return {"heading": f"{'Deny' if self.case.was_asked_for else 'Discharge'} the {self.case.origin}"}

    class Answers(TypedDict):
        reasons: str
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        protection_orders.dismiss(self.actor, self.case, **answers)
        return Done(self.back(), f"The order is issued. {notice_given_at([self.case.crossing], NOTICE_GIVEN)}")


class Withdraw(InCase):
    roles = (Role.OFFICER, Role.CLERK)
    step = "withdrawal"
    form_class = WithdrawalForm

    @property
    def title(self) -> str:  # type: ignore[override]
        return f"Withdraw the {self.case.origin}"

    button = title

    def new_form(self, *data: Any) -> BaseForm:
        if not protection.may_withdraw(self.actor, self.case):
            raise PermissionDenied("Only its petitioner withdraws a petition.")
        form = super().new_form(*data)
        if not self.actor.is_clerk:
            del form.fields["on"]
        return form

    class Answers(TypedDict):
        on: NotRequired[date]
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        protection.withdraw_petition(self.actor, self.case, **answers)
        told = notice_given_at([self.case.crossing], NOTICE_GIVEN)
        return Done(self.back(), f"The {self.case.origin} is withdrawn. {told}")


class Correct(InCase):
    form_class = forms.CaseCorrectionForm
    title = "Correct the case"
    button = "Make the correction"

    def obstacles(self) -> list[str]:
        return []

    def form_options(self) -> dict[str, Any]:
        return {"case": self.case}

    class Answers(ProtectionFacts):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        protection.correct_protection_case(self.actor, self.case, **answers)
        return Done(self.back(), "The correction is made.")
