"""Anyone may read an application that has had public notice. Its prints are only for those whom it concerns."""

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from crossings.roster import Roster
from office.access import reader_of
from office.calendar import today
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


def application_or_404(request: HttpRequest, number: int) -> ChangeApplication:
    return get_object_or_404(applications_for(reader_of(request), Roster(today())), number=number)
