"""Standing as a word, a shape and a colour."""

from django import template

from office.request_cache import cached_for_request
from office.templatetags.record import mark
from permits.standing import PERMIT_STATES, TONES, Standing

register = template.Library()

LABELS = dict(Standing.choices)


@register.simple_tag
def standing_mark(standing: str) -> str:
    return cached_for_request(mark, LABELS[standing], TONES[standing])


@register.simple_tag
def permit_mark(state: str) -> str:
    return cached_for_request(mark, PERMIT_STATES[state], TONES[state])
