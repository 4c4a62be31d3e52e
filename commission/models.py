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


class PreparedFile(models.Model):
    """A long download that the worker makes. It is no part of the record, and is deleted after a week."""

    class State(models.TextChoices):
        WAITING = "waiting"
        READY = "ready"
        FAILED = "failed"

    key = models.CharField(max_length=64, primary_key=True, help_text="A digest of all that goes into it.")
    kind = models.CharField(max_length=20)
    contents = models.JSONField(help_text="What its maker needs.")
    asked_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.kind} {self.key[:8]}"

    @property
    def storage_name(self) -> str:
        return f"prepared/{self.key}"
