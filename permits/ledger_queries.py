"""The queries behind conformity. Each is for some crossings, by their ids, or with None for all."""

from datetime import date

from django.db.models import F, Min, QuerySet

from office.prepared import among, prepared
from permits.models import Equipment, Permit, Relief, Variance, Visit
from permits.stages import OPEN, Stage


@prepared
def equipment_described(ids: list[int] | None, on: date) -> QuerySet[Equipment]:
    return Equipment.objects.filter(among("crossing", ids), on__lte=on)


@prepared
def relief_in_force(ids: list[int] | None, on: date) -> QuerySet[Relief]:
    granted = Relief.objects.filter(among("crossing", ids), is_granted=True, decided_on__lte=on)
    return granted.exclude(ends_on__lte=on).select_related("railroad")


@prepared
def variances_standing(ids: list[int] | None, on: date) -> QuerySet:
    """Those allowed with a decision fall with their case, and with their plant."""
    variances = Variance.objects.annotate(crossing_id=F("milestone__case__crossings")).filter(
        among("crossing_id", ids), milestone__on__lte=on, milestone__case__stage__in=(*OPEN, Stage.PERMITTED)
    )
    return variances.exclude(milestone__case__plant__retired_on__lte=on).select_related("milestone")


@prepared
def first_permits(ids: list[int] | None) -> QuerySet:
    permits = Permit.objects.ever_in_force().filter(among("crossings", ids))
    return permits.order_by().values_list("crossings").annotate(Min("issued_on"))


@prepared
def checklists(ids: list[int] | None, on: date, *, through: str) -> QuerySet:
    """A visit is made in a case, or else under a permit."""
    visits = Visit.objects.filter(among(f"{through}__crossings", ids), case__isnull=through != "case")
    filled_in = visits.filter(visited_on__lte=on).exclude(checklist={})
    return filled_in.values_list(f"{through}__crossings", "visited_on", "logged_at", "checklist")
