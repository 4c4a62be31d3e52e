"""Views for referrals to the Attorney General."""

from datetime import date
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django.core.exceptions import BadRequest, ValidationError
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.models import Railroad
from crossings.roster import Roster
from interlocking.wording import full_stop, listed
from office import docket
from office.access import COMMISSION, open_to
from office.act_view import ActView, Done, Doubt
from office.as_of import dated, dated_context
from office.current import cite, policies
from office.dates import long_date
from office.documents import serve
from office.forms import DayField
from office.list_tables import ROWS_PER_PAGE
from office.models import Role
from oversight.acts.referrals import ReferralFacts, chargeable, prepare_information, update_referral
from oversight.charges import is_fully_known, no_longer_borne_out, standing_referrals
from oversight.compliance import Obligation, State, Tally
from oversight.forms.orders import InformationForm, ReferralForm
from oversight.models import Referral
from oversight.obligations import Obligations


@open_to(*COMMISSION, policy="weekly_penalty")
@require_safe
@dated
def referrals(request: HttpRequest, on: date) -> HttpResponse:
    """Whom could we refer, and for how much? And whom have we?"""
    roster = Roster(on)
    made = list(Referral.objects.select_related("railroad"))
    exposed = Obligations(roster, a_week_or_more=True).ranked()
    tallies = [tally for _, tally in exposed]
    context = {
        "exposed": exposed,
        "page": Paginator(exposed, ROWS_PER_PAGE).get_page(request.GET.get("page")),
        "referrals": made,
        "last_referrals": {roster.operator(referral.railroad_id).pk: referral for referral in reversed(made)},
        "total": Tally(policies().weekly_penalty).with_weeks_of(tallies),
        "still_overdue": sum(State.OVERDUE in tally.counts for tally in tallies),
    }
    return render(request, "compliance/referrals.html", {**context, **dated_context(request, on)})


@open_to(*COMMISSION, policy="weekly_penalty")
@require_safe
def referral_page(request: HttpRequest, pk: int) -> HttpResponse:
    referral = get_object_or_404(Referral, pk=pk)
    context = {"referral": referral, "entries": docket.entries_about(referral), "warning": _warning(referral)}
    return render(request, "compliance/referral.html", context)


def _warning(referral: Referral) -> str:
    """Its sworn figures never change, but the facts behind them can."""
    crossings = [] if referral.outcome else no_longer_borne_out(referral)
    if not crossings:
        return ""
    changed = f"The register has changed, and no longer gives all the weeks that this charges at {listed(crossings)}"
    return f"{full_stop(changed)} Consider withdrawing it, and preparing another."


@open_to(*COMMISSION, policy="weekly_penalty")
@require_safe
def information_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    return serve(get_object_or_404(Referral, pk=pk).document, issued_here=True)


class PrepareInformation(ActView):
    roles = (Role.CLERK,)
    policy = "weekly_penalty"
    template_name = "compliance/prepare.html"
    form_class = InformationForm
    title = "Prepare a verified information"
    button = "Prepare the PDF"

    @cached_property
    def railroad(self) -> Railroad:
        return get_object_or_404(Railroad, code=self.kwargs["code"])

    @cached_property
    def as_of(self) -> date:
        try:
            return DayField(required=False).clean(self.request.GET.get("as_of")) or self.today
        except ValidationError as error:
            raise BadRequest from error

    @cached_property
    def rows(self) -> list[Obligation]:
        return chargeable(self.railroad, self.as_of)

    def caption(self) -> str:
        return self.railroad.name

    def back(self) -> str:
        return reverse("referrals")

    def obstacles(self) -> list[str]:
        if self.rows:
            return []
        if self.earlier:
            return [f"By {long_date(self.as_of)} it had no whole week of neglect after the last that is referred."]
        return [f"By {long_date(self.as_of)} it had neglected no order for a whole week ({cite('penalty')})."]

    @cached_property
    def earlier(self) -> list[Referral]:
        return standing_referrals(self.railroad)

    def context(self) -> dict[str, Any]:
        return {"earlier": [(referral, is_fully_known(referral)) for referral in self.earlier]}

    def facts(self) -> docket.Facts:
        return {f"{row.crossing} ({row.key})": row.arithmetic for row in self.rows}

    def form_options(self) -> dict[str, Any]:
        return {"rows": self.rows, "initial": {"verifier": self.actor.name}}

    class Answers(TypedDict):
        counts: list[str]
        verifier: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        referral = prepare_information(self.actor, self.railroad, self.as_of, **answers)
        return Done(
            referral.get_absolute_url(), "It is prepared. Print it, have it sworn, and record when it is lodged."
        )


class UpdateReferral(ActView):
    roles = (Role.CLERK,)
    policy = "weekly_penalty"
    form_class = ReferralForm
    title = "Record the referral or its outcome"
    intro = "Fill in what has happened so far. Once it is lodged, notice goes to the railroad if it has an account."
    button = "Record it"

    @cached_property
    def referral(self) -> Referral:
        return get_object_or_404(Referral, pk=self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.referral)

    def back(self) -> str:
        return self.referral.get_absolute_url()

    def facts(self) -> docket.Facts:
        return self.referral.facts()

    def form_options(self) -> dict[str, Any]:
        return {"referral": self.referral}

    class Answers(ReferralFacts):
        reason: str

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        is_being_lodged = answers.get("lodged_on") and not (self.referral.lodged_on or answers.get("outcome"))
        warning = _warning(self.referral) if is_being_lodged else ""
        return [Doubt(warning)] if warning else []

    def perform(self, **answers: Unpack[Answers]) -> Done:
        update_referral(self.actor, self.referral, **answers)
        return Done(self.back(), "It is recorded.")
