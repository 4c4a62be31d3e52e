"""From tables as typed to a plan, or to everything that is wrong with them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from interlocking.files.text import plain_figure
from interlocking.plans.cells import read_cell
from interlocking.plans.columns import (
    APPROACHES,
    FITTINGS,
    LEVERS,
    LOCKING,
    OF_THE_TRACK,
    PLANT,
    PROTECTIONS,
    ROUTES,
    SIGNALS,
    TABLES,
    TRACKS,
    Table,
)
from interlocking.plans.gaps import routes_never_meet
from interlocking.plans.plan import UNKNOWN, Lever, Locking, Plan, PlanTrack, Route
from interlocking.plans.tables import MOST_TERMS, Cells, PlanError, Problem, Tables
from interlocking.plans.terms import parse_terms
from interlocking.track.checking import lay_out
from interlocking.track.layout import Layout
from interlocking.track.measuring import approaches_in, every_reading
from interlocking.track.protections import protections_in
from interlocking.track.routes import Survey
from interlocking.wording import listed, quoted

Rows = dict[int, dict[str, Any]]


def build_plan(tables: Tables) -> Plan:
    """A locking sheet that comes alone has levers of unknown kind, which can be pulled and no more."""
    tables.check_size()
    return _Builder(tables).build()


def problems_in(tables: Tables) -> list[Problem]:
    """Everything that is wrong with a file's tables, with one problem for each cell that the reader refused.

    A file of one table is judged cell by cell, since the levers and tracks that it names are in other tables.
    """
    try:
        tables.check_size()
        builder = _Builder(tables)
        if len(tables.rows) > 1:
            builder.build()
        found = builder.problems
    except PlanError as error:
        found = list(dict.fromkeys([*tables.problems, *error.problems]))
    refused = {(each.table, each.row, each.column) for each in tables.problems if each.column}
    return _in_order(
        each for each in found if each in tables.problems or (each.table, each.row, each.column) not in refused
    )


def _in_order(problems: Iterable[Problem]) -> list[Problem]:
    order = ["", *TABLES]
    return sorted(problems, key=lambda each: (order.index(each.table), each.row or 0))


def without_the_locking(tables: Tables) -> Tables:
    """For designing it again, so that mistakes in the old sheet or the old routes do not stand in the way."""
    replaced = (LOCKING.key, ROUTES.key)
    rows = {key: its for key, its in tables.rows.items() if key not in replaced}
    return Tables(rows, tables.notes, [each for each in tables.problems if each.table not in replaced])


def layout_so_far(tables: Tables) -> Layout:
    """As much of the track as makes sense, for drawing tables that have mistakes."""
    tables.check_size()
    return _Builder(tables).layout()


def levers_named(locking: Iterable[Cells]) -> list[int]:
    texts = (plain_figure(cells.get(key, "")) for cells in locking for key in ("lever", "when", "locks"))
    return sorted({lever for text in texts for lever in parse_terms(text)[0]} - {0})


def roads_never_meet(plan: Plan) -> str:
    """If so, no conflict between them could be found, whatever the locking."""
    return routes_never_meet(plan)


def doubts(plan: Plan) -> list[str]:
    """What is allowed, but is more often a slip. A misspelt section would hide a conflict."""
    signals = defaultdict(set)
    for route in () if plan.track else plan.routes:
        for section in route.sections:
            signals[section].add(route.signal)
    alone = [quoted(section) for section, over_it in signals.items() if len(over_it) == 1]
    own = sorted({row.lever for row in plan.locking if row.lever in row.locks})
    said = [f"Lever {lever} locks itself." for lever in own[:10]]
    if plan.track:
        said += _track_doubts(plan, plan.track)
    if alone:
        said.append(
            f"Only one signal leads onto {listed(alone[:10])}, so no conflict can be found there. Check the spelling."
        )
    return said


def _track_doubts(plan: Plan, track: PlanTrack) -> Iterator[str]:
    worked = {lever for fitting in track.layout.fittings.values() for lever in (fitting.lever, fitting.lock)}
    if idle := [str(lever) for lever in plan.working_levers if lever.number not in worked]:
        yield f"Nothing on the track is worked by {listed(idle[:10], 'or')}."
    if blank := [quoted(name) for name, each in track.layout.tracks.items() if each.railroad is None]:
        yield (
            f"No railroad is named for {listed(blank[:10], 'or')}. Each is held both to the rules for the same "
            "railroad’s track and to those for another’s. Naming it may clear a finding."
        )
    if track.rows[APPROACHES]:
        yield "The typed approaches are not used: distances are measured on the track."


class _Builder:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.problems = list(tables.problems)
        self.terms = 0
        self.rows = {table: self._read(table) for table in TABLES.values()}

    def build(self) -> Plan:
        if set(self.tables.rows) == {LOCKING.key}:
            named = levers_named(self.tables.rows[LOCKING.key].values())
            Tables.of({LEVERS.key: [{} for _ in named]}).check_size()
            self.rows[LEVERS] = {lever: {"number": lever, "kind": UNKNOWN} for lever in named}
        if self.rows[LEVERS]:
            self._check_levers()
        else:
            self._refuse("No lever is listed.", LEVERS)
        for table in (ROUTES, APPROACHES, TRACKS):
            self._check_once(table, "name")
        layout = self.layout()
        if self.problems:
            raise PlanError(*_in_order(self.problems))
        levers = sorted((Lever(**row) for row in self.rows[LEVERS].values()), key=lambda lever: lever.number)
        plan = Plan(
            plant=next(iter(self.rows[PLANT].values()), {}),
            levers={lever.number: lever for lever in levers},
            locking=tuple(Locking(**row) for row in self.rows[LOCKING].values()),
            routes=tuple(Route(**row) for row in self.rows[ROUTES].values()),
            approaches=tuple(self.rows[APPROACHES].values()),
        )
        return self._with_track(plan, layout) if layout.tracks else plan

    def layout(self) -> Layout:
        kinds = {row["number"]: row.get("kind") for row in reversed(self.rows[LEVERS].values()) if "number" in row}
        typed = self.tables.rows.get(FITTINGS.key, {})
        fittings = {
            number: {**{each.key: None for each in FITTINGS.columns if typed[number].get(each.key)}, **row}
            for number, row in self.rows[FITTINGS].items()
        }
        layout, problems = lay_out(self.rows[TRACKS], fittings, kinds)
        self.problems += problems
        return layout

    def _with_track(self, plan: Plan, layout: Layout) -> Plan:
        survey = Survey(layout)
        kinds = {number: lever.kind for number, lever in plan.levers.items()}
        readings = every_reading(layout, {number: lever.home for number, lever in plan.levers.items()})
        rows = {table: list(self.rows[table].values()) for table in (*OF_THE_TRACK, ROUTES, APPROACHES)}
        track = PlanTrack(layout, survey, {**rows, PROTECTIONS: protections_in(readings, kinds)})
        return replace(plan, routes=tuple(survey.routes), approaches=tuple(approaches_in(readings)), track=track)

    def _refuse(self, message: str, table: Table, row: int | None = None, column: str = "") -> None:
        self.problems.append(Problem(message, table.key, row, column))

    def _read(self, table: Table) -> Rows:
        rows: Rows = {}
        for number, cells in self.tables.rows.get(table.key, {}).items():
            values = rows[number] = {}
            for column in table.columns:
                text = cells.get(column.key, "")
                value, mistakes = read_cell(column, text) if text else (None, [])
                if column.required and value in (None, {}) and not mistakes:
                    mistakes = ["This is blank, and is needed."]
                for mistake in list(dict.fromkeys(mistakes))[:20]:
                    self._refuse(mistake, table, number, column.key)
                if value is not None:
                    values[column.key] = value
                    self.terms += len(value) if isinstance(value, dict | tuple) else 0
            if self.terms > MOST_TERMS:
                raise PlanError(Problem(f"The plan has more than the limit of {MOST_TERMS:,} terms."))
        return rows

    def _check_once(self, table: Table, key: str) -> None:
        first: dict[str, int] = {}
        for number, row in self.rows[table].items():
            if key not in row:
                continue
            same = str(row[key]).casefold()
            if first.setdefault(same, number) != number:
                name = f"Lever {row[key]}" if table == LEVERS else quoted(row[key])
                self._refuse(f"{name} is repeated. It is also in row {first[same]}.", table, number, key)

    def _check_levers(self) -> None:
        self._check_once(LEVERS, "number")
        kinds = {row["number"]: row.get("kind") for row in reversed(self.rows[LEVERS].values()) if "number" in row}
        for table, rows in self.rows.items():
            columns = [column for column in table.columns if column.holds in ("lever", "levers", "terms")]
            for number, row in rows.items():
                for column in columns:
                    named = row.get(column.key, ())
                    if unknown := [
                        each for each in ([named] if isinstance(named, int) else named) if each not in kinds
                    ]:
                        message = f"There is no lever {listed(unknown[:20], 'or')} in the table of levers."
                        self._refuse(message, table, number, column.key)
        for table, key in ((LEVERS, "home"), (ROUTES, "signal")):
            for number, row in self.rows[table].items():
                if (kind := kinds.get(row.get(key))) and kind not in SIGNALS:
                    self._refuse(f"Lever {row[key]} is a {kind}, not a home or dwarf signal.", table, number, key)
        for number, row in self.rows[LEVERS].items():
            if row.get("kind") == "distant" and not self.tables.rows[LEVERS.key][number].get("home"):
                self._refuse("A distant must name the lever of its home signal.", LEVERS, number, "home")
            elif "home" in row and row.get("kind", "distant") != "distant":
                self._refuse(f"Only a distant has a home, and this is a {row['kind']}.", LEVERS, number, "home")
