"""Models for inspectors' rounds."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from crossings.models import Plant
from office.dates import long_date
from permits.models import Visit


class Round(models.Model):
    """An inspector's plan for a day. It gives no one notice, and is no part of the record."""

    inspector = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="rounds")
    day = models.DateField()
    planned_on = models.DateField(help_text="By the office calendar.")
    made_at = models.DateTimeField(auto_now_add=True)
    is_called_off = models.BooleanField(default=False)

    class Meta:
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return f"Round of {long_date(self.day)}"

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.pk])


class Stop(models.Model):
    """A plant to visit, or the inspection of a petition."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="stops")
    position = models.PositiveIntegerField()
    plant = models.ForeignKey(Plant, models.PROTECT, null=True, related_name="+")
    inspection = models.ForeignKey(Visit, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self.plant}, {self.plant.location}" if self.plant else str(self.inspection)


class CalendarFeed(models.Model):
    """A private address at which a calendar program reads one person's dates. Revoking it deletes the row."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, related_name="calendar_feed")
    secret = models.CharField(max_length=64, unique=True)
    times_shut_out = models.PositiveIntegerField(help_text="The person's, when it was made. It dies with any more.")
    made_on = models.DateField()

    def __str__(self) -> str:
        return f"Calendar feed of {self.user}"

    def get_absolute_url(self) -> str:
        return reverse("calendar-feed", args=[self.secret])
