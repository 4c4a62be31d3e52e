"""Models for visits."""

from django.conf import settings
from django.db import models
from django.utils.formats import time_format

from crossings.models import Plant
from office.current import worded
from office.dates import long_date
from office.models import Document, User
from office.records import UNSTRUCK, Record, RecordQuerySet
from office.routes import path_to
from office.triggers import never_deleted
from permits.models.cases import Case, Milestone
from permits.models.permits import Permit

# The three findings of Rule 5, by the field that holds each.
FINDINGS = {
    "follows_plan": "Built to the approved plan",
    "works_safely": "Works reliably and safely",
    "staff_competent": "Staffed by competent people",
}


class VisitQuerySet(RecordQuerySet["Visit"]):
    def awaited(self) -> "VisitQuerySet":
        return self.filter(visited_on=None, called_off=False)

    def logged(self) -> "VisitQuerySet":
        return self.exclude(visited_on=None)

    def unfavourable(self) -> "VisitQuerySet":
        return self.logged().exclude(conforms=True, **dict.fromkeys(FINDINGS, True))

    def named(self) -> "VisitQuerySet":
        return self.select_related("inspector", "case__crossing", "permit__plant")


class Visit(Record):
    """The inspection of a petition, in a case; or a routine visit to a plant, under its permit."""

    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="visits")
    permit = models.ForeignKey(Permit, models.PROTECT, null=True, related_name="visits")
    inspector = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="visits")
    other_inspector = models.CharField(max_length=150, blank=True, help_text="One with no account, if known.")
    set_for = models.DateField(null=True)
    set_at = models.TimeField(null=True)
    occasion = models.CharField(max_length=120, blank=True, help_text="Why a plant in service is to be inspected.")
    called_off = models.BooleanField(default=False)

    visited_on = models.DateField(null=True)
    logged_at = models.DateTimeField(null=True, help_text="Orders it among the events of its day.")
    attended = models.TextField(blank=True)
    follows_plan = models.BooleanField(null=True)
    works_safely = models.BooleanField(null=True)
    staff_competent = models.BooleanField(null=True)
    locking_held = models.BooleanField(null=True, help_text="The result of a test by hand, if one was made.")
    conforms = models.BooleanField(default=True, help_text="No breach of a binding rule stood against the plant.")
    checklist = models.JSONField(default=dict, blank=True)
    defects = models.TextField(blank=True)
    recommendation = models.TextField(blank=True)
    photographs = models.ManyToManyField(Document, related_name="visits_shown")
    paper_report = models.ManyToManyField(Document, related_name="visits_reported")
    paper_not_known = models.BooleanField(default=False, help_text="A clerk entered it without the inspector's report.")

    objects = VisitQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(case=None, permit__isnull=False) | models.Q(case__isnull=False, permit=None),
                name="visit_in_case_or_under_permit",
            ),
            models.UniqueConstraint(
                fields=["case"],
                condition=UNSTRUCK & models.Q(visited_on=None, called_off=False),
                name="one_inspection_awaited",
            ),
        ]
        triggers = never_deleted()

    def __str__(self) -> str:
        if self.permit:
            return f"{self.purpose} {'of' if self.occasion else 'to'} {self.permit.plant}, {self.permit.plant.location}"
        return f"Inspection for {self.case}"

    def get_absolute_url(self) -> str:
        return path_to("visit", self.pk)

    @property
    def purpose(self) -> str:
        return "Inspection" if self.case_id or self.occasion else "Routine visit"

    @property
    def logging_url(self) -> str:
        if self.permit:
            return path_to("log-visit", self.permit.plant.address)
        assert self.case is not None
        return path_to("log-inspection", self.case.number)

    @property
    def inspector_name(self) -> str:
        return self.inspector.name if self.inspector else self.other_inspector or "someone whose name is not known"

    @property
    def inspectors(self) -> list[User]:
        """The inspector, as a list of those who can be sent a notice."""
        return [self.inspector] if self.inspector else []

    @property
    def milestone(self) -> Milestone:
        return self.milestones.get()

    @property
    def when_set(self) -> str:
        """The time of a past inspection may not be known."""
        return f"{long_date(self.set_for)} at {time_format(self.set_at)}" if self.set_at else long_date(self.set_for)

    @property
    def is_awaited(self) -> bool:
        return self.visited_on is None and not self.called_off

    @property
    def findings(self) -> dict[str, bool | None]:
        return {worded(finding): getattr(self, field) for field, finding in FINDINGS.items()}

    @property
    def is_favourable(self) -> bool:
        return self.conforms and all(self.findings.values())

    @property
    def outcome(self) -> tuple[str, str]:
        """In a word, with its tone."""
        if self.visited_on is None:
            return ("Called off", "plain") if self.called_off else ("Not yet made", "waiting")
        return ("Favourable", "clear") if self.is_favourable else ("Unfavourable", "stop")


class Examination(Record):
    """A visit that the law requires, whether or not anyone sets it. The next visit to the plant is that one."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="examinations")
    occasion = models.CharField(max_length=120, help_text='Worded to follow "after".')
    opened_on = models.DateField()
    visit = models.ForeignKey(Visit, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["plant", "occasion"], condition=UNSTRUCK, name="one_examination_an_occasion"
            )
        ]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Examination of {self.plant.in_words}, {self.plant.location}"
