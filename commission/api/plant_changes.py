"""Applications to discontinue or change a plant."""

from django.db.models import QuerySet
from rest_framework import serializers as s

from commission.api.periodic import PLANT
from commission.api.registers import OfPage, Result
from plant_changes.models import ChangeApplication, Stage
from plant_changes.views.reading import ApplicationList


class ApplicationSerializer(Result):
    number = s.IntegerField()
    plant = s.IntegerField(source="plant.address", help_text=PLANT)
    location = s.CharField(source="plant.location")
    kind = s.ChoiceField(ChangeApplication.Kind.choices)
    applicants = s.SerializerMethodField()
    description = s.CharField()
    stage = s.ChoiceField(Stage.choices)
    filed_on = s.DateField(allow_null=True)
    noticed_on = s.DateField(allow_null=True)
    closes_on = s.DateField(allow_null=True)
    decided_on = s.DateField(allow_null=True)
    conditions = s.CharField()
    effective_on = s.DateField(allow_null=True)

    def get_applicants(self, application: ChangeApplication) -> list[str]:
        return [railroad.code for railroad in application.applicants.all()]


class Applications(OfPage):
    """Those that have had public notice, and the caller's own."""

    page = ApplicationList
    serializer_class = ApplicationSerializer

    def every_row(self) -> QuerySet:
        return super().every_row().prefetch_related("applicants")
