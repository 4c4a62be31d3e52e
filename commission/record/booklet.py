"""Enters the interlocking facts of a railroad's printed booklet. It shows no permit, and none is made up for it."""

from datetime import date
from pathlib import Path
from typing import Any

from django.db import transaction

from commission.record.reading import Mistakes, RecordError, read_file
from crossings.models import Crossing, Edition, Instruction, Plant
from crossings.roster import Roster
from interlocking.whistles import parse_code
from office import docket
from office.calendar import today
from office.locks import lock
from office.refusals import Refusal, save_valid
from oversight.acts.instructions import save_edition
from permits.proceeding import lock_permit_book

BOOKLET = "tno-1951.toml"


@transaction.atomic
def load_booklet(path: Path) -> list[Edition]:
    """The editions that were new. Loading it again adds nothing."""
    lock("booklets")
    lock_permit_book()  # Its towers take their numbers.
    file = read_file(path)
    railroad = Roster.whole().find(file["railroad"])
    if railroad is None or not Plant.objects.exclude(source="").filter(known_from=None).exists():
        raise RecordError("The booklet belongs with the Texas record of 1902–1903, and this office does not hold that.")
    if Edition.objects.filter(source=file["source"]).exists():
        return []
    common = {"railroad": railroad, **{key: file[key] for key in ("title", "effective_on", "source")}}
    mistakes, editions = Mistakes(path.name), []
    for position, entry in enumerate(file["place"], 1):
        with mistakes.at(f"place {position}"):
            editions += _editions(entry, common)
    mistakes.stop_if_any()
    docket.enter("load_booklet", None, today(), f"{railroad}, {file['title']}: entered from print", about=[railroad])
    return editions


def _editions(entry: dict[str, Any], common: dict[str, Any]) -> list[Edition]:
    location, editions = entry["location"], []
    crossing = Crossing.objects.filter(list_number=entry["crossing"]).first() if "crossing" in entry else None
    for tower in entry.get("towers", [None]):
        edition = Edition(crossing=crossing, place=location, note=entry.get("note", ""), **common)
        if tower:
            edition.plant = plant = _plant(tower, entry, common["effective_on"], common["source"])
            edition.crossing, edition.place = plant.crossing, f"{plant}, {location}"
        edition.codes_are_uncertain = "whistle" in entry
        save_edition(edition, [_instruction(kind, *row) for kind in Instruction.Kind for row in entry.get(kind, ())])
        editions.append(edition)
    return editions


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
