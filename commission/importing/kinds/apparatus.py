"""A plant's apparatus, and the records of its tests."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache, cached_property
from typing import Any

from commission.importing.columns import Column, derived, one_of, whole
from commission.importing.kinds.kind import Kind, given
from commission.importing.same_day import Entry, moments_of, runs_newest_first
from commission.importing.table import Row
from crossings.models import Plant
from interlocking.files.text import fold, plain_figure
from interlocking.wording import quoted
from office.dates import long_date
from office.grouping import group_by
from office.refusals import Refusal
from upkeep.acts.apparatus import add_apparatus, change_apparatus
from upkeep.acts.testing import Test, record_tests
from upkeep.models import Apparatus, TestRecord
from upkeep.periodic.catalogue import POLICY, kind_named, requirement_named
from upkeep.periodic.readings import parse_reading
from upkeep.periodic.schedule import FAILED, PASSED

PLANT = Column("plant", "Tower", whole, "Tower number|Tower no|Plant", required=True)
FACTS = ("kind", "railroad", "set_seconds", "new_on", "retired_on")
MOST_DAYS_NAMED = 10
FOR_ORDER = ("id", "made_at", "recorded_at")  # Columns of an export, which order one day's tests.
RESULTS = {"passed": PASSED, "pass": PASSED, "ok": PASSED, "failed": FAILED, "fail": FAILED}


def result(text: str) -> str:
    if fold(text) not in RESULTS:
        raise ValueError(f"{quoted(text)} is not passed or failed.")
    return RESULTS[fold(text)]


def record_id(text: str) -> int | None:
    """It only orders one day's tests, so another system's own kind of id is passed over."""
    digits = plain_figure(text)
    return int(digits) if digits.isdecimal() and len(digits) < 20 else None


def _differences(record: TestRecord, test: Test) -> tuple[bool, int]:
    """Whether the row contradicts the record, and how many of the record's facts it leaves blank."""
    pairs = [(getattr(test, name), getattr(record, name)) for name in ("result", "left", "work", "signed_by")]
    contradicts = any(stated and fold(stated) != fold(on_file) for stated, on_file in pairs)
    return contradicts, sum(bool(on_file) and not stated for stated, on_file in pairs)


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
            Column("set_seconds", "Set time", lambda text: parse_reading(text, "seconds"), is_a_measure=True),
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
            Column("tested_on", "Date", self.read.day_and_moment, "Date tested|Tested", required=True),
            Column("result", "Result", result),
            Column("reading", "Reading", is_a_measure=True),
            Column("work", "Work done", also="Repairs|Repairs, replacements and adjustments"),
            Column("left", "Condition left", one_of(TestRecord.Left), "Left|Condition"),
            Column("signed_by", "Signed by", also="Tested by|Signature", required=True),
            Column("id", "id", record_id),
            Column("made_at", "made_at", self._moment),
            Column("recorded_at", "recorded_at", self._moment),
            *derived("location", "railroad", "rule"),
        ]

    def _moment(self, text: str) -> datetime | None:
        """It only orders one day's tests, so one that cannot be read counts as not given."""
        try:
            return self.read.day_and_moment(text)[1]
        except ValueError:
            return None

    def prepare(self, rows: Sequence[Row]) -> None:
        super().prepare(rows)
        days = [row.values["tested_on"][0] for row in rows]
        self.is_newest_first = runs_newest_first(days)
        near = TestRecord.objects.filter(piece__plant__in=self.plants.values(), tested_on__in=set(days))
        self.on_file = group_by(near.iterator(), lambda each: (each.piece_id, each.test_key, each.tested_on))
        self.repeated: set[int] = set()  # Each record answers for one row.
        self.entries: dict[tuple[int, str, date], list[Entry]] = {}

    def understand(self, row: Row) -> None:
        plant = self.plant_of(row)
        name = " ".join(row.values["apparatus"].split())
        if (piece := self.pieces.get((plant.pk, name.casefold()))) is None:
            raise Refusal(f"{plant} has no piece called {quoted(name)}. Import its apparatus first.", field="apparatus")
        needed = requirement_named(piece.kind, row.values.get("test") or "")
        day, moment = row.values["tested_on"]
        stated = given(row, "result", "reading", "work", "left", "signed_by")
        test = Test(piece=piece, requirement=needed, on=day, **stated)
        row.understood = {
            **given(row, *(key for key in row.values if key not in FOR_ORDER)),
            "tested_on": day,
            "test": needed.test.name,
        }
        try:
            reading = parse_reading(test.reading, needed.test.unit) if test.reading and needed.test.unit else None
        except ValueError as error:
            raise Refusal(str(error), field="reading") from None

        key = (piece.pk, needed.key, day)
        moment = moment or row.values.get("made_at") or row.values.get("recorded_at")
        record = self._repeated_by(test, reading, self.on_file.get(key, []))
        if record:
            self.repeated.add(record.pk)
            row.status = "unchanged"
        else:
            self.only_once(row, (*key, reading, test.result, test.work, test.left, test.signed_by, moment), "test")
            self.is_new(row, test)
        entry = Entry(row.number, moment, row.values.get("id"), record.moment if record else None)
        self.entries.setdefault(key, []).append(entry)

    def _repeated_by(self, test: Test, reading: Decimal | None, records: list[TestRecord]) -> TestRecord | None:
        alike = [record for record in records if record.reading == reading and record.pk not in self.repeated]
        nearest = min(alike, key=lambda record: _differences(record, test), default=None)
        return nearest if nearest and not _differences(nearest, test)[0] else None

    @cached_property
    def moments(self) -> dict[int, datetime]:
        """By row number, once every row is understood."""
        days = (moments_of(entries, is_newest_first=self.is_newest_first) for entries in self.entries.values())
        return {number: moment for day in days for number, moment in day.items()}

    def notes(self, rows: Sequence[Row]) -> list[str]:
        """Where a piece has the same test twice on a day, say which is taken as the last, since that one stands."""
        notes = []
        for key, new in group_by(self.new, lambda pair: _key_of(pair[1])).items():
            day = [(self.moments[row.number], f"row {row.number}") for row, _ in new]
            day += [(record.moment, f"one on file, which {record.result}") for record in self.on_file.get(key, [])]
            if len(day) > 1:
                test = new[0][1]
                notes.append(
                    f"{test.piece} has {len(day)} tests on {long_date(test.on)}. The last is taken to be {max(day)[1]}."
                )
        if not notes:
            return []
        more = [f"So have {len(notes) - MOST_DAYS_NAMED:,} more."] if len(notes) > MOST_DAYS_NAMED else []
        return [*notes[:MOST_DAYS_NAMED], *more, "To give one day’s rows another order, write a time after each date."]

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        moments = {id(test): self.moments[row.number] for row, test in self.new}
        record_tests(self.actor, [replace(test, made_at=moments[id(test)]) for test in new], dry_run=dry_run)


def _key_of(test: Test) -> tuple[int, str, date]:
    return test.piece.pk, test.requirement.key, test.on
