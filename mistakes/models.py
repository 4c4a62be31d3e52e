"""The model of a revision that is too long for a request. It is no part of the record."""

from django.conf import settings
from django.db import models
from django.urls import reverse


class LongRevision(models.Model):
    """The worker previews it, a clerk confirms it, and the worker carries it out. See `mistakes/jobs.py`."""

    class Act(models.TextChoices):
        STRIKE_OUT = "strike_out", "Strike it out"
        TAKE_BACK = "take_back", "Take it back"
        MERGE = "merge_entries", "Merge them"

    class State(models.TextChoices):
        PREVIEWING = "previewing", "Being worked out"
        PREVIEWED = "previewed", "Previewed"
        CONFIRMED = "confirmed", "Confirmed"
        DONE = "done", "Done"

    WAITING = (State.PREVIEWING, State.CONFIRMED)  # For the worker.

    act = models.CharField(max_length=20, choices=Act)
    kind = models.CharField(max_length=100, help_text="The label of the model of the record, or of the docket entry.")
    record_id = models.BigIntegerField()
    survivor_id = models.BigIntegerField(null=True, help_text="Of a merger.")
    title = models.TextField()
    caption = models.TextField()
    back = models.TextField(help_text="The page to go to without acting.")
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(auto_now_add=True)

    state = models.CharField(max_length=10, choices=State, default=State.PREVIEWING)
    attempts = models.PositiveSmallIntegerField(default=0)
    previewed_at = models.DateTimeField(null=True)
    preview = models.JSONField(default=dict, help_text="The part of its `Consequences` that a clerk is shown.")
    obstacles = models.JSONField(default=list)
    reason = models.TextField(blank=True)
    warning = models.TextField(blank=True, help_text="Why it was not done, though it was confirmed.")
    entry = models.ForeignKey("office.DocketEntry", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.title}: {self.caption}"

    def get_absolute_url(self) -> str:
        return reverse("long-revision", args=[self.pk])

    @property
    def is_waiting(self) -> bool:
        return self.state in self.WAITING

    @property
    def is_worth_returning_to(self) -> bool:
        """A clerk who was told what is in the way comes back after clearing it, and needs a new preview."""
        return self.is_waiting or not self.obstacles
