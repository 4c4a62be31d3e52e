"""Models for documents' previews and their pages."""

from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models

LANGUAGE = "english"


class Preview(models.Model):
    """What was found on opening a stored file. Documents with the same bytes share one."""

    class State(models.TextChoices):
        READY = "ready"
        SLOW = "slow"  # It ran out of time, and is tried once more.
        FAILED = "failed"

    sha256 = models.CharField(max_length=64, primary_key=True)
    state = models.CharField(max_length=10, choices=State)
    page_count = models.PositiveIntegerField(null=True)
    pages_read = models.PositiveIntegerField(default=0, help_text="From the first. Search knows no others.")

    def __str__(self) -> str:
        return self.sha256


class Page(models.Model):
    class State(models.TextChoices):
        UNDRAWN = "undrawn"
        WANTED = "wanted"
        DRAWN = "drawn"
        FAILED = "failed"

    pk = models.CompositePrimaryKey("preview", "number")
    preview = models.ForeignKey(Preview, models.CASCADE, related_name="pages", db_index=False)
    number = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.UNDRAWN)
    text = models.TextField(blank=True)
    words = SearchVectorField(null=True)

    class Meta:
        ordering = ["number"]
        indexes = [
            GinIndex(fields=["words"], name="words_of_pages"),
            models.Index(fields=["preview"], condition=models.Q(state="wanted"), name="pages_wanted"),
        ]

    def __str__(self) -> str:
        return f"Page {self.number} of {self.preview_id}"


def picture_name(sha256: str, number: int, *, is_thumbnail: bool) -> str:
    """In the storage for derived files."""
    return f"pages/{sha256[:2]}/{sha256}/{number}{'-thumbnail' if is_thumbnail else ''}.jpg"
