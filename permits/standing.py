"""Queries for a crossing's standing on any day, which says whether trains must stop there."""

from collections.abc import Collection, Iterable
from datetime import date
from itertools import takewhile

from django.db import models
from django.db.models import Count, Exists, F, OrderBy, OuterRef, QuerySet, Value, When
from django.db.models.expressions import RawSQL

from crossings.models import Crossing, Decree, Variation
from office.derived import marked
from office.prepared import prepared
from office.records import unstruck
from office.request_cache import is_read_only_request
from office.sql import OnDay, fetch, one_of
from permits.models import Ending, Event, Permit, StaleStanding, StandingPeriod
from permits.models.permits import PermitQuerySet


class Standing(models.TextChoices):
    """Trains must stop at a crossing in every standing but the first two."""

    PERMITTED = "permitted", "Under permit"
    SEPARATED = "separated", "Grades separated"
    FORBIDDEN = "forbidden", "Forbidden at grade"
    CANCELLED = "cancelled", "Permit cancelled"
    FORFEITED = "forfeited", "Permit forfeited"
    RETIRED = "retired", "Plant retired"
    ENDED = "ended", "No longer under permit"
    APPROVED = "approved", "Plan approved"
    ORDERED = "ordered", "Ordered"
    UNPROTECTED = "unprotected", "No plant"


NO_STOP = (Standing.PERMITTED, Standing.SEPARATED)

IN_FORCE = "in-force"
PERMIT_STATES = {IN_FORCE: "In force", **dict(Ending.choices)}

TONES: dict[str, str] = {
    **dict.fromkeys((*NO_STOP, IN_FORCE), "clear"),
    **dict.fromkeys((Ending.CANCELLED, Ending.FORFEITED, Standing.FORBIDDEN, Standing.ENDED), "stop"),
    **dict.fromkeys((Standing.UNPROTECTED, Ending.SUPERSEDED, Ending.RETIRED, Ending.MERGED), "plain"),
    Standing.APPROVED: "waiting",
    Standing.ORDERED: "caution",
}


PERMITS = f"""permits_permit_crossings pc JOIN {unstruck("permits_permit")} p ON p.id = pc.permit_id
    WHERE pc.crossing_id = {{crossing}} AND p.issued_on <= {{on}}"""
LAST_PERMIT = f"""(SELECT p.* FROM {PERMITS} ORDER BY p.issued_on DESC, p.number DESC LIMIT 1) p
    JOIN crossings_plant t ON t.id = p.plant_id"""
DECREES = f"""{unstruck("crossings_decree")} d JOIN crossings_order o ON o.id = d.order_id
    WHERE d.crossing_id = {{crossing}} AND o.dated <= {{on}}"""
STEPS = f"""{unstruck("permits_milestone")} m JOIN permits_case_crossings cc USING (case_id)
    WHERE cc.crossing_id = {{crossing}} AND m.on <= {{on}}"""
# A crossing's last permit was superseded only if the next left that crossing out.
WAS_DROPPED = f"p.ending = '{Ending.SUPERSEDED}' AND p.ended_on <= {{on}}"
HOW_LOST = f"""(SELECT CASE
    WHEN {WAS_DROPPED} THEN '{Standing.ENDED}'
    WHEN t.retired_on <= {{on}} THEN '{Standing.RETIRED}'
    ELSE p.ending END FROM {LAST_PERMIT})"""
TOWER = f"(SELECT CASE WHEN t.retired_on <= {{on}} OR {WAS_DROPPED} THEN NULL ELSE t.tower END FROM {LAST_PERMIT})"
LOST = "lost"  # Cancelled, forfeited, retired or otherwise ended.

