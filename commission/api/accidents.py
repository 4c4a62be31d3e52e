"""Accidents: the public's counts, the parties' list, and the railroads' own reports."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers as s

from commission.api.filing import Differs, Filed, Filing, Repeated
from commission.api.registers import Register, Result
from crossings.models import Crossing, Railroad
from office.access import CASEWORKERS, PUBLIC
from office.calendar import today
from office.filters import LARGEST_NUMBER, AsOfForm, DatedFilters, DayFilter, WholeNumberFilter
from office.forms import LONGEST_TEXT
from office.locks import lock
from oversight.acts.accidents import report_accident
from oversight.models import Accident, AccidentReport
from oversight.models.accidents import tolls_by_crossing
from oversight.visibility import accident_reports_for, accidents_for


class AccidentCountSerializer(Result):
    crossing = s.IntegerField(source="crossing.pk")
    location = s.CharField(source="crossing.location")
    accidents = s.IntegerField()
    killed = s.IntegerField(allow_null=True, help_text="Null while it is not known for any one of them.")
    injured = s.IntegerField(allow_null=True, help_text="Null while it is not known for any one of them.")
    killed_at_least = s.IntegerField(source="at_least.killed", help_text="In the accidents for which it is known.")
    killed_not_known_in = s.IntegerField(source="not_known_in.killed", help_text="How many accidents that leaves out.")
    injured_at_least = s.IntegerField(source="at_least.injured")
    injured_not_known_in = s.IntegerField(source="not_known_in.injured")


class AccidentCounts(Register):
    """Accidents by crossing, each counted once."""

    readers = (PUBLIC,)
    form_class = AsOfForm
    serializer_class = AccidentCountSerializer

    def rows(self) -> list[Any]:
        accidents = Accident.objects.counted().filter(day__lte=self.roster.on).select_related("crossing")
        return [{"crossing": crossing, **toll, **vars(toll)} for crossing, toll in tolls_by_crossing(accidents)]


class AccidentSerializer(Result):
    id = s.IntegerField()
    day = s.DateField()
    crossing = s.IntegerField(source="crossing_id")
    location = s.CharField(source="crossing.location")
    killed = s.IntegerField(allow_null=True)
    injured = s.IntegerField(allow_null=True)
    inspection = s.IntegerField(source="inspection_id", allow_null=True)


class Accidents(Register):
    """Each accident once. A railroad gets those at its crossings."""

    readers = CASEWORKERS
    form_class = AsOfForm
    serializer_class = AccidentSerializer

    def rows(self) -> QuerySet:
        accidents = accidents_for(self.user, self.roster_today).counted().filter(day__lte=self.roster.on)
        return accidents.select_related("crossing").order_by("-day", "-pk")


def _text(longest: int = LONGEST_TEXT) -> s.CharField:
    return s.CharField(default="", allow_blank=True, max_length=longest)


@extend_schema_field(str)
class ClockTime(s.TimeField):
    """OpenAPI's own "time" has a zone, and a tower's clock has none."""


class Answers(s.Serializer):
    occurred_on = s.DateField()
    occurred_at = ClockTime(help_text="By the clock on the spot, as 23:59.")
    account = s.CharField(max_length=LONGEST_TEXT)
    killed = s.IntegerField(min_value=0, max_value=10_000, default=None, allow_null=True)
    injured = s.IntegerField(min_value=0, max_value=10_000, default=None, allow_null=True)
    casualties = _text()
    trains = _text()
    signals = _text()
    weather = _text(120)
    damage = _text()
    damage_dollars = s.DecimalField(max_digits=12, decimal_places=2, min_value=0, default=None, allow_null=True)
    cause = _text()


class AccidentReportSerializer(Answers):
    id = s.IntegerField()
    accident = s.IntegerField(source="accident_id")
    crossing = s.IntegerField(source="accident.crossing_id")
    railroad = s.CharField(source="railroad.code")
    reported_on = s.DateField()
    signer = s.CharField(help_text="Who signed it as complete, if anyone has.")


class AccidentFilingSerializer(Filing, Answers):
    crossing = s.IntegerField(min_value=1, max_value=LARGEST_NUMBER, help_text="Its id in crossings/.")


class AccidentReportFilters(DatedFilters):
    crossing = WholeNumberFilter("accident__crossing", label="Crossing")
    occurred_from = DayFilter("occurred_on", "gte", label="From")
    occurred_to = DayFilter("occurred_on", "lte", label="Up to and including")

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        return rows.filter(reported_on__lte=self.on)


@extend_schema_view(
    post=extend_schema(
        description="Make the first report of an accident. It is completed and signed on its page.",
        request=AccidentFilingSerializer,
        responses={
            201: AccidentReportSerializer,
            200: OpenApiResponse(AccidentReportSerializer, "The same report was filed before."),
            409: OpenApiResponse({"type": "object"}, "A different report of that minute is on file."),
        },
    )
)
class AccidentReports(Filed):
    """The railroads' reports. A railroad gets only its own."""

    readers = CASEWORKERS
    filters = AccidentReportFilters
    filing = AccidentFilingSerializer
    serializer_class = AccidentReportSerializer

    def every_row(self) -> QuerySet:
        return accident_reports_for(self.user, self.roster_today).select_related("accident", "railroad")

    def file(self, railroad: Railroad, **given: Any) -> AccidentReport:
        pk = given.pop("crossing")
        if (crossing := Crossing.objects.filter(pk=pk).first()) is None:
            raise s.ValidationError({"crossing": [f"No crossing has the id {pk}."]})
        lock(f"accidents at {crossing.pk}")
        moment = {key: given[key] for key in ("occurred_on", "occurred_at")}
        earlier = self.every_row().filter(accident__crossing=crossing, railroad=railroad, **moment)
        if same := earlier.filter(**given).first():
            raise Repeated(same)
        if other := earlier.first():
            raise Differs(
                f"The {railroad} has reported {str(other.accident).lower()}, at that very minute. Add to it "
                "on its page."
            )
        return report_accident(self.user, crossing, today(), railroad=railroad, **given)
