"""The table of what is due. Whatever changes a piece or its history calls `work_out_again` in the same transaction."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, datetime
from itertools import zip_longest
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django.db.models.lookups import GreaterThan

from crossings.models import Plant
from office.bulk import copy_rows
from office.calendar import today
from office.current import rulebooks_in_effect
from office.grouping import batches, group_by
from office.prepared import prepared
from office.sql import any_of
from permits.models import Relief
from upkeep.models import Alteration, Apparatus, DefectStep, DueTest, TestRecord
from upkeep.models.apparatus import UNTIL_OR_EVER
from upkeep.periodic.catalogue import Requirement, requirements_in, requirements_of
from upkeep.periodic.schedule import DEFECT_REPAIRED, FAILED, PASSED, Happening, positions

PIECES_AT_A_TIME = 2_000
EVERY_TEST = ""


class Row(NamedTuple):
    """A `DueTest` without its id."""

    piece_id: int
    plant_id: int
    railroad_id: int
    test_key: str
    since: date
    until: date | None
    due_on: date | None
    last_passed_on: date | None
    is_a_retest: bool
    is_low: bool
    has_failed: bool
    must_be_out: bool


def work_out_again(piece_ids: Collection[int]) -> None:
    """Only the rows that differ are written. A new test changes two, however long the piece's history."""
    for batch in batches(sorted(piece_ids), PIECES_AT_A_TIME):
        wrong, missing = _differences(batch)
        DueTest.objects.filter(pk__in=any_of(wrong)).delete()
        if missing:
            copy_rows(DueTest, Row._fields, missing)


def work_out_repaired_pieces() -> None:
    """Each piece that has been worked on, or whose defect has been repaired."""
    altered = Alteration.objects.values_list("piece", flat=True)
    repaired = repairs_of_failed_tests().order_by().values_list("defect__test_record__piece", flat=True)
    work_out_again({*altered, *repaired})


def pieces_in_error() -> Iterator[int]:
    """Those whose rows differ from what their history gives."""
    for batch in batches(Apparatus.with_struck.values_list("pk", flat=True), PIECES_AT_A_TIME):
        wrong, missing = _differences(batch)
        yield from sorted({*wrong.values(), *(row.piece_id for row in missing)})


def _differences(piece_ids: list[int]) -> tuple[dict[int, int], list[Row]]:
    """The id of each kept row that is wrong, with its piece's, and the rows that are missing."""
    missing: dict[tuple[Any, ...], Any] = {row: row for row in _rows_for(piece_ids)}
    wrong = {}
    for pk, *kept in DueTest.objects.filter(piece__in=any_of(piece_ids)).values_list("pk", *Row._fields):
        if missing.pop(tuple(kept), None) is None:
            wrong[pk] = kept[0]
    return wrong, list(missing.values())


def _rows_for(piece_ids: list[int]) -> Iterator[Row]:
    happenings = _happenings(piece_ids)
    for piece in Apparatus.objects.filter(pk__in=any_of(piece_ids)):
        for needed in requirements_of(piece.kind):
            history = [*happenings.get((piece.pk, EVERY_TEST), ()), *happenings.get((piece.pk, needed.key), ())]
            history.sort(key=lambda pair: (pair[1].day, pair[0]))
            yield from _rows_of(piece, needed, [happening for _, happening in history])


def _happenings(piece_ids: list[int]) -> dict[tuple[int, str], list[tuple[datetime, Happening]]]:
    """By piece and test, each with the moment that orders it within its day."""
    found = defaultdict(list)
    moment = Coalesce("made_at", "recorded_at")
    records = TestRecord.objects.filter(piece__in=any_of(piece_ids)).order_by("pk")
    for piece, key, on, at, passed, reading in records.values_list(
        "piece", "test_key", "tested_on", moment, "passed", "reading"
    ):
        found[piece, key].append((at, Happening(on, PASSED if passed else FAILED, reading)))

    steps = repairs_of_failed_tests().filter(defect__test_record__piece__in=any_of(piece_ids))
    for piece, key, on, at in steps.values_list(
        "defect__test_record__piece", "defect__test_record__test_key", "on", "made_at"
    ):
        found[piece, key].append((at, Happening(on, DEFECT_REPAIRED)))

    for work in Alteration.objects.filter(piece__in=any_of(piece_ids)):
        if work.step_id is None or work.kind != Alteration.Kind.REPAIRED:  # Otherwise its step stands for it.
            found[work.piece_id, EVERY_TEST].append((work.moment, Happening(work.on, work.kind)))
    return found


def repairs_of_failed_tests() -> QuerySet[DefectStep]:
    """The steps that call for a retest, if the test still stands failed."""
    kinds = (DefectStep.Kind.REPAIRED, DefectStep.Kind.VERIFIED)
    return DefectStep.objects.filter(kind__in=kinds, test_record=None, defect__test_record__isnull=False)


def _rows_of(piece: Apparatus, needed: Requirement, history: list[Happening]) -> Iterator[Row]:
    found = positions(needed.test, piece.new_on, history)
    for position, following in zip_longest(found, found[1:]):
        yield Row(
            piece_id=piece.pk,
            plant_id=piece.plant_id,
            railroad_id=piece.railroad_id,
            test_key=needed.key,
            since=position.since,
            until=following.since if following else piece.retired_on,
            due_on=position.due_on,
            last_passed_on=position.last_passed_on,
            is_a_retest=position.retest_on is not None,
            is_low=position.is_low,
            has_failed=position.has_failed,
            must_be_out=position.must_be_out,
        )


@prepared
def _plants_ended(on: date) -> QuerySet:
    plants = Plant.objects.order_by().values_list("pk", flat=True)
    retired = plants.filter(retired_on__lte=on, merged_into=None)
    return retired.union(plants.filter(merged_into__in=retired), all=True)


def tests_standing(on: date) -> QuerySet[DueTest]:
    """Each test that was required on the day: of a piece and a plant not yet retired, and not under relief."""
    required = {key: each for book in rulebooks_in_effect(on) for key, each in requirements_in(book.id).items()}
    # Nothing is dated ahead, so from today on only the last row of each test is needed, which has an index of its own.
    period = Q(until=None) if on >= today() else Q(GreaterThan(UNTIL_OR_EVER, on), since__lte=on)
    rows = DueTest.objects.filter(period, test_key__in=required)
    if ended := _plants_ended(on):
        rows = rows.exclude(plant__in=any_of(ended))

    keys_by_rule = group_by(required, lambda key: required[key].rule.key)
    reliefs = Relief.objects.filter(rule_key__in=keys_by_rule, is_granted=True, decided_on__lte=on)
    relieved = reliefs.exclude(ends_on__lte=on).values_list("rule_key", "crossing__permits__plant")
    for rule_key, pairs in group_by(relieved, lambda pair: pair[0]).items():
        plants = [plant for _, plant in pairs if plant]
        rows = rows.exclude(test_key__in=keys_by_rule[rule_key], plant__in=plants)
    return rows
