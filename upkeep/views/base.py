"""The base view for pages open to the Commission and to one plant's railroads."""

from functools import cached_property

from django.http import Http404
from django.shortcuts import get_object_or_404

from correspondence.subjects import own_among, parties_to
from crossings.models import Plant, Railroad
from crossings.models.plants import at_address
from crossings.roster import Roster
from office.calendar import today
from office.models import User
from permits.views.base import OnPlant


def railroads_for(user: User, plant: Plant) -> list[Railroad]:
    """Those at the plant for which a person can act."""
    parties = parties_to(plant, Roster(today()))
    return parties if user.is_of_commission else own_among(user, parties)


def own_plant_or_404(user: User, address: int) -> Plant:
    plant = get_object_or_404(Plant.objects.exclude(crossing=None), at_address(address))
    if not (user.is_of_commission or railroads_for(user, plant)):
        raise Http404
    return plant


class AtOwnPlant(OnPlant):
    @cached_property
    def plant(self) -> Plant:
        return own_plant_or_404(self.actor, self.kwargs["tower"])

    @cached_property
    def railroads(self) -> list[Railroad]:
        return railroads_for(self.actor, self.plant)
