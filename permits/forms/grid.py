"""A plan's tables as a grid of boxes to type in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from interlocking.files.text import tidy
from interlocking.plans.cells import read_cell
from interlocking.plans.columns import PLANT, TABLES, Column, Table
from interlocking.plans.tables import Problem, Tables

MOST_CELLS = 12_000  # A larger plan is uploaded. DATA_UPLOAD_MAX_NUMBER_FIELDS leaves room for rows to be added.
SPARE_ROWS = 3
CELL = re.compile(r"([a-z]+)-(\d{1,7})-([a-z_]+)", re.ASCII)


@dataclass(frozen=True)
class Box:
    name: str
    column: Column
    text: str
    mistakes: list[str]

    @property
    def options(self) -> list[str]:
        """A wrong choice that came in a file is shown, so that it can be seen and mended."""
        return list(dict.fromkeys(["", *self.column.choices, self.text]))


def box_name(table: str, row: int | None, column: str) -> str:
    return f"{table}-{row}-{column}"


def fits_a_page(tables: Tables) -> bool:
    return sum(len(rows) * len(TABLES[key].columns) for key, rows in tables.rows.items()) <= MOST_CELLS


def typed_tables(data: Mapping[str, Any]) -> Tables:
    """An emptied row is left out."""
    tables = Tables({key: {} for key in TABLES})
    boxes = sorted((int(found[2]), found[1], found[3], name) for name in data if (found := CELL.fullmatch(name)))
    for row, table, column, name in boxes:
        if table in TABLES and TABLES[table].find(column) and (text := tidy(data[name])):
            tables.rows[table].setdefault(row, {})[column] = text
    return tables


def grid(tables: Tables, problems: Sequence[Problem]) -> Iterator[tuple[Table, list[tuple[int, list[Box]]]]]:
    mistakes: dict[str, list[str]] = {}
    for problem in problems:
        mistakes.setdefault(box_name(problem.table, problem.row, problem.column), []).append(problem.message)
    for key, table in TABLES.items():
        rows = dict(tables.rows.get(key, {}))
        spare = int(not rows) if table == PLANT else SPARE_ROWS
        rows |= {max(rows, default=0) + more: {} for more in range(1, spare + 1)}
        lines = []
        for number, cells in rows.items():
            boxes = []
            for column in table.columns:
                name = box_name(key, number, column.key)
                boxes.append(Box(name, column, _shown(column, cells), mistakes.get(name, [])))
            lines.append((number, boxes))
        yield table, lines


def _shown(column: Column, cells: Mapping[str, str]) -> str:
    text = cells.get(column.key, "")
    return (read_cell(column, text)[0] or text) if column.choices and text else text
