"""Derived tables about crossings. See `office/derived.py`."""

from django.db import models


class StandingPeriod(models.Model):
    """How one crossing stood for a run of days."""

    crossing_id = models.BigIntegerField()
    since = models.DateField()
    until = models.DateField(help_text="The last day. That of the latest period is the last that a date can hold.")
    standing = models.CharField(max_length=12)
    tower = models.IntegerField(null=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["crossing_id", "until"], include=["since", "standing", "tower"], name="periods_of_a_crossing"
            ),
            models.Index(fields=["standing", "until"], include=["since", "crossing_id"], name="periods_in_a_standing"),
            models.Index(fields=["standing", "crossing_id"], include=["since", "until"], name="periods_by_standing"),
            models.Index(
                fields=["-standing", "crossing_id"], include=["since", "until"], name="periods_by_standing_descending"
            ),
            models.Index(fields=["tower", "crossing_id"], include=["since", "until"], name="periods_by_tower"),
            models.Index(
                models.F("tower").desc(nulls_last=True),
                "crossing_id",
                include=["since", "until"],
                name="periods_by_tower_descending",
            ),
        ]

    def __str__(self) -> str:
        return f"Crossing {self.crossing_id}: {self.standing} from {self.since}"


class CrossingSpelling(models.Model):
    """One name by which a crossing can be found."""

    crossing_id = models.BigIntegerField(db_index=True)
    words = models.TextField(help_text="In small letters, without accents.")
    letters = models.TextField(help_text="The same, without spaces or punctuation.")

    def __str__(self) -> str:
        return self.words


class StaleStanding(models.Model):
    """A crossing whose derived rows must be worked out again. Triggers write these, whatever code changed the facts."""

    crossing_id = models.BigIntegerField()

    def __str__(self) -> str:
        return f"Crossing {self.crossing_id}"
