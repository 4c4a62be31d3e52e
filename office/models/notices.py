"""The model for notices, which is also the outbox of mail."""

import uuid
from datetime import datetime

from django.conf import settings
from django.db import models
from django.utils import timezone

OPENING_LENGTH = 700
OPENING_LINES = 8


class NoticeQuerySet(models.QuerySet["Notice"]):
    def unsent(self) -> "NoticeQuerySet":
        """Mail to a deactivated account is held back: whoever has that address now has no business with it."""
        return self.filter(mailed_at=None, discarded_at=None, inbox_only=False, recipient__is_active=True)

    def due(self, now: datetime | None = None) -> "NoticeQuerySet":
        return self.unsent().filter(refused_at=None, next_attempt_at__lte=timezone.now() if now is None else now)


class Notice(models.Model):
    """A message to one person: in the inbox at once, and waiting in the outbox until it is mailed."""

    recipient = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="notices")
    entry = models.ForeignKey("office.DocketEntry", models.PROTECT, null=True, related_name="notices")
    dated = models.DateField()
    subject = models.TextField()
    body = models.TextField()
    path = models.CharField(max_length=300, help_text="The page that the notice is about.")
    read_at = models.DateTimeField(null=True)
    by_mail_only = models.BooleanField(
        default=False, help_text="A sign-in link, which an open inbox must not give away."
    )

    inbox_only = models.BooleanField(default=False, help_text="It tells of old paper, which is no news to mail.")
    message_id = models.UUIDField(default=uuid.uuid4, help_text="The same on every attempt to mail it.")
    mailed_at = models.DateTimeField(null=True)
    next_attempt_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    refused_at = models.DateTimeField(null=True, help_text="For good, so that it is not tried again unasked.")
    discarded_at = models.DateTimeField(null=True, help_text="It will not be mailed, and stays in the inbox.")

    objects = NoticeQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(
                fields=["next_attempt_at"], condition=models.Q(mailed_at=None, inbox_only=False), name="outbox"
            ),
            models.Index(fields=["recipient"], condition=models.Q(read_at=None), name="unread_notices"),
        ]

    def __str__(self) -> str:
        return self.subject

    @property
    def opening(self) -> str:
        """As much of its body as the inbox shows."""
        shown = "\n".join(self.body[:OPENING_LENGTH].split("\n")[:OPENING_LINES])
        return self.body if shown.strip() == self.body.strip() else f"{shown.rstrip()}…"
