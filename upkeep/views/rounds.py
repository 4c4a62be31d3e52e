"""A round's own pages."""

from datetime import date
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django import forms
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from downloads.offering import pdf_response
from office.access import COMMISSION, open_to, signed_in_user
from office.act_view import ActView, Done
from office.dates import long_date
from office.docket import Facts
from office.forms import DayField
from office.list_tables import ROWS_PER_PAGE
from upkeep.acts.rounds import MOST_STOPS, change_round, may_change
from upkeep.itinerary import itinerary
from upkeep.models import Round, Stop
from upkeep.pack import pack_paper
from upkeep.taking_along import addresses_for


@open_to(*COMMISSION)
@require_safe
def rounds_page(request: HttpRequest) -> HttpResponse:
    rounds = Round.objects.select_related("inspector").annotate(size=Count("stops")).order_by("-day", "-pk")
    page = Paginator(rounds, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "upkeep/rounds.html", {"page": page})


@open_to(*COMMISSION)
@require_safe
def round_page(request: HttpRequest, pk: int) -> HttpResponse:
    round = get_object_or_404(Round, pk=pk)
    context = {"round": round, "calls": itinerary(round), "may_change": may_change(signed_in_user(request), round)}
    return render(request, "upkeep/round.html", context)


@open_to(*COMMISSION)
@require_safe
def pack_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    round = get_object_or_404(Round, pk=pk)
    return pdf_response(request, pack_paper(round, signed_in_user(request)), f"round-{round.day}.pdf")


@open_to(*COMMISSION)
@require_safe
def packing_list(request: HttpRequest, pk: int) -> HttpResponse:
    """What a device must keep, for the round to be made with no signal."""
    return JsonResponse(addresses_for(get_object_or_404(Round, pk=pk), signed_in_user(request)))


class ChangeRoundForm(forms.Form):
    all_optional = True

    day = DayField(label="Day of the round")

    def __init__(self, *args: Any, round: Round) -> None:
        super().__init__(*args)
        self.stops = {f"stop-{stop.pk}": stop for stop in round.stops.all()}
        self.initial = {"day": round.day, "is_called_off": round.is_called_off}
        for position, (name, stop) in enumerate(self.stops.items(), start=1):
            self.fields[name] = forms.IntegerField(
                label=str(stop), initial=position, required=False, min_value=0, max_value=10 * MOST_STOPS
            )
        self.fields["is_called_off"] = forms.BooleanField(label="The round is called off", required=False)

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        positions = {name: answers.pop(name, None) for name in self.stops}
        kept = sorted((name for name in self.stops if positions[name] is not None), key=positions.__getitem__)
        return {**answers, "stops": [self.stops[name] for name in kept]}


class ChangeRound(ActView):
    roles = COMMISSION
    form_class = ChangeRoundForm
    title = "Change the round"
    intro = "Number the stops in the order in which you will make them. Empty a number to drop its stop."
    button = "Save"

    @cached_property
    def round(self) -> Round:
        round = get_object_or_404(Round, pk=self.kwargs["pk"])
        if not may_change(self.actor, round):
            raise PermissionDenied(f"This is the round of {round.inspector}. A clerk can change it.")
        return round

    def caption(self) -> str:
        return str(self.round)

    def back(self) -> str:
        return self.round.get_absolute_url()

    def facts(self) -> Facts:
        return {"Day": long_date(self.round.day), "Stops": "; ".join(map(str, self.round.stops.all()))}

    def form_options(self) -> dict[str, Any]:
        return {"round": self.round}

    class Answers(TypedDict):
        day: date
        is_called_off: bool
        stops: list[Stop]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        change_round(self.actor, self.round, **answers)
        return Done(self.back(), "The round is saved. If it is on a device, take it along again.")
