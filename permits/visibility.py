"""Permission querysets for cases, visits and documents. Every page starts from these."""

from collections.abc import Iterable
from datetime import date

from django.db import models
from django.db.models import F, Q, QuerySet, Value, When
from django.db.models.expressions import RawSQL

from crossings.models import Crossing, Party, Railroad
from crossings.models.crossings import crossings_with
from crossings.roster import Roster
from office.dates import long_date
from office.models import Document, User
from office.prepared import prepared
from office.request_cache import cached_for_request
from permits.models import Case, Milestone, Version, Visit
from permits.models.visits import VisitQuerySet

NO_LONGER_A_PARTY = "No longer a party"  # Shown to a former party in place of a case's stage.


def _railroads(user: User, roster: Roster, *, taken_over: bool) -> list[Railroad]:
    served = user.railroads.all() if user.is_of_railroad else []
    return [railroad for railroad in served if (roster.operator(railroad.pk) != railroad) == taken_over]


def _crossings(railroads: list[Railroad], roster: Roster) -> QuerySet[Crossing]:
    return Crossing.objects.filter(pk__in=_crossing_ids(railroads, roster))


def _crossing_ids(railroads: list[Railroad], roster: Roster) -> RawSQL:
    return crossings_with(roster.with_predecessors(railroad.pk for railroad in railroads), roster.on)


def _left(user: User, roster: Roster) -> list[tuple[int, date]]:
    """Each crossing that a person's railroads have left, and the day."""
    served = user.railroads.all() if user.is_of_railroad else []
    return cached_for_request(_left_by, tuple(roster.with_predecessors(railroad.pk for railroad in served)), roster.on)


@prepared
def _left_by(railroad_ids: tuple[int, ...], on: date) -> QuerySet:
    parties: QuerySet = Party.objects.filter(railroad__in=railroad_ids, left_on__lte=on)
    return parties.values_list("crossing", "left_on")


def crossings_of(user: User, roster: Roster) -> QuerySet[Crossing]:
    """The crossings that a person's railroads now operate."""
    return _crossings(_railroads(user, roster, taken_over=False), roster)


def crossing_ids_for(user: User, roster: Roster) -> list[int]:
    """The same, for a prepared query."""
    operating = roster.with_predecessors(railroad.pk for railroad in _railroads(user, roster, taken_over=False))
    return cached_for_request(_ids_of_crossings_with, tuple(operating), roster.on)


@prepared
def _ids_of_crossings_with(railroad_ids: list[int], on: date) -> QuerySet:
    return Party.objects.there(on).filter(railroad__in=railroad_ids).order_by().values_list("crossing", flat=True)


def _party_to(user: User, roster: Roster, crossings: str, day: str) -> Q:
    """A company that was taken over, or left a crossing, keeps what happened before that day and sees no more."""
    mine = Q(**{f"{crossings}__in": _crossing_ids(_railroads(user, roster, taken_over=False), roster)})
    for railroad in _railroads(user, roster, taken_over=True):
        mine |= Q(**{f"{crossings}__in": _crossing_ids([railroad], roster), f"{day}__lt": railroad.succeeded_on})
    for crossing_id, left_on in _left(user, roster):
        mine |= Q(**{crossings: crossing_id, f"{day}__lt": left_on})
    return mine


def cases_for(user: User, roster: Roster) -> QuerySet[Case]:
    if user.is_of_commission:
        return Case.objects.all()
    return Case.objects.filter(pk__in=Case.objects.filter(_party_to(user, roster, "crossings", "milestones__on")))


def case_ids_for(user: User, roster: Roster) -> list[int] | None:
    """The same, for a prepared query. None stands for every case."""
    if user.is_of_commission:
        return None
    if _railroads(user, roster, taken_over=True) or _left(user, roster):
        return list(cases_for(user, roster).values_list("pk", flat=True))
    return _ids_of_cases_at(crossing_ids_for(user, roster))


@prepared
def _ids_of_cases_at(crossing_ids: list[int]) -> QuerySet:
    return Case.objects.filter(crossings__in=crossing_ids).order_by().values_list("pk", flat=True).distinct()


def milestones_for(user: User, roster: Roster) -> QuerySet[Milestone]:
    if user.is_of_commission:
        return Milestone.objects.all()
    return Milestone.objects.filter(pk__in=Milestone.objects.filter(_party_to(user, roster, "case__crossings", "on")))


def versions_for(user: User, roster: Roster) -> QuerySet[Version]:
    """A draft bears no date, so a company that was taken over has only what was filed before then."""
    if user.is_of_commission:
        return Version.objects.all()
    own_cases = Case.objects.filter(crossings__in=crossings_of(user, roster))
    filed = milestones_for(user, roster).values("version")
    return Version.objects.filter(Q(filing__case__in=own_cases) | Q(pk__in=filed))


def follows_the_case(user: User, case: Case, roster: Roster) -> bool:
    """False of a former party, which may read only how the case stood when it ceased to be one."""
    return user.is_of_commission or crossings_of(user, roster).filter(cases=case).exists()


def with_known_stage(cases: QuerySet[Case], user: User, roster: Roster) -> QuerySet:
    """Adds `known_stage`: the stage, or "" of a case to which the reader is only a former party."""
    if user.is_of_commission:
        return cases.annotate(known_stage=F("stage"))
    followed = Case.objects.filter(crossings__in=crossing_ids_for(user, roster))
    return cases.annotate(known_stage=models.Case(When(pk__in=followed, then="stage"), default=Value("")))


def partings(user: User, crossings: Iterable[Crossing], roster: Roster) -> list[str]:
    """How a person's railroads ceased to be party at these crossings, a sentence for each."""
    served = user.railroads.all()
    sentences = []
    for party in Party.objects.filter(crossing__in=list(crossings)).select_related("crossing"):
        for railroad in roster.succession(party.railroad_id):
            if railroad not in served:
                continue
            taken_over_on = railroad.succeeded_on if roster.operator(railroad.pk) != railroad else None
            if party.left_on and party.left_on <= (taken_over_on or roster.on):
                sentences.append(
                    f"The {railroad} left the crossing at {party.crossing.location} on {long_date(party.left_on)}."
                )
            elif taken_over_on:
                sentences.append(f"The {railroad} was taken over on {long_date(taken_over_on)}.")
    return list(dict.fromkeys(sentences))


def visits_for(user: User, roster: Roster) -> VisitQuerySet:
    if user.is_of_commission:
        return Visit.objects.all()
    in_cases = Visit.objects.filter(_party_to(user, roster, "case__crossings", "visited_on"))
    routine = Visit.objects.filter(_party_to(user, roster, "permit__crossings", "visited_on"))
    return Visit.objects.filter(Q(pk__in=in_cases) | Q(pk__in=routine))


def documents_for(user: User, roster: Roster) -> QuerySet[Document]:
    visits = visits_for(user, roster)
    return Document.objects.filter(
        Q(papers__version__in=versions_for(user, roster)) | Q(visits_shown__in=visits) | Q(visits_reported__in=visits)
    ).distinct()
