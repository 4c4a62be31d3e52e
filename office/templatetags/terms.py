"""Template tags that link terms of the trade to the glossary."""

from django import template
from django.utils.html import format_html, format_html_join

from office.glossary import term_link

register = template.Library()
register.simple_tag(term_link, name="term")


@register.simple_tag
def terms_here(names: str) -> str:
    """A line that links each of a page's terms. They are separated by commas."""
    if not names:
        return ""
    links = format_html_join(", ", "{}", ((term_link(name.strip()),) for name in names.split(",")))
    return format_html('<p class="aside terms">In the glossary: {}.</p>', links)
