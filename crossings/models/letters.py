"""Models for letters."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from crossings.models.railroads import Railroad
from office.models import DocketEntry
from office.triggers import fixed

WAITING = models.Q(posted_on=None, set_aside_because="", is_void=False)


class LetterQuerySet(models.QuerySet["Letter"]):
    def waiting(self) -> "LetterQuerySet":
        return self.filter(WAITING)


class Letter(models.Model):
    """A notice to a railroad that has no account, written with the act. `correspondence` prints and posts it."""

    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    entry = models.ForeignKey(DocketEntry, models.PROTECT, null=True, related_name="letters")
    dated = models.DateField()
    subject = models.TextField()
    body = models.TextField()

    posted_on = models.DateField(null=True)
    posted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    set_aside_because = models.TextField(blank=True, help_text="Why it need not be posted.")
    is_void = models.BooleanField(default=False, help_text="What it tells of was taken back before it was posted.")

    objects = LetterQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["dated"], condition=WAITING, name="letters_waiting")]
        triggers = [fixed("railroad", "entry", "dated", "subject", "body")]

    def __str__(self) -> str:
        return f"Letter {self.pk} to the {self.railroad}"

    def get_absolute_url(self) -> str:
        return reverse("letter", args=[self.pk])

    @property
    def is_waiting(self) -> bool:
        return not (self.posted_on or self.set_aside_because or self.is_void)

    @property
    def outcome(self) -> tuple[str, str]:
        """In a word, with its tone."""
        if self.posted_on:
            return ("Posted", "clear")
        if self.is_waiting:
            return ("Not yet posted", "caution")
        return ("Set aside" if self.set_aside_because else "Void", "plain")
