"""Models for defects."""

from datetime import date, datetime

from django.conf import settings
from django.db import models
from django.db.models import When
from django.utils import timezone

from crossings.models import Crossing, Plant, Railroad
from interlocking.rulebooks import Rule, get_rule
from office.dates import long_date
from office.models import Document
from office.records import Record, RecordQuerySet, unstruck
from office.routes import path_to
from office.sql import OnDay
from office.triggers import fixed, never_deleted
from office.trigrams import trigram_index
from oversight.models import Accident, MonthlyReport
from permits.models import Case, Relief, Visit
from permits.stages import Stage as CaseStage


class Severity(models.TextChoices):
    UNSAFE = "unsafe", "Unsafe"
    REPAIR = "repair", "Needs repair"
    MINOR = "minor", "Minor"


class Stage(models.TextChoices):
    TO_REPAIR = "to-repair", "To be repaired"
    TO_VERIFY = "to-verify", "Repair to be verified"
    VERIFIED = "verified", "Repair verified"
    RELIEVED = "relieved", "Closed by relief"
    ENDED = "ended", "Ended with its plant"


OPEN = (Stage.TO_REPAIR, Stage.TO_VERIFY)

# The steps that come from a signal failure are known by these words, which are stored in them. Do not reword them.
FROM_A_FAILURE = "The report of signal failure"
CORRECTION_WITHDRAWN = "The report no longer says that it was corrected."

LAST_STEP = f"""SELECT step.kind FROM {unstruck("upkeep_defectstep")} step
    WHERE step.defect_id = {{defect}} AND step.on <= {{on}} AND NOT (
        step.kind = 'relieved' AND EXISTS (SELECT FROM permits_relief WHERE id = step.relief_id AND ends_on <= {{on}})
    )
    ORDER BY step.on DESC, step.made_at DESC, step.id DESC LIMIT 1"""
# A visit made with no signal may arrive after the railroad has reported the repair that it saw.
LAST_FINDING = f"""SELECT step.kind FROM {unstruck("upkeep_defectstep")} step
    WHERE step.defect_id = {{defect}} AND step.on <= {{on}} AND step.kind IN ('verified', 'reopened')
    ORDER BY step.on DESC, step.made_at DESC, step.id DESC LIMIT 1"""
# A plant that is merged lives on in the other, and so do its defects.
IS_RETIRED = """EXISTS (
    SELECT FROM crossings_plant own JOIN crossings_plant living ON living.id = coalesce(own.merged_into_id, own.id)
    WHERE own.id = {plant} AND living.retired_on <= {on} AND living.merged_into_id IS NULL
)"""
IS_GIVEN_UP = f"""{{plant}} IS NULL
    AND (SELECT its.stage FROM permits_case its WHERE its.id = {{case}}) = '{CaseStage.CLOSED}'"""
STAGE = f"""(
    SELECT CASE WHEN last_step = 'verified' THEN '{Stage.VERIFIED}'
        WHEN last_step = 'repaired' AND ({LAST_FINDING}) = 'verified' THEN '{Stage.VERIFIED}'
        WHEN last_step = 'relieved' THEN '{Stage.RELIEVED}'
        WHEN {IS_RETIRED} OR ({IS_GIVEN_UP}) THEN '{Stage.ENDED}'
        WHEN last_step = 'repaired' THEN '{Stage.TO_VERIFY}'
        ELSE '{Stage.TO_REPAIR}' END
    FROM (SELECT ({LAST_STEP}) AS last_step OFFSET 0) once
)"""


class DefectQuerySet(RecordQuerySet["Defect"]):
    def as_of(self, on: date) -> models.QuerySet:
        """Those found by the day, each with its `stage`, and `is_overdue`, as they then were."""
        stage = OnDay(STAGE, on, models.CharField(), defect="pk", plant="plant", case="case")
        defects: models.QuerySet = self.filter(found_on__lte=on)
        return defects.annotate(
            stage=stage,
            is_overdue=models.Case(When(due_on__lt=on, stage=Stage.TO_REPAIR, then=True), default=False),
        )

    def open_on(self, on: date) -> models.QuerySet:
        return self.as_of(on).filter(stage__in=OPEN)

    def named(self) -> "DefectQuerySet":
        return self.select_related("plant", "crossing", "railroad")


