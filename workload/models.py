"""The model for target times."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from permits.stages import Stage

LONGEST_TARGET = 3650


class Target(models.Model):
    """How many days the office means a case to wait at a stage. A stage with no row has no target."""

    stage = models.CharField(max_length=30, choices=Stage, primary_key=True)
    days = models.PositiveSmallIntegerField(validators=[MinValueValidator(1), MaxValueValidator(LONGEST_TARGET)])

    def __str__(self) -> str:
        return f"{self.get_stage_display()}: {self.days} days"
