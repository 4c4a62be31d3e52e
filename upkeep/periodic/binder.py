"""A plant's test records for a period, as a PDF."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import QuerySet

from crossings.models import Plant
from office.current import the_office
from office.dates import long_date
from office.grouping import group_by
from office.pdf import Paper
from office.print_blocks import Block, facts, heading, table, text
from office.sorting import Natural
from upkeep.models import Alteration, Apparatus, TestRecord

MOST_RECORDS = 3_000
NOT_APPROVED = (
    "A copy of the records kept by this office. Keeping them electronically in place of paper needs the Federal "
    "Railroad Administration’s approval, which this software does not have."
)


def records_in(pieces: QuerySet[Apparatus], first: date, last: date) -> QuerySet[TestRecord]:
    return TestRecord.objects.filter(piece__in=pieces, tested_on__range=(first, last))


def binder_paper(plant: Plant, pieces: QuerySet[Apparatus], first: date, last: date) -> Paper:
    office = the_office()
    records = group_by(records_in(pieces, first, last).select_related("railroad"), lambda each: each.piece_id)
    altered = Alteration.objects.filter(piece__in=pieces, on__range=(first, last))
    alterations = group_by(altered, lambda each: each.piece_id)
    in_use = (
        pieces.exclude(new_on__gt=last)
        .exclude(retired_on__lt=first)
        .select_related("railroad")
        .order_by(Natural("name"))
    )
    cover = {
        "Place": f"{plant}, {plant.location}",
        "Period": f"{long_date(first)} to {long_date(last)}",
        "Maintained by": "\n".join(sorted({str(piece.railroad) for piece in in_use})),
        "Records": f"{sum(map(len, records.values())):,}",
        "Printed on": long_date(office.today),
    }
    blocks = [facts(cover), text(NOT_APPROVED, "aside")]
    for piece in in_use:
        blocks += _of_a_piece(piece, records.get(piece.pk, []), alterations.get(piece.pk, []))
    data = {"commission": office.name, "watermark": "Practice" if office.is_demo else "", "title": cover["Place"]}
    return Paper("binder.typ", {**data, "blocks": blocks})


def _of_a_piece(piece: Apparatus, records: Sequence[TestRecord], alterations: Sequence[Alteration]) -> Iterator[Block]:
    yield heading(f"{piece.name}: {piece.kind_in_words}")
    widths = {"Date": 4, "Test": 5, "Result": 5, "Work done": 5, "Left": 4, "Signed by": 6}
    yield table(widths, map(_row, records)) if records else text("No test is on record in this period.", "aside")
    for each in alterations:
        yield text(f"{each.get_kind_display()} on {long_date(each.on)}: {each.text} ({each.by_name})", "aside")


def _row(record: TestRecord) -> list[str]:
    return [
        long_date(record.tested_on),
        f"{record.requirement}\n{record.requirement.rule.citation}",
        f"{record.outcome[0]}\n{record.reading_in_words}".strip(),
        record.work or "—",
        record.get_left_display(),
        f"{record.signed_by}, for the {record.railroad.name}",
    ]
