"""Models for hearings."""

from django.db import models
from django.urls import reverse
from django.utils.formats import time_format

from crossings.models.crossings import Crossing
from office.dates import long_date
from office.records import Record
from office.triggers import append_only, never_deleted


class Hearing(Record):
    subject = models.CharField(max_length=150, help_text="What the Commission will consider.")
    place = models.CharField(max_length=120)
    noticed_on = models.DateField("date of the notice")
    crossings = models.ManyToManyField(Crossing, related_name="hearings", blank=True)
    held_on = models.DateField(null=True, blank=True)
    called_off_on = models.DateField(null=True, blank=True)
    minutes = models.TextField(blank=True)

    class Meta:
        ordering = ["-noticed_on", "-pk"]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Hearing {self.pk}: {self.subject}"

    def get_absolute_url(self) -> str:
        return reverse("hearing", args=[self.pk])

    @property
    def sitting(self) -> "Sitting":
        """The day for which it now stands."""
        return list(self.sittings.all())[-1]

    def facts(self) -> dict[str, str]:
        return {
            "Subject": self.subject,
            "Place": self.place,
            "Set for": str(self.sitting),
            "Held on": long_date(self.held_on),
            "Called off on": long_date(self.called_off_on),
            "Minutes": self.minutes,
        }


class Sitting(Record):
    """A day set for a hearing: by its notice, or by a continuance."""

    hearing = models.ForeignKey(Hearing, models.PROTECT, related_name="sittings")
    announced_on = models.DateField()
    day = models.DateField()
    at = models.TimeField()
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{long_date(self.day)} at {time_format(self.at)}"
