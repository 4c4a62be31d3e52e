from datetime import date

from django.db import models
from django.urls import reverse

from crossings.models.crossings import Crossing
from crossings.models.provenance import Printed, Sourced
from crossings.models.railroads import Railroad
from office.dates import long_date
from office.triggers import never_deleted


class Order(Sourced):
    class Kind(models.TextChoices):
        INTERLOCKING = "interlocking", "Interlocking at named crossings"
        GENERAL = "general", "General order"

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

    class Meta:
        ordering = ["dated", "pk"]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Order of {long_date(self.dated)}"

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])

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


class OrderLineQuerySet(models.QuerySet["OrderLine"]):
    def standing(self) -> "OrderLineQuerySet":
        return self.filter(is_struck=False)


class OrderLine(Printed):
    """One printed line: a crossing, named under one railroad's heading."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="lines")
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="order_lines")
    railroad = models.ForeignKey(
        Railroad, models.PROTECT, related_name="order_lines", verbose_name="under the heading of"
    )
    crossed = models.ManyToManyField(Railroad, related_name="+", verbose_name="roads crossed")
    is_struck = models.BooleanField("Strike this line: it was entered in error", default=False)

    objects = OrderLineQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"{self.crossing} under {self.railroad.abbreviation}"

    def facts(self) -> dict[str, str]:
        return {
            "Crossing": str(self.crossing),
            "Under the heading of": self.railroad.name,
            "Roads crossed": "; ".join(railroad.name for railroad in self.crossed.all()),
            "Struck": "Yes" if self.is_struck else "No",
        } | super().facts()
