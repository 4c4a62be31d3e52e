"""Models for permits."""

from datetime import date

from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateRangeField, RangeOperators
from django.db import models

from crossings.models import Crossing, Machine, Plant, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.models.terms import Term, named_railroads, read_named_railroads
from office.dates import long_date
from office.models import Document
from office.prepared import first, prepared
from office.records import UNSTRUCK, Record, RecordQuerySet
from office.routes import path_to
from office.triggers import append_only, fixed, never_deleted
from permits.models.cases import Case
from permits.models.filings import FIGURE


class Ending(models.TextChoices):
    CANCELLED = "cancelled", "Cancelled"
    FORFEITED = "forfeited", "Forfeited"
    SUPERSEDED = "superseded", "Superseded"
    RETIRED = "retired", "Plant retired"
    MERGED = "merged", "Plant merged"
    UNKNOWN = "ended", "Ended, how is not known"


class PermitQuerySet(RecordQuerySet["Permit"]):
    def in_force(self, on: date) -> "PermitQuerySet":
        return self.filter(models.Q(ended_on=None) | models.Q(ended_on__gt=on), issued_on__lte=on)

    def ever_in_force(self) -> "PermitQuerySet":
        """Without those that ended on the day of their issue."""
        return self.filter(models.Q(ended_on=None) | models.Q(ended_on__gt=models.F("issued_on")))

    def after(self, permit: "Permit") -> "PermitQuerySet":
        """By date, since a permit of the past may have been given its number late."""
        same_day = models.Q(issued_on=permit.issued_on, number__gt=permit.number)
        return self.filter(models.Q(issued_on__gt=permit.issued_on) | same_day).order_by("issued_on", "number")

    def before(self, permit: "Permit") -> "PermitQuerySet":
        same_day = models.Q(issued_on=permit.issued_on, number__lt=permit.number)
        return self.filter(models.Q(issued_on__lt=permit.issued_on) | same_day).newest_first()

    def overlapping(self, first_day: date, ended_on: date | None) -> "PermitQuerySet":
        """Those in force on any day from the first up to, and not including, the other."""
        if ended_on is not None and ended_on <= first_day:
            return self.none()
        return self.ever_in_force().filter(issued_on__lt=ended_on or date.max).exclude(ended_on__lte=first_day)

    def with_railroad_ids(self) -> "PermitQuerySet":
        return self.annotate(known_railroad_ids=named_railroads("permits_holder", "permit_id = {owner}"))

    def newest_first(self) -> "PermitQuerySet":
        return self.order_by("-issued_on", "-number")


