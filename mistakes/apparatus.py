"""Mistakes in apparatus, its tests, and signal failures."""

from collections.abc import Iterator, Mapping

from mistakes.obstacles import Obstacle
from office.records import Record
from upkeep.acts.apparatus import history_mistakes
from upkeep.models import Alteration, Apparatus, Defect, SignalFailure, TestRecord
from upkeep.periodic.due import work_out_again


def piece_conflicts(piece: Apparatus) -> Iterator[Obstacle]:
    return (Obstacle(words, piece.get_absolute_url()) for words in history_mistakes(piece).values())


def record_conflicts(record: TestRecord | Alteration) -> Iterator[Obstacle]:
    return piece_conflicts(record.piece)


def unwind_failure(failure: SignalFailure) -> Iterator[Record]:
    if failure.opened_its_defect:
        yield from Defect.objects.filter(pk=failure.defect_id or 0)


def keep_due_dates_right(*touched: Mapping[type[Record], set[int]]) -> None:
    pieces = {pk for ids in touched for pk in ids.get(Apparatus, ())}
    for model in (TestRecord, Alteration):
        rows = model.with_struck.filter(pk__in={pk for ids in touched for pk in ids.get(model, ())})
        pieces.update(rows.values_list("piece", flat=True))
    work_out_again(pieces)
