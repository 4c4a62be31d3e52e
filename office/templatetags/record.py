"""Template filters available on every page."""

import uuid
from collections.abc import Iterable
from decimal import Decimal
from html import escape

from django import template
from django.template.defaultfilters import stringfilter
from django.utils.safestring import SafeString

from interlocking.wording import full_stop, without_doubled_stops
from office.current import is_on, worded
from office.dates import long_month
from office.docket import UNDOING_ACTS, void_change_sets
from office.models import DocketEntry
from office.models.docket import without_file_hashes
from office.money import dollars, dollars_and_cents
from office.routes import path_to
from office.uploads import file_limits

register = template.Library()

# Each tone has its own shape in the stylesheet, so that nothing is told by colour alone.
TONES = ("clear", "stop", "caution", "waiting", "plain")


register.filter(is_on)
register.filter(dollars)
register.filter(dollars_and_cents)
register.filter(long_month)
register.filter(full_stop, is_safe=True)
register.filter(stringfilter(without_doubled_stops))
register.filter(without_file_hashes)
register.simple_tag(file_limits, name="paper_limits")
register.filter("worded", stringfilter(worded))


@register.filter
def figure(number: Decimal) -> str:
    """With as many decimal places as it has."""
    return f"{number.normalize():f}"


@register.simple_tag
def taken_back_among(entries: Iterable[DocketEntry]) -> set[uuid.UUID]:
    """A record's own entries include any that undid one of them, so most lists need no query."""
    entries = list(entries)
    if not any(entry.act in UNDOING_ACTS for entry in entries):
        return set()
    return void_change_sets(entry.change_set for entry in entries)


@register.simple_tag
def mark(text: str, tone: str) -> str:
    if tone not in TONES:
        raise ValueError(f"There is no tone {tone!r}.")
    return SafeString(f'<span class="mark mark-{tone}">{escape(worded(str(text)))}</span>')


@register.simple_tag
def practice(is_practice: bool) -> str:
    return SafeString(' <span class="practice">Practice</span>' if is_practice else "")


@register.simple_tag(takes_context=True)
def section(
    context: template.Context, route: str, label: str, query: str = "", count: int = 0, exact: bool = False
) -> str:
    """One link of the masthead, or with `exact` one tab of a page."""
    path = path_to(route)
    here = context["request"].path
    current = ' aria-current="true"' if (here == path if exact else here.startswith(path)) else ""
    unread = f' <span class="count">{count:d}<span class="unseen"> unread</span></span>' if count else ""
    return SafeString(f'<li><a href="{escape(path + query)}"{current}>{escape(worded(label))}{unread}</a></li>')