class Permit(Record):
    """In force from the day it is issued up to, and not including, the day it ends."""

    number = models.PositiveIntegerField(unique=True)
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="permits")
    crossings = models.ManyToManyField(Crossing, related_name="permits")
    case = models.ForeignKey(
        Case, models.PROTECT, null=True, blank=True, related_name="permits", related_query_name="permit"
    )
    source = models.CharField(max_length=300, blank=True, help_text="For one granted outside this system.")
    scans = models.ManyToManyField(Document, related_name="permits_scanned", blank=True)
    change = models.TextField(blank=True, help_text="For one that only carries on another, with other crossings.")
    is_practice = models.BooleanField(default=False)

    issued_on = models.DateField("date of the permit")
    machine = models.CharField("kind of machine", max_length=20, choices=Machine, blank=True)
    functions = models.PositiveIntegerField("number of functions", null=True, blank=True, validators=FIGURE)
    levers = models.PositiveIntegerField("number of working levers", null=True, blank=True, validators=FIGURE)
    installed_by = models.CharField(max_length=120, blank=True)

    ended_on = models.DateField(null=True, blank=True)
    ending = models.CharField(max_length=20, choices=Ending, blank=True)
    grounds = models.TextField(blank=True)
    ending_recorded_at = models.DateTimeField(null=True, blank=True, help_text="Orders it among the events of its day.")
    displaced = models.JSONField(default=list, blank=True, help_text="Endings that an earlier forfeiture overtook.")
    replaced_by = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="replaces")

    objects = PermitQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["number"]
        indexes = [
            models.Index(fields=["issued_on", "number"], name="permits_by_date"),
            models.Index(fields=["issued_on"], condition=UNSTRUCK, name="permits_issued"),
            models.Index(fields=["ended_on"], condition=UNSTRUCK, name="permits_ended"),
        ]
        constraints = [
            # The plant is compared as a range of one, because the embedded server has no btree_gist.
            ExclusionConstraint(
                name="one_permit_in_force",
                expressions=[
                    (
                        models.Func(
                            "plant",
                            "plant",
                            models.Value("[]"),
                            function="int8range",
                            output_field=BigIntegerRangeField(),
                        ),
                        RangeOperators.OVERLAPS,
                    ),
                    (
                        models.Func("issued_on", "ended_on", function="daterange", output_field=DateRangeField()),
                        RangeOperators.OVERLAPS,
                    ),
                ],
                condition=UNSTRUCK,
                deferrable=models.Deferrable.DEFERRED,
            ),
            models.UniqueConstraint(fields=["case"], condition=UNSTRUCK, name="one_permit_a_case"),
            models.CheckConstraint(
                condition=models.Q(ended_on=None, ending="")
                | (models.Q(ended_on__isnull=False) & ~models.Q(ending="")),
                name="ending_is_dated",
            ),
        ]
        triggers = [*never_deleted(), fixed("number", "plant", "case", "is_practice")]

    def __str__(self) -> str:
        return f"{'Practice permit' if self.is_practice else 'Permit'} {self.number}"

    def get_absolute_url(self) -> str:
        return path_to("permit", self.number)

    @property
    def railroad_ids(self) -> list[int]:
        known = vars(self).get("known_railroad_ids")
        if known is None:
            return [holder.named for holder in self.holders.all()]
        return read_named_railroads(known)

    @property
    def has_own_ending(self) -> bool:
        """Ended by an act of its own, and not by the issue of the permit that replaced it."""
        return bool(self.ending) and not (self.replaced_by_id and self.ending in (Ending.SUPERSEDED, Ending.MERGED))

    @property
    def was_never_in_force(self) -> bool:
        return self.has_ended(self.issued_on)

    def rivals(self) -> PermitQuerySet:
        """Other permits in force on any of its days, for its plant or at one of its crossings."""
        here = models.Q(plant=self.plant_id) | models.Q(crossings__in=self.crossings.all())
        return Permit.objects.overlapping(self.issued_on, self.ended_on).filter(here).exclude(pk=self.pk).distinct()

    def has_ended(self, on: date) -> bool:
        return self.ended_on is not None and self.ended_on <= on

    def facts(self) -> dict[str, str]:
        return {
            "Tower number": str(self.plant.tower or ""),
            "Date of the permit": long_date(self.issued_on),
            "Machine": self.get_machine_display(),
            "Functions": str(self.functions or ""),
            "Working levers": str(self.levers or ""),
            "Installed by": self.installed_by,
            "Ending": self.get_ending_display(),
            "Ended on": long_date(self.ended_on),
            "Grounds": self.grounds,
        }


def last_permit_of(plant: Plant) -> Permit | None:
    return first(_newest_permit(plant.pk))


@prepared
def _newest_permit(plant: int) -> models.QuerySet[Permit]:
    return Permit.objects.filter(plant=plant).with_railroad_ids().newest_first()[:1]


@prepared
def crossings_under(permit: int) -> models.QuerySet[Crossing]:
    return with_railroad_ids(Crossing.objects.filter(permits=permit))


class Holder(Term):
    """A railroad as the permit names it, or one that came to its crossing later."""

    permit = models.ForeignKey(Permit, models.PROTECT, related_name="holders")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["permit", "railroad"], condition=UNSTRUCK & models.Q(left_on=None), name="holder_once"
            )
        ]
        triggers = [*never_deleted(), fixed("permit", "railroad", "joined_on")]

    def __str__(self) -> str:
        return f"{self.railroad} on {self.permit}"


class Certificate(Record):
    """The permit as printed. A correction adds a new one, and the old one is kept."""

    permit = models.ForeignKey(Permit, models.PROTECT, related_name="certificates")
    edition = models.PositiveIntegerField()
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    made_on = models.DateField()

    class Meta:
        ordering = ["edition"]
        constraints = [models.UniqueConstraint(fields=["permit", "edition"], name="edition_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.document)

    def get_absolute_url(self) -> str:
        return path_to("certificate", self.permit.number, self.edition)
