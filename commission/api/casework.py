"""The lists of cases and of the office's own books, each limited to what its reader may see."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from rest_framework import serializers as s

from commission.api.registers import OfPage, Result
from commission.people import administering
from office.docket_list import DocketList
from office.models import DocketEntry, Role, User
from oversight.views import protection
from permits.models import Case, Visit
from permits.stages import Stage
from permits.views.lists import VisitList
from permits.visibility import milestones_for
from workload.lists import CaseList
from workload.waiting import Wait


class CaseSerializer(Result):
    number = s.IntegerField()
    kind = s.ChoiceField(Case.Kind.choices)
    stage = s.ChoiceField(Stage.choices, allow_null=True, help_text="Null for a railroad that is no longer a party.")
    what_next = s.SerializerMethodField()
    crossing = s.IntegerField(source="crossing_id")
    location = s.CharField(source="crossing.location")
    railroads = s.SerializerMethodField()
    tower = s.IntegerField(source="plant.tower", allow_null=True)
    practice = s.BooleanField(source="is_practice")
    steps = s.SerializerMethodField(help_text="Each step with legal effect, as its date and its name.")
    clerk = s.CharField(allow_null=True, help_text="To whom it is assigned.")
    waiting_on = s.CharField(help_text="“commission” or “railroad”; empty once the case is over.")
    waiting_days = s.SerializerMethodField()
    late_after = s.DateField(allow_null=True, help_text="The last day within its target, if it has one.")

    def to_representation(self, case: Case) -> dict[str, Any]:
        result = super().to_representation(case)
        if not vars(case)["known_stage"]:  # A former party learns nothing of how the case now stands.
            result |= {"stage": None, "what_next": "", "clerk": None}
        return result

    def get_waiting_days(self, case: Case) -> int | None:
        wait = Wait.of(case)
        return wait.days if wait else None

    def get_what_next(self, case: Case) -> str:
        return case.what_next

    def get_railroads(self, case: Case) -> list[str]:
        named = (pk for crossing in case.crossings.all() for pk in crossing.railroad_ids)
        return [railroad.code for railroad in self.roster.operators(named)]

    def get_steps(self, case: Case) -> list[str]:
        return [f"{milestone.on} {milestone.event}" for milestone in case.milestones.all()]


class Cases(OfPage):
    """Applications and petitions. A railroad gets those to which it is party."""

    page = CaseList
    serializer_class = CaseSerializer

    def rows(self) -> QuerySet:
        steps = Prefetch("milestones", milestones_for(self.user, self.roster_today))
        return super().rows().select_related("plant").prefetch_related(steps, "crossings__parties")


class VisitSerializer(Result):
    id = s.IntegerField()
    day = s.DateField()
    visit = s.CharField(source="__str__")
    case = s.IntegerField(source="case.number", allow_null=True)
    tower = s.IntegerField(source="permit.plant.tower", allow_null=True)
    inspector = s.CharField(source="inspector_name")
    outcome = s.SerializerMethodField()
    defects = s.CharField()

    def get_outcome(self, visit: Visit) -> str:
        return visit.outcome[0]


class Visits(OfPage):
    """Inspections and routine visits."""

    page = VisitList
    serializer_class = VisitSerializer


class ProtectionCaseSerializer(Result):
    number = s.IntegerField()
    crossing = s.IntegerField(source="crossing_id")
    location = s.CharField(source="crossing.location")
    petitioner = s.CharField(source="petitioner.code", allow_null=True, help_text="Null unless a railroad began it.")
    complainant = s.CharField(help_text="One that is no railroad.")
    opened_on = s.DateField()
    stage = s.CharField()


class ProtectionCases(OfPage):
    """Petitions and citations for the protection of a crossing, where the law has them."""

    page = protection.CaseList
    serializer_class = ProtectionCaseSerializer


class EntrySerializer(Result):
    id = s.IntegerField()
    act = s.CharField()
    effective_on = s.DateField()
    recorded_at = s.DateTimeField()
    by = s.CharField(source="actor_name")
    summary = s.CharField()
    detail = s.CharField()
    changes = s.SerializerMethodField()

    def get_changes(self, entry: DocketEntry) -> list[str]:
        return entry.change_lines


class Docket(OfPage):
    """Every act, newest first. For the Commission's own people."""

    page = DocketList
    serializer_class = EntrySerializer


class PersonSerializer(Result):
    id = s.IntegerField()
    name = s.CharField()
    email = s.CharField()
    role = s.ChoiceField(Role.choices)
    railroads = s.SerializerMethodField()
    active = s.BooleanField(source="is_active")

    def get_railroads(self, person: User) -> list[str]:
        return [railroad.code for railroad in person.railroads.all()]


class People(OfPage):
    """The accounts. For administrators."""

    page = administering.People
    serializer_class = PersonSerializer
