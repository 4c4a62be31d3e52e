"""Models for the docket, which is the audit log, and for number counters."""

import re
from collections.abc import Mapping

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from office.dates import long_date
from office.routes import path_to
from office.triggers import append_only, never_deleted
from office.trigrams import trigram_index

SEARCHED = ("summary", "detail", "actor_name")
FILE_HASH = re.compile(r" \[[0-9a-f]{8}\]")  # The docket tells two files of one name apart by it.


def without_file_hashes(change: Mapping[str, str]) -> dict[str, str]:
    old, new = (FILE_HASH.sub("", change[side] or "") for side in ("old", "new"))
    if old == new and change["old"] != change["new"]:
        new += ", another file of the same name"
    return {"fact": change["fact"], "old": old, "new": new}


class DocketEntry(models.Model):
    act = models.CharField(max_length=40, db_index=True, help_text="The name of the function that made the entry.")
    effective_on = models.DateField()
    recorded_at = models.DateTimeField(auto_now_add=True)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=150, blank=True, help_text="As it was then.")
    summary = models.TextField()
    detail = models.TextField(blank=True)
    changes = models.JSONField(default=list, help_text="What a correction changed: fact, old and new.")
    subjects = ArrayField(models.CharField(max_length=40), help_text="The records concerned, such as crossing:19.")
    is_public = models.BooleanField(default=False)
    change_set = models.UUIDField(null=True, db_index=True, help_text="Of an act that is in the journal.")
    undoes = models.UUIDField(null=True, db_index=True, help_text="The change set that this entry takes back.")

    class Meta:
        verbose_name_plural = "docket entries"
        indexes = [
            GinIndex(fields=["subjects"], name="docket_subjects"),
            models.Index(fields=["effective_on", "id"], name="docket_by_day"),
            models.Index(fields=["recorded_at", "id"], name="docket_as_recorded"),
            models.Index(fields=["actor_name", "id"], name="docket_by_actor"),
            trigram_index(*SEARCHED, name="docket_trigrams"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return self.summary

    @property
    def take_back_url(self) -> str:
        return path_to("take-back", self.pk)

    @property
    def change_lines(self) -> list[str]:
        return [f"{each['fact']}: {each['new'] or 'none'} (was {each['old'] or 'none'})" for each in self.changes]

    @property
    def plain_change_lines(self) -> list[str]:
        """For people. A first value is simply given."""
        return [
            f"{each['fact']}: {each['new'] or 'none'}" + (f" (was {each['old']})" if each["old"] else "")
            for each in map(without_file_hashes, self.changes)
        ]

    @property
    def in_full(self) -> str:
        """The rest of the entry as plain text, for a notice that has its summary as subject."""
        paragraphs = [
            f"Dated {long_date(self.effective_on)}.",
            self.detail,
            "\n".join(self.plain_change_lines),
        ]
        return "\n\n".join(filter(None, paragraphs))


class Counter(models.Model):
    """The last number given in a series."""

    series = models.CharField(max_length=30, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    class Meta:
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"{self.series} {self.last}"
