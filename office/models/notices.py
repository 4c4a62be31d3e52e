"""The model for notices, which is also the outbox of mail."""

import uuid
from datetime import datetime

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from office.models.people import Role

OPENING_LENGTH = 700
OPENING_LINES = 8


class Delivery(models.TextChoices):
    """What became of a notice's mail. It is blank while the mail waits, and where an earlier release did not say."""

    MAILED = "mailed", "A mail server took it"
    NO_SERVER = "no-server", "There was no mail server"
    OLD_PAPER = "old-paper", "It tells of old paper"
    NOT_ACCEPTED = "not-accepted", "The invitation had not been accepted"


class NoticeQuerySet(models.QuerySet["Notice"]):
    def still_theirs(self) -> "NoticeQuerySet":
        """Those that their recipients may still have. Leaving a railroad, or the Commission, closes its notices."""
        of_a_railroad_served = Q(railroads__len__gt=0) & ~Q(railroads__overlap=F("recipient__railroads_left"))
        of_the_commission = Q(recipient__role__in=(Role.CLERK, Role.INSPECTOR, Role.ADMINISTRATOR))
        return self.filter(of_a_railroad_served | of_the_commission | Q(by_mail_only=True))

    def in_inbox(self) -> "NoticeQuerySet":
        return self.still_theirs().filter(by_mail_only=False)

    def unsent(self) -> "NoticeQuerySet":
        """Mail to a deactivated account is held back: whoever has that address now has no business with it."""
        waiting = self.filter(mailed_at=None, discarded_at=None, inbox_only=False, recipient__is_active=True)
        return waiting.still_theirs()

    def due(self, now: datetime | None = None) -> "NoticeQuerySet":
        return self.unsent().filter(refused_at=None, next_attempt_at__lte=timezone.now() if now is None else now)


class Notice(models.Model):
    """A message to one person: in the inbox at once, and waiting in the outbox until it is mailed."""

    recipient = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="notices")
    entry = models.ForeignKey("office.DocketEntry", models.PROTECT, null=True, related_name="notices")
    railroads = ArrayField(
        models.BigIntegerField(),
        default=list,
        db_default=[],
        help_text="The ids of those for which the recipient was told. There are none for the Commission's people.",
    )
    dated = models.DateField()
    subject = models.TextField()
    body = models.TextField()
    path = models.CharField(max_length=300, help_text="The page that the notice is about.")
    read_at = models.DateTimeField(null=True)
    by_mail_only = models.BooleanField(
        default=False, help_text="A sign-in link, which an open inbox must not give away."
    )

    inbox_only = models.BooleanField(default=False, help_text="It is not to be mailed. `delivery` says why.")
    message_id = models.UUIDField(default=uuid.uuid4, help_text="The same on every attempt to mail it.")
    mailed_at = models.DateTimeField(null=True, help_text="When it left the outbox. `delivery` says for where.")
    delivery = models.CharField(max_length=20, choices=Delivery, blank=True, db_default="")
    next_attempt_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    is_error_particular = models.BooleanField(
        default=False, db_default=False, help_text="The last error was of this message or address, and no other."
    )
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
