"""Views for shares of cost."""

from fractions import Fraction
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.models import Railroad
from crossings.roster import Roster
from crossings.views.base import OnCrossing
from office.access import CASEWORKERS, open_to
from office.act_view import Done
from office.current import policies
from office.docket import Facts
from oversight.acts.costs import record_cost_terms
from oversight.costs import Basis, Purpose, Works
from oversight.forms.orders import CostTermsForm, SumForm
from permits.lookups import crossing_or_404, roster_today


@open_to(*CASEWORKERS)
@require_safe
def costs_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Contracts are the parties' own business, so this is theirs and the Commission's to see."""
    crossing = crossing_or_404(request, pk)
    roster = roster_today(request)
    works = Works(crossing, roster)
    form = SumForm(request.GET)
    amount = form.cleaned_data["amount"] if form.is_valid() else None
    sharings = [(works.label(purpose), purpose.value, works.sharing(purpose)) for purpose in works.purposes]
    if policies().gates and not crossing.permits.in_force(roster.on).exists():
        sharings.append(("Gates", "", works.equally("Gates are always at equal cost.")))
    context = {
        "crossing": crossing,
        "works": works,
        "form": form,
        "amount": amount,
        "sharings": [(*each, each[2].rows(amount)) for each in sharings],
        "bases": [(purpose, basis) for purpose in works.purposes for basis in works.bases_for(purpose)],
    }
    return render(request, "orders/costs.html", context, status=400 if form.errors else 200)


class RecordCostTerms(OnCrossing):
    form_class = CostTermsForm
    button = "Record the terms"

    @cached_property
    def works(self) -> Works:
        works = Works(self.crossing, Roster(self.today))
        purpose = self.kwargs["purpose"]
        if purpose not in Purpose.values or self.kwargs["basis"] not in works.bases_for(purpose):
            raise Http404
        return works

    def back(self) -> str:
        return reverse("costs", args=[self.crossing.pk])

    def facts(self) -> Facts:
        return self.works.facts(self.kwargs["purpose"])

    def form_options(self) -> dict[str, Any]:
        basis = self.kwargs["basis"]
        counted = self.works.by_the_tables
        initial = {}
        if basis == Basis.LEVERS and counted:
            initial = {"authority": counted.why, **{road.code: str(count) for road, count in counted.weights.items()}}
        return {"parties": self.works.parties, "basis": basis, "initial": initial}

    def context(self) -> dict[str, Any]:
        label = self.works.label(self.kwargs["purpose"], self.kwargs["basis"])
        return {"heading": f"{label}: {Basis(self.kwargs['basis']).label.lower()}"}

    class Answers(TypedDict):
        authority: str
        weights: dict[Railroad, Fraction]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        record_cost_terms(
            self.actor, self.crossing, purpose=self.kwargs["purpose"], basis=self.kwargs["basis"], **answers
        )
        return Done(self.back(), f"The terms are recorded. {self.notice_given()}")
