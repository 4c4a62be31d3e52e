"""The API list of defects."""

from rest_framework import serializers as s

from commission.api.registers import OfPage, Result
from upkeep.models import Severity, Stage
from upkeep.views.lists import DefectList


class DefectSerializer(Result):
    id = s.IntegerField()
    tower = s.IntegerField(source="plant.tower", allow_null=True)
    crossing = s.IntegerField(source="crossing_id")
    location = s.CharField(source="crossing.location")
    description = s.CharField()
    apparatus = s.CharField()
    rule = s.CharField(source="rule.citation", allow_null=True)
    severity = s.ChoiceField(Severity.choices)
    railroad = s.CharField(source="railroad.code", allow_null=True, help_text="Null if it is for all at the plant.")
    found_on = s.DateField()
    due_on = s.DateField(allow_null=True)
    state = s.ChoiceField(["open", "closed"])
    stage = s.ChoiceField(Stage.choices)
    overdue = s.BooleanField(source="is_overdue")
    source = s.CharField()  # type: ignore[assignment]
    visit = s.IntegerField(source="visit_id", allow_null=True)
    case = s.IntegerField(source="case.number", allow_null=True)
    report = s.IntegerField(source="report_id", allow_null=True)
    accident = s.IntegerField(source="accident_id", allow_null=True)


class Defects(OfPage):
    """What is or was wrong at a plant. A railroad gets those at its own plants."""

    page = DefectList
    serializer_class = DefectSerializer
