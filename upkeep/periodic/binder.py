"""A plant's test records for a period, as a PDF."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from django.db.models import Q, QuerySet

from crossings.models import Plant
from office import docket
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


def records_in(
    pieces: QuerySet[Apparatus], first: date, last: date, signed: QuerySet[TestRecord] | None = None
) -> QuerySet[TestRecord]:
    """Those of the reader's `pieces`, and those that it `signed` for pieces that it has since handed on."""
    readable = (
        Q(piece__in=pieces) if signed is None else Q(piece__in=pieces) | Q(pk__in=signed.exclude(piece__in=pieces))
    )
    return TestRecord.objects.filter(readable, tested_on__range=(first, last))


def binder_paper(
    plant: Plant, pieces: QuerySet[Apparatus], first: date, last: date, signed: QuerySet[TestRecord] | None = None
) -> Paper:
    office = the_office()
    in_period = records_in(pieces, first, last, signed).select_related("railroad")
    records = group_by(sorted(in_period, key=lambda each: each.position), lambda each: each.piece_id)
    own = set(pieces.exclude(new_on__gt=last).exclude(retired_on__lt=first).values_list("pk", flat=True))
    in_use = Apparatus.objects.filter(pk__in=own | set(records)).select_related("railroad").order_by(Natural("name"))
    altered = Alteration.objects.filter(piece__in=in_use, on__range=(first, last))
    alterations = group_by(altered, lambda each: each.piece_id)
    maintainers = {piece.railroad if piece.pk in own else records[piece.pk][-1].railroad for piece in in_use}
    cover = {
        "Place": f"{plant}, {plant.location}",
        "Period": f"{long_date(first)} to {long_date(last)}",
        "Maintained by": "\n".join(sorted(map(str, maintainers))),
        "Records": f"{sum(map(len, records.values())):,}",
        "Printed on": long_date(office.today),
    }
    blocks = [facts(cover), text(NOT_APPROVED, "aside")]
    for piece in in_use:
        its_records = records.get(piece.pk, [])
        its_work = alterations.get(piece.pk, [])
        if piece.pk in own:
            blocks += _of_a_piece(piece, its_records, its_work)
            continue
        handed_on_at = _handed_on_at(piece, max(record.recorded_at for record in its_records))
        blocks += _of_a_piece(piece, its_records, [work for work in its_work if work.recorded_at <= handed_on_at])
        blocks.append(text(f"It is now maintained by the {piece.railroad}, which keeps its later records.", "aside"))
    data = {"commission": office.name, "watermark": "Practice" if office.is_demo else "", "title": cover["Place"]}
    return Paper("binder.typ", {**data, "blocks": blocks})


def _handed_on_at(piece: Apparatus, last_signed_at: datetime) -> datetime:
    handovers = docket.entries_about(piece).filter(changes__contains=[{"fact": "Maintained by"}])
    handover = handovers.filter(recorded_at__gt=last_signed_at).order_by("pk").first()
    return handover.recorded_at if handover else last_signed_at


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
