"""Models for applications to change a plant, their signatures and protests."""

from datetime import date

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.text import capfirst

from crossings.models import Crossing, Plant, Railroad
from crossings.roster import Roster
from interlocking.rulebooks import Rulebook, get_rulebook
from office.calendar import today
from office.dates import long_date
from office.models import Document
from office.records import Record
from office.triggers import fixed, never_deleted
from permits.models.filings import FIGURE

POLICY = "change_applications"
# With the applicants' names, these are the ten items that an application must give.
ITEMS = (
    "involvement",
    "location",
    "tracks",
    "description",
    "reason",
    "begins_on",
    "completes_on",
    "operating_changes",
    "safety",
    "conformity",
)


class Stage(models.TextChoices):
    UNSIGNED = "unsigned", "Awaiting signatures"
    FILED = "filed", "Filed, and awaiting notice"
    OPEN = "open", "Open to protests"
    CLOSED = "closed", "Awaiting decision"
    GRANTED = "granted", "Granted, and still to take effect"
    IN_EFFECT = "in-effect", "Granted, and in effect"
    DENIED = "denied", "Denied"
    WITHDRAWN = "withdrawn", "Withdrawn"


UNDECIDED = (Stage.UNSIGNED, Stage.FILED, Stage.OPEN, Stage.CLOSED)
TONES: dict[str, str] = {
    Stage.OPEN: "caution",
    Stage.IN_EFFECT: "clear",
    Stage.DENIED: "stop",
    Stage.WITHDRAWN: "plain",
}


