"""Fields for choosing railroads and crossings."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import Model, QuerySet

from crossings.models import Crossing, Railroad
from crossings.roster import Roster, abbreviated
from interlocking.wording import listed
from office.dates import long_date


class RailroadsField(forms.ModelMultipleChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(Railroad.objects.all(), widget=forms.CheckboxSelectMultiple({"class": "many"}), **options)

    def clean(self, value: Any) -> Any:
        return list(super().clean(value))


def crossing_label(crossing: Crossing) -> str:
    """One town can hold several crossings, so a choice of them names the roads too."""
    return f"{crossing}: {abbreviated(party.railroad for party in crossing.parties.all())}"


def crossing_choices() -> QuerySet[Crossing]:
    return Crossing.objects.prefetch_related("parties__railroad")


class CrossingField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Model) -> str:
        assert isinstance(obj, Crossing)
        return crossing_label(obj)


class CrossingsField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple({"class": "many"})

    def label_from_instance(self, obj: Model) -> str:
        assert isinstance(obj, Crossing)
        return crossing_label(obj)

    def clean(self, value: Any) -> Any:
        return list(super().clean(value))


def party_field(parties: list[Railroad], label: str, **options: Any) -> forms.ModelChoiceField:
    """With only one to choose from, it is chosen already."""
    choices = Railroad.objects.filter(pk__in=[party.pk for party in parties])
    only = parties[0] if len(parties) == 1 else None
    return forms.ModelChoiceField(choices, label=label, widget=forms.RadioSelect, initial=only, **options)


def check_party_on(railroad: Railroad, railroad_ids: Iterable[int], roster: Roster, *, field: str) -> None:
    """A paper is from a company as it was on the paper's date, which is the roster's."""
    parties = roster.operators(railroad_ids)
    if railroad not in parties:
        named = listed(f"the {party}" for party in parties)
        message = f"On {long_date(roster.on)} the {railroad} was not a party here. These were: {named}."
        raise forms.ValidationError({field: message})
