"""Views that show, compare and adopt rulebooks."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from interlocking.rulebooks import Rule, Rulebook, get_rulebook, rulebook_ids
from office.access import PUBLIC, open_to
from office.act_view import ActView, Done
from office.adopting import adopt_rulebook, adoption_obstacles
from office.current import the_office
from office.dates import long_date
from office.docket import Facts
from office.forms import DayField, update_reason_field
from office.models import Adoption, Role


def _named(rulebook_id: str) -> Rulebook:
    if rulebook_id not in rulebook_ids():
        raise Http404
    return get_rulebook(rulebook_id)


def _rulebooks() -> list[Rulebook]:
    """The office's own comes first."""
    office = the_office()
    in_use = {office.rulebook_id, *Adoption.objects.values_list("rulebook_id", flat=True)}
    listed = [
        each for each in map(get_rulebook, rulebook_ids()) if each.listed_from <= office.today or each.id in in_use
    ]
    return sorted(listed, key=lambda each: each.id != office.rulebook_id)


@open_to(PUBLIC)
@require_safe
def rulebook_page(request: HttpRequest, rulebook_id: str = "") -> HttpResponse:
    rulebook = _named(rulebook_id) if rulebook_id else the_office().rulebook
    adoption = Adoption.objects.filter(rulebook_id=rulebook.id).first()
    return render(
        request, "rules/rulebook.html", {"rulebook": rulebook, "rulebooks": _rulebooks(), "adoption": adoption}
    )


class AdoptionForm(forms.Form):
    on = DayField(label="In effect from", help_text="The day may be still to come.")
    reason = update_reason_field()


class Adopt(ActView):
    roles = (Role.CLERK,)
    form_class = AdoptionForm
    title = button = "Adopt the rulebook"
    intro = (
        "From that day its rules join every checklist, and a plant that fails one fails its inspection. "
        "A petition filed earlier keeps the rules under which it was filed."
    )

    @cached_property
    def rulebook(self) -> Rulebook:
        return _named(self.kwargs["rulebook_id"])

    def caption(self) -> str:
        return str(self.rulebook)

    def back(self) -> str:
        return reverse("rulebook", args=[self.rulebook.id])

    def obstacles(self) -> list[str]:
        return adoption_obstacles(self.rulebook)

    def facts(self) -> Facts:
        adoption = Adoption.objects.filter(rulebook_id=self.rulebook.id).first()
        return {"In effect from": long_date(adoption.effective_on)} if adoption else {}

    def new_form(self, *data: Any) -> forms.BaseForm:
        form = super().new_form(*data)
        if not self.facts():
            del form.fields["reason"]
        return form

    class Answers(TypedDict):
        on: date
        reason: NotRequired[str]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        adopt_rulebook(self.actor, self.rulebook, **answers)
        return Done(self.back(), "The rulebook is adopted. Notice has gone to those who have accounts.")


@open_to(PUBLIC)
@require_safe
def side_by_side(request: HttpRequest) -> HttpResponse:
    rulebooks = [each for each in _rulebooks() if each.procedure and each.construction][:2]
    topics = dict.fromkeys(rule.topic for each in rulebooks for rule in each.construction if rule.topic)
    rows = [
        [next((rule for rule in each.construction if rule.topic == topic), None) for each in rulebooks]
        for topic in topics
    ]
    context = {
        "rulebooks": _rulebooks(),
        "rows": [(next(filter(None, row)).title, _differ(row), zip(rulebooks, row, strict=True)) for row in rows],
    }
    return render(request, "rules/side_by_side.html", context)


def _differ(rules: list[Rule | None]) -> bool:
    return len({tuple((check.key, check.limit) for check in rule.checks) for rule in rules if rule}) > 1
