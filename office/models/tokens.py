"""The model for API tokens."""

from django.conf import settings
from django.db import models

from office.triggers import fixed, never_deleted


class ApiToken(models.Model):
    """Lets a program act as the person who made it. Only a hash of its secret is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    made_on = models.DateField()
    revoked_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        triggers = [*never_deleted(), fixed("user", "digest")]

    def __str__(self) -> str:
        return f"API token “{self.name}”"
