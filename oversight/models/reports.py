"""Models for monthly reports."""

from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils.text import capfirst

from crossings.models import Plant, Railroad
from office.dates import long_month
from office.models import Document, Title
from office.records import UNSTRUCK, Record, RecordQuerySet
from office.triggers import append_only

# What must be looked at afresh each month, and what carries over from the last report.
MONTHLY = ("condition", "failures", "failure_details", "repairs")
FIXED = ("towermen", "worked", "maintained_by")
ANSWERS = (*MONTHLY, *FIXED)


class Condition(models.TextChoices):
    GOOD = "good", "Good"
    WORN = "worn", "Safe, but needs repair"
    UNSAFE = "unsafe", "Unsafe"


class Blank(models.Model):
    """The Commission's blank: one railroad on one plant for one month (Rule 7)."""

    class Worked(models.TextChoices):
        ALWAYS = "always", "Day and night"
        BY_DAY = "by-day", "By day only"
        AS_NEEDED = "as-needed", "By trainmen, as needed"

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+", help_text="As it was at the month's end.")
    month = models.DateField(help_text="Its first day.")

    condition = models.CharField(max_length=10, choices=Condition, blank=True)
    failures = models.PositiveIntegerField(
        "number of failures", null=True, blank=True, validators=[MaxValueValidator(10_000)]
    )
    failure_details = models.TextField("what failed, is unsafe or needs repair", blank=True)
    repairs = models.TextField("repairs made", blank=True)
    towermen = models.PositiveIntegerField(
        "number of towermen", null=True, blank=True, validators=[MaxValueValidator(1_000)]
    )
    worked = models.CharField("how it is worked", max_length=10, choices=Worked, blank=True)
    maintained_by = models.CharField(max_length=120, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"Report of the {self.railroad.abbreviation} on {self.plant.in_words} for {long_month(self.month)}"

    @classmethod
    def question(cls, field: str) -> str:
        return str(cls._meta.get_field(field).verbose_name)  # type: ignore[union-attr]

    @property
    def answers(self) -> dict[str, object]:
        return {field: getattr(self, field) for field in ANSWERS}

    @property
    def unanswered(self) -> list[str]:
        needed = ["condition", "failures", *FIXED]
        if self.failures or self.condition in (Condition.WORN, Condition.UNSAFE):
            needed.append("failure_details")
        return [field for field in needed if getattr(self, field) in (None, "")]

    @property
    def still_needed(self) -> str:
        return ", ".join(map(self.question, self.unanswered))

    def facts(self) -> dict[str, str]:
        shown = {**self.answers, "condition": self.get_condition_display(), "worked": self.get_worked_display()}
        return {capfirst(self.question(field)): "" if value is None else str(value) for field, value in shown.items()}


class ReportDraft(Blank):
    """A blank being filled in. It is no part of the record, and is deleted when it is signed."""

    class Meta:
        ordering = ["plant__tower"]
        constraints = [models.UniqueConstraint(fields=["railroad", "month", "plant"], name="one_draft_report")]


class MonthlyReportQuerySet(RecordQuerySet["MonthlyReport"]):
    def current(self) -> "MonthlyReportQuerySet":
        same = {field: models.OuterRef(field) for field in ("plant", "railroad", "month")}
        return self.filter(
            ~models.Exists(
                MonthlyReport.objects.filter(**same, revision__gt=models.OuterRef("revision"), revision__gte=2)
            )
        )

    def revisions_of(self, blank: Blank) -> "MonthlyReportQuerySet":
        return self.filter(plant=blank.plant_id, railroad=blank.railroad_id, month=blank.month).order_by("revision")


class MonthlyReport(Blank, Record):
    """A signed report. An amendment is a further revision, and the original stays."""

    revision = models.PositiveIntegerField(default=1)
    amended_because = models.TextField(blank=True)
    filed_on = models.DateField()
    due_on = models.DateField()
    recorded_at = models.DateTimeField(auto_now_add=True)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    signer = models.CharField("who signed", max_length=150)
    title = models.CharField(max_length=30, choices=Title)
    scans = models.ManyToManyField(Document, related_name="monthly_reports", blank=True)

    objects = MonthlyReportQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["plant", "month", "railroad", "revision"], condition=UNSTRUCK, name="one_report_a_month"
            )
        ]
        indexes = [
            models.Index(fields=["month"], condition=models.Q(failures__gt=0), name="reports_of_failures"),
            models.Index(fields=["month"], condition=models.Q(condition="unsafe"), name="unsafe_reports"),
            models.Index(
                fields=["month", "filed_on"],
                include=["plant", "railroad", "due_on", "id"],
                condition=UNSTRUCK & models.Q(revision=1),
                name="report_grid",
            ),
            models.Index(
                fields=["plant", "railroad"],
                include=["month"],
                condition=UNSTRUCK & models.Q(revision=1, filed_on__gt=models.F("due_on")),
                name="late_reports",
            ),
            models.Index(
                fields=["plant", "railroad", "month"], condition=UNSTRUCK & models.Q(revision__gte=2), name="amendments"
            ),
        ]
        triggers = append_only()

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])


class NumbersField(models.Field):
    def db_type(self, connection: Any) -> str:
        return "int4multirange"


class ReportedMonths(models.Model):
    """An index of the reports, written with them, so that what is missing is found without reading every one."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+", db_index=False)
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    months = NumbersField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plant", "railroad"], name="one_index_of_reports")]

    def __str__(self) -> str:
        return f"Months reported by the {self.railroad} on {self.plant}"
