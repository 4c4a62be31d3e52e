"""Reads from a workbook what Calamine passes over, which is all but its plain values."""

from dataclasses import dataclass, field
from typing import NamedTuple

from interlocking.files.shown import Shown

Position = tuple[int, int]  # A row and a column, each counted from 0.


class Merge(NamedTuple):
    rows: range
    columns: range


@dataclass
class Survey:
    texts: dict[Position, str] = field(default_factory=dict)  # Percentages and early dates, as they are shown.
    errors: dict[Position, str] = field(default_factory=dict)
    uncalculated: list[Position] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    formatted: dict[Position, Shown] = field(default_factory=dict)