# A crossing has the first standing whose condition holds. This is SQL because the ORM takes longer to build it than
# the database takes to answer it.
CONDITIONS: dict[str, str] = {
    Standing.SEPARATED: f"""EXISTS (
        SELECT FROM {unstruck("crossings_separation")} s WHERE s.crossing_id = {{crossing}} AND completed_on <= {{on}}
    )""",
    Standing.FORBIDDEN: f"""{{crossing}} IN (SELECT crossing_id FROM (
        SELECT DISTINCT ON (crossing_id) crossing_id, mode
        FROM {unstruck("crossings_decree")} d JOIN crossings_order o ON o.id = order_id
        WHERE o.dated <= {{on}} ORDER BY crossing_id, o.dated DESC, d.id DESC
    ) latest WHERE mode <> '{Decree.Mode.AT_GRADE}')""",
    Standing.PERMITTED: f"EXISTS (SELECT FROM {PERMITS} AND (p.ended_on IS NULL OR p.ended_on > {{on}}))",
    LOST: f"EXISTS (SELECT FROM {PERMITS} AND p.ended_on <= {{on}})",
    Standing.APPROVED: f"""(
        coalesce({{approved_by}} <= {{on}}, false) AND NOT EXISTS (SELECT FROM {STEPS} AND m.event = '{Event.CLOSED}')
        OR EXISTS (SELECT FROM {STEPS} AND m.event = '{Event.APPROVED}' AND NOT EXISTS (
            SELECT FROM {unstruck("permits_milestone")} z
            WHERE z.case_id = m.case_id AND z.event = '{Event.CLOSED}' AND z.on <= {{on}}
        ))
    )""",
    Standing.ORDERED: f"""(EXISTS (SELECT FROM {DECREES}) OR EXISTS (
        SELECT FROM {unstruck("crossings_orderline")} l JOIN crossings_order o ON o.id = l.order_id
        WHERE l.crossing_id = {{crossing}} AND NOT l.is_struck AND greatest(o.dated, o.effective_on) <= {{on}}
        AND NOT EXISTS (
            SELECT FROM {unstruck("crossings_variation")} v JOIN crossings_order later ON later.id = v.by_id
            WHERE v.order_id = l.order_id AND v.crossing_id = l.crossing_id AND later.dated <= {{on}}
            AND v.effect = '{Variation.Effect.VACATE}'
        )
    ))""",
    Standing.UNPROTECTED: "true",
}
STANDING = "CASE {} END".format(
    " ".join(f"WHEN {test} THEN {HOW_LOST if name == LOST else repr(str(name))}" for name, test in CONDITIONS.items())
)
STANDING_OF_A_FEW = STANDING  # Its name in release 0.1.0.


PERIOD = "permits_standingperiod WHERE crossing_id = {crossing} AND {on} BETWEEN since AND until"


def _of_crossing(sql: str, on: date, kind: models.Field) -> OnDay:
    return OnDay(sql, on, kind, crossing="pk", approved_by="plan_approved_by")


def may_read_periods() -> bool:
    """An act goes by the facts themselves, which it may be in the middle of changing."""
    return is_read_only_request() and not marked(StaleStanding)


def count_standings(on: date) -> dict[str, int]:
    rows: QuerySet
    if may_read_periods():
        rows = StandingPeriod.objects.filter(since__lte=on, until__gte=on)
    else:
        rows = with_standing(Crossing.objects.all(), on)
    return dict(rows.order_by().values_list("standing").annotate(count=Count("*")))


def count_in_standing(standing: str, on: date) -> int:
    if not may_read_periods():
        return in_standing(with_standing(Crossing.objects.all(), on), Standing(standing), on).count()
    query = "SELECT count(*) FROM permits_standingperiod WHERE standing = %(is)s AND %(on)s BETWEEN since AND until"
    return int(fetch(query, {"is": standing, "on": on})[0][0])


def in_standing(crossings: QuerySet, standing: Standing, on: date) -> QuerySet:
    """The same as filtering `with_standing`, but in a form that the database can answer by joins."""
    if may_read_periods():
        is_in_it = f"EXISTS (SELECT FROM {PERIOD} AND standing = '{Standing(standing)}')"
        return crossings.filter(_of_crossing(is_in_it, on, models.BooleanField())).annotate(
            standing=Value(standing.value)
        )
    name = standing if standing in CONDITIONS else LOST
    tests = [f"NOT {test}" for _, test in takewhile(lambda pair: pair[0] != name, CONDITIONS.items())]
    tests.append(CONDITIONS[name])
    if name == LOST:
        tests.append(f"{HOW_LOST} = '{standing}'")
    found = crossings.filter(_of_crossing(f"({' AND '.join(tests)})", on, models.BooleanField()))
    return found.annotate(standing=Value(standing.value))


