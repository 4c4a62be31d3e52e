"""Enters the interlocking facts of a railroad's printed booklet. It shows no permit, and none is made up for it."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from django.db import transaction

from commission.record.booklet_speeds import general_speeds
from commission.record.reading import Mistakes, RecordError, read_file
from crossings.models import Crossing, Edition, Instruction, Plant
from crossings.roster import Roster
from interlocking.whistles import parse_code
from office import docket
from office.calendar import today
from office.locks import lock
from office.refusals import Refusal, save_valid
from oversight.acts.instructions import save_edition
from oversight.instructions import editions_at
from permits.proceeding import lock_permit_book

BOOKLET = "tno-1951.toml"


@transaction.atomic
def load_booklet(path: Path) -> list[Edition]:
    """The editions that were new. Loading it again adds a correction wherever the file now reads differently."""
    lock("booklets")
    lock_permit_book()  # Its towers take their numbers.
    file = read_file(path)
    railroad = Roster.whole().find(file["railroad"])
    if railroad is None or not Plant.objects.exclude(source="").filter(known_from=None).exists():
        raise RecordError("The booklet belongs with the Texas record of 1902–1903, and this office does not hold that.")
    how = "corrected from print" if Edition.objects.filter(source=file["source"]).exists() else "entered from print"
    common = {"railroad": railroad, **{key: file[key] for key in ("title", "effective_on", "source")}}
    mistakes = Mistakes(path.name)
    editions: list[Edition] = []
    for position, entry in enumerate(file["place"], 1):
        with mistakes.at(f"place {position}"):
            speeds = [*entry.get("speed", ()), *general_speeds(file, entry)]
            editions += _editions({**entry, "speed": speeds}, common)
    mistakes.stop_if_any()
    if editions:
        docket.enter("load_booklet", None, today(), f"{railroad}, {file['title']}: {how}", about=[railroad])
    return editions


def refiled_editions() -> list[Edition]:
    """Those from print that someone has mended by filing them again. Loading leaves these places alone."""
    return [each for each in Edition.objects.exclude(source="").filter(correction=None) if _is_refiled(each)]


def _editions(entry: dict[str, Any], common: dict[str, Any]) -> list[Edition]:
    editions = []
    for tower in entry.get("towers", [None]):
        edition = _edition(tower, entry, common)
        instructions = [_instruction(kind, *row) for kind in Instruction.Kind for row in entry.get(kind, ())]
        earlier = _as_last_loaded(edition)
        if earlier and _is_refiled(earlier):
            continue
        if earlier and _contents(earlier, list(earlier.instructions.all())) == _contents(edition, instructions):
            continue
        edition.corrects = earlier
        save_edition(edition, instructions)
        editions.append(edition)
    return editions


def _edition(tower: int | None, entry: dict[str, Any], common: dict[str, Any]) -> Edition:
    edition = Edition(
        place=entry["location"],
        note=entry.get("note", ""),
        printed_railroads=entry.get("printed_railroads", ""),
        codes_are_uncertain="whistle" in entry,
        **common,
    )
    if tower:
        plant = _plant(tower, entry, common["effective_on"], common["source"])
        edition.plant = plant
        edition.crossing = plant.crossing
        edition.place = f"{plant}, {entry['location']}"
    elif "crossing" in entry:
        edition.crossing = Crossing.objects.filter(list_number=entry["crossing"]).first()
    return edition


def _as_last_loaded(edition: Edition) -> Edition | None:
    loaded = Edition.objects.filter(source=edition.source, plant=edition.plant, correction=None)
    return loaded.first() if edition.plant else loaded.filter(place=edition.place).first()


def _is_refiled(edition: Edition) -> bool:
    place = edition.plant or edition.crossing
    if place is None:
        return False
    roster = Roster.whole()
    same_road = roster.with_predecessors([roster.operator(edition.railroad_id).pk])
    filed_since = editions_at(place).filter(source="", pk__gt=edition.pk)
    return filed_since.filter(railroad__in=same_road, effective_on=edition.effective_on).exists()


def _contents(edition: Edition, instructions: Sequence[Instruction]) -> tuple[object, ...]:
    rows = [(each.kind, each.subject, each.detail, each.code, each.mph) for each in instructions]
    return edition.place, edition.note, edition.printed_railroads, rows


def _plant(tower: int, entry: dict[str, Any], on: date, source: str) -> Plant:
    plant = Plant.objects.filter(tower=tower).first()
    if plant and not plant.source:
        raise Refusal(f"This office has given the number {tower} to {plant.location}. The booklet has it elsewhere.")
    if plant is None:
        printed = entry.get("printed_railroads", "")
        plant = Plant(tower=tower, location=entry["location"], known_from=on, source=source, printed_railroads=printed)
        save_valid(plant)
    return plant


def _instruction(kind: Instruction.Kind, subject: str, more: Any = "") -> Instruction:
    if kind == Instruction.Kind.WHISTLE:
        try:
            return Instruction(kind=kind, subject=subject, code=parse_code(more))
        except ValueError as error:
            raise Refusal(str(error)) from None
    return Instruction(kind=kind, subject=subject, **{"mph" if kind == Instruction.Kind.SPEED else "detail": more})
