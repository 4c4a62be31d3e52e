"""The filters of lists. One FilterSet serves a page, its export and its API list."""

from datetime import date
from functools import cached_property
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet

from office.calendar import today
from office.current import worded
from office.forms import DayField, QuickSelect
from office.matching import containing

LARGEST_NUMBER = 2**31 - 1


class DayFilter(django_filters.DateFilter):
    field_class = DayField


class WholeNumberFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_NUMBER, **options)


class WordsFilter(django_filters.CharFilter):
    """Rows whose field holds the words, whatever their letter case and accents."""

    def filter(self, qs: QuerySet, value: str) -> QuerySet:
        if not value:
            return qs
        found = qs.filter(containing(value, self.field_name))
        return found.distinct() if self.distinct else found


class ChoiceFilter(django_filters.ChoiceFilter):
    def __init__(self, *args: Any, empty_label: str = "Any", **options: Any) -> None:
        choices = options.pop("choices")

        def offered() -> list[tuple[str, str]]:
            return [(value, worded(str(label))) for value, label in (choices() if callable(choices) else choices)]

        super().__init__(*args, empty_label=empty_label, choices=offered, widget=QuickSelect, **options)


class FilterForm(forms.Form):
    all_optional = True

    def clean(self) -> dict[str, Any]:
        for name, first in list(self.cleaned_data.items()):
            until = f"{name.removesuffix('_from')}_to"
            last = self.cleaned_data.get(until)
            if name.endswith("_from") and first and last and last < first:
                self.add_error(until, "The range of dates ends before it begins.")
        return self.cleaned_data


class AsOfForm(FilterForm):
    as_of = DayField(label="As of", required=False)


class Filters(django_filters.FilterSet):
    class Meta:
        form = FilterForm


class DatedFilters(Filters):
    """Filters on rows as they stood at the close of one day."""

    as_of = DayFilter(label="As of", method="already_applied")

    @cached_property
    def on(self) -> date:
        return (self.is_valid() and self.form.cleaned_data["as_of"]) or today()

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        raise NotImplementedError

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        return super().filter_queryset(self.as_they_stood(queryset))

    def already_applied(self, rows: QuerySet, name: str, value: date) -> QuerySet:
        return rows
