"""Apparatus, its tests and what is due; and signal failures."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import serializers as s

from commission.api.filing import Filed, Filing
from commission.api.registers import OfPage, Result
from crossings.models import Plant, Railroad
from crossings.models.plants import at_address
from office.refusals import Refusal
from upkeep.acts.testing import Test, record_tests
from upkeep.models import Apparatus, DueTest, TestRecord
from upkeep.periodic.catalogue import requirement_named
from upkeep.periodic.schedule import FAILED, PASSED
from upkeep.places import at_plant
from upkeep.views import periodic_lists as lists
from upkeep.visibility import own_rows

PLANT = "Its tower number; or if that is not known, the number in the address of its page."


class Figure(s.DecimalField):
    """With no more decimal places than it has."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=17, decimal_places=3, normalize_output=True, allow_null=True, **options)


class ApparatusSerializer(Result):
    id = s.IntegerField()
    plant = s.IntegerField(source="plant.address", help_text=PLANT)
    location = s.CharField(source="plant.location")
    name = s.CharField()
    kind = s.CharField()
    railroad = s.CharField(source="railroad.code", help_text="That maintains it.")
    set_seconds = Figure()
    new_on = s.DateField(allow_null=True)
    retired_on = s.DateField(allow_null=True)


class Pieces(OfPage):
    """Each plant's apparatus. A railroad gets what it maintains."""

    page = lists.ApparatusList
    serializer_class = ApparatusSerializer


class OfAPiece(Result):
    plant = s.IntegerField(source="piece.plant.address", help_text=PLANT)
    location = s.CharField(source="piece.plant.location")
    apparatus = s.CharField(source="piece.name")
    railroad = s.CharField(source="railroad.code")
    test = s.CharField(source="test_key")
    rule = s.CharField(source="requirement.rule.citation")


class DueSerializer(OfAPiece):
    plant = s.IntegerField(source="plant.address", help_text=PLANT)
    location = s.CharField(source="plant.location")
    last_passed_on = s.DateField(allow_null=True)
    due_on = s.DateField(allow_null=True, help_text="Null while no pass is on record.")
    state = s.SerializerMethodField(help_text="Of its date: overdue, due, in-date or unknown.")
    retest = s.BooleanField(source="is_a_retest")
    failed = s.BooleanField(source="has_failed")
    must_be_out_of_service = s.BooleanField(source="must_be_out")

    def get_state(self, due: DueTest) -> str:
        return due.state_on(self.roster.on)


class TestsDue(OfPage):
    """Each test that was required on the day, and when it was due."""

    page = lists.DueList
    serializer_class = DueSerializer


class RecordSerializer(OfAPiece):
    id = s.IntegerField()
    tested_on = s.DateField()
    result = s.ChoiceField([PASSED, FAILED])
    reading = s.CharField(source="reading_in_words", help_text="With its unit.")
    work = s.CharField()
    left = s.ChoiceField(TestRecord.Left.choices)
    signed_by = s.CharField()
    recorded_at = s.DateTimeField()
    made_at = s.DateTimeField(source="moment", help_text="It only puts one day’s tests of a piece in order.")


class RecordFiling(Filing):
    plant = s.IntegerField(min_value=0, max_value=2**31 - 1, help_text=PLANT)
    apparatus = s.CharField(max_length=80, help_text="Its name.")
    test = s.CharField(max_length=80, default="", help_text="Needed only of a piece that has more than one.")
    tested_on = s.DateField()
    result = s.ChoiceField([PASSED, FAILED], required=False, help_text="Not needed with a reading.")
    reading = s.CharField(max_length=40, default="", allow_blank=True, help_text="Such as 2.5 megohms, or 4:30.")
    work = s.CharField(max_length=1000, default="", allow_blank=True)
    left = s.ChoiceField(TestRecord.Left.choices, required=False, help_text="Needed if it failed.")
    signed_by = s.CharField(max_length=150, help_text="Who made the test, or the number of the test equipment.")
    made_at = s.DateTimeField(required=False, help_text="Without it, one day’s tests are in the order of filing.")


@extend_schema_view(
    post=extend_schema(
        description="Record one test of a piece that your railroad maintains.",
        request=RecordFiling,
        responses={201: RecordSerializer, 200: OpenApiResponse(RecordSerializer, "The same was recorded before.")},
    )
)
class TestRecords(Filed):
    """The signed records of periodic tests. A railroad gets those that it signed."""

    readers = lists.RecordList.roles
    policy = lists.RecordList.policy
    filters = lists.RecordFilters
    table = lists.RecordTable
    filing = RecordFiling
    serializer_class = RecordSerializer

    def every_row(self) -> QuerySet:
        return lists.RecordList(request=self.request).rows()

    def file(self, railroad: Railroad, **given: Any) -> TestRecord:
        plant = Plant.objects.filter(at_address(given.pop("plant"))).first()
        ours = own_rows(Apparatus.objects.filter(name__iexact=given.pop("apparatus")), self.user, self.roster_today)
        piece = ours.filter(at_plant(plant)).first() if plant else None
        if piece is None:
            raise Refusal("Your railroad maintains no piece of that name at that plant.", field="apparatus")
        requirement = requirement_named(piece.kind, given.pop("test"))
        return record_tests(
            self.user, [Test(piece=piece, requirement=requirement, on=given.pop("tested_on"), **given)]
        )[0]


class FailureSerializer(Result):
    id = s.IntegerField()
    plant = s.IntegerField(source="plant.address", help_text=PLANT)
    location = s.CharField(source="plant.location")
    railroad = s.CharField(source="railroad.code")
    occurred_on = s.DateField()
    occurred_at = s.TimeField()
    description = s.CharField()
    cause = s.CharField()
    correction = s.CharField()
    reported_on = s.DateField(help_text="To this office.")
    report_due_on = s.DateField(help_text="To the federal agency.")
    sent_on = s.DateField(allow_null=True)
    telephoned_on = s.DateField(allow_null=True)
    telephoned_at = s.TimeField(allow_null=True)
    accident = s.IntegerField(source="accident_id", allow_null=True)
    defect = s.IntegerField(source="defect_id", allow_null=True)


class SignalFailures(OfPage):
    """False proceeds. A railroad gets its own."""

    page = lists.FailureList
    serializer_class = FailureSerializer
