"""Mistakes in apparatus, its tests, and signal failures."""

from collections.abc import Iterator, Mapping

from mistakes.obstacles import Obstacle
from office.records import Record
from office.sql import any_of
from upkeep.acts.failed_tests import follow_struck_tests
from upkeep.acts.failures import follow_struck_defects, steps_from
from upkeep.models import Alteration, Apparatus, Defect, DefectStep, SignalFailure, TestRecord
from upkeep.periodic.due import work_out_again
from upkeep.periodic.history import history_mistakes

PATHS_TO_A_PIECE: dict[type[Record], str] = {
    TestRecord: "piece",
    Alteration: "piece",
    Defect: "test_record__piece",
    DefectStep: "defect__test_record__piece",
}


def piece_conflicts(pieces: list[Apparatus]) -> Iterator[Obstacle]:
    for piece, mistakes in history_mistakes(pieces).items():
        yield from (Obstacle(words, piece.get_absolute_url()) for words in mistakes.values())


def record_conflicts(records: list[TestRecord | Alteration]) -> Iterator[Obstacle]:
    return piece_conflicts([record.piece for record in records])


def unwind_failure(failure: SignalFailure) -> Iterator[Record]:
    if failure.opened_its_defect:
        yield from Defect.objects.filter(pk=failure.defect_id or 0)
    else:
        yield from steps_from(failure)


def keep_due_dates_right(*touched: Mapping[type[Record], set[int]]) -> None:
    pieces = {pk for ids in touched for pk in ids.get(Apparatus, ())}
    for model, path in PATHS_TO_A_PIECE.items():
        if its_ids := {pk for ids in touched for pk in ids.get(model, ())}:
            rows = model.with_struck.filter(pk__in=any_of(its_ids))
            pieces.update(filter(None, rows.values_list(path, flat=True)))
    defects = {pk for ids in touched for pk in ids.get(Defect, ())}
    records = {pk for ids in touched for pk in ids.get(TestRecord, ())}
    if defects and records:
        follow_struck_tests(defects, records)
    failures = {pk for ids in touched for pk in ids.get(SignalFailure, ())}
    if defects and failures:
        follow_struck_defects(defects, failures)
    work_out_again(pieces)
