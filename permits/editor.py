"""The track editor's side on the server: one edit at a time, and what the page then shows. Nothing is filed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.safestring import mark_safe

from downloads.errands import Errand
from interlocking.drawings.markings import draw_tables
from interlocking.files.text import tidy
from interlocking.findings import Result, measure_plan
from interlocking.plans.building import build_plan
from interlocking.plans.columns import FITTING_KINDS, FITTINGS, LEVERS, LOCKING, PLANT, TABLES, TRACKS, Table
from interlocking.plans.plan import Plan
from interlocking.plans.tables import Cells, PlanError, Problem, Tables
from interlocking.rulebooks import Rulebook
from interlocking.track.checking import TAKEN_BY
from interlocking.track.editing import Drawing
from interlocking.track.starts import STARTS
from interlocking.wording import counted
from permits import large_plans
from permits.forms.grid import Box
from permits.route_rows import route_rows

EDITED = {table.key: table for table in (PLANT, TRACKS, FITTINGS, LEVERS, LOCKING)}
MOST_LISTED = 60

Choice = tuple[str, int]  # A table's key, and a row's number.


@dataclass
class Editor:
    drawing: Drawing
    railroads: tuple[str, str]
    chosen: Choice | None = None
    said: list[str] = field(default_factory=list)
    is_refused: bool = False
    errand: Errand = field(default_factory=Errand)

    def apply(self, asked: Mapping[str, str]) -> None:
        """What cannot be done is said, and leaves the drawing as it was. A design may raise NotReady."""
        before = Drawing(self.drawing.tables)
        edits = {
            "start": self._start,
            "fitting": self._add_fitting,
            "connection": self._connect,
            "track": self._add_track,
            "locking": self._add_locking,
            "change": self._change,
            "remove": self._remove,
            "design": self._design,
        }
        try:
            if edit := edits.get(asked.get("edit", "")):
                edit({key: tidy(text) for key, text in asked.items() if key != "drawing"})
            self.drawing.tables.check_size()
        except PlanError as error:
            self.drawing = before
            self.said = [str(problem) for problem in error.problems[:5]]
            self.is_refused = True

    def _start(self, asked: Cells) -> None:
        if asked.get("start") in STARTS:
            name, make = STARTS[asked["start"]]
            plant = self.drawing.rows[PLANT.key]
            self.drawing = Drawing(make(*self.railroads))
            self.chosen = None
            self.drawing.rows[PLANT.key] = plant
            self.said = [f"{name}. Its distances are not those of your plant: put yours in their place."]

    def _add_fitting(self, asked: Cells) -> None:
        more = {key: asked.get(key, "") for key in ("faces", "meets", "meets_ft")}
        track, at_ft, kind = (_needed(asked, key, FITTINGS) for key in ("track", "at_ft", "kind"))
        taken = {key: text for key, text in more.items() if kind in TAKEN_BY[key]}
        if not self._is_there_already(FITTINGS, track=track, at_ft=at_ft, kind=kind, **taken):
            self._added(FITTINGS, self.drawing.add_fitting(track, at_ft, kind, locked="locked" in asked, **more))

    def _connect(self, asked: Cells) -> None:
        ends = [
            {key: _needed({key: asked.get(f"{end}_{key}", "")}, key, FITTINGS) for key in ("track", "at_ft", "faces")}
            for end in ("from", "to")
        ]
        length = _needed(asked, "length_ft", TRACKS)
        is_there = all(self.drawing.find(FITTINGS.key, kind="switch", **end) for end in ends)
        if is_there and self._is_there_already(FITTINGS, kind="switch", **ends[0]):
            return
        self._added(TRACKS, self.drawing.connect(asked.get("name", ""), length, *ends, locked="locked" in asked))

    def _add_track(self, asked: Cells) -> None:
        cells = {key: _needed(asked, key, TRACKS) for key in ("name", "length_ft")} | {
            key: asked.get(key, "") for key in ("railroad", "class")
        }
        if not self._is_there_already(TRACKS, **cells):
            self._added(TRACKS, self.drawing.add_track(**cells))

    def _add_locking(self, asked: Cells) -> None:
        cells = {key: _needed(asked, key, LOCKING) for key in ("lever", "locks")}
        cells["when"] = asked.get("when", "")
        if not self._is_there_already(LOCKING, **cells):
            self._added(LOCKING, self.drawing.add_row(LOCKING.key, **cells))

    def _is_there_already(self, table: Table, **cells: str) -> bool:
        """If so it is chosen, so that a double click adds one thing and lands on it."""
        number = self.drawing.find(table.key, **cells)
        if number:
            self.chosen = (table.key, number)
            self.said = [f"In the plan already: {describe(table, self.drawing.row(table.key, number))}."]
        return number is not None

    def _added(self, table: Table, number: int) -> None:
        self.chosen = (table.key, number)
        self.said = [f"Added: {describe(table, self.drawing.row(table.key, number))}."]

    def _change(self, asked: Cells) -> None:
        if self.chosen:
            table = TABLES[self.chosen[0]]
            self.drawing.change(
                *self.chosen, {each.key: asked[each.key] for each in table.columns if each.key in asked}
            )
            self.said = [f"Changed: {describe(table, self.drawing.row(*self.chosen))}."]

    def _remove(self, asked: Cells) -> None:
        if self.chosen and self.chosen[0] != PLANT.key:
            self.said = [f"Removed: {describe(TABLES[self.chosen[0]], self.drawing.row(*self.chosen))}."]
            self.drawing.remove(*self.chosen)
            self.chosen = None

    def _design(self, asked: Cells) -> None:
        notes = large_plans.design(self.drawing, self.errand)
        if self.chosen and self.chosen[0] == LOCKING.key:
            self.chosen = None
        self.said = [f"The locking is designed, in {counted(len(self.drawing.rows[LOCKING.key]), 'row')}.", *notes[:10]]

    def context(self, rulebook: Rulebook) -> dict[str, Any]:
        tables = self.drawing.tables
        rows = self.drawing.rows
        plan, problems = _read(tables)
        context = {
            "starts": [(key, name) for key, (name, _) in STARTS.items()],
            "kinds": FITTING_KINDS,
            "tracks": [row.get("name", "") for row in rows[TRACKS.key]],
            "things": [
                (table.title, [(f"{key}-{at}", describe(table, row)) for at, row in enumerate(rows[key], 1)])
                for key, table in EDITED.items()
                if rows[key]
            ],
            "locking": list(enumerate(rows[LOCKING.key][:MOST_LISTED], 1)),
            "locking_count": len(rows[LOCKING.key]),
            "picture": mark_safe(draw_tables(tables, problems, chosen=self.chosen)),
            "problems": [(each, each.table in EDITED and each.row) for each in problems[:MOST_LISTED]],
            "plan": plan,
            **self._of_the_chosen(problems),
        }
        if plan and plan.track:
            findings = measure_plan(plan, rulebook)
            wanting = [each for result in (Result.FAIL, Result.JUDGEMENT) for each in findings if each.result == result]
            context |= {
                "routes": [(row, "") for row in route_rows(plan)[:MOST_LISTED]],
                "wanting": wanting[:MOST_LISTED],
                "proof": large_plans.proof_at_hand(plan, tables) if plan.locking else None,
            }
        return context

    def _of_the_chosen(self, problems: list[Problem]) -> dict[str, Any]:
        if self.chosen is None or not 1 <= self.chosen[1] <= len(self.drawing.rows[self.chosen[0]]):
            return {"chosen": "", "boxes": []}
        table = TABLES[self.chosen[0]]
        row = self.drawing.row(*self.chosen)
        own = [each for each in problems if (each.table, each.row) == self.chosen]
        boxes = [
            Box(each.key, each, row.get(each.key, ""), [one.message for one in own if one.column == each.key])
            for each in table.columns
            if table != FITTINGS or each.key in row or row.get("kind") in TAKEN_BY.get(each.key, FITTING_KINDS)
        ]
        return {"chosen": f"{table.key}-{self.chosen[1]}", "boxes": boxes, "may_remove": table != PLANT}


def choice_in(text: str) -> Choice | None:
    table, _, number = text.partition("-")
    return (table, int(number)) if table in EDITED and number.isdecimal() and len(number) < 8 else None


def _needed(asked: Cells, key: str, table: Table) -> str:
    if not asked.get(key):
        raise PlanError(Problem(f"Fill in “{table.column(key).heading}” first."))
    return asked[key]


def _read(tables: Tables) -> tuple[Plan | None, list[Problem]]:
    """A drawing that is only begun has no levers yet, which is no mistake."""
    try:
        return build_plan(tables), []
    except PlanError as error:
        return None, [each for each in error.problems if (each.table, each.row) != (LEVERS.key, None)]


def describe(table: Table, row: Cells) -> str:
    def has(key: str, words: str = "{}") -> str:
        return words.format(row[key]) if key in row else ""

    if table == FITTINGS:
        parts = [has("kind"), has("lever"), has("track", "on {}"), has("at_ft", "at {} ft"), has("faces", "facing {}")]
    elif table == LEVERS:
        parts = [has("number", "lever {}"), has("kind", "({})"), has("description")]
    elif table == LOCKING:
        parts = [has("lever"), has("when", "when {}"), has("locks", "locks {}")]
    else:
        parts = [has("name")]
    return " ".join(filter(None, parts))[:120] or table.title.lower()
