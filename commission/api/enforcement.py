"""The lists on orders and how they are obeyed."""

import re
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers as s

from commission.api.registers import Codes, Register, Result
from office.access import CASEWORKERS, COMMISSION, PUBLIC
from office.filters import AsOfForm
from oversight.compliance import State
from oversight.compliance_table import ComplianceFilters, ObligationTable
from oversight.models import Referral, TrafficCount
from oversight.obligations import Obligations
from oversight.traffic import Ranking
from oversight.visibility import own_railroads
from permits import conformity
from permits.lookups import plants_for


def dollars(**options: Any) -> s.DecimalField:
    return s.DecimalField(max_digits=14, decimal_places=2, **options)


class TrainsADay(s.DecimalField):
    """With one decimal place, or up to three where the figure has them: 12.0, 2.5, 0.143."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=11, decimal_places=3, **options)

    def to_representation(self, value: Any) -> str:
        return re.sub(r"0{1,2}$", "", str(super().to_representation(value)))


class AtCrossing(Result):
    crossing = s.IntegerField(source="crossing.pk")
    list_number = s.IntegerField(source="crossing.list_number", allow_null=True)
    location = s.CharField(source="crossing.location")


class ObligationSerializer(AtCrossing):
    doubtful = s.BooleanField(source="crossing.is_doubtful")
    order = s.IntegerField(source="order.pk")
    railroad = s.CharField(source="railroad.code", help_text="As the order named it.")
    deadline = s.DateField()
    complied_on = s.DateField(allow_null=True)
    state = s.ChoiceField(State.choices)
    weeks = s.IntegerField()
    exposure = dollars(
        source="exposure_if_any",
        allow_null=True,
        help_text="Dollars for each crossing. Null if the law sets no penalty.",
    )


class Compliance(Register):
    """One result for each order, crossing and bound railroad."""

    readers = (PUBLIC,)
    form_class = ComplianceFilters
    form: ComplianceFilters
    table = ObligationTable
    serializer_class = ObligationSerializer

    def rows(self) -> Obligations:
        return self.form.obligations()


class ReferralSerializer(Result):
    id = s.IntegerField()
    railroad = s.CharField(source="railroad.code")
    as_of = s.DateField()
    per_crossing = dollars()
    per_company = dollars()
    stage = s.CharField()
    lodged_on = s.DateField(allow_null=True)
    decided_on = s.DateField(allow_null=True)
    recovered = dollars(allow_null=True)


class Referrals(Register):
    """The informations prepared by the day, as they stand now."""

    readers = COMMISSION
    form_class = AsOfForm
    policy = "weekly_penalty"
    serializer_class = ReferralSerializer

    def rows(self) -> QuerySet:
        return Referral.objects.filter(prepared_on__lte=self.roster.on).select_related("railroad")


class TrafficCountSerializer(AtCrossing):
    railroad = s.CharField(source="railroad.code")
    trains = TrainsADay()
    separation_practicable = s.BooleanField(allow_null=True, help_text="Null if the return did not say.")
    filed_on = s.DateField()


class TrafficReturns(Register):
    """The lines of traffic returns. Of two for one crossing on one day, the later stands."""

    readers = CASEWORKERS
    policy = "general_orders"
    form_class = AsOfForm
    serializer_class = TrafficCountSerializer

    def rows(self) -> QuerySet:
        counts = TrafficCount.objects.filter(filed_on__lte=self.roster.on).select_related("railroad", "crossing")
        if not self.user.is_of_commission:
            counts = counts.filter(railroad__in=own_railroads(self.user, self.roster_today))
        key = ("filed_on", "railroad_id", "crossing_id")
        return counts.order_by(*key, "-pk").distinct(*key)


class TrafficSerializer(AtCrossing):
    railroads = Codes(source="crossing.railroad_ids")
    trains = TrainsADay(allow_null=True)
    is_partial = s.BooleanField(help_text="Some railroad there has made no return.")


class UnorderedCrossings(Register):
    """Crossings with neither a permit nor an order, the busiest first."""

    readers = COMMISSION
    policy = "general_orders"
    form_class = AsOfForm
    serializer_class = TrafficSerializer

    def rows(self) -> Ranking:
        return Ranking(self.roster)


class ConformitySerializer(Result):
    tower = s.IntegerField()
    location = s.CharField()
    state = s.ChoiceField(list(conformity.STATES))
    faults = s.ListField(child=s.CharField())


class Conformity(Register):
    """How each plant in service stands under the rulebooks that the office has adopted."""

    readers = CASEWORKERS
    form_class = AsOfForm
    serializer_class = ConformitySerializer

    def rows(self) -> list[Any]:
        return [
            {
                "tower": permit.plant.tower,
                "location": permit.plant.location,
                "state": found.state,
                "faults": [
                    f"{words} {each.excuse}".strip() for each in found.sections for words in each.faults.values()
                ],
            }
            for permit, found in plants_for(self.user, self.roster.on)
        ]
