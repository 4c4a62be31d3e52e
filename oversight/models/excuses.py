"""Models for excuses from monthly reports."""

from django.db import models
from django.urls import reverse

from crossings.models import Plant, Railroad
from office.dates import long_month
from office.records import Record
from office.triggers import append_only


class Excuse(Record):
    """No monthly report is owed for these months: on one plant, from one railroad, or from the one on the other."""

    plant = models.ForeignKey(Plant, models.PROTECT, null=True, blank=True, related_name="excuses")
    railroad = models.ForeignKey(Railroad, models.PROTECT, null=True, blank=True, related_name="excuses")
    first_month = models.DateField()
    last_month = models.DateField()
    reason = models.TextField()

    class Meta:
        ordering = ["-first_month", "-pk"]
        triggers = append_only()

    def get_absolute_url(self) -> str:
        return reverse("reports")

    def __str__(self) -> str:
        whose = f" of the {self.railroad}" if self.railroad else ""
        where = f" on {self.plant.in_words}" if self.plant else ""
        return f"Reports{whose}{where} excused from {long_month(self.first_month)} to {long_month(self.last_month)}"
