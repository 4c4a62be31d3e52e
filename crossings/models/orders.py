"""Models for orders."""

from datetime import date

from django.db import models

from crossings.models.crossings import Crossing
from crossings.models.hearings import Hearing
from crossings.models.plants import Machine
from crossings.models.provenance import Printed, Sourced
from crossings.models.railroads import Railroad
from office.dates import long_date
from office.models import Document
from office.records import UNSTRUCK, Record, RecordQuerySet
from office.routes import path_to
from office.triggers import append_only, never_deleted


class Order(Sourced):
    class Kind(models.TextChoices):
        INTERLOCKING = "interlocking", "Interlocking at named crossings"
        GENERAL = "general", "General order"
        VARYING = "varying", "Varying an earlier order"
        DECREE = "decree", "Decree on a new crossing"
        DISMISSAL = "dismissal", "Denying a petition or discharging a citation"

    title = models.CharField(max_length=150, help_text="What it is about, in a few words.")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.INTERLOCKING)
    dated = models.DateField("date of the order")
    heard_on = models.DateField("date of the hearing", null=True, blank=True)
    effective_on = models.DateField(
        "takes effect on", null=True, blank=True, help_text="Leave it blank if it takes effect on its date."
    )
    deadline = models.DateField(
        null=True,
        blank=True,
        help_text="The last day for its crossings to be under permit. A general order has none.",
    )
    summary = models.TextField("what it provides", blank=True)
    place = models.CharField(max_length=160, blank=True, help_text="Of an order on one crossing. A day may have many.")
    machine = models.CharField("machine prescribed", max_length=20, choices=Machine, blank=True)
    hearing = models.ForeignKey(Hearing, models.PROTECT, null=True, blank=True, related_name="orders")
    document = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["dated", "pk"]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Order of {long_date(self.dated)}" + (f" ({self.place})" if self.place else "")

    def get_absolute_url(self) -> str:
        return path_to("order", self.pk)

    @property
    def binding_from(self) -> date:
        return self.effective_on or self.dated

    def facts(self) -> dict[str, str]:
        return {
            "Title": self.title,
            "Kind": self.get_kind_display(),
            "Dated": long_date(self.dated),
            "Heard on": long_date(self.heard_on),
            "Takes effect on": long_date(self.effective_on),
            "Deadline": long_date(self.deadline),
            "What it provides": self.summary,
        } | super().facts()


class OrderLineQuerySet(RecordQuerySet["OrderLine"]):
    def standing(self) -> "OrderLineQuerySet":
        return self.filter(is_struck=False)

    def unvacated(self, on: date) -> "OrderLineQuerySet":
        vacated = Variation.objects.filter(
            order=models.OuterRef("order"),
            crossing=models.OuterRef("crossing"),
            effect=Variation.Effect.VACATE,
            by__dated__lte=on,
        )
        return self.standing().filter(~models.Exists(vacated), order__dated__lte=on)


class OrderLine(Printed):
    """One printed line: a crossing, named under one railroad's heading."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="lines")
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="order_lines")
    railroad = models.ForeignKey(
        Railroad, models.PROTECT, related_name="order_lines", verbose_name="under the heading of"
    )
    crossed = models.ManyToManyField(Railroad, related_name="+", verbose_name="roads crossed")
    is_struck = models.BooleanField("Strike this line: it was entered in error", default=False)

    objects = OrderLineQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(
                fields=["order", "crossing"], condition=UNSTRUCK & models.Q(is_struck=False), name="lines_that_stand"
            )
        ]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"{self.crossing} under {self.railroad.as_then.abbreviation}"

    def facts(self) -> dict[str, str]:
        return {
            "Crossing": str(self.crossing),
            "Under the heading of": self.railroad.name,
            "Roads crossed": "; ".join(railroad.name for railroad in self.crossed.all()),
            "Struck": "Yes" if self.is_struck else "No",
        } | super().facts()


class Variation(Record):
    """What a later order does to an earlier one at one crossing, from the later one's date."""

    class Effect(models.TextChoices):
        EXTEND = "extend", "Extend the deadline"
        AMEND = "amend", "Amend which railroads are bound"
        VACATE = "vacate", "Vacate the order"

    by = models.ForeignKey(Order, models.PROTECT, related_name="variations_made")
    order = models.ForeignKey(Order, models.PROTECT, related_name="variations")
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="variations")
    effect = models.CharField(max_length=10, choices=Effect)
    deadline = models.DateField(null=True)
    railroads = models.ManyToManyField(Railroad, related_name="+", help_text="Those bound once it is amended.")

    class Meta:
        ordering = ["by__dated", "pk"]
        triggers = append_only()

    def __str__(self) -> str:
        if self.effect == self.Effect.EXTEND:
            return f"deadline extended to {long_date(self.deadline)}"
        if self.effect == self.Effect.AMEND:
            return "amended to bind only the " + " and the ".join(map(str, self.railroads.all()))
        return "vacated"


class Decree(Record):
    """How a new crossing is to be made (§1). A later decree on the crossing takes its place."""

    class Mode(models.TextChoices):
        AT_GRADE = "at-grade", "At grade, with an interlocking plant"
        OVER = "over", "Not at grade: the new road passes over"
        UNDER = "under", "Not at grade: the new road passes under"
        EITHER = "either", "Not at grade: the new road passes over or under"

    order = models.OneToOneField(Order, models.PROTECT, related_name="decree")
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="decrees")
    newcomer = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    mode = models.CharField(max_length=10, choices=Mode)

    class Meta:
        ordering = ["order__dated", "pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.get_mode_display()

    @property
    def forbids_grade(self) -> bool:
        return self.mode != self.Mode.AT_GRADE


class DraftOrder(models.Model):
    """An order being put together. It is no part of the record, and is deleted once issued."""

    title = models.CharField(max_length=150, help_text="What it is about, in a few words.")
    crossings = models.ManyToManyField(Crossing, related_name="+")
    deadline = models.DateField(help_text="The last day for the crossings to be under permit.")
    effective_on = models.DateField(
        "takes effect on", null=True, blank=True, help_text="Leave it blank if it takes effect on its date."
    )
    hearing = models.ForeignKey(Hearing, models.PROTECT, null=True, blank=True, related_name="+")
    summary = models.TextField(
        "further provisions", blank=True, help_text="Printed after the usual ones on costs, gates and separation."
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Draft order: {self.title}"

    def get_absolute_url(self) -> str:
        return path_to("draft-order", self.pk)

    def facts(self) -> dict[str, str]:
        return {
            "Title": self.title,
            "Crossings": "; ".join(map(str, self.crossings.all())),
            "Deadline": long_date(self.deadline),
            "Takes effect on": long_date(self.effective_on),
            "Hearing": str(self.hearing or ""),
            "Further provisions": self.summary,
        }
