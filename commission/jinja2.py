"""The Jinja2 environment, for the parts of pages that repeat: long tables' rows, and forms' fields.

Django's own templates take several times as long over them. A page includes such a part by `{% jinja "name.jinja" %}`.
"""

from datetime import date
from typing import Any

import jinja2
from django.template import defaultfilters
from django.utils.functional import Promise

from commission.templatetags.standing import standing_mark
from interlocking.wording import counted
from office.dates import long_date
from office.money import dollars
from office.routes import path_to, query_with
from office.templatetags.record import figure, mark, practice
from oversight.tally_cells import tally_readings, tally_states


def environment(**options: Any) -> jinja2.Environment:
    made = jinja2.Environment(**{**options, "undefined": jinja2.StrictUndefined}, finalize=as_printed)
    made.globals = {
        "counted": counted,
        "mark": mark,
        "practice": practice,
        "query_with": query_with,
        "standing_mark": standing_mark,
        "tally_readings": tally_readings,
        "tally_states": tally_states,
        "url": path_to,
    }
    made.filters |= {
        "dollars": dollars,
        "figure": figure,
        "linebreaks": defaultfilters.linebreaks_filter,
        "pluralize": defaultfilters.pluralize,
        "truncatechars": truncated,
    }
    return made


def as_printed(value: object) -> object:
    if isinstance(value, Promise):
        return str(value)  # Only then does a lazy text show that it is HTML.
    return long_date(value) if type(value) is date else value


def truncated(text: str, length: int) -> str:
    return text if len(text) <= length else defaultfilters.truncatechars(text, length)
