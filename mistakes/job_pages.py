"""The page of a long revision: its progress, then its preview, and then its result."""

from functools import cached_property
from typing import Any, TypedDict, Unpack

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from mistakes import jobs
from mistakes.consequences import Consequences
from mistakes.forms import ReasonForm
from mistakes.jobs import State
from mistakes.models import LongRevision
from mistakes.tasks import work_on_revisions
from office.access import open_to
from office.act_view import ActView, Done
from office.docket import Facts
from office.doorbell import enqueue_on_commit
from office.models import Role

TOO_LATE: dict[str, str] = {  # For a form from a page that was left open.
    State.PREVIEWING: "A new preview is being worked out. Read that first.",
    State.CONFIRMED: "It has been confirmed already.",
    State.DONE: "It has been done already.",
}


class LongRevisionPage(ActView):
    roles = (Role.CLERK,)
    template_name = "mistakes/long.html"
    form_class = ReasonForm

    @cached_property
    def job(self) -> LongRevision:
        return get_object_or_404(LongRevision, pk=self.kwargs["pk"])

    @cached_property
    def consequences(self) -> Consequences:
        return Consequences(**self.job.preview)

    def back(self) -> str:
        return self.job.back

    def obstacles(self) -> list[str]:
        return [TOO_LATE[self.job.state]] if self.job.state in TOO_LATE else []

    def facts(self) -> Facts:
        return {"State": self.job.get_state_display(), **self.consequences.facts}

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"reason": self.job.reason}}

    def new_form(self, *data: Any) -> forms.BaseForm:
        """Only to confirm needs a reason."""
        form = super().new_form(*data)
        form.fields["reason"].required = not {"again", "off"} & set(self.sent)
        return form

    def context(self) -> dict[str, Any]:
        return {"job": self.job, "consequences": self.consequences, "in_the_way": self.job.obstacles}

    class Answers(TypedDict):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        here = self.job.get_absolute_url()
        if "off" in self.sent:
            jobs.call_off(self.actor, self.job)
            return Done(here, "It is called off, and nothing is changed.")
        enqueue_on_commit(work_on_revisions)
        if "again" in self.sent:
            jobs.preview_again(self.actor, self.job)
            return Done(here, "You have asked for a new preview.")
        jobs.confirm(self.actor, self.job, **answers)
        return Done(here, "You have confirmed it.")


@open_to(Role.CLERK)
@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "mistakes/progress.html", {"job": get_object_or_404(LongRevision, pk=pk)})
