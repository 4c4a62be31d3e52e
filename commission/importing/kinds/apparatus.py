"""A plant's apparatus, and the records of its tests."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from commission.importing.columns import Column, derived, one_of, whole
from commission.importing.kinds.kind import Kind, given
from commission.importing.table import Row
from crossings.models import Plant
from interlocking.files.text import fold
from interlocking.wording import quoted
from office.refusals import Refusal
from upkeep.acts.apparatus import add_apparatus, change_apparatus
from upkeep.acts.testing import Test, record_tests
from upkeep.models import Apparatus, TestRecord
from upkeep.periodic.catalogue import POLICY, kind_named, requirement_named
from upkeep.periodic.readings import parse_reading
from upkeep.periodic.schedule import FAILED, PASSED

PLANT = Column("plant", "Tower", whole, "Tower number|Tower no|Plant", required=True)
FACTS = ("kind", "railroad", "set_seconds", "new_on", "retired_on")
RESULTS = {"passed": PASSED, "pass": PASSED, "ok": PASSED, "failed": FAILED, "fail": FAILED}


def result(text: str) -> str:
    if fold(text) not in RESULTS:
        raise ValueError(f"{quoted(text)} is not passed or failed.")
    return RESULTS[fold(text)]


class AtPlants(Kind):
    policy = POLICY

    def prepare(self, rows: Sequence[Row]) -> None:
        addresses = {row.values["plant"] for row in rows}
        self.plants = {plant.address: plant for plant in Plant.objects.all() if plant.address in addresses}
        pieces = Apparatus.objects.filter(plant__in=self.plants.values()).select_related("railroad")
        self.pieces = {(piece.plant_id, piece.name.casefold()): piece for piece in pieces}

    def plant_of(self, row: Row) -> Plant:
        if (plant := self.plants.get(row.values["plant"])) is None:
            raise Refusal(f"There is no tower {row.values['plant']}.", field="plant")
        return plant


class Pieces(AtPlants):
    title = "Apparatus"

    def columns(self) -> list[Column]:
        return [
            PLANT,
            Column("name", "Name", also="Apparatus|Equipment|Piece", required=True),
            Column("kind", "Kind", cache(kind_named), "Type", required=True),
            Column("railroad", "Maintained by", self.read.railroad, "Railroad|Company|Road", required=True),
            Column("set_seconds", "Set time", lambda text: parse_reading(text, "seconds")),
            Column("new_on", "New on", self.read.day),
            Column("retired_on", "Retired on", self.read.day),
            *derived("id", "location"),
        ]

    def understand(self, row: Row) -> None:
        plant = self.plant_of(row)
        name = " ".join(row.values["name"].split())
        key = (plant.pk, name.casefold())
        self.only_once(row, key, "piece")
        row.understood = given(row, *row.values)
        if piece := self.pieces.get(key):
            stood = {name: getattr(piece, name) for name in FACTS}
            self.compare(row, stood, lambda changed: change_apparatus(self.actor, piece, reason=self.source, **changed))
        else:
            self.is_new(row, Apparatus(plant=plant, name=name, **given(row, *FACTS)))

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        add_apparatus(self.actor, new, dry_run=dry_run)


class TestRecords(AtPlants):
    """A record never changes, so a row that differs from those on file is another record."""

    title = "Test records"
    renamed = {"on": "tested_on", "piece": "apparatus"}

    def columns(self) -> list[Column]:
        return [
            PLANT,
            Column("apparatus", "Apparatus", also="Name|Equipment|Equipment tested|Piece", required=True),
            Column("test", "Test"),
            Column("tested_on", "Date", self.read.day, "Date tested|Tested", required=True),
            Column("result", "Result", result),
            Column("reading", "Reading"),
            Column("work", "Work done", also="Repairs|Repairs, replacements and adjustments"),
            Column("left", "Condition left", one_of(TestRecord.Left), "Left|Condition"),
            Column("signed_by", "Signed by", also="Tested by|Signature", required=True),
            *derived("id", "location", "railroad", "rule", "recorded_at"),
        ]

    def prepare(self, rows: Sequence[Row]) -> None:
        super().prepare(rows)
        near = TestRecord.objects.filter(
            piece__plant__in=self.plants.values(), tested_on__in={row.values["tested_on"] for row in rows}
        )
        self.on_file: dict[tuple[Any, ...], list[bool]] = {}
        for *key, passed in near.values_list("piece", "test_key", "tested_on", "reading", "passed").iterator():
            self.on_file.setdefault(tuple(key), []).append(passed)

    def understand(self, row: Row) -> None:
        plant = self.plant_of(row)
        name = " ".join(row.values["apparatus"].split())
        if (piece := self.pieces.get((plant.pk, name.casefold()))) is None:
            raise Refusal(f"{plant} has no piece called {quoted(name)}. Import its apparatus first.", field="apparatus")
        needed = requirement_named(piece.kind, row.values.get("test") or "")
        stated = given(row, "result", "reading", "work", "left", "signed_by")
        test = Test(piece=piece, requirement=needed, on=row.values["tested_on"], **stated)
        row.understood = {**given(row, *row.values), "test": needed.test.name}
        try:
            reading = parse_reading(test.reading, needed.test.unit) if test.reading and needed.test.unit else None
        except ValueError as error:
            raise Refusal(str(error), field="reading") from None

        key = (piece.pk, needed.key, test.on, reading)
        results = self.on_file.get(key, [])
        same = [passed for passed in results if not test.result or passed == (test.result == PASSED)]
        if same:
            results.remove(same[0])  # Each record answers for one row.
            row.status = "unchanged"
        else:
            self.only_once(row, (*key, test.result, test.work), "test")
            self.is_new(row, test)

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        record_tests(self.actor, new, dry_run=dry_run)