class Defect(Record):
    """Something wrong at a plant. Only a verified repair, relief or the end of the plant closes it."""

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="+")
    plant = models.ForeignKey(
        Plant, models.PROTECT, null=True, blank=True, related_name="defects", help_text="None before its first permit."
    )
    case = models.ForeignKey(Case, models.PROTECT, null=True, blank=True, related_name="+")
    visit = models.ForeignKey(Visit, models.PROTECT, null=True, blank=True, related_name="defects_found")
    report = models.ForeignKey(MonthlyReport, models.PROTECT, null=True, blank=True, related_name="defects")
    accident = models.ForeignKey(Accident, models.PROTECT, null=True, blank=True, related_name="defects")
    test_record = models.ForeignKey("upkeep.TestRecord", models.PROTECT, null=True, blank=True, related_name="defects")
    found_on = models.DateField()

    description = models.TextField("what is wrong")
    apparatus = models.CharField("apparatus or lever", max_length=120, blank=True)
    rule_key = models.CharField(max_length=50, blank=True)
    reading = models.JSONField(null=True, blank=True, help_text="Of a failed one: its check, approach and figure.")
    severity = models.CharField(max_length=10, choices=Severity)
    railroad = models.ForeignKey(
        Railroad, models.PROTECT, null=True, blank=True, related_name="+", help_text="If none, all at the plant."
    )
    due_on = models.DateField(null=True, blank=True, help_text="None was set for one from old paper.")
    photographs = models.ManyToManyField(Document, related_name="defects_shown", blank=True)

    objects = DefectQuerySet.as_manager()  # type: ignore[misc]

    # From `as_of`.
    stage: str
    is_overdue: bool

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(fields=["due_on", "id"], name="defects_soonest_first"),
            trigram_index("description", "apparatus", name="defect_trigrams"),
        ]
        triggers = [*never_deleted(), fixed("visit", "report", "accident")]

    def __str__(self) -> str:
        return f"Defect {self.pk} at {self.place}"

    def get_absolute_url(self) -> str:
        return path_to("defect", self.pk)

    @property
    def place(self) -> str:
        return f"{self.plant}, {self.plant.location}" if self.plant else self.crossing.location

    @property
    def in_brief(self) -> str:
        return f"{self.apparatus}: {self.description}" if self.apparatus else self.description

    @property
    def rule(self) -> Rule | None:
        return get_rule(self.rule_key) if self.rule_key else None

    @property
    def source(self) -> str:
        if self.visit_id:
            return "reading" if self.reading else "visit"
        if self.test_record_id:
            return "periodic test"
        if self.report_id:
            return "monthly report"
        return "accident" if self.accident_id else "other"

    @property
    def is_open(self) -> bool:
        return self.stage in OPEN

    @property
    def state(self) -> str:
        return "open" if self.is_open else "closed"

    @property
    def outcome(self) -> tuple[str, str]:
        """In a few words, with its tone."""
        if self.is_overdue:
            return ("Repair overdue", "stop")
        tones: dict[str, str] = {Stage.TO_REPAIR: "caution", Stage.TO_VERIFY: "waiting", Stage.VERIFIED: "clear"}
        return (Stage(self.stage).label, tones.get(self.stage, "plain"))

    @property
    def severity_mark(self) -> tuple[str, str]:
        tones: dict[str, str] = {Severity.UNSAFE: "stop", Severity.REPAIR: "caution"}
        return (self.get_severity_display(), tones.get(self.severity, "plain"))

    @property
    def due_in_words(self) -> str:
        return f"due by {long_date(self.due_on)}" if self.due_on else "no date is set"

    def facts(self) -> dict[str, str]:
        return {
            "What is wrong": self.description,
            "Apparatus or lever": self.apparatus,
            "Rule": self.rule.citation if self.rule else "",
            "Severity": self.get_severity_display(),
            "To be repaired by": str(self.railroad or ""),
            "Due by": long_date(self.due_on),
            "Photographs": "; ".join(each.identity for each in self.photographs.all()),
        }


class DefectStep(Record):
    """What was reported, found or decided of a defect. The latest by date says where it stands."""

    class Kind(models.TextChoices):
        REPAIRED = "repaired", "Repair reported"
        VERIFIED = "verified", "Repair verified"
        REOPENED = "reopened", "Found not repaired"
        RELIEVED = "relieved", "Closed by relief"

    defect = models.ForeignKey(Defect, models.PROTECT, related_name="steps")
    kind = models.CharField(max_length=10, choices=Kind)
    on = models.DateField()
    made_at = models.DateTimeField(default=timezone.now, help_text="It only puts the steps of one day in order.")
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    by_name = models.CharField(max_length=300, help_text="Whose report or finding it is.")
    text = models.TextField(blank=True)
    evidence = models.ManyToManyField(Document, related_name="defect_steps")
    visit = models.ForeignKey(Visit, models.PROTECT, null=True, related_name="defect_steps")
    relief = models.ForeignKey(Relief, models.PROTECT, null=True, related_name="+")
    test_record = models.ForeignKey("upkeep.TestRecord", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["on", "made_at", "pk"]
        triggers = [*never_deleted(), fixed("defect", "kind", "text", "by_name")]

    def __str__(self) -> str:
        return f"{self.defect}: {self.get_kind_display().lower()} on {long_date(self.on)}"

    def get_absolute_url(self) -> str:
        return path_to("defect", self.defect_id)

    def get_kind_display(self) -> str:  # type: ignore[no-redef]
        """A railroad's own report of a signal failure must not read as an inspector's finding."""
        if self.kind == self.Kind.REOPENED and self.by_name.startswith(FROM_A_FAILURE):
            return "Report of repair withdrawn" if self.text == CORRECTION_WITHDRAWN else "Reopened by a false proceed"
        return self.Kind(self.kind).label

    @property
    def position(self) -> tuple[date, datetime, int]:
        return self.on, self.made_at, self.pk
