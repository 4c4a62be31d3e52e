"""The model that makes each form's submission idempotent."""

from django.db import models


class Submission(models.Model):
    """A form that was carried out, so that sending it again lands on the result instead of repeating it."""

    key = models.CharField(max_length=64, primary_key=True)
    landing = models.CharField(max_length=300)
    message = models.TextField()
    change_set = models.UUIDField(null=True, help_text="Of its act, where that is needed to tell a repeat.")
    made_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.landing
