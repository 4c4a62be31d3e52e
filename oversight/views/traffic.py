"""Views for traffic returns."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.models import Crossing
from crossings.roster import Roster
from office.access import COMMISSION, RAILROAD, open_to
from office.act_view import Done
from office.as_of import dated, dated_context
from office.docket import Facts
from office.list_tables import ROWS_PER_PAGE
from office.models import Role
from oversight.acts.traffic import file_traffic_return
from oversight.forms.orders import TrafficReturnForm
from oversight.traffic import Ranking, Traffic, unordered_crossings
from oversight.views.base import ForRailroad


@open_to(*COMMISSION, policy="general_orders")
@require_safe
@dated
def traffic_page(request: HttpRequest, on: date) -> HttpResponse:
    ranking: Any = Ranking(Roster(on))
    page = Paginator(ranking, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "orders/traffic.html", {"ranking": page, **dated_context(request, on)})


class FileTrafficReturn(ForRailroad):
    policy = "general_orders"
    roles = (*RAILROAD, Role.CLERK)
    form_class = TrafficReturnForm
    title = "Traffic return"
    intro = (
        "This railroad’s own trains, on an average day, "
        "over each crossing that is neither interlocked nor ordered. Leave blank any that you cannot give."
    )
    button = "File the return"

    @cached_property
    def traffic(self) -> list[Traffic]:
        crossings = unordered_crossings(self.roster, self.railroad)
        found = (Traffic.at(crossing, self.roster) for crossing in crossings)
        return [each for each in found if self.railroad in each.counts]

    def back(self) -> str:
        return reverse("traffic" if self.actor.is_clerk else "desk")

    def obstacles(self) -> list[str]:
        return (
            []
            if self.traffic
            else [f"The {self.railroad} operates no crossing that is neither interlocked nor ordered."]
        )

    def facts(self) -> Facts:
        return {
            f"{each.crossing} ({each.crossing.pk})": str(each.counts[self.railroad] or "No return")
            for each in self.traffic
        }

    def form_options(self) -> dict[str, Any]:
        return {"railroad": self.railroad, "traffic": self.traffic, "on_paper": self.actor.is_clerk}

    class Answers(TypedDict):
        counts: dict[Crossing, tuple[Decimal, bool]]
        on: NotRequired[date]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        file_traffic_return(self.actor, self.railroad, **answers)
        return Done(self.back(), "The return is filed. The Commission picks its next order from these.")
