"""Drafting, issuing and varying an order."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.acts import issuing
from crossings.acts.issuing import DraftFacts
from crossings.forms.fields import crossing_choices
from crossings.forms.orders import DraftOrderForm, IssueOrderForm, VariationForm
from crossings.models import Crossing, DraftOrder, Hearing, Order, OrderLine, Railroad, Variation
from crossings.notices import notice_given_at
from crossings.printing import headings, lines_for, print_draft
from crossings.roster import Roster
from office.access import PUBLIC, open_to, signed_in_user
from office.act_view import ActView, Done, NoAnswers
from office.docket import Facts
from office.documents import serve
from office.models import Role

SERVED = "Every railroad that it concerns has notice."


class OnDraft(ActView):
    roles = (Role.CLERK,)

    @cached_property
    def draft(self) -> DraftOrder:
        return get_object_or_404(DraftOrder, pk=self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.draft)

    def back(self) -> str:
        return self.draft.get_absolute_url()

    def facts(self) -> Facts:
        return self.draft.facts()


class EditDraft(ActView):
    """A new draft takes its crossings, or its hearing and that hearing's crossings, from the address."""

    roles = (Role.CLERK,)
    policy = "general_orders"
    form_class = DraftOrderForm
    title = "Draft an order"
    intro = "A draft binds no one, and only clerks see it. You read it through before it is issued."
    button = "Save and read it through"

    @cached_property
    def draft(self) -> DraftOrder | None:
        return get_object_or_404(DraftOrder, **self.kwargs) if self.kwargs else None

    def back(self) -> str:
        return self.draft.get_absolute_url() if self.draft else reverse("orders")

    def facts(self) -> Facts:
        return self.draft.facts() if self.draft else {}

    def form_options(self) -> dict[str, Any]:
        initial: dict[str, Any] = {"crossings": self.request.GET.getlist("crossing")}
        asked = self.request.GET.get("hearing", "")
        if self.draft:
            initial = {**vars(self.draft), "hearing": self.draft.hearing, "crossings": self.draft.crossings.all()}
        elif asked.isdecimal() and (hearing := Hearing.objects.filter(pk=int(asked[:18])).first()):
            initial = {"title": hearing.subject, "hearing": hearing, "crossings": hearing.crossings.all()}
        ordered = Q(pk__in=OrderLine.objects.unvacated(date.max).values("crossing"))
        return {"initial": initial, "offered": crossing_choices().exclude(ordered)}

    class Answers(DraftFacts):
        crossings: list[Crossing]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(
            issuing.save_draft_order(self.actor, self.draft, **answers).get_absolute_url(), "The draft is saved."
        )


class IssueDraft(OnDraft):
    template_name = "orders/draft.html"
    form_class = IssueOrderForm
    title = "Read and issue the order"
    button = "Issue the order"

    def caption(self) -> str:
        return "Orders"

    def back(self) -> str:
        return reverse("orders")

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}

    def context(self) -> dict[str, Any]:
        lines = lines_for(self.draft.crossings.prefetch_related("parties"), Roster(self.today))
        return {"draft": self.draft, "headings": headings(lines)}

    class Answers(TypedDict):
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        crossings = list(self.draft.crossings.all())
        order = issuing.issue_order(self.actor, self.draft, **answers)
        return Done(order.get_absolute_url(), f"The order is issued. {notice_given_at(crossings, SERVED)}")


class DiscardDraft(OnDraft):
    title = button = "Discard the draft"
    intro = "It was never issued, so nothing of it is kept."

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        issuing.discard_draft_order(self.actor, self.draft)
        return Done(reverse("orders"), "The draft is discarded.")


class Vary(ActView):
    roles = (Role.CLERK,)
    form_class = VariationForm
    button = "Issue the later order"
    effect: str

    @cached_property
    def order(self) -> Order:
        return get_object_or_404(Order, pk=self.kwargs["pk"], kind=Order.Kind.INTERLOCKING)

    def caption(self) -> str:
        return str(self.order)

    def back(self) -> str:
        return self.order.get_absolute_url()

    def facts(self) -> Facts:
        return {str(each.crossing): str(each) for each in self.order.variations.select_related("crossing")}

    def form_options(self) -> dict[str, Any]:
        named = crossing_choices().filter(pk__in=self.order.lines.unvacated(self.today).values("crossing"))
        return {"effect": self.effect, "named": named, "initial": {"on": self.today}}

    class Answers(TypedDict):
        crossings: list[Crossing]
        deadline: NotRequired[date]
        reasons: str
        hearing: Hearing | None
        on: date
        railroads: NotRequired[list[Railroad]]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        later = issuing.vary_order(self.actor, self.order, effect=self.effect, **answers)
        served = notice_given_at(answers["crossings"], SERVED)
        return Done(later.get_absolute_url(), f"The later order is issued. {served}")


class Extend(Vary):
    effect = Variation.Effect.EXTEND
    title = "Extend the deadline"
    intro = "From the date of this order, neglect is counted from the new deadline, even if the old one has passed."


class Amend(Vary):
    effect = Variation.Effect.AMEND
    title = "Amend which railroads are bound"
    intro = "A railroad left out is released, and is not late. One that is added is bound from this order’s date."


class Vacate(Vary):
    effect = Variation.Effect.VACATE
    title = "Vacate the order at some crossings"
    intro = "The order then binds no one there, and no one counts as late under it. Only a new order restores it."


@open_to(Role.CLERK)
@require_safe
def draft_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return HttpResponse(print_draft(get_object_or_404(DraftOrder, pk=pk), signed_in_user(request)), "application/pdf")


@open_to(PUBLIC)
@require_safe
def order_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    if (document := get_object_or_404(Order, pk=pk).document) is None:
        raise Http404
    return serve(document, issued_here=True)
