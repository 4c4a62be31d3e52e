"""Who may see which case, visit and document. Every page starts from these querysets."""

from django.db.models import Q, QuerySet

from crossings.models import Crossing, Party
from crossings.roster import Roster
from office.models import Document, User
from permits.models import Case, Visit
from permits.models.visits import VisitQuerySet


def crossings_of(user: User, roster: Roster) -> QuerySet[Crossing]:
    """The crossings of a person's own railroads, and of those that they have taken over."""
    own = [railroad.pk for railroad in user.railroads.all()] if user.is_of_railroad else []
    parties = Party.objects.filter(railroad__in=roster.with_predecessors(own))
    return Crossing.objects.filter(pk__in=parties.values("crossing"))


def cases_for(user: User, roster: Roster) -> QuerySet[Case]:
    if user.is_of_commission:
        return Case.objects.all()
    return Case.objects.filter(pk__in=Case.objects.filter(crossings__in=crossings_of(user, roster)).values("pk"))


def visits_for(user: User, roster: Roster) -> VisitQuerySet:
    if user.is_of_commission:
        return Visit.objects.all()
    routine = Visit.objects.filter(permit__crossings__in=crossings_of(user, roster))
    return Visit.objects.filter(Q(case__in=cases_for(user, roster)) | Q(pk__in=routine.values("pk")))


def documents_for(user: User, roster: Roster) -> QuerySet[Document]:
    visits = visits_for(user, roster)
    return Document.objects.filter(
        Q(papers__version__filing__case__in=cases_for(user, roster))
        | Q(visits_shown__in=visits)
        | Q(visits_reported__in=visits)
    ).distinct()
