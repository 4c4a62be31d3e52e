"""Template tags of `workload`."""

from django import template
from django.db.models import QuerySet

from office.calendar import today
from office.prepared import prepared
from permits.models import Case
from workload.time_to_decide import Clock, running_clocks
from workload.waiting import Wait, with_waiting

register = template.Library()


@register.simple_tag
def wait_of(case: Case) -> Wait | None:
    return Wait.of(_with_waiting(case.pk)[0]) if case.is_open else None


@prepared
def _with_waiting(case: int) -> QuerySet[Case]:
    return with_waiting(Case.objects.filter(pk=case))


@register.simple_tag
def clock_of(case: Case) -> Clock | None:
    return next(iter(running_clocks(today(), case=case)), None)


@register.simple_tag
def time_to_decide_rule(case: Case) -> str:
    return case.cite("time-to-decide")