def outside_standings(crossings: QuerySet, standings: Iterable[Standing], on: date, *, from_periods: bool) -> QuerySet:
    """Those in the register on the day, and in none of the standings. The database can answer it by a join."""
    if from_periods:
        is_outside = f"EXISTS (SELECT FROM {PERIOD} AND standing NOT IN {one_of(standings)})"
        return crossings.filter(_of_crossing(is_outside, on, models.BooleanField()))
    return annotate_standing(crossings, on, from_periods=False).exclude(standing__in=standings)


def with_standing(crossings: QuerySet[Crossing], on: date, *, for_all: bool = False) -> QuerySet:
    """The crossings in the register on the day, each with its `standing` and its `tower`.

    `for_all` has no effect. It is kept for programs written against release 0.1.0.
    """
    return annotate_standing(crossings, on, from_periods=may_read_periods())


def annotate_standing(crossings: QuerySet[Crossing], on: date, *, from_periods: bool) -> QuerySet:
    """As `with_standing`, for a prepared query. Its caller asks `may_read_periods`."""
    standing = f"(SELECT standing FROM {PERIOD})" if from_periods else STANDING
    tower = f"(SELECT tower FROM {PERIOD})" if from_periods else TOWER
    return crossings.exclude(known_from__gt=on).annotate(
        standing=_of_crossing(standing, on, models.CharField()),
        tower=_of_crossing(tower, on, models.IntegerField()),
    )


def standings_among(ids: Collection[int], on: date) -> dict[int, str]:
    """By id. One that was not yet in the register is left out."""
    return dict(_standings_among(ids, on, from_periods=may_read_periods()))


@prepared
def _standings_among(ids: Collection[int], on: date, *, from_periods: bool) -> QuerySet:
    crossings = annotate_standing(Crossing.objects.filter(pk__in=ids), on, from_periods=from_periods)
    return crossings.order_by().values_list("pk", "standing")


def by_tower(crossings: QuerySet, on: date, *, descending: bool) -> QuerySet:
    """Of crossings `with_standing`. Those with no tower come last."""
    return _by_period(crossings, on, "tower", descending=descending, nulls_last=True)


def by_standing(crossings: QuerySet, on: date, *, descending: bool) -> QuerySet:
    return _by_period(crossings, on, "standing", descending=descending)


def _by_period(crossings: QuerySet, on: date, column: str, **direction: bool) -> QuerySet:
    if not may_read_periods():
        return crossings.order_by(OrderBy(F(column), **direction), "pk")
    # A join is three times as quick as the annotation, and the derived table has no foreign key to make it by.
    joined = crossings.extra(
        tables=["permits_standingperiod"],
        where=["crossing_id = crossings_crossing.id AND %s BETWEEN since AND until"],
        params=[on],
    )
    return joined.order_by(OrderBy(RawSQL(f"permits_standingperiod.{column}", []), **direction), "pk")


def with_state(permits: PermitQuerySet, on: date) -> QuerySet:
    """The permits issued by the day, each with its `state`, and its `ended` date if that had come."""
    return permits.filter(issued_on__lte=on).annotate(
        state=models.Case(When(ended_on__lte=on, then=F("ending")), default=Value(IN_FORCE)),
        ended=models.Case(When(ended_on__lte=on, then=F("ended_on"))),
    )


def plants_as_permitted(permits: PermitQuerySet, on: date) -> QuerySet:
    """One permit for each plant: the latest by the day, which says what the plant then was."""
    same_day = models.Q(issued_on=OuterRef("issued_on"), number__gt=OuterRef("number"))
    is_later = models.Q(issued_on__gt=OuterRef("issued_on")) | same_day
    later = Permit.objects.filter(is_later, plant=OuterRef("plant"), issued_on__lte=on)
    return with_state(permits, on).filter(~Exists(later))
