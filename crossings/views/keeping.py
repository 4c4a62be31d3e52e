"""The pages on which a clerk adds to the register and corrects it."""

from functools import cached_property
from typing import Any, Unpack

from django.shortcuts import get_object_or_404
from django.urls import reverse

from crossings.acts.crossings import CrossingFacts, add_crossing, correct_crossing
from crossings.acts.orders import LineFacts, OrderFacts, add_order, add_order_line, correct_order, correct_order_line
from crossings.acts.railroads import RailroadFacts, add_railroad, correct_railroad
from crossings.duplicates import crossings_like, railroads_like
from crossings.forms import keeping as forms
from crossings.forms.fields import crossing_label
from crossings.models import Crossing, Order, OrderLine, Railroad
from crossings.roster import Roster
from office.act_view import ActView, Done, Doubt
from office.docket import Facts
from office.models import Role

CORRECTED = "The correction is made, and entered in the docket."


class Addition(ActView):
    roles = (Role.CLERK,)
    register: str

    def back(self) -> str:
        return reverse(self.register)


class Correction(ActView):
    roles = (Role.CLERK,)
    button = "Make the correction"
    intro = "Use this for a mistake in the record. The public page will show what was corrected, and why."
    model: type[Railroad | Crossing | Order | OrderLine]

    @cached_property
    def record(self) -> Any:
        return get_object_or_404(self.model, **self.kwargs)

    def facts(self) -> Facts:
        return self.record.facts()

    def form_options(self) -> dict[str, Any]:
        # A copy, because a model form writes what was typed into its instance.
        return {"instance": self.model.objects.get(pk=self.record.pk)}

    def back(self) -> str:
        return self.record.get_absolute_url()

    def caption(self) -> str:
        return str(self.record)


class AddRailroad(Addition):
    form_class = forms.RailroadForm
    title = "Add a railroad"
    button = "Add the railroad"
    register = "railroads"

    def doubts(self, **answers: Unpack[RailroadFacts]) -> list[Doubt]:
        if any(map(Roster.whole().find, (answers["name"], answers["code"], answers["abbreviation"]))):
            return []  # The act refuses it.
        return [
            Doubt(f"This may be in the register already, as the {each}.", each.get_absolute_url())
            for each in railroads_like(answers["name"])
        ]

    def perform(self, **answers: Unpack[RailroadFacts]) -> Done:
        railroad = add_railroad(self.actor, **answers)
        return Done(
            railroad.get_absolute_url(),
            "The railroad is added. The administrator can now invite its officers.",
        )


class CorrectRailroad(Correction):
    model = Railroad
    form_class = forms.RailroadForm
    title = "Correct the railroad"

    class Answers(RailroadFacts):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(correct_railroad(self.actor, self.record, **answers).get_absolute_url(), CORRECTED)


class AddCrossing(Addition):
    form_class = forms.CrossingForm
    title = "Add a crossing"
    button = "Add the crossing"
    register = "crossings"

    class Answers(CrossingFacts):
        railroads: list[Railroad]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        return [
            Doubt(f"This may be in the register already, as {crossing_label(each)}", each.get_absolute_url())
            for each in crossings_like(answers["location"], answers["railroads"])
        ]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        crossing = add_crossing(self.actor, **answers)
        return Done(crossing.get_absolute_url(), "The crossing is added. Any of its railroads can now apply.")


class CorrectCrossing(Correction):
    model = Crossing
    form_class = forms.CrossingForm
    title = "Correct the crossing"

    class Answers(CrossingFacts):
        railroads: list[Railroad]
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        correct_crossing(self.actor, self.record, **answers)
        return Done(self.back(), CORRECTED)


class AddOrder(Addition):
    form_class = forms.OrderForm
    title = "Enter an order"
    intro = "For an order that already exists on paper. Enter the order itself first, then its lines."
    button = "Enter the order"
    register = "orders"

    def doubts(self, **answers: Unpack[OrderFacts]) -> list[Doubt]:
        alike = Order.objects.filter(title__iexact=answers["title"], dated=answers["dated"])
        return [
            Doubt(f"The {each}, with that title, is already entered.", each.get_absolute_url()) for each in alike[:1]
        ]

    def perform(self, **answers: Unpack[OrderFacts]) -> Done:
        order = add_order(self.actor, **answers)
        more = " Now add a line for each crossing that it names." if order.deadline else ""
        return Done(order.get_absolute_url(), f"The order is entered.{more}")


class CorrectOrder(Correction):
    model = Order
    form_class = forms.OrderForm
    title = "Correct the order"

    class Answers(OrderFacts):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        correct_order(self.actor, self.record, **answers)
        return Done(self.back(), CORRECTED)


class AddOrderLine(Addition):
    form_class = forms.OrderLineForm
    title = "Add a line"
    intro = "An order names each crossing once under each railroad."
    button = "Add the line"

    @cached_property
    def order(self) -> Order:
        return get_object_or_404(Order, **self.kwargs)

    def caption(self) -> str:
        return str(self.order)

    def back(self) -> str:
        return self.order.get_absolute_url()

    class Answers(LineFacts):
        crossed: list[Railroad]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(self.back(), f"Line added: {add_order_line(self.actor, self.order, **answers)}")


class CorrectOrderLine(Correction):
    model = OrderLine
    form_class = forms.OrderLineForm
    title = "Correct the line"

    def back(self) -> str:
        return self.record.order.get_absolute_url()

    class Answers(LineFacts):
        crossed: list[Railroad]
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        correct_order_line(self.actor, self.record, **answers)
        return Done(self.back(), CORRECTED)
