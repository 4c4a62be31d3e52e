"""Models for cases."""

from typing import TYPE_CHECKING

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ObjectDoesNotExist
from django.db import models

from crossings.models import Crossing, Plant
from interlocking.rulebooks import Rulebook, get_rulebook
from office.models import User
from office.prepared import first
from office.records import Record
from office.related import related
from office.routes import path_to
from office.triggers import fixed, never_deleted
from permits.stages import DRAFTS, OPEN, TONES, WHAT_NEXT, Stage

if TYPE_CHECKING:
    from permits.models.permits import Permit


class NoPermit(ObjectDoesNotExist, AttributeError):
    """As Django raises for a missing one-to-one, so that `hasattr` and templates work alike."""


class Case(Record):
    """One proceeding under one case number, from its first filing to a permit or to nothing."""

    class Kind(models.TextChoices):
        NEW = "new", "New plant"
        CHANGE = "change", "Change to a plant"
        RESTORATION = "restoration", "Restoring a cancelled permit"

    number = models.PositiveIntegerField("case number", unique=True)
    kind = models.CharField(max_length=20, choices=Kind)
    stage = models.CharField(max_length=30, choices=Stage, db_index=True)
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="+", help_text="The one it is named for.")
    crossings = models.ManyToManyField(Crossing, related_name="cases", help_text="All that the plant will protect.")
    plant = models.ForeignKey(Plant, models.PROTECT, null=True, related_name="cases")
    follows = models.ForeignKey(
        "permits.Permit",
        models.PROTECT,
        null=True,
        related_name="later_cases",
        help_text="The last permit here.",
    )
    rulebook_id = models.CharField(max_length=30)
    is_practice = models.BooleanField()
    assigned_to = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["number"]
        triggers = [*never_deleted(), fixed("number", "rulebook_id", "is_practice")]

    def __str__(self) -> str:
        return f"Case {self.number}, {self.crossing.location}{' (practice)' if self.is_practice else ''}"

    def get_absolute_url(self) -> str:
        return path_to("case", self.number)

    @property
    def rulebook(self) -> Rulebook:
        return get_rulebook(self.rulebook_id)

    def cite(self, topic: str) -> str:
        """The rule on a topic, for this kind of place and under the rulebook that the case was filed under."""
        return self.rulebook.cite(topic, self.crossing.kind)

    @property
    def permit(self) -> "Permit":
        """The one that stands. Others that it has had are struck out."""
        permit = first(related(self, "permits")) if self.pk else None
        if permit is None:
            raise NoPermit(f"{self} has no permit.")
        return permit

    @property
    def clerk(self) -> User | None:
        """Whose case it is. One assigned to someone who is no longer a clerk is nobody's."""
        return self.assigned_to if self.assigned_to and self.assigned_to.is_clerk else None

    @property
    def is_open(self) -> bool:
        return self.stage in OPEN

    @property
    def is_in_draft(self) -> bool:
        return self.stage in DRAFTS

    @property
    def what_next(self) -> str:
        return self.rulebook.worded(WHAT_NEXT[self.stage])

    @property
    def tone(self) -> str:
        return TONES[self.stage]


class Event(models.TextChoices):
    """Each label can follow "when", in a refusal of a date."""

    FILED = "filed", "the {filing} was filed"
    REPORTED = "reported", "the engineer reported on the plan"
    APPROVED = "approved", "the plan was approved"
    RETURNED = "returned", "the {filing} was returned"
    DENIED = "denied", "the {filing} was denied"
    WITHDRAWN = "withdrawn", "the {filing} was withdrawn"
    PASSED = "passed", "the plant passed inspection"
    FAILED = "failed", "the plant failed inspection"
    REPAIRED = "repaired", "repairs were reported"
    PERMITTED = "permitted", "the permit was issued"
    CLOSED = "closed", "the case was closed"


class Milestone(Record):
    """A step with legal effect, and the day it took effect. Drafting leaves only docket entries."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="milestones")
    event = models.CharField(max_length=20, choices=Event)
    on = models.DateField()
    version = models.ForeignKey("permits.Version", models.PROTECT, related_name="milestones")
    visit = models.ForeignKey(
        "permits.Visit", models.PROTECT, null=True, related_name="milestones", related_query_name="milestone"
    )
    reasons = models.TextField(blank=True)
    commissioners = ArrayField(models.CharField(max_length=150), default=list, help_text="Where they approve by name.")
    date_was_typed = models.BooleanField(help_text="By the Commission's people, so it may need correcting.")

    class Meta:
        ordering = ["pk"]
        triggers = [*never_deleted(), fixed("case", "event", "version", "reasons", "commissioners")]

    def __str__(self) -> str:
        return Event(self.event).label.format(filing=self.version.filing.kind)

    @property
    def has_own_words(self) -> bool:
        """Whether `reasons` is what someone wrote, and not the office's summary of the step."""
        return bool(self.reasons) and self.event not in (
            Event.FILED,
            Event.PASSED,
            Event.FAILED,
            Event.PERMITTED,
        )
