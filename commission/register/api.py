"""The read-only API. Its field names are fixed: outside programs rely on them."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from django_filters.rest_framework import DjangoFilterBackend
from django_filters.utils import translate_validation
from drf_spectacular.utils import OpenApiParameter, extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework import generics, pagination, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from commission.register import filters, lists
from crossings.models import Crossing, Machine, Order, OrderLine
from office.access import PUBLIC
from oversight.compliance import State
from oversight.views.compliance import ComplianceFilters
from permits.models import Permit
from permits.standing import NO_STOP, PERMIT_STATES, Standing

LARGEST_PAGE = 1000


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


class RailroadSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField()
    abbreviation = serializers.CharField()
    aliases = serializers.ListField(child=serializers.CharField())
    successor = serializers.SerializerMethodField(help_text="The code of the company that had taken it over.")

    def get_successor(self, railroad: Any) -> str | None:
        operator = self.context["roster"].operator(railroad.pk)
        return None if operator == railroad else operator.code


class WithRailroads(serializers.Serializer):
    railroads = serializers.SerializerMethodField(help_text="The codes of the companies that operated on the day.")

    def get_railroads(self, record: Crossing | Permit) -> list[str]:
        return [railroad.code for railroad in self.context["roster"].operators(record.railroad_ids)]


class CrossingSerializer(WithRailroads):
    id = serializers.IntegerField()
    list_number = serializers.IntegerField(allow_null=True)
    location = serializers.CharField()
    kind = serializers.ChoiceField(Crossing.Kind.choices)
    standing = serializers.ChoiceField(Standing.choices)
    must_stop = serializers.SerializerMethodField()
    tower = serializers.IntegerField(allow_null=True)
    doubtful = serializers.BooleanField(source="is_doubtful")

    def get_must_stop(self, crossing: Any) -> bool:
        return crossing.standing not in NO_STOP


class PlantSerializer(WithRailroads):
    tower = serializers.IntegerField(source="plant.tower")
    crossing = serializers.IntegerField(source="plant.crossing_id")
    location = serializers.CharField(source="plant.location")
    functions = serializers.IntegerField()
    levers = serializers.IntegerField()
    machine = serializers.ChoiceField(Machine.choices)
    installed_by = serializers.CharField()
    authorized_on = serializers.DateField(source="issued_on")
    permit = serializers.IntegerField(source="number")
    permit_state = serializers.ChoiceField(list(PERMIT_STATES.items()), source="state")
    practice = serializers.BooleanField(source="is_practice")


class LineSerializer(serializers.Serializer):
    railroad = serializers.CharField(source="railroad.code", help_text="The heading, as the order named it.")
    crossing = serializers.IntegerField(source="crossing_id")
    crossed = serializers.SerializerMethodField()

    def get_crossed(self, line: OrderLine) -> list[str]:
        return [railroad.code for railroad in line.crossed.all()]


class OrderSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    title = serializers.CharField()
    kind = serializers.ChoiceField(Order.Kind.choices)
    dated = serializers.DateField()
    effective_on = serializers.DateField(source="binding_from")
    deadline = serializers.DateField(allow_null=True)
    lines = LineSerializer(many=True)


class RegisterList(generics.ListAPIView):
    roles = (PUBLIC,)
    pagination_class = Pages
    filter_backends = [DjangoFilterBackend]
    filterset_class: type[filters.RegisterFilters]
    page: type[lists.ListView]

    def get_queryset(self) -> QuerySet:
        return self.page().rows()

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        self.filterset = self.filterset_class(self.request.query_params, queryset, request=self.request)
        if not self.filterset.is_valid():
            raise translate_validation(self.filterset.errors)
        return self.filterset.qs

    def get_serializer_context(self) -> dict[str, Any]:
        # The schema is drawn up without a request, and so without filters.
        return {"roster": self.filterset.roster} if hasattr(self, "filterset") else {}


class Railroads(RegisterList):
    """Every railroad."""

    page = lists.RailroadList
    filterset_class = page.filters
    serializer_class = RailroadSerializer


class Crossings(RegisterList):
    """The crossings in the register on the day, with their standing."""

    page = lists.CrossingList
    filterset_class = page.filters
    serializer_class = CrossingSerializer


class Plants(RegisterList):
    """The plants with a permit in force on the day."""

    page = lists.PlantList
    filterset_class = page.filters
    serializer_class = PlantSerializer


class Orders(RegisterList):
    """The orders made by the day, with one line for each printed line."""

    page = lists.OrderList
    filterset_class = page.filters
    serializer_class = OrderSerializer

    def get_queryset(self) -> QuerySet:
        lines = OrderLine.objects.standing().select_related("railroad").prefetch_related("crossed")
        return super().get_queryset().prefetch_related(Prefetch("lines", lines))


class ObligationSerializer(serializers.Serializer):
    order = serializers.IntegerField(source="order.pk")
    crossing = serializers.IntegerField(source="crossing.pk")
    list_number = serializers.IntegerField(source="crossing.list_number", allow_null=True)
    location = serializers.CharField(source="crossing.location")
    doubtful = serializers.BooleanField(source="crossing.is_doubtful")
    railroad = serializers.CharField(source="railroad.code", help_text="As the order named it.")
    deadline = serializers.DateField()
    complied_on = serializers.DateField(allow_null=True)
    state = serializers.ChoiceField(State.choices)
    weeks = serializers.IntegerField()
    exposure = serializers.DecimalField(
        max_digits=14, decimal_places=2, help_text="Dollars, counted for each crossing."
    )


class Compliance(generics.GenericAPIView):
    """One result for each order, crossing and bound railroad."""

    roles = (PUBLIC,)
    pagination_class = Pages
    serializer_class = ObligationSerializer

    @extend_schema(
        parameters=[OpenApiParameter(name, str) for name in ComplianceFilters.base_fields],
        responses=ObligationSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        form = ComplianceFilters(request.query_params)
        if not form.is_valid():
            raise translate_validation(form.errors)
        return self.get_paginated_response(
            ObligationSerializer(self.paginate_queryset(form.obligations()), many=True).data
        )


LISTS = {"railroads": Railroads, "crossings": Crossings, "plants": Plants, "orders": Orders, "compliance": Compliance}


class Root(APIView):
    roles = (PUBLIC,)

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        return Response({name: reverse(f"api-{name}", request=request) for name in (*LISTS, "schema")})


class Schema(SpectacularAPIView):
    roles = (PUBLIC,)