class ChangeApplication(Record):
    """One project at one plant. It is public from the day of its notice, but for its prints."""

    class Kind(models.TextChoices):
        DISCONTINUE = "discontinue", "Discontinue the plant"
        DECREASE = "decrease", "Decrease its limits"
        MODIFY = "modify", "Modify it"

    number = models.PositiveIntegerField("case number", unique=True)
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="change_applications")
    rulebook_id = models.CharField(max_length=30)
    kind = models.CharField(max_length=20, choices=Kind)
    applicants = models.ManyToManyField(Railroad, related_name="+")
    others_were_notified = models.BooleanField(default=False, help_text="As certified, where not all there apply.")
    dropped_crossings = models.ManyToManyField(Crossing, related_name="+", blank=True)
    prints = models.ManyToManyField(Document, related_name="change_applications")

    involvement = models.TextField("how each applicant is involved")
    location = models.CharField("operating division and nearest station", max_length=200)
    tracks = models.TextField("the tracks involved")
    description = models.TextField("the change, in full")
    reason = models.TextField("the reason for it")
    begins_on = models.DateField("about when the work begins")
    completes_on = models.DateField("about when it is complete")
    operating_changes = models.TextField(
        "changes in operating practice", help_text="Temporary or permanent, or “None”."
    )
    safety = models.TextField("whether safety is affected, and how")
    conformity = models.TextField("whether the result will conform to the rules")

    filed_on = models.DateField(null=True, blank=True)
    noticed_on = models.DateField(null=True, blank=True)
    closes_on = models.DateField(null=True, blank=True, help_text="The last day for protests.")
    withdrawn_on = models.DateField(null=True, blank=True)
    withdrawn_because = models.TextField(blank=True)
    decided_on = models.DateField(null=True, blank=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    is_granted = models.BooleanField(null=True, blank=True)
    reasons = models.TextField(blank=True)
    conditions = models.TextField(blank=True)
    effective_on = models.DateField(null=True, blank=True)
    functions = models.PositiveIntegerField("functions afterwards", null=True, blank=True, validators=FIGURE)
    levers = models.PositiveIntegerField("working levers afterwards", null=True, blank=True, validators=FIGURE)
    is_carried_out = models.BooleanField(default=False)

    class Meta:
        ordering = ["-number"]
        triggers = [*never_deleted(), fixed("number", "plant", "rulebook_id")]

    def __str__(self) -> str:
        verb = "discontinue" if self.kind == self.Kind.DISCONTINUE else "change"
        return f"Case {self.number}, to {verb} {self.plant.in_words}, {self.plant.location}"

    def get_absolute_url(self) -> str:
        return reverse("change-application", args=[self.number])

    @property
    def rulebook(self) -> Rulebook:
        return get_rulebook(self.rulebook_id)

    def stage_on(self, day: date) -> Stage:
        def had_come(event_day: date | None) -> bool:
            return event_day is not None and event_day <= day

        if had_come(self.withdrawn_on):
            return Stage.WITHDRAWN
        if had_come(self.decided_on) and self.is_granted:
            return Stage.IN_EFFECT if self.is_carried_out and had_come(self.effective_on) else Stage.GRANTED
        if had_come(self.decided_on):
            return Stage.DENIED
        if self.closes_on and had_come(self.noticed_on):
            return Stage.OPEN if day <= self.closes_on else Stage.CLOSED
        return Stage.FILED if had_come(self.filed_on) else Stage.UNSIGNED

    @property
    def stage(self) -> Stage:
        return self.stage_on(today())

    @property
    def outcome(self) -> tuple[str, str]:
        """In a few words, with its tone."""
        return self.outcome_on(today())

    def outcome_on(self, day: date) -> tuple[str, str]:
        stage = self.stage_on(day)
        return stage.label, TONES.get(stage, "waiting")

    @property
    def items(self) -> dict[str, str]:
        """What it says, under each heading. The public may read all of this."""
        said = {
            "Asks to": self.get_kind_display(),
            "Crossings left unprotected": "; ".join(map(str, self.dropped_crossings.order_by("pk"))),
            "Applicants": "; ".join(map(str, self.applicants.order_by("pk"))),
        }
        for name in ITEMS:
            value = getattr(self, name)
            heading = self._meta.get_field(name).verbose_name  # type: ignore[union-attr]
            said[str(capfirst(heading))] = long_date(value) if isinstance(value, date) else value
        said["The other railroads there"] = "Certified as notified" if self.others_were_notified else ""
        return said

    @property
    def aim(self) -> str:
        """For a title. The kinds' own labels are answers on a form, which has named the plant."""
        aims: dict[str, str] = {self.Kind.DECREASE: "Decrease the plant’s limits", self.Kind.MODIFY: "Modify the plant"}
        return aims.get(self.kind, self.get_kind_display())

    def facts(self) -> dict[str, str]:
        return {**self.items, "Prints": "; ".join(each.identity for each in self.prints.order_by("pk"))}

    def unsigned_by(self, roster: Roster) -> list[Railroad]:
        """The applicants whose signature it lacks. A successor answers for a company that it has taken over."""
        signed = roster.operators(self.signatures.filter(is_void=False).values_list("railroad", flat=True))
        applicants = roster.operators(self.applicants.order_by("pk").values_list("pk", flat=True))
        return [railroad for railroad in applicants if railroad not in signed]


class ApplicantSignature(Record):
    """It stands until the application is amended."""

    application = models.ForeignKey(ChangeApplication, models.PROTECT, related_name="signatures")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    signer = models.CharField(max_length=200)
    signed_on = models.DateField()
    is_void = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        triggers = [*never_deleted(), fixed("application", "railroad", "signer", "signed_on")]

    def __str__(self) -> str:
        return f"The signature of {self.signer}, for the {self.railroad}"


class Protest(Record):
    """No one but the Commission sees it until a clerk has accepted it. Its `contact` is never public."""

    class State(models.TextChoices):
        HELD = "held", "Held for a clerk"
        SHOWN = "shown", "Shown"
        SET_ASIDE = "set-aside", "Set aside"

    application = models.ForeignKey(ChangeApplication, models.PROTECT, related_name="protests")
    name = models.CharField("your name, or your organization’s", max_length=150)
    contact = models.CharField(
        "your email or postal address", max_length=300, help_text="Only the Commission sees this."
    )
    interest = models.TextField("your interest in it", help_text="In a few words: how the change would affect you.")
    grounds = models.TextField("the grounds of your protest")
    hearing_request = models.TextField("if you ask for a hearing, why writing will not do", blank=True)
    filed_on = models.DateField()
    on_paper = models.BooleanField(default=False)
    state = models.CharField(max_length=10, choices=State, default=State.HELD)
    set_aside_because = models.TextField(blank=True)
    sender = models.CharField(max_length=64, blank=True, help_text="A keyed digest of the address that sent it.")
    recorded_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        ordering = ["pk"]
        triggers = [*never_deleted(), fixed("application", "name", "contact", "interest", "grounds", "hearing_request")]

    def __str__(self) -> str:
        return f"Protest {self.pk} in case {self.application.number}"

    def get_absolute_url(self) -> str:
        return f"{self.application.get_absolute_url()}#protest-{self.pk}"

    @property
    def is_late(self) -> bool:
        return self.application.closes_on is not None and self.filed_on > self.application.closes_on
