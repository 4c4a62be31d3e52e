"""Models of the office's own running, which are no part of the record: imports, backups and the heartbeat."""

from django.conf import settings
from django.db import models
from django.urls import reverse


class Import(models.Model):
    """A table on its way in. It is no part of the record, and is deleted after a month."""

    class State(models.TextChoices):
        READING = "reading", "Being read"
        PREVIEWED = "previewed", "Previewed"
        ENTERING = "entering", "Being entered"
        ENTERED = "entered", "Entered"

    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    chosen = models.JSONField(default=dict, help_text="The clerk's choice of crossing, by row.")

    state = models.CharField(max_length=10, choices=State, default=State.READING)
    attempts = models.PositiveSmallIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    counts = models.JSONField(default=dict)
    notes = models.JSONField(default=list)
    refusal = models.TextField(blank=True)
    warning = models.TextField(blank=True)
    digest = models.CharField(max_length=64, blank=True, help_text="Of what the preview said that it would do.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.title} from {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("preview", args=[self.pk])

    @property
    def title(self) -> str:
        return self.kind.replace("-", " ").capitalize()

    @property
    def is_waiting(self) -> bool:
        return self.state in (self.State.READING, self.State.ENTERING)

    @property
    def is_sound(self) -> bool:
        return not self.refusal and not self.counts.get("error")


class PreviewPage(models.Model):
    job = models.ForeignKey(Import, models.CASCADE, related_name="pages")
    number = models.PositiveIntegerField()
    rows = models.JSONField()

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return f"Page {self.number} of {self.job}"


class Heartbeat(models.Model):
    """One row: when a worker last did what beat asked of it."""

    heard_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Heard at {self.heard_at}"


class BackupRun(models.Model):
    """One try at the nightly backup. It is good if it finished with no trouble."""

    started_at = models.DateTimeField()
    finished_at = models.DateTimeField(null=True)
    name = models.CharField(max_length=100, blank=True, help_text="Of its file, if one was kept.")
    size = models.PositiveBigIntegerField(null=True)
    trouble = models.TextField(blank=True)

    class Meta:
        ordering = ["-started_at"]

    def __str__(self) -> str:
        return self.name or f"Backup of {self.started_at:%Y-%m-%d}"

    @property
    def is_encrypted(self) -> bool:
        return self.name.endswith(".age")
