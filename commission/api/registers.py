"""Base classes for the API's list views. The same class feeds the list's export."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.db.models import QuerySet
from django_filters.utils import translate_validation
from rest_framework import pagination, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from commission.api.access import ApiView
from commission.api.description import Description
from crossings.roster import Roster
from downloads import limits
from office.access import signed_in_user
from office.calendar import today
from office.filters import Filters
from office.list_tables import Table, sort_as_asked
from office.lists import ListView
from office.models import User
from office.tables_out import Cell

LARGEST_PAGE = 1000
Rows = Any  # A queryset, a list, or anything else that can be counted, sliced and iterated.


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"

    def get_page_size(self, request: Request) -> int:
        """A size that cannot be given is refused, so that a program never takes a part for the whole."""
        field = serializers.IntegerField(min_value=1, max_value=LARGEST_PAGE)
        try:
            return field.run_validation(request.query_params.get("page_size") or self.page_size)
        except serializers.ValidationError as error:
            raise serializers.ValidationError({"page_size": error.detail}) from None


class Result(serializers.Serializer):
    @property
    def roster(self) -> Roster:
        return self.context["register"].roster


class Codes(serializers.ListField):
    """Railroads' ids, given as the codes of the companies that operated on the day."""

    child = serializers.CharField()

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"help_text": "The codes of the companies that operated on the day.", **options})

    def to_representation(self, ids: Any) -> list[Any]:
        return [railroad.code for railroad in self.context["register"].roster.operators(ids)]


class Register(ApiView):
    """Has a `form` of filters, and the `rows` that answer them."""

    schema = Description()
    pagination_class = Pages
    serializer_class: ClassVar[type[serializers.Serializer]]
    form_class: ClassVar[type[forms.Form]]
    table: ClassVar[type[Table] | None] = None  # The page's, which knows how to sort.

    def rows(self) -> Rows:
        raise NotImplementedError

    @classmethod
    def blank_form(cls) -> forms.Form:
        return cls.form_class()

    @cached_property
    def form(self) -> forms.Form:
        return self.form_class(self.request.GET)

    @property
    def user(self) -> User:
        return signed_in_user(self.request)

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.form.cleaned_data.get("as_of") or today())

    @cached_property
    def roster_today(self) -> Roster:
        """What a person may see is decided as of today, whatever day they ask about."""
        return Roster(today())

    def found(self) -> Rows:
        if not self.form.is_valid():
            raise translate_validation(self.form.errors)
        rows = self.rows()
        if self.table is None or "sort" not in self.request.GET:
            return rows
        return sort_as_asked(self.table(rows, request=self.request, on=self.roster.on), self.request).data.data

    def plain_rows(self, fields: list[str]) -> Iterator[Sequence[Cell]] | None:
        """A very long list can give its export these fields straight from the database, and spare the serializer."""
        return None

    def get_serializer(self, *args: Any, **options: Any) -> serializers.Serializer:
        return self.serializer_class(*args, **{**options, "context": {"register": self}})

    def get(self, request: Request) -> Response:
        pages = Pages()
        if pages.get_page_size(request) > pages.page_size:
            limits.spend(request, limits.SLOW_PAGE)
        rows: Rows = pages.paginate_queryset(self.found(), request)
        return pages.get_paginated_response(self.get_serializer(rows, many=True).data)


class Filtered(Register):
    """One whose filters are a FilterSet."""

    filters: ClassVar[type[Filters]]

    def every_row(self) -> QuerySet:
        raise NotImplementedError

    @classmethod
    def blank_form(cls) -> forms.Form:
        return cls.filters({}, User.objects.none()).form

    @cached_property
    def filterset(self) -> Filters:
        return self.filters(self.request.GET or {"": ""}, self.every_row(), request=self.request)

    @cached_property
    def form(self) -> forms.Form:
        return self.filterset.form

    def rows(self) -> QuerySet:
        return self.filterset.qs


class OfPage(Filtered):
    """One that takes its rows, filters, order and readers from a list page, and so cannot differ from it."""

    page: ClassVar[type[ListView]]

    def __init_subclass__(cls) -> None:
        page = cls.page
        cls.filters = page.filters
        cls.readers = page.roles
        cls.policy = page.policy
        cls.table = vars(cls).get("table", page.table)

    def every_row(self) -> QuerySet:
        return self.page(request=self.request).rows()
