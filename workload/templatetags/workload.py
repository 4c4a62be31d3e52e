from django import template

from permits.models import Case
from workload.waiting import Wait, with_waiting

register = template.Library()


@register.simple_tag
def wait_of(case: Case) -> Wait | None:
    return Wait.of(with_waiting(Case.objects.filter(pk=case.pk)).get()) if case.is_open else None
