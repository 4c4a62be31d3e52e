"""Models for reminders."""

from django.conf import settings
from django.db import models


class Reminder(models.Model):
    """That a person has been reminded of one thing; or by letter, a railroad that has no account."""

    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    railroad = models.ForeignKey("crossings.Railroad", models.PROTECT, null=True, related_name="+")
    key = models.CharField(max_length=100)
    sent_on = models.DateField(null=True, help_text="By the office calendar.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["key", "person"], name="reminded_once")]

    def __str__(self) -> str:
        return self.key


class ReminderDay(models.Model):
    """An office day whose digests have gone out."""

    day = models.DateField(primary_key=True)

    def __str__(self) -> str:
        return self.day.isoformat()
