"""Standing as a word, a shape and a colour."""

from django import template

from office.templatetags.record import mark
from permits.standing import PERMIT_STATES, TONES, Standing

register = template.Library()


@register.simple_tag
def standing_mark(standing: str) -> str:
    return mark(Standing(standing).label, TONES[standing])


@register.simple_tag
def permit_mark(state: str) -> str:
    return mark(PERMIT_STATES[state], TONES[state])
