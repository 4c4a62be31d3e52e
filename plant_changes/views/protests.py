"""The public's form for a protest, and the clerk's pages for entering and reviewing one."""

from datetime import date
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from crossings.roster import Roster
from office.access import PUBLIC, open_to
from office.act_view import Done
from office.calendar import today
from office.callers import client_ip
from office.docket import Facts
from office.refusals import Refusal
from plant_changes.acts import protests as acts
from plant_changes.acts.protests import ProtestFacts
from plant_changes.forms import ProtestForm, ReviewForm
from plant_changes.models import POLICY, Protest, Stage
from plant_changes.views.acting import OnApplication
from plant_changes.visibility import application_or_404

TOO_MANY = "Too many protests have come in the last hour, so this one is not filed. Send it again later, or post it."


@open_to(PUBLIC, policy=POLICY)
@require_http_methods(["GET", "HEAD", "POST"])
def protest_page(request: HttpRequest, number: int) -> HttpResponse:
    """It has no actor, so it is no `ActView`. What was typed stays on the page through any refusal."""
    application = application_or_404(request, number)
    form = ProtestForm(request.POST if request.method == "POST" else None)
    status = 200
    if form.is_valid():
        try:
            protest = acts.file_protest(application, sender=client_ip(request) or "", **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, refusal.messages)
        except acts.TooManyProtests:
            form.add_error(None, TOO_MANY)
            status = 429
        else:
            messages.success(
                request, f"Your protest is filed, as number {protest.pk}. A clerk reads it before it is shown."
            )
            return redirect(application)
    applicants = Roster(today()).operators(application.applicants.values_list("pk", flat=True))
    context = {"application": application, "applicants": applicants, "form": form}
    response = render(request, "plant_changes/protest.html", context, status=status)
    if status == 429:
        response["Retry-After"] = int(acts.PERIOD.total_seconds())
    return response


class EnterProtest(OnApplication):
    stages = (Stage.OPEN, Stage.CLOSED)
    form_class = ProtestForm
    title = "Enter a protest from paper"
    intro = "It is shown to everyone at once, without the address."
    button = "Enter the protest"

    def form_options(self) -> dict[str, Any]:
        return {"on_paper": True}

    class Answers(ProtestFacts):
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.enter_paper_protest(self.actor, self.application, **answers)
        return self.done("The protest is entered.")


class Review(OnApplication):
    stages = tuple(Stage)
    form_class = ReviewForm
    template_name = "plant_changes/review.html"
    title = "Read the protest"
    button = "Save"

    @cached_property
    def protest(self) -> Protest:
        return get_object_or_404(self.application.protests, pk=self.kwargs["pk"])

    def facts(self) -> Facts:
        return {"State": self.protest.get_state_display()}

    def context(self) -> dict[str, Any]:
        return {"protest": self.protest}

    class Answers(TypedDict):
        show: bool
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.review_protest(self.actor, self.protest, **answers)
        return self.done("The protest is shown.") if answers["show"] else Done(self.back(), "The protest is set aside.")
