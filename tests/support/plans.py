"""Plans to test with: the standard crossing, and ways to spoil it."""

from interlocking.plans.building import build_plan
from interlocking.plans.standard import standard_crossing
from interlocking.plans.writing import as_toml

DISTANCES = {"derail_ft": "450", "home_ft": "55", "distant_ft": "1500", "detector_bar_ft": "50"}


def crossing_plan(*, without=(), locking=(), plant=(), **first_approach):
    """Road A has levers 1 to 6, road B 7 to 12. Each has a distant, home, derail, lock, home and distant.

    `without` names levers whose locking is left out, and `locking` adds rows of (lever, when, locks).
    """
    tables = standard_crossing("A", "B")
    rows = [row for row in tables.rows["locking"].values() if int(row["lever"]) not in without]
    rows += [{"lever": str(lever), "when": when, "locks": locks} for lever, when, locks in locking]
    tables.rows["locking"] = dict(enumerate(rows, 1))
    tables.rows["plant"] = {1: {"name": "Test crossing", "machine": "mechanical", **dict(plant)}}
    for approach in tables.rows["approaches"].values():
        approach |= DISTANCES
    tables.rows["approaches"][1] |= {key: str(value) for key, value in first_approach.items()}
    return tables


def unopposed():
    """Nothing keeps the two roads' derails from being closed together."""
    return crossing_plan(without=[3])


def toml_of(tables):
    return as_toml(build_plan(tables))
