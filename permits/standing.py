"""Must trains stop here? Derived from dated facts, so it can be asked of any day."""

from datetime import date

from django.db import models
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.db.models.lookups import In

from crossings.models import Crossing, Decree, OrderLine, Separation
from permits.models import Ending, Event, Milestone, Permit
from permits.models.permits import PermitQuerySet


class Standing(models.TextChoices):
    """Trains must stop at a crossing in every standing but the first two."""

    PERMITTED = "permitted", "Under permit"
    SEPARATED = "separated", "Grades separated"
    FORBIDDEN = "forbidden", "Forbidden at grade"
    CANCELLED = "cancelled", "Permit cancelled"
    FORFEITED = "forfeited", "Permit forfeited"
    RETIRED = "retired", "Plant retired"
    APPROVED = "approved", "Plan approved"
    ORDERED = "ordered", "Ordered"
    UNPROTECTED = "unprotected", "No plant"


NOT_AT_GRADE = [mode for mode in Decree.Mode.values if mode != Decree.Mode.AT_GRADE]
NO_STOP = (Standing.PERMITTED, Standing.SEPARATED)

IN_FORCE = "in-force"
PERMIT_STATES = {IN_FORCE: "In force", **dict(Ending.choices)}

TONES: dict[str, str] = {
    **dict.fromkeys((*NO_STOP, IN_FORCE), "clear"),
    **dict.fromkeys((Ending.CANCELLED, Ending.FORFEITED, Standing.FORBIDDEN), "stop"),
    **dict.fromkeys((Standing.UNPROTECTED, Ending.SUPERSEDED, Ending.RETIRED, Ending.MERGED), "plain"),
    Standing.APPROVED: "waiting",
    Standing.ORDERED: "caution",
}


def approvals_standing(on: date) -> QuerySet[Milestone]:
    closed = Milestone.objects.filter(case=OuterRef("case"), event=Event.CLOSED, on__lte=on)
    return Milestone.objects.filter(~Exists(closed), event=Event.APPROVED, on__lte=on)


def with_standing(crossings: QuerySet[Crossing], on: date) -> QuerySet:
    """The crossings in the register on the day, each with its `standing` and its `tower`."""
    last_permit = Permit.objects.filter(crossings=OuterRef("pk"), issued_on__lte=on).newest_first()
    by_permit = models.Case(
        When(Q(ended_on=None) | Q(ended_on__gt=on), then=Value(Standing.PERMITTED)),
        When(plant__retired_on__lte=on, then=Value(Standing.RETIRED)),
        default=F("ending"),
    )
    tower = models.Case(
        When(plant__retired_on__lte=on, then=None),
        default=F("plant__tower"),
        output_field=models.IntegerField(),
    )
    approved = Exists(approvals_standing(on).filter(case__crossings=OuterRef("pk")))
    lapsed = Exists(Milestone.objects.filter(case__crossings=OuterRef("pk"), event=Event.CLOSED, on__lte=on))
    lines = OrderLine.objects.unvacated(on).alias(since=Coalesce("order__effective_on", "order__dated"))
    ordered = Exists(lines.filter(crossing=OuterRef("pk"), since__lte=on))
    separated = Exists(Separation.objects.filter(crossing=OuterRef("pk"), completed_on__lte=on))
    decrees = Decree.objects.filter(crossing=OuterRef("pk"), order__dated__lte=on)
    forbidden = In(Subquery(decrees.reverse().values("mode")[:1]), NOT_AT_GRADE)
    return crossings.exclude(known_from__gt=on).annotate(
        standing=Coalesce(
            models.Case(
                When(separated, then=Value(Standing.SEPARATED)), When(forbidden, then=Value(Standing.FORBIDDEN))
            ),
            Subquery(last_permit.values(state=by_permit)[:1]),
            models.Case(
                When((Q(plan_approved_by__lte=on) & ~lapsed) | approved, then=Value(Standing.APPROVED)),
                When(ordered | Exists(decrees), then=Value(Standing.ORDERED)),
                default=Value(Standing.UNPROTECTED),
            ),
        ),
        tower=Subquery(last_permit.values(shown=tower)[:1]),
    )


def with_state(permits: PermitQuerySet, on: date) -> QuerySet:
    """The permits issued by the day, each with its `state`, and its `ended` date if that had come."""
    return permits.filter(issued_on__lte=on).annotate(
        state=models.Case(When(ended_on__lte=on, then=F("ending")), default=Value(IN_FORCE)),
        ended=models.Case(When(ended_on__lte=on, then=F("ended_on"))),
    )


def plants_as_permitted(permits: PermitQuerySet, on: date) -> QuerySet:
    """One permit for each plant: the latest by the day, which says what the plant then was."""
    later = Permit.objects.filter(plant=OuterRef("plant"), issued_on__lte=on, number__gt=OuterRef("number"))
    return with_state(permits, on).filter(~Exists(later))
