"""A tally's part of a table's row. It holds only figures and fixed words, over which a template is slow."""

from django.utils.safestring import SafeString

from interlocking.wording import counted
from office.money import dollars
from oversight.compliance import State, Tally

WORDS = {state: state.label.lower() for state in State}


def tally_states(tally: Tally) -> str:
    marks = ""
    for state, tone, count, doubtful in tally.states:
        doubt = f" ({counted(doubtful, 'possible duplicate')})" if doubtful else ""
        marks += f'<span class="mark mark-{tone}">{count} {WORDS[state]}{doubt}</span> '
    return SafeString(f'<span class="marks">{marks}</span>')


def tally_readings(tally: Tally) -> str:
    """A cell for each way of counting the penalty, and one for what is in doubt."""
    return SafeString(
        _cell("Exposure, counted by crossing", _sum(tally.crossing_weeks, tally.rate))
        + _cell("Exposure, counted by company", _sum(tally.company_weeks, tally.rate))
        + _cell("More, if possible duplicates are real crossings", _in_doubt(tally))
    )


def _cell(heading: str, contents: str) -> str:
    return f'<td data-label="{heading}" class="figure"><div>{contents}</div></td>'


def _sum(weeks: int, rate: int) -> str:
    return f'{dollars(weeks * rate)}<p class="aside">{counted(weeks, "week")} × {dollars(rate)}</p>'


def _in_doubt(tally: Tally) -> str:
    if not tally.doubtful_crossing_weeks:
        return "—"
    by_company = f"; {dollars(tally.doubtful_per_company)} by company" if tally.doubtful_company_weeks else ""
    return f'{dollars(tally.doubtful_per_crossing)}<p class="aside">counted by crossing{by_company}</p>'
