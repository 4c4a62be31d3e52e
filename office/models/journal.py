"""The model for row changes, from which an act can be taken back."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from office.triggers import append_only


class RowChange(models.Model):
    """What an act did to one row, or the rows that one of its statements inserted. Only the triggers write these."""

    class Operation(models.TextChoices):
        INSERT = "insert"
        UPDATE = "update"
        DELETE = "delete"  # Only of a link between two records.

    change_set = models.UUIDField(db_index=True)
    table_name = models.CharField(max_length=63)
    operation = models.CharField(max_length=6, choices=Operation)
    row_ids = ArrayField(models.BigIntegerField())
    before = models.JSONField(help_text="The columns that changed, as they were.")
    after = models.JSONField()

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.operation} on {self.table_name}"
