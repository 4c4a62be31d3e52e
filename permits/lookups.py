"""Finds the record that an address names, or raises a 404 if its reader may not see it."""

from datetime import date

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from crossings.models import Crossing
from crossings.roster import Roster
from office.access import signed_in_user
from office.calendar import today
from office.current import the_office
from office.models import Adoption, User
from permits.casefile import Casefile, named, read_contents
from permits.conformity import STATES, Conformity, Ledger
from permits.contents import Contents
from permits.models import Permit
from permits.visibility import cases_for, crossings_of, follows_the_case, versions_for


def roster_today(request: HttpRequest) -> Roster:
    return Roster(the_office().today)


def casefile_or_404(request: HttpRequest, number: int) -> Casefile:
    """To an outsider, a case does not exist."""
    roster = roster_today(request)
    case = get_object_or_404(named(cases_for(signed_in_user(request), roster)), number=number)
    read_contents([case])
    return Casefile(case, roster)


def crossing_or_404(request: HttpRequest, pk: int) -> Crossing:
    """For what is the business of a crossing's own railroads, and the Commission's."""
    user = signed_in_user(request)
    return get_object_or_404(Crossing if user.is_of_commission else crossings_of(user, roster_today(request)), pk=pk)


def version_or_404(request: HttpRequest, number: int, pk: int) -> tuple[Casefile, Contents]:
    file = casefile_or_404(request, number)
    user = signed_in_user(request)
    if not follows_the_case(user, file.case, file.roster):
        get_object_or_404(versions_for(user, file.roster), pk=pk)
    for filing in file.filings:
        for version in filing.versions.all():
            if version.pk == pk:
                return file, file.contents_of(version)
    raise Http404


def plants_for(user: User, on: date) -> list[tuple[Permit, Conformity]]:
    """The plants in service that a person may see, the worst first."""
    if not Adoption.objects.filter(effective_on__lte=on).exists():
        return []
    ledger = Ledger(on)
    permits = Permit.objects.in_force(on)
    if not user.is_of_commission:
        permits = permits.filter(crossings__in=crossings_of(user, Roster(today()))).distinct()
    plants = [
        (permit, Conformity(ledger, list(permit.crossings.all()), permit.machine))
        for permit in permits.select_related("plant").prefetch_related("crossings").order_by("plant__tower")
    ]
    return sorted(plants, key=lambda pair: list(STATES).index(pair[1].state))
