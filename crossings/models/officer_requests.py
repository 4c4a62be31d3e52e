"""Models for railroads' requests for an officer."""

from django.conf import settings
from django.db import models

from crossings.models.railroads import Railroad
from office.models import Title


class OfficerRequest(models.Model):
    """An officer asks the administrator to let another person sign for a railroad."""

    class State(models.TextChoices):
        WAITING = "waiting", "Waiting"
        GRANTED = "granted", "Granted"
        DECLINED = "declined", "Declined"
        WITHDRAWN = "withdrawn", "Withdrawn"

    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    name = models.CharField(max_length=150)
    email = models.EmailField("email address")
    title = models.CharField(max_length=30, choices=Title)
    remarks = models.TextField(blank=True)
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    asked_on = models.DateField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    declined_because = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.name} as {self.get_title_display().lower()} of the {self.railroad}"
