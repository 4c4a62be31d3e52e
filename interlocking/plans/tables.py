"""A plan's tables as they were typed, before anything is made of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from interlocking.plans.columns import LEVERS, LISTS, PLANT, TABLES

MOST_LEVERS = 1_000
MOST_ROWS = 20_000
MOST_TERMS = 400_000
TOO_MANY_ROWS = f"The plan has more than the limit of {MOST_ROWS:,} rows."

Cells = dict[str, str]


@dataclass(frozen=True)
class Problem:
    message: str
    table: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        if not self.table:
            return self.message
        table = TABLES[self.table]
        place = [table.title]
        place += [f"row {self.row}"] if self.row and table != PLANT else []
        place += [table.column(self.column).label] if self.column else []
        return f"{', '.join(place)}: {self.message}"


class PlanError(Exception):
    """Everything that is wrong with a plan, at once."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


@dataclass
class Tables:
    """Rows go by the numbers that their author sees: a spreadsheet's own, or else from 1."""

    rows: dict[str, dict[int, Cells]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @classmethod
    def of(cls, data: Mapping[str, Sequence[Cells]]) -> "Tables":
        return cls({key: dict(enumerate(map(dict, rows), 1)) for key, rows in data.items()})

    def data(self) -> dict[str, list[Cells]]:
        return {key: list(rows.values()) for key, rows in self.rows.items()}

    @property
    def length(self) -> int:
        return sum(len(self.rows.get(table.key, ())) for table in LISTS)

    @property
    def railroads(self) -> list[str]:
        named = (cells.get("railroad") for rows in self.rows.values() for cells in rows.values())
        return list(dict.fromkeys(filter(None, named)))

    def rename_railroads(self, names: Mapping[str, str]) -> None:
        for rows in self.rows.values():
            for cells in rows.values():
                if cells.get("railroad") in names:
                    cells["railroad"] = names[cells["railroad"]]

    def check_size(self) -> None:
        if len(self.rows.get(LEVERS.key, ())) > MOST_LEVERS:
            raise PlanError(Problem(f"The plan has more than the limit of {MOST_LEVERS:,} levers."))
        if self.length > MOST_ROWS:
            raise PlanError(Problem(TOO_MANY_ROWS))
