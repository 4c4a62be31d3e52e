"""The apparatus that a plan's tables imply. A plan shows no relay or cable, so this only starts a list."""

from collections.abc import Iterator
from dataclasses import dataclass

from crossings.models import Plant
from crossings.roster import Roster
from interlocking.plans.plan import Lever, Plan
from permits.filed_tables import tables_under
from upkeep.periodic.catalogue import kinds_in_effect

POINTS = ("switch", "derail", "frog", "switch-and-lock")
SIGNALS = ("home", "distant", "dwarf")
POWER_MACHINES = ("electrical", "pneumatic", "electro-pneumatic")


@dataclass(frozen=True)
class Suggestion:
    name: str
    kind: str
    railroad_id: int | None  # None where the plan does not say whose it is.


def suggestions_for(plant: Plant, roster: Roster) -> list[Suggestion] | None:
    """Those not yet listed. None if no tables are on file."""
    permit = plant.permits.filter(change="").newest_first().first()
    sheet = tables_under(permit) if permit else None
    if permit is None or sheet is None or sheet.tables is None:
        return None
    kinds = {kind.partition(":")[2]: kind for kind in kinds_in_effect()}
    listed = {name.casefold() for name in plant.apparatus.values_list("name", flat=True)}
    whose = {name: roster.operator(pk).pk for name, pk in sheet.tables.railroads.items()}
    return [
        Suggestion(name, kinds[kind], whose.get(railroad))
        for name, kind, railroad in _implied(sheet.tables.plan, permit.machine)
        if kind in kinds and name.casefold() not in listed
    ]


def _implied(plan: Plan, machine: str) -> Iterator[tuple[str, str, str | None]]:
    if plan.locking:
        yield "Mechanical locking", "mechanical-locking", None
    for lever in plan.working_levers:
        for part, kind in _parts_of(lever, plan, machine):
            yield f"{str(lever).capitalize()}, {part}", kind, lever.railroad


def _parts_of(lever: Lever, plan: Plan, machine: str) -> Iterator[tuple[str, str]]:
    if lever.kind in SIGNALS and plan.plant.get("signals", "semaphore") == "semaphore":
        yield "mechanism", "semaphore"
    if lever.kind in POINTS:
        yield "circuit controller", "circuit-controller"
        if machine in POWER_MACHINES:
            yield "lock rod", "lock-rod"
