"""Reading a plan from a file that is named on the command line."""

from pathlib import Path

from interlocking.plans.building import build_plan, doubts
from interlocking.plans.plan import Plan
from interlocking.plans.reading import LARGEST_FILE, read_tables
from interlocking.plans.tables import PlanError, Problem, Tables


def read_file(name: str) -> Tables:
    try:
        with Path(name).open("rb") as file:
            return read_tables(file.read(LARGEST_FILE + 1))
    except OSError as error:
        raise PlanError(Problem(f"{error.strerror}.")) from None


def read_plan(name: str) -> tuple[Plan, list[str]]:
    """With the notes on its file, and on its likely slips."""
    tables = read_file(name)
    plan = build_plan(tables)
    return plan, [*tables.notes, *doubts(plan)]
