"""Whom an open case waits for, and since when. Nothing is stored: it follows from the case's steps and requests."""

from dataclasses import dataclass
from datetime import date

from django.db import models
from django.db.models import CharField, DateField, F, Func, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Concat, Greatest

from correspondence.models import Kind, Message, Request, State
from interlocking.wording import counted
from office.calendar import today
from office.dates import long_date
from office.models import DocketEntry, Role
from permits import steps
from permits.models import Case, Event, Milestone
from permits.stages import DRAFTS, OPEN, RETURNED, Stage
from workload.models import Target


class Side(models.TextChoices):
    COMMISSION = "commission", "The Commission"
    RAILROAD = "railroad", "The railroads"


WITH_THE_RAILROADS = (*DRAFTS, *RETURNED, Stage.APPROVED, Stage.REPAIR)
# These stages begin with no milestone, so their first day is in the docket.
DRAFTING_ACTS = (steps.START_APPLICATION.act, steps.START_PETITION.act, steps.AMEND.act)
SETTING_ACTS = (steps.SET_INSPECTION.act,)
UNASSIGNED = Q(assigned_to=None) | Q(assigned_to__is_active=False) | ~Q(assigned_to__role=Role.CLERK)


def side_of(stage: str) -> Side:
    return Side.RAILROAD if stage in WITH_THE_RAILROADS else Side.COMMISSION


def with_waiting(cases: QuerySet) -> QuerySet:
    """Adds `waiting_on`, `waiting_since`, `target_days` and `late_after`. Of a case that is over they are empty.

    While a request for information is unanswered, the case waits for the railroad, against the request's own date.
    Each side's count runs from when the case last came to it.
    """
    unanswered = Request.objects.with_state().filter(case=OuterRef("pk"), state=State.OPEN).order_by("due_on", "pk")
    askings = _handovers().filter(request=OuterRef("pk"), kind=Kind.QUESTION)
    first_asked = unanswered.annotate(open_since=_latest(askings, "dated")).order_by("open_since")
    returns = _handovers().filter(case=OuterRef("pk"), kind__in=(Kind.ANSWER, Kind.WITHDRAWAL))
    milestones = Milestone.objects.filter(case=OuterRef("pk")).exclude(event=Event.REPORTED).order_by("-pk")
    cases = cases.alias(
        asked_on=Subquery(first_asked.values("open_since")[:1]),
        stage_since=models.Case(
            When(stage__in=DRAFTS, then=_last_docketed(DRAFTING_ACTS)),
            When(stage=Stage.INSPECTION_SET, then=_last_docketed(SETTING_ACTS)),
            default=Subquery(milestones.values("on")[:1]),
        ),
    )
    is_over, is_theirs = ~Q(stage__in=OPEN), Q(stage__in=WITH_THE_RAILROADS)
    is_asked = Q(asked_on__isnull=False) & ~is_theirs
    return cases.annotate(
        waiting_on=models.Case(
            When(is_over, then=Value("")),
            When(is_theirs | is_asked, then=Value(Side.RAILROAD.value)),
            default=Value(Side.COMMISSION.value),
        ),
        waiting_since=models.Case(
            When(is_over, then=None),
            When(is_theirs, then="stage_since"),
            When(is_asked, then="asked_on"),
            default=Greatest("stage_since", _latest(returns, "dated")),
            output_field=DateField(),
        ),
        target_days=Subquery(Target.objects.filter(stage=OuterRef("stage")).values("days")),
        late_after=models.Case(
            When(is_over, then=None),
            When(is_asked, then=Subquery(unanswered.values("due_on")[:1])),
            default=Func("waiting_since", "target_days", template="(%(expressions)s)", arg_joiner=" + "),
            output_field=DateField(),
        ),
    )


def _handovers() -> QuerySet:
    """The messages of requests, but for those that only give more time or add to an answer."""
    earlier = Message.objects.filter(request=OuterRef("request"), pk__lt=OuterRef("pk")).order_by("-pk")
    previous_kind = Coalesce(Subquery(earlier.values("kind")[:1]), Value(""))
    return Message.objects.alias(previous_kind=previous_kind).exclude(kind=F("previous_kind"))


def _latest(rows: QuerySet, day: str) -> Subquery:
    return Subquery(rows.order_by().values(latest=Func(F(day), function="MAX")), output_field=DateField())


def _last_docketed(acts: tuple[str, ...]) -> Subquery:
    subject = Concat(Value("case:"), OuterRef("pk"), output_field=CharField())
    return _latest(DocketEntry.objects.filter(subjects__contains=[subject], act__in=acts), "effective_on")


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
        found = vars(case)
        if not found.get("waiting_on"):
            return None
        side, since = Side(found["waiting_on"]), found["waiting_since"]
        is_for_an_answer = side != side_of(case.stage)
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
