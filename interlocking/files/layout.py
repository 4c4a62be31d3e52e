"""Data classes for a sheet's hidden and merged cells."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from interlocking.files.addresses import address, column_letters
from interlocking.wording import listed, quoted

MOST_NAMED = 20


@dataclass(frozen=True)
class Layout:
    """Rows go by their numbers, and columns by their indexes."""

    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged_across: Mapping[int, Sequence[range]] = field(default_factory=dict)

    def hidden_notes(self, rows_read: Iterable[int], headings_read: Mapping[int, str]) -> list[str]:
        notes = []
        rows = sorted(self.hidden_rows.intersection(rows_read))
        if len(rows) == 1:
            notes.append(f"Row {rows[0]} is hidden or filtered out. It is read like the rest.")
        elif rows:
            notes.append(f"Rows {_some_of(rows)} are hidden or filtered out. They are read like the rest.")
        for index, heading in headings_read.items():
            if index in self.hidden_columns:
                notes.append(f"Column {column_letters(index)}, {quoted(heading)}, is hidden. It is read like the rest.")
        return notes

    def merge_mistakes(self, row_number: int, columns_read: Collection[int]) -> list[str]:
        """One value under two headings could be meant for either, or for both."""
        return [
            f"Cells {address(row_number, columns[0])} to {address(row_number, columns[-1])} are merged under "
            "different headings. Unmerge them, and give each its own value."
            for columns in self.merged_across.get(row_number, ())
            if any(index in columns[1:] for index in columns_read)
        ]


def _some_of(numbers: list[int]) -> str:
    if len(numbers) <= MOST_NAMED:
        return listed(numbers)
    return listed([*numbers[:MOST_NAMED], f"{len(numbers) - MOST_NAMED:,} more"])
