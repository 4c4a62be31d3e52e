"""Models for petitions and citations that ask for a crossing to be protected."""

from django.db import models
from django.urls import reverse

from crossings.models import Crossing, Hearing, Order, Railroad
from office.current import policies
from office.dates import long_date
from office.models import Document
from office.records import UNSTRUCK, Record
from office.triggers import fixed, never_deleted


class ProtectionCase(Record):
    """Whether one crossing must be protected: raised by one company's petition, or by the Commission's citation."""

    class Outcome(models.TextChoices):
        ORDERED = "ordered", "Protection ordered"
        DENIED = "denied", "Petition denied"
        DISCHARGED = "discharged", "Citation discharged"
        WITHDRAWN = "withdrawn", "Petition withdrawn"

    number = models.PositiveIntegerField("case number", unique=True)
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="protection_cases")
    opened_on = models.DateField("date filed")
    grounds = models.TextField("the facts")
    petitioner = models.ForeignKey(Railroad, models.PROTECT, null=True, blank=True, related_name="+")
    complainant = models.CharField(max_length=150, blank=True, db_default="", help_text="One that is no railroad.")
    signer = models.CharField("who signed", max_length=150, blank=True)
    plat = models.ManyToManyField(Document, related_name="protection_cases", blank=True)

    viewed_on = models.DateField("day of the view", null=True, blank=True)
    view = models.TextField("who viewed the site, and what they saw", blank=True)
    hearing = models.ForeignKey(Hearing, models.PROTECT, null=True, blank=True, related_name="protection_cases")

    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)
    ended_on = models.DateField(null=True, blank=True)
    order = models.OneToOneField(Order, models.PROTECT, null=True, blank=True, related_name="protection_case")

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(
                fields=["crossing"], condition=UNSTRUCK & models.Q(outcome=""), name="one_protection_case"
            )
        ]
        triggers = [*never_deleted(), fixed("number", "crossing", "petitioner")]

    def __str__(self) -> str:
        return f"Case {self.number}, {self.crossing.location}"

    def get_absolute_url(self) -> str:
        return reverse("protection-case", args=[self.number])

    @property
    def was_asked_for(self) -> bool:
        """And not begun by the Commission."""
        return bool(self.petitioner_id or self.complainant)

    @property
    def origin(self) -> str:
        if policies().orders_on_complaint:
            return "complaint" if self.was_asked_for else "motion"
        return "petition" if self.was_asked_for else "citation"

    @property
    def asker(self) -> str:
        return f"the {self.petitioner}" if self.petitioner else self.complainant

    @property
    def needs_a_view(self) -> bool:
        return self.was_asked_for and not policies().orders_on_complaint

    @property
    def is_open(self) -> bool:
        return not self.outcome

    @property
    def awaits(self) -> str:
        """The next step: "view", "notice", "hearing" or "decision". A citation needs no view."""
        if self.outcome:
            return ""
        if self.needs_a_view and not self.viewed_on:
            return "view"
        if self.hearing is None or self.hearing.called_off_on:
            return "notice"
        return "decision" if self.hearing.held_on else "hearing"

    @property
    def stage(self) -> str:
        stages = {
            "view": "Awaiting a view of the site",
            "notice": "Awaiting a day for the hearing",
            "hearing": "Hearing set",
            "decision": "Heard, and awaiting decision",
        }
        return stages.get(self.awaits) or self.name_of(self.outcome)

    def name_of(self, outcome: str) -> str:
        """In this office's word for how the case began."""
        if outcome == self.Outcome.ORDERED:
            return self.Outcome.ORDERED.label
        return f"{self.origin.capitalize()} {outcome}"

    def facts(self) -> dict[str, str]:
        return {
            "Stage": self.stage,
            "Opened on": long_date(self.opened_on),
            "The facts": self.grounds,
            "Viewed on": long_date(self.viewed_on),
            "The view": self.view,
        }
