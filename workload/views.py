"""The workload page, and the forms that assign a case and set the targets."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from statistics import median
from typing import Any, TypedDict, Unpack

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from office.access import COMMISSION, open_to
from office.act_view import ActView, Done
from office.calendar import today
from office.current import worded
from office.docket import Facts
from office.filters import FilterForm
from office.forms import DayField
from office.grouping import group_by
from office.models import Role, User
from office.notices import clerks
from office.prepared import prepared
from permits.models import Case
from permits.stages import OPEN, Stage
from workload import acts
from workload.lists import NOBODYS
from workload.models import LONGEST_TARGET, Target
from workload.stays import stays_ended
from workload.waiting import Side, Wait, side_of, with_waiting

A_YEAR = timedelta(days=365)


@dataclass(frozen=True)
class Load:
    """Some open cases, counted."""

    label: str
    query: str
    waits: list[Wait]

    @property
    def with_the_commission(self) -> int:
        return sum(wait.side == Side.COMMISSION for wait in self.waits)

    @property
    def with_the_railroads(self) -> int:
        return sum(wait.side == Side.RAILROAD for wait in self.waits)

    @property
    def late(self) -> int | None:
        """None if none of them has a target to be measured against."""
        measured = [wait for wait in self.waits if wait.target_days and wait.late_after]
        return sum(wait.is_late for wait in measured) if measured else None

    @property
    def answers_overdue(self) -> int:
        return sum(wait.is_for_an_answer and wait.is_late for wait in self.waits)

    @property
    def longest(self) -> int | None:
        return max((wait.days for wait in self.waits if wait.days is not None), default=None)


class PeriodForm(FilterForm):
    ended_from = DayField(label="Cases that left the stage on or after", required=False)
    ended_to = DayField(label="Up to and including", required=False)


@prepared
def _open_cases() -> QuerySet:
    cases = with_waiting(Case.objects.filter(stage__in=OPEN)).order_by()
    return cases.values("stage", "assigned_to", "waiting_on", "waiting_since", "target_days", "late_after")


@open_to(*COMMISSION)
@require_safe
def workload_page(request: HttpRequest) -> HttpResponse:
    form = PeriodForm(request.GET)
    if not form.is_valid():
        return render(request, "workload/page.html", {"form": form}, status=400)
    last = form.cleaned_data["ended_to"] or today()
    first = form.cleaned_data["ended_from"] or last - min(A_YEAR, last - last.min)

    names = {clerk.pk: clerk.name for clerk in clerks()}
    by_clerk: dict[int | None, list[Wait]] = defaultdict(list)
    by_stage: dict[str, list[Wait]] = defaultdict(list)
    for case in _open_cases():
        wait = Wait.from_row(case)
        by_clerk[case["assigned_to"] if case["assigned_to"] in names else None].append(wait)
        by_stage[case["stage"]].append(wait)
    loads = [Load(name, f"stage=open&assigned={pk}", by_clerk[pk]) for pk, name in names.items()]
    loads.append(Load("Unassigned", f"stage=open&assigned={NOBODYS}", by_clerk[None]))

    stays = group_by(stays_ended(first, last), lambda stay: stay.stage)
    targets = dict(Target.objects.values_list("stage", "days"))
    stages = [
        {
            "load": Load(worded(stage.label), f"stage={stage}", by_stage[stage]),
            "side": side_of(stage).label,
            "target": targets.get(stage),
            "stays": len(stays.get(stage, [])),
            "median": median(stay.days for stay in stays[stage]) if stage in stays else None,
        }
        for stage in OPEN
    ]
    context = {"form": form, "loads": loads, "stages": stages, "first": first, "last": last}
    return render(request, "workload/page.html", context)


class AssignmentForm(forms.Form):
    sometimes_needed = ("clerk",)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["clerk"] = forms.ModelChoiceField(
            clerks(), label="Whose is it?", widget=forms.RadioSelect, required=False, blank=True, empty_label="Nobody’s"
        )


class Assign(ActView):
    roles = (Role.CLERK,)
    form_class = AssignmentForm
    title = button = "Assign the case"
    intro = "Its clerk gets its messages and answers. Any clerk can still act in it."

    @cached_property
    def case(self) -> Case:
        return get_object_or_404(Case, number=self.kwargs["number"])

    def caption(self) -> str:
        return str(self.case)

    def back(self) -> str:
        return self.case.get_absolute_url()

    def facts(self) -> Facts:
        return {"Assigned to": str(self.case.clerk or "")}

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"clerk": self.case.clerk or self.actor}}

    class Answers(TypedDict):
        clerk: User | None

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.assign_case(self.actor, self.case, **answers)
        return Done(self.back(), f"The case is {answers['clerk'] or 'nobody'}’s.")


class TargetsForm(forms.Form):
    all_optional = True

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.initial = dict(Target.objects.values_list("stage", "days"))
        for stage in OPEN:
            self.fields[stage.value] = forms.IntegerField(
                label=stage.label,
                help_text=f"Days with {side_of(stage).label.replace('The', 'the')}",
                required=False,
                min_value=1,
                max_value=LONGEST_TARGET,
            )


class SetTargets(ActView):
    roles = (Role.CLERK, Role.ADMINISTRATOR)
    form_class = TargetsForm
    template_name = "workload/targets.html"
    title = "Target times"
    intro = "How many days a case should wait at each stage. Leave one empty for no target. They bind no one in law."
    button = "Save the targets"

    def back(self) -> str:
        return reverse("workload" if self.actor.is_of_commission else "settings")

    def facts(self) -> Facts:
        return acts.target_facts()

    def perform(self, **answers: int | None) -> Done:
        acts.set_targets(self.actor, {Stage(stage): days for stage, days in answers.items()})
        return Done(self.back(), "The target times are saved.")
