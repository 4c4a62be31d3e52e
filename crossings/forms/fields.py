"""Fields for choosing railroads and crossings."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.db.models import Model, Q, QuerySet
from django.forms.models import ModelChoiceIterator

from crossings.models import Crossing, Party, Railroad
from crossings.roster import Roster
from interlocking.wording import full_stop, listed
from office.dates import long_date
from office.forms import QuickCheckboxes, QuickSelect
from office.matching import containing
from office.pickers import Searching, SearchingSeveral
from office.sql import ids_of

MOST_WORDS = 8


class NamesFromTheRoster(ModelChoiceIterator):
    """Pages share the roster, so hundreds of railroads need not be read and sorted again for each field."""

    def __iter__(self) -> Iterator[Any]:
        if self.field.empty_label is not None:
            yield "", self.field.empty_label
        offered = set(ids_of(self.queryset.order_by()))
        yield from [(pk, road.name) for pk, road in Roster.whole().railroads.items() if pk in offered]


class RailroadChoiceField(forms.ModelChoiceField):
    iterator = NamesFromTheRoster
    widget = QuickSelect


class RailroadsField(forms.ModelMultipleChoiceField):
    iterator = NamesFromTheRoster

    def __init__(self, **options: Any) -> None:
        super().__init__(Railroad.objects.all(), widget=QuickCheckboxes({"class": "many"}), **options)

    def clean(self, value: Any) -> Any:
        return list(super().clean(value))


def crossing_label(crossing: Crossing) -> str:
    """It can be searched for by its list number, so a choice gives that after its name."""
    return f"{crossing} · list number {crossing.list_number}" if crossing.list_number else str(crossing)


def crossing_choices() -> QuerySet[Crossing]:
    return Crossing.objects.prefetch_related("parties__railroad")


def crossings_called(crossings: QuerySet[Crossing], words: str) -> QuerySet[Crossing]:
    """By a railroad's name, a list number, or words that are each a part of the place or a railroad's code."""
    roster = Roster.whole()

    def of(railroads: Iterable[int]) -> Q:
        return Q(pk__in=Party.objects.filter(railroad__in=roster.with_predecessors(railroads)).values("crossing"))

    every_word = Q()
    place, comma, roads = words.partition("·")[0].rpartition(",")
    named = [roster.find(name) for name in roads.split("×")]
    if comma and all(named):  # A crossing's whole name, as pages give it.
        words = " ".join([place, *(railroad.code for railroad in named if railroad)])
    for word in re.findall(r"[^\s,:()]+", words)[:MOST_WORDS]:
        railroad = roster.find(word)
        found = containing(word, "location") | of([railroad.pk] if railroad else [])
        if word.isdecimal() and len(word) < 10:
            found |= Q(list_number=word)
        if word.casefold() != "list":
            every_word &= found
    by_name = of(roster.search(words))
    return crossings.filter(every_word | by_name if every_word else by_name)


class CrossingField(Searching):
    prompt = "Find by place, railroad or list number"

    def search(self, rows: QuerySet, words: str) -> QuerySet:
        return crossings_called(rows, words)

    def label_from_instance(self, obj: Model) -> str:
        assert isinstance(obj, Crossing)
        return crossing_label(obj)


class CrossingsField(SearchingSeveral, CrossingField):
    pass


class PlantField(Searching):
    prompt = "Find by tower number or place"

    def search(self, rows: Any, words: str) -> QuerySet:
        return rows.called(words)

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj}, {obj.location}"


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
        message = f"On {long_date(roster.on)} the {railroad} was not a party here. These were: {full_stop(named)}"
        raise forms.ValidationError({field: message})
