"""Query annotations for whom an open case waits for, and since when. Nothing of it is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import models
from django.db.models import CharField, DateField, IntegerField, Q, QuerySet

from correspondence.models import Kind
from interlocking.wording import counted
from office.calendar import today
from office.dates import long_date
from office.docket import is_taken_back_in_sql
from office.models import Role
from office.records import unstruck
from office.sql import InSql, one_of
from permits import steps
from permits.models import Case, Event
from permits.stages import DRAFTS, OPEN, RETURNED, Stage


class Side(models.TextChoices):
    COMMISSION = "commission", "The Commission"
    RAILROAD = "railroad", "The railroads"


WITH_THE_RAILROADS = (*DRAFTS, *RETURNED, Stage.APPROVED, Stage.REPAIR)
# These stages begin with no milestone, so their first day is in the docket.
DRAFTING_ACTS = (steps.START_APPLICATION.act, steps.START_PETITION.act, steps.AMEND.act)
SETTING_ACTS = (steps.SET_INSPECTION.act,)
UNASSIGNED = Q(assigned_to=None) | Q(assigned_to__is_active=False) | ~Q(assigned_to__role=Role.CLERK)


IS_OVER = f"{{stage}} NOT IN {one_of(OPEN)}"
IS_THEIRS = f"{{stage}} IN {one_of(WITH_THE_RAILROADS)}"
# A message hands the case over unless it only gives more time, or adds to an answer.
REQUESTS = f"""(
    SELECT min(asked_on) FILTER (WHERE is_open) AS asked_on, min(due_on) FILTER (WHERE is_open) AS due_on,
        max(returned_on) AS returned_on
    FROM (
        SELECT bool_or(is_last AND kind = '{Kind.QUESTION}') AS is_open, max(due_on) FILTER (WHERE is_last) AS due_on,
            max(dated) FILTER (WHERE hands_over AND kind = '{Kind.QUESTION}') AS asked_on,
            max(dated) FILTER (WHERE hands_over AND kind IN {one_of([Kind.ANSWER, Kind.WITHDRAWAL])}) AS returned_on
        FROM (
            SELECT request_id, kind, dated, due_on, lead(id) OVER in_turn IS NULL AS is_last,
                kind IS DISTINCT FROM lag(kind) OVER in_turn AS hands_over
            FROM {unstruck("correspondence_message")} m WHERE case_id = {{case}} AND request_id IS NOT NULL
            WINDOW in_turn AS (PARTITION BY request_id ORDER BY id)
        ) messages GROUP BY request_id
    ) each_request
) requests"""
# Of a docket entry: its act is not taken back, and did not set an inspection that has since been struck out.
ENTRY_STANDS = f"""NOT {is_taken_back_in_sql("{act}")} AND NOT EXISTS (
    SELECT FROM office_rowchange made JOIN permits_visit visit ON visit.id = made.row_ids[1]
    WHERE (made.change_set, made.table_name, made.operation) = ({{act}}, 'permits_visit', 'insert')
        AND visit.struck_by_id IS NOT NULL
)"""
DOCKETED = f"""SELECT max(effective_on) FROM office_docketentry entry
    WHERE subjects @> ARRAY['case:' || {{case}}]::varchar[] AND {ENTRY_STANDS.format(act="entry.change_set")}"""
STAGE_SINCE = f"""CASE
    WHEN {{stage}} IN {one_of(DRAFTS)} THEN ({DOCKETED} AND act IN {one_of(DRAFTING_ACTS)})
    WHEN {{stage}} = '{Stage.INSPECTION_SET}' THEN ({DOCKETED} AND act IN {one_of(SETTING_ACTS)})
    ELSE (
        SELECT m.on FROM {unstruck("permits_milestone")} m WHERE case_id = {{case}} AND event <> '{Event.REPORTED}'
        ORDER BY id DESC LIMIT 1
    ) END"""
SINCE = f"CASE WHEN {IS_THEIRS} THEN began ELSE coalesce(asked_on, greatest(began, returned_on)) END"
FACTS = f"{REQUESTS}, (SELECT {STAGE_SINCE} AS began OFFSET 0) this_stage"  # OFFSET has it worked out only once.

WAITING_ON = f"""CASE WHEN {IS_OVER} THEN ''
    WHEN {IS_THEIRS} OR (SELECT asked_on IS NOT NULL FROM {REQUESTS}) THEN '{Side.RAILROAD}'
    ELSE '{Side.COMMISSION}' END"""
WAITING_SINCE = f"(SELECT {SINCE} FROM {FACTS} WHERE NOT {IS_OVER})"
TARGET_DAYS = "(SELECT days FROM workload_target target WHERE target.stage = {stage})"
LATE_AFTER = f"""(
    SELECT CASE WHEN asked_on IS NOT NULL AND NOT {IS_THEIRS} THEN due_on ELSE {SINCE} + {TARGET_DAYS} END
    FROM {FACTS} WHERE NOT {IS_OVER}
)"""


def side_of(stage: str) -> Side:
    return Side.RAILROAD if stage in WITH_THE_RAILROADS else Side.COMMISSION


def with_waiting(cases: QuerySet) -> QuerySet:
    """Adds `waiting_on`, `waiting_since`, `target_days` and `late_after`. Of a case that is over they are empty.

    While a request for information is unanswered, the case waits for the railroad, against the request's own date.
    Each side's count runs from when the case last came to it.
    """
    case = {"case": "pk", "stage": "stage"}
    return cases.annotate(
        waiting_on=InSql(WAITING_ON, CharField(), **case),
        waiting_since=InSql(WAITING_SINCE, DateField(), **case),
        target_days=InSql(TARGET_DAYS, IntegerField(), **case),
        late_after=InSql(LATE_AFTER, DateField(), **case),
    )


@dataclass(frozen=True)
class Wait:
    side: Side
    days: int | None  # None if the record does not say when the stage began.
    target_days: int | None
    late_after: date | None
    is_for_an_answer: bool

    @classmethod
    def of(cls, case: Case) -> "Wait | None":
        """For a case from `with_waiting`."""
        return cls.from_row(vars(case)) if getattr(case, "waiting_on", "") else None

    @classmethod
    def from_row(cls, found: Mapping[str, Any]) -> "Wait":
        """For an open case's `stage`, and the values that `with_waiting` adds."""
        side = Side(found["waiting_on"])
        since = found["waiting_since"]
        is_for_an_answer = side != side_of(found["stage"])
        target_days = None if is_for_an_answer else found["target_days"]
        return cls(side, (today() - since).days if since else None, target_days, found["late_after"], is_for_an_answer)

    @property
    def is_late(self) -> bool:
        return self.late_after is not None and self.late_after < today()

    @property
    def length(self) -> str:
        if self.days is None:
            return "since a day not on record"
        return counted(self.days, "day") if self.days else "since today"

    @property
    def against(self) -> str:
        if self.is_for_an_answer:
            return f"answer {'overdue since' if self.is_late else 'due by'} {long_date(self.late_after)}"
        if self.target_days is None:
            return ""
        return f"{'past the ' if self.is_late else ''}target of {counted(self.target_days, 'day')}"

    def __str__(self) -> str:
        whom = self.side.label.replace("The", "the")
        return ", ".join(filter(None, [f"With {whom} {self.length}", self.against]))
