"""The cells of the grid of monthly reports. A page has hundreds, over which a template is slow."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from html import escape
from urllib.parse import quote

from django.utils.safestring import SafeString

from office.dates import long_month
from office.routes import path_to
from office.templatetags.record import mark
from oversight.duties import STATES, Duty

NO_PERMIT = '<span class="aside">No permit</span>'
_escaped = lru_cache(maxsize=1_000)(escape)


class GridCells:
    def __init__(self, months: Sequence[date], *, may_enter: bool) -> None:
        self.month_names = {month: long_month(month) for month in months}
        self.marks = {state: mark(words, tone) for state, (words, tone) in STATES.items()}
        self.may_enter = may_enter
        # A report's address is cut round its id, to be put together for hundreds of them.
        self.before_id, _, self.after_id = path_to("report", 0).rpartition("0")

    def of(self, duties: Sequence[Duty]) -> str:
        """One for each month, from the duties on one plant."""
        contents = dict.fromkeys(self.month_names, "")
        for duty in duties:
            contents[duty.month] += f'<span class="duty">{self.marks[duty.state]} {self._link(duty)}</span> '
        cells = (
            f'<td data-label="{name}"><div>{contents[month] or NO_PERMIT}</div></td>'
            for month, name in self.month_names.items()
        )
        return SafeString("".join(cells))

    def _link(self, duty: Duty) -> str:
        railroad = _escaped(duty.railroad.abbreviation)
        if duty.report_id:
            return f'<a href="{self.before_id}{duty.report_id}{self.after_id}">{railroad}</a>'
        if not self.may_enter:
            return railroad
        query = f"railroad={duty.railroad.pk}&amp;month={quote(self.month_names[duty.month])}"
        return f'<a href="{path_to("paper-report", duty.plant.address)}?{query}">{railroad}</a>'
