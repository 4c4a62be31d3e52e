"""Models for traffic returns."""

from django.db import models

from crossings.models import Crossing, Railroad
from office.records import Record
from office.triggers import append_only


class TrafficCount(Record):
    """One line of a railroad's traffic return. Its latest for a crossing counts."""

    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="traffic")
    filed_on = models.DateField()
    trains = models.DecimalField(
        "average trains a day",
        max_digits=7,
        decimal_places=3,
        error_messages=dict.fromkeys(
            ("max_digits", "max_decimal_places"), "Round it to three decimal places, and keep it under 10,000."
        ),
    )
    separation_practicable = models.BooleanField(null=True, blank=True, help_text="Null if the return did not say.")

    class Meta:
        ordering = ["filed_on", "pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.trains.normalize():f} a day{'; separation practicable' if self.separation_practicable else ''}"
