"""Anyone may read an application that has had public notice. Its prints are only for those whom it concerns."""

from django.db.models import Q, QuerySet

from crossings.roster import Roster
from office.models import User
from permits.models import Ending, Permit
from permits.visibility import crossings_of
from plant_changes.models import ChangeApplication, Protest


def own_applications(user: User | None, roster: Roster) -> QuerySet[ChangeApplication]:
    """The Commission's are all; a railroad's are those at its plants."""
    if user and user.is_of_commission:
        return ChangeApplication.objects.all()
    if not (user and user.is_of_railroad):
        return ChangeApplication.objects.none()
    permits = Permit.objects.filter(crossings__in=crossings_of(user, roster)).exclude(ending=Ending.SUPERSEDED)
    return ChangeApplication.objects.filter(plant__in=permits.values("plant"))


def applications_for(user: User | None, roster: Roster) -> QuerySet[ChangeApplication]:
    return ChangeApplication.objects.filter(Q(noticed_on__isnull=False) | Q(pk__in=own_applications(user, roster)))


def protests_for(user: User | None, application: ChangeApplication) -> QuerySet[Protest]:
    protests = application.protests.all()
    return protests if user and user.is_of_commission else protests.filter(state=Protest.State.SHOWN)
