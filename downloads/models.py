"""Models for prepared files and for strangers' allowances."""

from django.db import models


class PreparedFile(models.Model):
    """A download that is made once and kept. It is no part of the record."""

    class State(models.TextChoices):
        WAITING = "waiting"
        READY = "ready"
        FAILED = "failed"

    class Queue(models.TextChoices):
        """Each has a lane in the worker."""

        FILES = "files"  # PDFs and workbooks, which need much memory.
        DESIGNS = "designs"  # Of a large plant's locking.
        PROOFS = "proofs"  # Of what is being drawn, so that they never hold up the proofs of saved plans.

    key = models.CharField(max_length=64, primary_key=True, help_text="A digest of all that goes into it.")
    maker = models.CharField(max_length=200, help_text="The dotted path of the function that writes it.")
    contents = models.JSONField(help_text="What its maker needs.")
    queue = models.CharField(max_length=10, choices=Queue, default=Queue.FILES)
    asked_at = models.DateTimeField(auto_now_add=True)
    for_a_stranger = models.BooleanField(default=False)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.maker} {self.key[:8]}"

    @property
    def storage_name(self) -> str:
        return f"prepared/{self.key}"

    @property
    def percent(self) -> int:
        return min(99, 100 * self.done // self.total) if self.total else 0


class Allowance(models.Model):
    """How much one stranger has lately asked of the office. See `downloads/limits.py`."""

    caller = models.CharField(max_length=64, primary_key=True, help_text="A digest of their network address.")
    whole_again_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.caller[:8]
