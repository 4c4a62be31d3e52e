"""A plan whose tables make sense."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from interlocking.plans.columns import APPROACHES, LEVERS, LOCKING, PLANT, ROUTES, TABLES, Table
from interlocking.plans.tables import Tables
from interlocking.plans.terms import Terms, show_terms

Values = Mapping[str, Any]  # By column key. What was not stated is absent.

UNKNOWN = "unknown"  # The kind of a lever that is known only from a locking sheet.
WORKS = {
    "home": "home signal",
    "distant": "distant signal",
    "dwarf": "dwarf signal",
    "switch-and-lock": "switch and lock",
    "spare": "spare lever",
    UNKNOWN: "lever",
}


@dataclass(frozen=True)
class Lever:
    number: int
    kind: str
    railroad: str | None = None
    home: int | None = None
    functions: int | None = None

    def __str__(self) -> str:
        return f"{WORKS.get(self.kind, self.kind)} {self.number}"


@dataclass(frozen=True)
class Locking:
    lever: int
    locks: Terms
    when: Terms = field(default_factory=dict)


@dataclass(frozen=True)
class Route:
    name: str
    signal: int
    occupies: tuple[str, ...]
    needs: Terms = field(default_factory=dict)
    pull: tuple[int, ...] = ()

    @cached_property
    def sections(self) -> dict[str, str]:
        """Under a key that is the same for "Diamond" and "diamond"."""
        return {name.casefold(): name for name in self.occupies}


@dataclass(frozen=True)
class Plan:
    plant: Values
    levers: Mapping[int, Lever]
    locking: tuple[Locking, ...]
    routes: tuple[Route, ...]
    approaches: tuple[Values, ...]

    @property
    def working_levers(self) -> list[Lever]:
        return [lever for lever in self.levers.values() if lever.kind != "spare"]

    @property
    def functions(self) -> int:
        return sum(lever.functions or 1 for lever in self.working_levers)

    @property
    def levers_by_railroad(self) -> Counter[str | None]:
        return Counter(lever.railroad for lever in self.working_levers)

    def values(self, table: Table) -> list[Values]:
        if table in (PLANT, APPROACHES):
            return [self.plant] if table == PLANT else list(self.approaches)
        rows = {LEVERS: self.levers.values(), LOCKING: self.locking, ROUTES: self.routes}[table]
        return [vars(row) for row in rows]

    def tables(self) -> Tables:
        """In one spelling, so that two plans are the same if their tables are."""
        return Tables.of(
            {
                key: [
                    {column.key: text for column in table.columns if (text := column.text(values.get(column.key)))}
                    for values in self.values(table)
                ]
                for key, table in TABLES.items()
            }
        )

    def facts(self) -> dict[str, str]:
        """Each fact under a name that does not depend on the order of rows or terms, for comparing two plans."""
        facts = {column.label: column.words(self.plant.get(column.key)) for column in PLANT.columns}
        for lever in self.levers.values():
            parts = (lever.kind, lever.railroad, lever.home and f"for home {lever.home}")
            functions = f"{lever.functions} functions" if (lever.functions or 1) > 1 else None
            facts[f"Lever {lever.number}"] = ", ".join(str(part) for part in (*parts, functions) if part)
        locks: dict[str, set[tuple[int, Any]]] = {}
        for row in self.locking:
            when = f", when {_in_order(row.when)}," if row.when else ""
            locks.setdefault(f"Lever {row.lever}{when} locks", set()).update(row.locks.items())
        facts |= {name: " ".join(show_terms(dict([term])) for term in sorted(terms)) for name, terms in locks.items()}
        for route in self.routes:
            facts |= {
                f"Route {route.name}: signal": str(route.signal),
                f"Route {route.name}: needs": _in_order(route.needs),
                f"Route {route.name}: occupies": ", ".join(sorted(route.sections)),
                f"Route {route.name}: pull": " ".join(map(str, route.pull)),
            }
        for approach in self.approaches:
            for column in APPROACHES.columns[1:]:
                facts[f"Approach {approach['name']}: {column.label.lower()}"] = column.words(approach.get(column.key))
        return facts


def _in_order(terms: Terms) -> str:
    return show_terms(dict(sorted(terms.items())))
