"""Views for fees, deposits and bills."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.accounts import Account, Kind
from crossings.models import AccountEntry, Railroad
from crossings.roster import Roster
from crossings.views.base import OnCrossing
from office.access import CASEWORKERS, open_to
from office.act_view import Done, Doubt
from office.docket import Facts
from office.documents import serve
from office.money import dollars_and_cents
from oversight.acts import accounts
from oversight.forms.accounts import BillForm, EntryForm, StrikeForm
from permits.lookups import crossing_or_404, roster_today

ENTERED = [kind for kind in Kind if kind != Kind.SHARE]


@open_to(*CASEWORKERS, policy="daily_fee")
@require_safe
def account_page(request: HttpRequest, pk: int) -> HttpResponse:
    crossing = crossing_or_404(request, pk)
    context = {"crossing": crossing, "account": Account(crossing, roster_today(request)), "kinds": ENTERED}
    return render(request, "protection/account.html", context)


@open_to(*CASEWORKERS, policy="daily_fee")
@require_safe
def bill_pdf(request: HttpRequest, pk: int, number: int) -> HttpResponseBase:
    return serve(get_object_or_404(crossing_or_404(request, pk).bills, number=number).document, issued_here=True)


class OnAccount(OnCrossing):
    policy = "daily_fee"

    @cached_property
    def account(self) -> Account:
        return Account(self.crossing, Roster(self.today))

    def back(self) -> str:
        return reverse("account", args=[self.crossing.pk])

    def facts(self) -> Facts:
        return {
            "Entries": str(len(self.account.standing)),
            "Not yet billed": dollars_and_cents(self.account.unbilled_total),
        }

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}


class Enter(OnAccount):
    form_class = EntryForm
    button = "Enter it"

    @cached_property
    def kind(self) -> AccountEntry.Kind:
        if self.kwargs["kind"] not in ENTERED:
            raise Http404
        return Kind(self.kwargs["kind"])

    def form_options(self) -> dict[str, Any]:
        return {
            **super().form_options(),
            "kind": self.kind,
            "parties": [each.railroad for each in self.account.balances],
        }

    def context(self) -> dict[str, Any]:
        return {"heading": self.kind.label}

    class Answers(TypedDict):
        words: str
        railroad: NotRequired[Railroad]
        days: NotRequired[Decimal | None]
        amount: Decimal | None
        on: date

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        typed = (self.kind, answers["on"], answers.get("railroad"))
        return [
            Doubt(f"This is already entered for that day. {each}.", self.back())
            for each in self.account.standing
            if (each.kind, each.on, each.railroad) == typed and answers["amount"] in (each.amount, None)
        ]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        on = answers["on"]
        words = answers["words"]
        amount = answers["amount"]
        if self.kind == Kind.FEE:
            line = accounts.charge_fee(self.actor, self.crossing, on, words=words, days=answers["days"], amount=amount)
        else:
            assert amount is not None, "Only a fee can be given in days."
            railroad = answers.get("railroad")
            line = accounts.enter_in_account(
                self.actor, self.crossing, on, kind=self.kind, words=words, amount=amount, railroad=railroad
            )
        return Done(self.back(), f"Entered. {line}.")


class RenderBill(OnAccount):
    form_class = BillForm
    title = button = "Render a bill"

    @property
    def intro(self) -> str:  # type: ignore[override]
        return f"It will be for {dollars_and_cents(self.account.unbilled_total)}, in equal parts, less any deposits."

    def obstacles(self) -> list[str]:
        return [] if self.account.unbilled else ["Everything charged here is already billed."]

    class Answers(TypedDict):
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(self.back(), f"{accounts.render_bill(self.actor, self.crossing, **answers)} is rendered.")


class Strike(OnAccount):
    form_class = StrikeForm
    button = "Strike it"

    @cached_property
    def line(self) -> AccountEntry:
        return get_object_or_404(self.crossing.account, pk=self.kwargs["item"])

    def obstacles(self) -> list[str]:
        return accounts.striking_obstacles(self.line)

    def context(self) -> dict[str, Any]:
        return {
            "heading": f"Void {str(self.line.bill).lower()}" if self.line.kind == Kind.SHARE else f"Strike: {self.line}"
        }

    class Answers(TypedDict):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        accounts.strike_entry(self.actor, self.line, **answers)
        return Done(self.back(), "It is struck.")
