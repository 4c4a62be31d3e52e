"""The filter and the table base class for lists that name railroads."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from html import escape
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.safestring import SafeString
from drf_spectacular.utils import extend_schema_field

from crossings.models import Party, Railroad
from crossings.roster import Roster
from office.forms import QuickSelect
from office.list_tables import Table


class RailroadField(forms.ChoiceField):
    """Offers codes, and takes any spelling that the register knows."""

    widget = QuickSelect

    def __init__(self, **options: Any) -> None:
        super().__init__(choices=self._choices, **options)

    @staticmethod
    def _choices() -> list[tuple[str, str]]:
        return [("", "Any"), *Roster.whole().choices]

    def clean(self, value: str | None) -> Railroad | None:
        if not (value and value.strip()):
            return None
        if railroad := Roster.whole().find(value):
            return railroad
        raise forms.ValidationError("No railroad in the register goes by that name or code.", code="invalid_choice")


@extend_schema_field(str)
class RailroadFilter(django_filters.Filter):
    field_class = RailroadField


def crossing_ids_of(railroad: Railroad, roster: Roster) -> QuerySet:
    """A railroad's crossings include those of the companies that it had taken over by the day."""
    return (
        Party.objects.there(roster.on).filter(railroad__in=roster.with_predecessors([railroad.pk])).values("crossing")
    )


class RailroadsTable(Table):
    @cached_property
    def roster(self) -> Roster:
        return Roster(self.on)

    def roads(self, railroad_ids: Iterable[int]) -> str:
        roads = self.roster.operators(railroad_ids)
        return SafeString(" × ".join([_abbreviation(road.name, road.abbreviation) for road in roads]))


@lru_cache(maxsize=2_000)
def _abbreviation(name: str, abbreviation: str) -> str:
    return f'<abbr title="{escape(name)}">{escape(abbreviation)}</abbr>'
