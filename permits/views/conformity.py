"""Which plants conform to the adopted rulebooks, and relief from them."""

from datetime import date
from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.models import Crossing
from crossings.roster import Roster
from crossings.views.base import OnCrossing
from office.access import CASEWORKERS, COMMISSION, open_to, signed_in
from office.act_view import Done
from office.as_of import dated, dated_context
from office.calendar import today
from office.docket import Facts
from office.list_tables import ROWS_PER_PAGE
from office.models import Adoption, Role, User
from permits.acts import relief
from permits.acts.opening import last_permit_at, open_case_at
from permits.conformity import STATES, Conformity, Ledger
from permits.forms.relief import EndReliefForm, EquipmentForm, ReliefDecisionForm, ReliefForm
from permits.models import Permit, Relief, Version
from permits.views.base import crossing_or_404
from permits.visibility import crossings_of


def conformity_of(crossing: Crossing, on: date) -> Conformity:
    """Of the plant that is being brought to a permit there, or else of the one last permitted."""
    permit, case = last_permit_at(crossing), open_case_at([crossing])
    stated = Version.objects.filter(filing__case=case).exclude(machine="").order_by("pk").last() if case else None
    crossings = (case or permit).crossings.all() if case or permit else [crossing]  # type: ignore[union-attr]
    return Conformity.at(list(crossings), getattr(stated or permit, "machine", ""), on)


def plants_for(user: User, on: date) -> list[tuple[Permit, Conformity]]:
    """The plants in service that a person may see, the worst first."""
    ledger = Ledger(on)
    permits = Permit.objects.in_force(on) if ledger.adoptions else Permit.objects.none()
    if not user.is_of_commission:
        permits = permits.filter(crossings__in=crossings_of(user, Roster(today()))).distinct()
    plants = [
        (permit, Conformity(ledger, list(permit.crossings.all()), permit.machine))
        for permit in permits.select_related("plant").prefetch_related("crossings").order_by("plant__tower")
    ]
    return sorted(plants, key=lambda pair: list(STATES).index(pair[1].state))


@open_to(*CASEWORKERS)
@require_safe
@dated
def report_page(request: HttpRequest, on: date) -> HttpResponse:
    plants = plants_for(signed_in(request), on)
    states = [conformity.state for _, conformity in plants]
    context = {
        "adoptions": Adoption.objects.all(),
        "counts": [(*STATES[state], states.count(state)) for state in STATES if state in states],
        "page": Paginator(plants, ROWS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "conformity/report.html", {**context, **dated_context(request, on)})


@open_to(*CASEWORKERS)
@require_safe
@dated
def crossing_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    crossing = crossing_or_404(request, pk)
    conformity = conformity_of(crossing, on)
    books = [adoption.rulebook for adoption in conformity.ledger.adoptions]
    context = {
        "crossing": crossing,
        "conformity": conformity,
        "adoptions": Adoption.objects.all(),
        "equipment": [book.equipment[key] for book in books for key in conformity.equipment(book)],
        "reliefs": Relief.objects.filter(crossing__in=conformity.crossings).select_related("railroad"),
    }
    return render(request, "conformity/crossing.html", {**context, **dated_context(request, on)})


class UnderAdoptedRules(OnCrossing):
    @cached_property
    def crossing(self) -> Crossing:
        return crossing_or_404(self.request, self.kwargs["pk"])

    def back(self) -> str:
        return reverse("conformity-at", args=[self.crossing.pk])

    def obstacles(self) -> list[str]:
        return [] if Adoption.objects.exists() else ["The office has adopted no further rulebook."]

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}


class DescribeEquipment(UnderAdoptedRules):
    roles = COMMISSION
    form_class = EquipmentForm
    title = "Describe the plant’s equipment"
    intro = "With its kind of machine, this decides which of the adopted rules are on its checklist."
    button = "Save"

    @cached_property
    def has(self) -> list[str]:
        conformity = conformity_of(self.crossing, self.today)
        return [key for each in Adoption.objects.all() for key in conformity.equipment(each.rulebook)]

    def facts(self) -> Facts:
        return {label: "Yes" if key in self.has else "No" for key, label in relief.adopted_equipment().items()}

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today, "has": self.has}}

    def perform(self, **answers: Any) -> Done:
        relief.describe_equipment(self.actor, self.crossing, **answers)
        return Done(self.back(), "The equipment is recorded.")


class ApplyForRelief(UnderAdoptedRules):
    roles: tuple[str, ...] = (Role.OFFICER, Role.CLERK)
    form_class = ReliefForm
    title = "Apply for relief"
    button = "File the application"
    earlier = False

    def form_options(self) -> dict[str, Any]:
        parties = Roster(self.today).operators(self.crossing.railroad_ids)
        own = [party for party in parties if self.actor.is_clerk or party in self.actor.railroads.all()]
        return {"parties": own, "on_paper": self.actor.is_clerk, "earlier": self.earlier}

    def perform(self, **answers: Any) -> Done:
        relief.apply_for_relief(self.actor, self.crossing, **{"on": self.today, **answers})
        return Done(self.back(), "The application is filed. The Commission grants or denies it.")


class CarryOverRelief(ApplyForRelief):
    roles = (Role.CLERK,)
    title = button = "Enter relief granted under the earlier rules"
    earlier = True

    def perform(self, **answers: Any) -> Done:
        relief.carry_over_relief(self.actor, self.crossing, **answers)
        return Done(self.back(), "The relief is carried over.")


class OnRelief(UnderAdoptedRules):
    @cached_property
    def relief(self) -> Relief:
        return get_object_or_404(self.crossing.reliefs, pk=self.kwargs["item"])

    def caption(self) -> str:
        return str(self.relief)

    def facts(self) -> Facts:
        return {"Decided on": str(self.relief.decided_on or ""), "Ends on": str(self.relief.ends_on or "")}


class DecideRelief(OnRelief):
    template_name = "conformity/decide.html"
    form_class = ReliefDecisionForm
    title = "Decide on relief"
    button = "Record the decision"

    def obstacles(self) -> list[str]:
        return ["This has been decided."] if self.relief.decided_on else []

    def perform(self, **answers: Any) -> Done:
        relief.decide_relief(self.actor, self.relief, **answers)
        return Done(
            self.back(), f"Relief is {'granted' if answers['is_granted'] else 'denied'}. The railroads have notice."
        )


class EndRelief(OnRelief):
    form_class = EndReliefForm
    title = button = "End the relief"

    def perform(self, **answers: Any) -> Done:
        relief.end_relief(self.actor, self.relief, **answers)
        return Done(self.back(), "The relief is ended. The railroads have notice.")
