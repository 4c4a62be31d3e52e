"""The data class of a plan whose tables are valid."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from interlocking.plans.columns import (
    APPROACHES,
    FITTINGS,
    LEVERS,
    LOCKING,
    OF_THE_TRACK,
    PLANT,
    PROTECTIONS,
    ROUTES,
    TABLES,
    TRACKS,
    Table,
)
from interlocking.plans.route import Route
from interlocking.plans.tables import Tables
from interlocking.plans.terms import Terms, show_terms
from interlocking.track.layout import Layout
from interlocking.track.routes import Survey

if TYPE_CHECKING:
    from interlocking.track.ground import Ground

__all__ = ["UNKNOWN", "WORKS", "Lever", "Locking", "Plan", "PlanTrack", "Route", "Values"]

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
    description: str | None = None

    def __str__(self) -> str:
        return f"{WORKS.get(self.kind, self.kind)} {self.number}"


@dataclass(frozen=True)
class Locking:
    lever: int
    locks: Terms
    when: Terms = field(default_factory=dict)


@dataclass(frozen=True)
class PlanTrack:
    layout: Layout
    survey: Survey
    rows: Mapping[Table, Sequence[Values]]  # The track's own, the protections, and the typed routes and approaches.

    @cached_property
    def ground(self) -> "Ground":
        from interlocking.track.ground import Ground  # networkx is large, and few requests need it.

        return Ground(self.layout)

    def facts(self) -> dict[str, str]:
        facts = {}
        for row in self.rows[TRACKS]:
            facts[f"Track {row['name']}"] = _stated(row, TRACKS, leaving_out=("name", "offset"))
        seen = Counter[str]()
        for row in sorted(self.rows[FITTINGS], key=lambda row: row["at_ft"]):
            name = f"{row['kind'].capitalize()} {row.get('lever', '')}".strip() + f" on {row['track']}"
            name += f", facing {row['faces']}" if "faces" in row else ""
            seen[name] += 1
            name += f" ({seen[name]})" if seen[name] > 1 else ""
            facts[name] = _stated(row, FITTINGS, leaving_out=("kind", "lever", "track", "faces"))
        return facts


def _stated(row: Values, table: Table, *, leaving_out: Collection[str]) -> str:
    columns = [each for each in table.columns if each.key in row and each.key not in leaving_out]
    return ", ".join(f"{each.label.lower()} {each.words(row[each.key])}" for each in columns)


@dataclass(frozen=True)
class Plan:
    """With a track, its routes and approaches are those worked out from it, and any that were typed are set aside."""

    plant: Values
    levers: Mapping[int, Lever]
    locking: tuple[Locking, ...]
    routes: tuple[Route, ...]
    approaches: tuple[Values, ...]
    track: "PlanTrack | None" = None

    @property
    def basis(self) -> str:
        """What a proof of it is of."""
        return "track" if self.track else "routes"

    @property
    def working_levers(self) -> list[Lever]:
        return [lever for lever in self.levers.values() if lever.kind != "spare"]

    @property
    def functions(self) -> int:
        fittings = self.track.layout.fittings.values() if self.track else ()
        worked = Counter(lever for fitting in fittings for lever in (fitting.lever, fitting.lock))
        return sum(lever.functions or worked[lever.number] or 1 for lever in self.working_levers)

    @property
    def levers_by_railroad(self) -> Counter[str | None]:
        return Counter(lever.railroad for lever in self.working_levers)

    def values(self, table: Table) -> list[Values]:
        if table in (*OF_THE_TRACK, PROTECTIONS):
            return list(self.track.rows[table]) if self.track else []
        if table in (PLANT, APPROACHES):
            return [self.plant] if table == PLANT else list(self.approaches)
        rows = {LEVERS: self.levers.values(), LOCKING: self.locking, ROUTES: self.routes}[table]
        return [vars(row) for row in rows]

    def typed(self, table: Table) -> list[Values]:
        """As its author gave them, and not as the track has them."""
        if self.track and table in (ROUTES, APPROACHES):
            return list(self.track.rows[table])
        return self.values(table)

    def tables(self) -> Tables:
        """In one spelling, so that two plans are the same if their tables are."""
        return Tables.of(
            {
                key: [
                    {column.key: text for column in table.columns if (text := column.text(values.get(column.key)))}
                    for values in self.typed(table)
                ]
                for key, table in TABLES.items()
                if self.track or table not in OF_THE_TRACK
            }
        )

    def facts(self) -> dict[str, str]:
        """Each fact under a name that does not depend on the order of rows or terms, for comparing two plans."""
        facts = {column.label: column.words(self.plant.get(column.key)) for column in PLANT.columns}
        for lever in self.levers.values():
            parts = (lever.kind, lever.railroad, lever.home and f"for home {lever.home}", lever.description)
            functions = f"{lever.functions} functions" if (lever.functions or 1) > 1 else None
            facts[f"Lever {lever.number}"] = ", ".join(str(part) for part in (*parts, functions) if part)
        locks: dict[str, set[tuple[int, Any]]] = {}
        for row in self.locking:
            when = f", when {_in_order(row.when)}," if row.when else ""
            locks.setdefault(f"Lever {row.lever}{when} locks", set()).update(row.locks.items())
        facts |= {name: " ".join(show_terms(dict([term])) for term in sorted(terms)) for name, terms in locks.items()}
        facts |= self.track.facts() if self.track else {}
        for route in () if self.track else self.routes:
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
