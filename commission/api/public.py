"""The lists that anyone may read. Their field names are fixed: outside programs rely on them."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from rest_framework import serializers as s

from commission.api.registers import Codes, OfPage, Result
from commission.register import lists
from crossings.models import Crossing, Machine, Order, OrderLine, Railroad
from crossings.views.hearings import STATES, HearingList
from oversight.views.instructions import EditionList
from permits.standing import NO_STOP, PERMIT_STATES, Standing


class RailroadSerializer(Result):
    code = s.CharField()
    name = s.CharField()
    abbreviation = s.CharField()
    aliases = s.ListField(child=s.CharField())
    successor = s.CharField(allow_null=True, help_text="The code of the company that had taken it over.")
    succeeded_on = s.DateField(allow_null=True)

    def to_representation(self, railroad: Railroad) -> dict[str, Any]:
        later = list(self.roster.succession(railroad.pk))[1:]
        taken = {"successor": later[0].code, "succeeded_on": railroad.succeeded_on} if later else {}
        railroad = railroad.as_named_on(self.roster.on)
        return super().to_representation({**vars(railroad), "successor": None, "succeeded_on": None, **taken})


class Railroads(OfPage):
    """Every railroad."""

    page = lists.RailroadList
    serializer_class = RailroadSerializer


class CrossingSerializer(Result):
    id = s.IntegerField()
    list_number = s.IntegerField(allow_null=True)
    location = s.CharField()
    railroads = Codes(source="railroad_ids")
    kind = s.ChoiceField(Crossing.Kind.choices)
    standing = s.ChoiceField(Standing.choices)
    must_stop = s.SerializerMethodField()
    tower = s.IntegerField(allow_null=True)
    doubtful = s.BooleanField(source="is_doubtful")
    known_from = s.DateField(allow_null=True)
    latitude = s.FloatField(allow_null=True)
    longitude = s.FloatField(allow_null=True)
    note = s.CharField()

    def get_must_stop(self, crossing: Any) -> bool:
        return crossing.standing not in NO_STOP


class Crossings(OfPage):
    """The crossings in the register on the day, with their standing."""

    page = lists.CrossingList
    serializer_class = CrossingSerializer


class OnPermit(Result):
    tower = s.IntegerField(source="plant.tower", allow_null=True)
    location = s.CharField(source="plant.location")
    railroads = Codes(source="railroad_ids")
    functions = s.IntegerField(allow_null=True, help_text="Null if not known.")
    levers = s.IntegerField(allow_null=True, help_text="Null if not known.")
    machine = s.ChoiceField(Machine.choices, allow_blank=True, help_text="Empty if not known.")
    installed_by = s.CharField(help_text="Empty if not known.")
    practice = s.BooleanField(source="is_practice")


class PlantSerializer(OnPermit):
    authorized_on = s.DateField(source="issued_on")
    crossing = s.IntegerField(source="plant.crossing_id", help_text="The first that it protected.")
    permit = s.IntegerField(source="number")
    permit_state = s.ChoiceField(list(PERMIT_STATES.items()), source="state")


class Plants(OfPage):
    """The plants with a permit in force on the day."""

    page = lists.PlantList
    serializer_class = PlantSerializer


class PermitSerializer(OnPermit):
    number = s.IntegerField()
    issued_on = s.DateField()
    state = s.ChoiceField(list(PERMIT_STATES.items()))
    ended_on = s.DateField(source="ended", allow_null=True)


class Permits(OfPage):
    """The permits issued by the day."""

    page = lists.PermitList
    serializer_class = PermitSerializer


class LineSerializer(Result):
    railroad = s.CharField(source="railroad.code", help_text="The heading, as the order named it.")
    crossed = s.SerializerMethodField()
    crossing = s.IntegerField(source="crossing_id")

    def get_crossed(self, line: OrderLine) -> list[str]:
        return [railroad.code for railroad in line.crossed.all()]


class OrderSerializer(Result):
    id = s.IntegerField()
    title = s.CharField()
    kind = s.ChoiceField(Order.Kind.choices)
    dated = s.DateField()
    effective_on = s.DateField(source="binding_from")
    deadline = s.DateField(allow_null=True)
    lines = LineSerializer(many=True)


def _lines() -> QuerySet:
    return OrderLine.objects.standing().select_related("railroad").prefetch_related("crossed")


class Orders(OfPage):
    """The orders made by the day, with one line for each printed line."""

    page = lists.OrderList
    serializer_class = OrderSerializer

    def rows(self) -> QuerySet:
        return super().rows().prefetch_related(Prefetch("lines", _lines()))


class OrderLineSerializer(LineSerializer):
    list_number = s.IntegerField(source="crossing.list_number", allow_null=True)
    location = s.CharField(source="crossing.location")
    order = s.IntegerField(source="order_id")
    dated = s.DateField(source="order.dated")


class OrderLines(OfPage):
    """Every line of the orders to interlock that the filters find."""

    page = lists.OrderList
    table = None
    serializer_class = OrderLineSerializer

    def rows(self) -> QuerySet:
        orders = super().rows().filter(kind=Order.Kind.INTERLOCKING).values("pk")
        return _lines().filter(order__in=orders).select_related("order", "crossing").order_by("order", "pk")


class HearingSerializer(Result):
    id = s.IntegerField()
    subject = s.CharField()
    place = s.CharField()
    noticed_on = s.DateField()
    day = s.DateField(allow_null=True)
    state = s.ChoiceField(list(STATES))


class Hearings(OfPage):
    """The hearings noticed by the day."""

    page = HearingList
    serializer_class = HearingSerializer


class EditionSerializer(Result):
    id = s.IntegerField()
    place = s.CharField()
    railroad = s.CharField(source="railroad.code")
    title = s.CharField()
    effective_on = s.DateField()


class Editions(OfPage):
    """The editions of railroads' special instructions."""

    page = EditionList
    serializer_class = EditionSerializer
