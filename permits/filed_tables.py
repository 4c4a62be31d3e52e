"""Finds the filed plan tables that apply to a plant, when the filing in hand may have none."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from crossings.models import Crossing
from office.docket import Change, differences
from permits.models import Event, Filing, Milestone, Permit, Version
from permits.stages import Stage

PETITIONED = Q(event=Event.FILED, version__filing__kind=Filing.Kind.PETITION)
APPROVED = Q(event=Event.APPROVED)
WITH_TABLES = Q(version__tables__isnull=False)


def _milestones(crossings: Iterable[Crossing], before: int | None) -> QuerySet[Milestone]:
    """Newest first. A case closed unbuilt says nothing of what stands on the ground."""
    here = Milestone.objects.filter(case__crossings__in=list(crossings)).exclude(case__stage=Stage.CLOSED)
    return (here.filter(pk__lt=before) if before else here).select_related("version__filing__case").order_by("-pk")


def latest_tables(crossings: Iterable[Crossing], *, before: int | None = None) -> Version | None:
    """The last petition with tables since the last approval, or else the approved application if it has them."""
    latest = _milestones(crossings, before).filter((PETITIONED & WITH_TABLES) | APPROVED).first()
    return latest.version if latest and latest.version.tables_id else None


def since_the_last_permit(crossings: Iterable[Crossing]) -> QuerySet[Milestone]:
    here = Milestone.objects.filter(case__crossings__in=list(crossings)).order_by("-pk")
    last = here.filter(event=Event.PERMITTED).first()
    return here.filter(pk__gt=last.pk if last else 0)


def tables_to_answer_for(crossings: Sequence[Crossing]) -> Version | None:
    """What is known against a plant is not shaken off by filing again with drawings alone, in any case or guise."""
    latest = since_the_last_permit(crossings).filter(PETITIONED | APPROVED, WITH_TABLES).first()
    return latest.version if latest else latest_tables(crossings)


def tables_under(permit: Permit) -> Version | None:
    issued = Milestone.objects.filter(case=permit.case_id, event=Event.PERMITTED).first() if permit.case_id else None
    return latest_tables(permit.crossings.all(), before=issued.pk) if issued else None


@dataclass(frozen=True)
class Departures:
    """How the plant as built differs from the plan approved. `changes` is None if either has no tables."""

    approval: Milestone | None
    changes: list[Change] | None


def departures(petition: Version) -> Departures:
    filed = petition.filing.case.milestones.filter(version__filing=petition.filing).first()
    crossings = petition.filing.case.crossings.all()
    approval = _milestones(crossings, filed.pk if filed else None).filter(event=Event.APPROVED).first()
    approved = approval.version.plan if approval else None
    built = petition.plan
    return Departures(approval, differences(approved.facts(), built.facts()) if approved and built else None)
