"""A sheet's values, put right by its survey."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from interlocking.files.shown import Shown
from interlocking.files.survey import Merge, Position, Survey
from interlocking.files.text import tidy


class Grid:
    """A cell with an error is {"error": its text}, and a formula with no stored value is {"formula": True}.

    One that a format changes is its `Shown`, with its value filled in.
    """

    def __init__(self, rows: Iterable[list[Any]]) -> None:
        self.rows = {index: cells for index, cells in enumerate(rows) if _trim(cells)}

    def apply(self, survey: Survey) -> None:
        for position, text in survey.texts.items():
            self._put(position, text)
        for position, shown in survey.formatted.items():
            self._put(position, shown if shown.value is not None else _with_value(shown, self._get(position)))
        for position, text in survey.errors.items():
            self._put(position, {"error": text})
        for position in survey.uncalculated:
            self._put(position, {"formula": True})
        self._fill_merges(survey.merges)

    def numbered_rows(self) -> list[tuple[int, list[Any]]]:
        return [(index + 1, self.rows[index]) for index in sorted(self.rows)]

    def layout(self, survey: Survey) -> dict[str, Any]:
        """Rows go by their numbers and columns by their indexes. What is empty is left out."""
        indexes = sorted(self.rows)
        width = max(map(len, self.rows.values()), default=0)
        return {
            "hidden_rows": [row + 1 for rows in survey.hidden_rows for row in _within(indexes, rows)],
            "hidden_columns": [column for columns in survey.hidden_columns for column in columns[:width]],
            "merged_across": [
                (row + 1, merge.columns.start, merge.columns.stop)
                for merge in survey.merges
                if len(merge.columns) > 1 and self._get((merge.rows.start, merge.columns.start)) != ""
                for row in _within(indexes, merge.rows)
            ],
        }

    def _fill_merges(self, merges: list[Merge]) -> None:
        """A merged cell holds for each of its rows that has anything of its own. The others are only its height."""
        indexes = sorted(self.rows)
        for merge in merges:
            for row in _within(indexes, merge.rows):
                self._clear_covered(row, merge)
        self.rows = {index: cells for index, cells in self.rows.items() if _trim(cells)}
        indexes = sorted(self.rows)
        for merge in merges:
            value = self._get((merge.rows.start, merge.columns.start))
            if value != "":
                for row in _within(indexes, merge.rows):
                    self._put((row, merge.columns.start), value)

    def _clear_covered(self, row: int, merge: Merge) -> None:
        """A spreadsheet may keep, unseen, what the cells held before they were merged."""
        cells = self.rows[row]
        first = merge.columns.start + 1 if row == merge.rows.start else merge.columns.start
        for column in range(first, min(merge.columns.stop, len(cells))):
            cells[column] = ""

    def _get(self, position: Position) -> Any:
        row, column = position
        cells = self.rows.get(row, [])
        return cells[column] if column < len(cells) else ""

    def _put(self, position: Position, value: object) -> None:
        row, column = position
        cells = self.rows.setdefault(row, [])
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = value


@lru_cache(maxsize=10_000)  # Long tables repeat themselves.
def _with_value(shown: Shown, value: object) -> Shown:
    return Shown(tidy(value), shown.words, shown.became)


def _trim(cells: list[Any]) -> bool:
    """Drops the blank cells at the end, and says whether any are left."""
    while cells and cells[-1] == "":
        cells.pop()
    return bool(cells)


def _within(indexes: list[int], wanted: range) -> list[int]:
    return indexes[bisect_left(indexes, wanted.start) : bisect_left(indexes, wanted.stop)]
