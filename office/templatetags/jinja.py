"""The template tag that includes a Jinja2 template. See `commission/jinja2.py`."""

from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

register = template.Library()


@register.simple_tag(takes_context=True)
def jinja(context: template.Context, name: str, **more: Any) -> str:
    values: dict[Any, Any] = context.flatten()
    return SafeString(render_to_string(name, {**values, **more}, using="jinja2"))
