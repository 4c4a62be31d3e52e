"""Models for documents."""

from django.conf import settings
from django.db import models

from office.storage import storage_name
from office.triggers import append_only

LONGEST_CAPTION = 200


class Document(models.Model):
    """A file as it was received or issued. Its bytes are stored once, under their SHA-256."""

    sha256 = models.CharField(max_length=64, db_index=True)
    name = models.CharField(max_length=200)
    media_type = models.CharField(max_length=40)
    size = models.PositiveBigIntegerField()
    caption = models.CharField(max_length=LONGEST_CAPTION, blank=True, db_default="")
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.name

    @property
    def storage_name(self) -> str:
        return storage_name(self.sha256)

    @property
    def shows_in_a_page(self) -> bool:
        return self.media_type in ("image/png", "image/jpeg")

    @property
    def identity(self) -> str:
        """Tells two files of one name apart."""
        caption = f" “{self.caption}”" if self.caption else ""
        return f"{self.name} [{self.sha256[:8]}]{caption}"

    @property
    def is_picture(self) -> bool:
        return self.media_type.startswith("image/")
