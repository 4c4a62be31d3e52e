"""Models for filings."""

from dataclasses import replace

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from crossings.models import Machine, Railroad
from interlocking.plans.columns import PLANT
from interlocking.plans.plan import Plan
from office.models import Document, Title
from office.records import UNSTRUCK, Record
from office.triggers import append_only
from permits.models.cases import Case
from permits.models.plans import PlanTables

FIGURE = [MinValueValidator(1), MaxValueValidator(10_000)]


class Filing(Record):
    class Kind(models.TextChoices):
        APPLICATION = "application", "Application for plan approval"
        PETITION = "petition", "Petition for inspection"

    case = models.ForeignKey(Case, models.PROTECT, related_name="filings")
    kind = models.CharField(max_length=20, choices=Kind)

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        if self.kind == self.Kind.APPLICATION and self.case.kind == Case.Kind.CHANGE:
            return "Supplemental application"
        return self.get_kind_display()

    @property
    def numbered_versions(self) -> list["Version"]:
        """The last revision under each number."""
        return list({version.number: version for version in self.versions.all()}.values())


class Version(Record):
    """A filing as it stood at one moment. Any change makes a new row, which no one has signed.

    It takes a new number only if someone has signed, declined or filed the last. Until then it is a revision.
    """

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    revision = models.PositiveIntegerField(default=1, db_default=1, help_text="Counts the saves under one number.")
    on_paper = models.BooleanField(default=False)
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    scale = models.PositiveIntegerField(
        "scale of the plan", null=True, blank=True, validators=FIGURE, help_text="In feet to the inch."
    )
    machine = models.CharField("kind of machine", max_length=20, choices=Machine, blank=True)
    functions = models.PositiveIntegerField(
        "number of functions",
        null=True,
        blank=True,
        validators=FIGURE,
        help_text="Each thing that is worked, such as a signal or a derail, is one.",
    )
    levers = models.PositiveIntegerField("number of working levers", null=True, blank=True, validators=FIGURE)
    installed_by = models.CharField(
        max_length=120, blank=True, help_text="The signal company or railroad that built the plant."
    )
    changes = models.TextField("what will change", blank=True, help_text="Say exactly how the plant will differ.")
    remarks = models.TextField(blank=True)
    declared = ArrayField(
        models.CharField(max_length=20),
        default=list,
        blank=True,
        help_text="The rulebook's questions that it answers yes.",
    )
    not_known = ArrayField(
        models.CharField(max_length=50),
        default=list,
        blank=True,
        help_text="Of a paper filing: the particulars and the papers' slots of which the record does not tell.",
    )
    petitioner = models.ForeignKey(
        Railroad, models.PROTECT, null=True, blank=True, related_name="+", help_text="Where one party alone signs."
    )
    tables = models.ForeignKey(PlanTables, models.PROTECT, null=True, blank=True, related_name="versions")

    class Meta:
        ordering = ["number", "revision"]
        constraints = [
            models.UniqueConstraint(
                fields=["filing", "number", "revision"], condition=UNSTRUCK, name="version_numbered_once"
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.filing}, version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("version", args=[self.filing.case.number, self.pk])

    @property
    def plan(self) -> Plan | None:
        """Its tables, with whatever they leave to the particulars."""
        if self.tables is None:
            return None
        stated = {key: value for key in ("scale", "machine") if (value := getattr(self, key))}
        stated |= {key: "yes" for key in self.declared if PLANT.find(key)}
        return replace(self.tables.plan, plant={**stated, **self.tables.plan.plant})

    @property
    def plan_url(self) -> str:
        return reverse("plan", args=[self.filing.case.number, self.pk])


class Paper(Record):
    SCAN = "scan"
    OTHER = "other"

    version = models.ForeignKey(Version, models.PROTECT, related_name="papers")
    kind = models.CharField(max_length=30, help_text="One that the rulebook requires, a scan, or other.")
    railroad = models.ForeignKey(Railroad, models.PROTECT, null=True, related_name="+")
    document = models.ForeignKey(Document, models.PROTECT, related_name="papers")

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.kind}: {self.document}"


class Signature(Record):
    """A railroad's answer to one version: signed, or declined. Its latest answer counts."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="signatures")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    officer = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    name = models.CharField(max_length=150, blank=True, help_text="Blank if who signed a paper is not known.")
    title = models.CharField(max_length=30, choices=Title, blank=True)
    on = models.DateField(null=True, blank=True, help_text="Not recorded for a signature on paper.")
    declined_because = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        if not self.name:
            return "Who signed is not known"
        return f"{self.name}, {self.get_title_display().lower() or 'title not known'}"
