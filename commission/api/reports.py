"""Monthly reports: those owed, those filed, and filing one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import django_filters
from django.db.models import CharField, Exists, F, Func, OuterRef, QuerySet, Value
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import serializers as s

from commission.api.filing import Differs, Filed, Filing, Repeated
from commission.api.registers import Register, Result
from crossings.lists import RailroadFilter
from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.access import CASEWORKERS
from office.calendar import today
from office.dates import parse_month
from office.filters import LARGEST_NUMBER, ChoiceFilter, DatedFilters, WholeNumberFilter
from office.forms import LONGEST_TEXT, MonthField
from office.sql import ROWS_AT_A_TIME
from office.tables_out import Cell
from oversight.acts.reports import AlreadyReported, file_report
from oversight.duties import STATES, Duties
from oversight.models import Condition, MonthlyReport
from oversight.report_filters import GridFilters
from oversight.visibility import monthly_reports_for


class Month(s.CharField):
    def __init__(self) -> None:
        super().__init__(help_text="As 1904-01.")

    def to_representation(self, month: Any) -> str:
        return date.isoformat(month)[:7]

    def to_internal_value(self, data: Any) -> Any:
        try:
            return parse_month(super().to_internal_value(data), today)
        except ValueError as error:
            raise s.ValidationError(str(error)) from None


class OnPlant(Result):
    tower = s.IntegerField(source="plant.tower", allow_null=True)
    location = s.CharField(source="plant.location")
    railroad = s.CharField(source="railroad.code")
    month = Month()
    due_on = s.DateField()


class DutySerializer(OnPlant):
    state = s.ChoiceField(list(STATES))
    report = s.IntegerField(source="report_id", allow_null=True)


class ReportsOwed(Register):
    """The grid of reports: one result for each plant, railroad and month, over six months."""

    readers = CASEWORKERS
    policy = "report_due_day"
    form_class = GridFilters
    form: GridFilters
    serializer_class = DutySerializer

    def rows(self) -> Duties:
        return replace(self.form.duties(self.user), state=self.form.cleaned_data["state"])


class MonthlyReportSerializer(OnPlant):
    condition = s.ChoiceField(Condition.choices)
    failures = s.IntegerField()
    failure_details = s.CharField()
    repairs = s.CharField()
    towermen = s.IntegerField()
    worked = s.ChoiceField(MonthlyReport.Worked.choices)
    maintained_by = s.CharField()
    filed_on = s.DateField(help_text="Of this revision.")
    signer = s.CharField()
    title = s.CharField()
    id = s.IntegerField()
    revision = s.IntegerField()


class MonthlyFilingSerializer(Filing):
    tower = s.IntegerField(min_value=1, max_value=LARGEST_NUMBER)
    month = Month()
    condition = s.ChoiceField(Condition.choices)
    failures = s.IntegerField(min_value=0, max_value=10_000)
    failure_details = s.CharField(
        default="", allow_blank=True, max_length=LONGEST_TEXT, help_text="Needed if anything failed or is unsafe."
    )
    repairs = s.CharField(default="", allow_blank=True, max_length=LONGEST_TEXT)
    towermen = s.IntegerField(min_value=0, max_value=1_000)
    worked = s.ChoiceField(MonthlyReport.Worked.choices)
    maintained_by = s.CharField(max_length=120)


class MonthFilter(django_filters.DateFilter):
    field_class = MonthField


class ReportFilters(DatedFilters):
    q = django_filters.CharFilter(label="Location or tower", method="search")
    tower = WholeNumberFilter("plant__tower", label="Tower")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    condition = ChoiceFilter(label="Condition", choices=Condition.choices)
    month_from = MonthFilter("month", "gte", label="From")
    month_to = MonthFilter("month", "lte", label="Up to and including")

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        same = {field: OuterRef(field) for field in ("plant", "railroad", "month")}
        later = MonthlyReport.objects.filter(
            **same, revision__gt=OuterRef("revision"), revision__gte=2, filed_on__lte=self.on
        )
        return rows.filter(~Exists(later), filed_on__lte=self.on)

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        return rows.filter(plant__in=Plant.objects.called(words))

    def by_railroad(self, rows: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        return rows.filter(railroad__in=Roster(self.on).with_predecessors([railroad.pk]))


@extend_schema_view(
    post=extend_schema(
        description="Sign and file one monthly report. Needs an officer's token.",
        request=MonthlyFilingSerializer,
        responses={
            201: MonthlyReportSerializer,
            200: OpenApiResponse(MonthlyReportSerializer, "The same report was filed before."),
            409: OpenApiResponse({"type": "object"}, "A different report is on file. Amend it on its page."),
        },
    )
)
class MonthlyReports(Filed):
    """The reports filed by the day, each in its latest revision. A railroad gets its own."""

    readers = CASEWORKERS
    policy = "report_due_day"
    filters = ReportFilters
    filing = MonthlyFilingSerializer
    serializer_class = MonthlyReportSerializer
    columns = {
        "tower": F("plant__tower"),
        "location": F("plant__location"),
        "railroad": F("railroad__code"),
        "month": Func("month", Value("YYYY-MM"), function="to_char", output_field=CharField()),
    }

    def plain_rows(self, fields: list[str]) -> Iterator[Sequence[Cell]]:
        return self.found().values_list(*(self.columns.get(name, name) for name in fields)).iterator(ROWS_AT_A_TIME)

    def every_row(self) -> QuerySet:
        reports = monthly_reports_for(self.user, self.roster_today)
        return reports.select_related("plant", "railroad").order_by("pk")

    def file(self, railroad: Railroad, **given: Any) -> MonthlyReport:
        tower = given.pop("tower")
        if (plant := Plant.objects.filter(tower=tower).first()) is None:
            raise s.ValidationError({"tower": [f"There is no tower {tower}."]})
        try:
            return file_report(self.user, plant, railroad=railroad, **given)
        except AlreadyReported as refusal:
            if refusal.first.answers.items() <= given.items():
                raise Repeated(refusal.first) from None
            raise Differs(str(refusal)) from None
