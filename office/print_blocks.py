"""The parts of a long paper, as plain data for `templates/print/blocks.typ`."""

from collections.abc import Iterable, Mapping
from typing import Any

Block = dict[str, Any]


def heading(words: object) -> Block:
    return {"kind": "heading", "text": str(words)}


def text(words: object, kind: str = "text") -> Block:
    """A paragraph; or with `kind`, a "title" or an "aside"."""
    return {"kind": kind, "text": str(words)}


def facts(values: Mapping[str, object]) -> Block:
    """Those that are empty are left out."""
    return {"kind": "facts", "rows": [[name, str(value)] for name, value in values.items() if value]}


def table(widths: Mapping[str, int], rows: Iterable[Iterable[object]]) -> Block:
    """`widths` gives each column's heading and its share of the page. With no rows, nothing is printed."""
    cells = [[str(cell) for cell in row] for row in rows]
    return {"kind": "table", "headings": list(widths), "widths": list(widths.values()), "rows": cells}
