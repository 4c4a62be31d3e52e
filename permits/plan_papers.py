"""The diagram, locking sheet and manipulation sheet of a plan with a track, as PDFs."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any

from downloads.errands import Errand, Job
from downloads.prepared_files import Progress
from interlocking.drawings.track import can_be_drawn, draw_in_strips
from interlocking.locking.faults import tell_moves
from interlocking.locking.frame import Frame
from interlocking.locking.pulls import pulls_of
from interlocking.locking.search import Search
from interlocking.plans.columns import FITTINGS, TRACKS
from interlocking.plans.plan import Plan, Route
from interlocking.plans.terms import show_terms
from interlocking.wording import listed
from office.pdf import Paper
from permits.large_plans import TableData, is_large
from permits.models import Case, PlanTables
from permits.models.plans import plan_from

SHEETS = {"diagram": "Track diagram", "locking": "Locking sheet", "manipulation": "Manipulation sheet"}
WIDEST_STRIP = 900  # Its smallest letters are then about six points.
SECONDS_FOR_PULLS = 10.0
# Which sheet can serve as which of a rulebook's papers.
SERVES_AS = {
    "plan": "diagram",
    "as-built-plan": "diagram",
    "locking-diagram": "locking",
    "manipulation-sheet": "manipulation",
}
KEY = (
    "Things are shown in order, but not to scale: the table gives each distance. "
    "A number is a lever, and L marks a lock. "
    "A signal lies to the right of its track, and points the way that its trains run. Every lever is normal."
)


def file_name(sheet: str, tables: PlanTables) -> str:
    """It names the tables, so that a paper made from others can be told."""
    return f"{SHEETS[sheet].lower().replace(' ', '-')}-{tables.digest[:8]}.pdf"


@dataclass(frozen=True)
class Sheet:
    """All that goes into one."""

    kind: str
    data: TableData
    place: str  # For a plant that the tables give no name.
    origin: str

    @classmethod
    def of(cls, kind: str, tables: PlanTables, case: Case) -> "Sheet":
        origin = f"{case}. Made from the plan tables [{tables.digest[:8]}]."
        return cls(kind, tables.data, case.crossing.location, origin)

    @property
    def plan(self) -> Plan:
        return plan_from(self.data)

    @property
    def job(self) -> Job:
        return Job(write_sheet, vars(self))

    def paper(self) -> Paper:
        plan = self.plan
        assert plan.track is not None
        layout = plan.track.layout
        is_drawn = self.kind == "diagram" and can_be_drawn(layout)
        parts = {"diagram": _diagram, "locking": _locking, "manipulation": _manipulation}[self.kind](plan)
        return Paper(
            "plan_sheet.typ",
            {
                "title": SHEETS[self.kind],
                "plant": plan.plant.get("name") or self.place,
                "origin": self.origin,
                "strips": draw_in_strips(layout, widest=WIDEST_STRIP) if is_drawn else [],
                "key": KEY,
                "parts": [
                    {"title": title, "note": note, "headings": heads, "rows": rows}
                    for title, note, heads, rows in parts
                ],
            },
        )


def write_sheet(contents: dict[str, Any], target: Path, progress: Progress) -> None:
    target.write_bytes(Sheet(**contents).paper().typeset())


def print_sheets(sheets: Sequence[Sheet], errand: Errand | None) -> list[bytes]:
    """Given an errand, it may raise NotReady."""
    if errand and any(is_large(sheet.plan) for sheet in sheets):
        words = "The plant is large, so its sheets take a while to print as papers."
        return errand.results([sheet.job for sheet in sheets], otherwise=words)
    return [sheet.paper().typeset() for sheet in sheets]


Part = tuple[str, str, Sequence[str], list[list[str]]]


def _diagram(plan: Plan) -> Iterator[Part]:
    for table in (TRACKS, FITTINGS):
        rows = plan.values(table)
        columns = [each for each in table.columns if each.key != "offset" and any(each.key in row for row in rows)]
        cells = [[each.words(row.get(each.key)) for each in columns] for row in rows]
        yield table.title, "", [each.label for each in columns], cells
    yield _levers(plan)


def _levers(plan: Plan) -> Part:
    rows = [[str(each.number), each.kind, each.railroad or "", each.description or ""] for each in plan.levers.values()]
    return "Levers", "", ("Lever", "Kind", "Railroad", "Description"), rows


def _locking(plan: Plan) -> Iterator[Part]:
    rows = [[str(row.lever), show_terms(row.when), show_terms(row.locks)] for row in plan.locking]
    note = "3 is lever 3 normal, (3) is reversed, and 3 (3) is held whichever way it stands."
    yield "Locking", note, ("Lever", "When", "Locks"), rows
    yield _levers(plan)


def _manipulation(plan: Plan) -> Iterator[Part]:
    search = Search(Frame(plan))
    with closing(search.solver) as solver:
        solver.deadline = monotonic() + SECONDS_FOR_PULLS
        pulls = pulls_of(search)
    rows = [[route.name, show_terms(route.needs), pull_in_words(plan, route, pulls)] for route in plan.routes]
    yield (
        "Routes",
        "Start with every lever normal. Put them back in the opposite order.",
        ("Route", "Needs", "Moves"),
        rows,
    )


def pull_in_words(plan: Plan, route: Route, pulls: Mapping[str, Sequence[int] | None]) -> str:
    if route.name not in pulls:
        return "Not worked out."
    pull = pulls[route.name]
    if pull is None:
        return "The locking never allows it."
    distants = [str(each) for each in plan.levers.values() if each.home == route.signal and each.number not in pull]
    return tell_moves(pull, most=len(pull)) + (f" Then {listed(distants)}." if distants else "")
