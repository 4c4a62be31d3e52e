"""Checks that the documents are as they were stored, and that the record agrees with itself."""

from collections.abc import Iterator

import pgtrigger
from django.core.files.storage import default_storage
from django.db import connection
from django.db.models import CharField, Exists, Max, Model, OuterRef, Q, QuerySet, Value
from django.db.models.expressions import Func
from django.db.models.functions import Concat

from commission.safekeeping.backup import intact_document
from crossings.models import Crossing
from mistakes.rules import name_of
from mistakes.struck_links import struck_links
from office.derived import tables_and_totals
from office.grouping import group_by
from office.models import Counter, DocketEntry, Document
from office.sql import fetch
from oversight.models import Accident, ProtectionCase
from oversight.reported_months import MONTHS_REPORTED
from permits.models import Case, Event, Permit
from permits.stages import Stage
from plant_changes.models import ChangeApplication
from upkeep.periodic.due import pieces_in_error

REMEDY = "Run verify --recompute."
SERIES: list[tuple[str, type[Model]]] = [
    ("docket", Case),
    ("docket", ProtectionCase),
    ("docket", ChangeApplication),
    ("permit", Permit),
]
INDEX_DIFFERS = f"""
SELECT 1 FROM ({MONTHS_REPORTED.format(where="")}) r FULL JOIN oversight_reportedmonths USING (plant_id, railroad_id)
WHERE reported IS DISTINCT FROM months LIMIT 1
"""


def faults() -> Iterator[str]:
    yield from _documents()
    yield from _guards()
    last = dict(Counter.objects.values_list("series", "last"))
    for series, model in SERIES:
        if (highest := model._base_manager.aggregate(highest=Max("number"))["highest"] or 0) > last.get(series, 0):
            yield f"The counter of {series} numbers is behind number {highest}, which would be given again."
    if fetch(INDEX_DIFFERS, {}):
        yield f"The index of reported months (oversight_reportedmonths) does not agree with the reports. {REMEDY}"
    if wrong := list(pieces_in_error()):
        pieces = f"piece {wrong[0]}: {len(wrong):,} in all"
        yield f"The due dates (upkeep_duetest) do not agree with the tests of {pieces}. {REMEDY}"
    for table in tables_and_totals():
        if wrong := table.in_error():
            which = f"{table.of._meta.model_name} {wrong[0]}: {len(wrong):,} in all"
            yield f"{table.name} ({table.table}) do not agree with {which}. {REMEDY}"
    for record, named in struck_links():
        yield f"{name_of(record)} rests on {name_of(named)}, which is struck out. {REMEDY}"
    for words, records in _invariants():
        yield from (f"{record} {words}." for record in records)


def _documents() -> Iterator[str]:
    for sha256, copies in group_by(Document.objects.iterator(), lambda each: each.sha256).items():
        if intact_document(sha256) is None:
            how = "has been altered" if default_storage.exists(copies[0].storage_name) else "is missing"
            yield f"The document “{copies[0]}” {how}: documents/{copies[0].storage_name}"


def _guards() -> Iterator[str]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D'")
        working = {name for (name,) in cursor.fetchall()}
    for model, trigger in pgtrigger.registered():
        if trigger.get_pgid(model) not in working:
            yield f"The trigger {trigger.name}, which guards {model._meta.db_table}, is gone or switched off."


def _invariants() -> list[tuple[str, QuerySet]]:
    subject = Concat(Value("case:"), OuterRef("pk"), output_field=CharField())
    docketed = DocketEntry.objects.filter(subjects__contains=Func(subject, template="ARRAY[%(expressions)s]"))
    permitted = Q(stage=Stage.PERMITTED)
    return [
        ("has no railroad", Crossing.objects.filter(parties=None)),
        ("has no holder", Permit.objects.filter(holders=None)),
        ("protects no crossing", Permit.objects.filter(crossings=None)),
        ("has no certificate", Permit.objects.exclude(case=None).filter(certificates=None)),
        (
            "has no step that issued it",
            Permit.objects.exclude(case=None).exclude(case__milestones__event=Event.PERMITTED),
        ),
        ("has no filing", Case.objects.filter(filings__versions=None)),
        ("has no docket entry", Case.objects.filter(~Exists(docketed))),
        ("is at a stage that its permit belies", Case.objects.filter(permitted ^ Q(permit__isnull=False))),
        ("has no report", Accident.objects.filter(same_as=None, reports=None)),
    ]
