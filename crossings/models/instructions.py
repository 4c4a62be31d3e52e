"""Models for railroads' special instructions."""

from django.db import models
from django.urls import reverse
from django.utils.safestring import mark_safe

from crossings.models.crossings import Crossing
from crossings.models.plants import Plant
from crossings.models.provenance import Sourced
from crossings.models.railroads import Railroad
from interlocking.drawings.whistles import draw_code
from office.dates import long_date
from office.grouping import group_by
from office.models import Document
from office.records import Record
from office.triggers import append_only


class Edition(Sourced):
    """One railroad's special instructions for one place, from a date. A later edition takes its place whole.

    It is filed at a crossing, or at a plant that has none on record. A booklet may also name places that are neither.
    """

    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="editions")
    crossing = models.ForeignKey(Crossing, models.PROTECT, null=True, blank=True, related_name="editions")
    plant = models.ForeignKey(Plant, models.PROTECT, null=True, blank=True, related_name="editions")
    place = models.CharField(max_length=160)
    title = models.CharField("title of the booklet", max_length=150)
    effective_on = models.DateField("in effect from")
    booklet = models.ManyToManyField(Document, related_name="editions", blank=True)
    codes_are_uncertain = models.BooleanField(default=False)
    printed_railroads = models.CharField(
        "roads crossing, as printed", max_length=200, blank=True, help_text="They may not be those of the permit."
    )
    corrects = models.OneToOneField(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="correction",
        help_text="An earlier reading of the same printed booklet.",
    )

    class Meta:
        ordering = ["-effective_on", "-pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.railroad.abbreviation} instructions of {long_date(self.effective_on)}, {self.place}"

    def get_absolute_url(self) -> str:
        return reverse("edition", args=[self.pk])

    @property
    def sections(self) -> list[tuple["Instruction.Kind", list["Instruction"]]]:
        by_kind = group_by(self.instructions.all(), lambda each: each.kind)
        return [(kind, by_kind[kind]) for kind in Instruction.Kind if kind in by_kind]

    @property
    def shared_codes(self) -> list[list["Instruction"]]:
        """Routes that have one code between them. That may be meant, if they are approached from different sides."""
        by_code = group_by((each for each in self.instructions.all() if each.code), lambda each: each.code)
        return [routes for routes in by_code.values() if len(routes) > 1]


class Instruction(Record):
    class Kind(models.TextChoices):
        WHISTLE = "whistle", "Whistle codes"
        SWITCH = "switch", "Switches worked from a distance"
        CABIN = "cabin", "Cabin operation"
        SPEED = "speed", "Speed limits"
        TRAFFIC_CONTROL = "traffic-control", "Centralized traffic control"
        PERMISSIVE_BLOCK = "permissive-block", "Absolute-permissive block"
        OTHER = "other", "Other instructions"

    edition = models.ForeignKey(Edition, models.PROTECT, related_name="instructions")
    kind = models.CharField(max_length=20, choices=Kind)
    subject = models.CharField(max_length=300)
    detail = models.CharField(max_length=300, blank=True)
    code = models.CharField(max_length=12, blank=True)
    mph = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.subject

    @property
    def blasts(self) -> str:
        return mark_safe(draw_code(self.code))
