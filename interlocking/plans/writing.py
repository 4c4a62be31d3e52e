"""A plan as a file that reads back the same, and the blank workbook."""

import io
from fractions import Fraction
from typing import Any

import tomli_w

from interlocking.files.long_cells import TextWriter
from interlocking.plans.columns import LISTS, PLANT, Column
from interlocking.plans.plan import Plan
from interlocking.plans.tables import MOST_ROWS, Tables

HEADINGS_ROW = 2  # Counted from 0, under the table's hint and an empty row.


def as_toml(plan: Plan) -> bytes:
    parts = []
    for table in (PLANT, *LISTS):
        for values in plan.typed(table):
            stated = {
                each.key: _toml(each, values[each.key]) for each in table.columns if each.text(values.get(each.key))
            }
            heading = f"[{table.key}]" if table == PLANT else f"[[{table.key}]]"
            parts.append(f"{heading}\n{tomli_w.dumps(stated)}")
    return "\n".join(parts).encode()


def _toml(column: Column, value: Any) -> Any:
    if isinstance(value, Fraction) and value.denominator == 1:
        return int(value)
    return value if isinstance(value, int | tuple) else column.text(value)


def as_workbook(tables: Tables) -> bytes:
    """With no rows, this is the blank. Every cell is text, so (3) stays (3) and nothing becomes a formula."""
    import xlsxwriter  # Large, and few requests need it.

    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as workbook:
        text = workbook.add_format({"num_format": "@"})
        heading = workbook.add_format({"bold": True, "bottom": 1})
        hint = workbook.add_format({"italic": True})
        writer = TextWriter(workbook)
        for table in (PLANT, *LISTS):
            sheet = workbook.add_worksheet(table.title)
            sheet.write_string(0, 0, table.hint, hint)
            rows = list(tables.rows.get(table.key, {}).values())
            if table == PLANT:
                sheet.set_column(0, 1, 34, text)
            else:
                sheet.freeze_panes(HEADINGS_ROW + 1, 0)
            for index, column in enumerate(table.columns):
                if table == PLANT:
                    top = HEADINGS_ROW + index
                    left = 1
                    bottom = HEADINGS_ROW + index
                    sheet.write_string(top, 0, column.heading, heading)
                else:
                    top = HEADINGS_ROW + 1
                    left = index
                    bottom = HEADINGS_ROW + MOST_ROWS
                    sheet.set_column(index, index, 28 if column.holds in ("text", "terms", "names") else 18, text)
                    sheet.write_string(HEADINGS_ROW, index, column.heading, heading)
                if column.choices:
                    sheet.data_validation(top, left, bottom, left, {"validate": "list", "source": [*column.choices]})
                for offset, cells in enumerate(rows):
                    if column.key in cells:
                        writer.write(sheet, top + offset, left, cells[column.key], text)
        writer.finish()
    return saved.getvalue()
