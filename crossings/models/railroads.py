from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse

from crossings.models.provenance import Sourced
from office.dates import long_date
from office.triggers import never_deleted


class Railroad(Sourced):
    name = models.CharField(max_length=120)
    code = models.CharField(
        max_length=12,
        unique=True,
        validators=[RegexValidator(r"\A[A-Z0-9]+\Z", "Use capital letters and figures only, such as GHSA.")],
        help_text="Its initials in capitals, such as GHSA.",
    )
    abbreviation = models.CharField(max_length=40, help_text="As tables should print it, such as G. H. & S. A.")
    aliases = ArrayField(models.CharField(max_length=120), default=list, blank=True)
    successor = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="predecessors",
        help_text="The company that took this one over, and signs for it from then on.",
    )
    succeeded_on = models.DateField("taken over on", null=True, blank=True)
    officials = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="railroads", blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(successor=None, succeeded_on=None)
                | models.Q(successor__isnull=False, succeeded_on__isnull=False),
                name="succession_is_dated",
                violation_error_message="Give both the successor and the date it took over, or neither.",
            )
        ]
        triggers = never_deleted()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("railroad", args=[self.code])

    @property
    def spellings(self) -> list[str]:
        return [self.code, self.name, self.abbreviation, *self.aliases]

    def facts(self) -> dict[str, str]:
        return {
            "Name": self.name,
            "Code": self.code,
            "Abbreviation": self.abbreviation,
            "Aliases": "; ".join(self.aliases),
            "Successor": str(self.successor or ""),
            "Taken over on": long_date(self.succeeded_on),
        } | super().facts()
