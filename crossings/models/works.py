"""Models for gates and separations of grades."""

from datetime import date

from django.db import models

from crossings.models.crossings import Crossing
from office.dates import long_date
from office.records import Record, RecordQuerySet
from office.triggers import never_deleted


class GatesQuerySet(RecordQuerySet["Gates"]):
    def in_place(self, on: date) -> "GatesQuerySet":
        return self.filter(installed_on__lte=on).exclude(removed_on__lte=on)


class Gates(Record):
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="gates")
    installed_on = models.DateField("in place from")
    pattern = models.CharField(
        max_length=200, blank=True, help_text="A broken gate must show which road’s train broke it."
    )
    removed_on = models.DateField("taken down on", null=True, blank=True)

    objects = GatesQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["installed_on", "pk"]
        verbose_name_plural = "gates"
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Gates at {self.crossing}"

    def facts(self) -> dict[str, str]:
        return {
            "In place from": long_date(self.installed_on),
            "Pattern": self.pattern,
            "Taken down on": long_date(self.removed_on),
        }


class Separation(Record):
    """The parties' agreement to carry one road over the other."""

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="separations")
    agreed_on = models.DateField("date of the agreement")
    terms = models.TextField("what is agreed", help_text="Shown to the public.")
    completed_on = models.DateField(
        null=True, blank=True, help_text="The first day on which the roads no longer cross at grade."
    )
    lapsed_on = models.DateField(null=True, blank=True, help_text="If the railroads gave it up.")

    class Meta:
        ordering = ["agreed_on", "pk"]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Separation of grades at {self.crossing}"

    def facts(self) -> dict[str, str]:
        return {
            "Agreed on": long_date(self.agreed_on),
            "What is agreed": self.terms,
            "Completed on": long_date(self.completed_on),
            "Lapsed on": long_date(self.lapsed_on),
        }
