"""Models for referrals to the Attorney General."""

from django.db import models
from django.urls import reverse

from crossings.models import Railroad
from office.current import worded
from office.dates import long_date
from office.models import Document
from office.money import dollars
from office.records import Record
from office.triggers import fixed, never_deleted


class Referral(Record):
    """A verified information against one railroad (§5). Its figures stay as they were sworn to."""

    class Outcome(models.TextChoices):
        JUDGMENT = "judgment", "Judgment for the State"
        SETTLED = "settled", "Settled"
        LOST = "lost", "Judgment for the railroad"
        DECLINED = "declined", "The Attorney General declined to sue"
        WITHDRAWN = "withdrawn", "Withdrawn by the Commission"

    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="referrals")
    as_of = models.DateField()
    prepared_on = models.DateField()
    verifier = models.CharField("who will swear to it", max_length=150)
    counts = models.JSONField(help_text="Each crossing and order charged, as printed.")
    charged = models.JSONField(default=list, blank=True, db_default=[], help_text="The same by id, with their days.")
    per_crossing = models.DecimalField(max_digits=14, decimal_places=2)
    per_company = models.DecimalField(max_digits=14, decimal_places=2)
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")

    lodged_on = models.DateField("lodged with the Attorney General on", null=True, blank=True)
    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)
    decided_on = models.DateField("date of the outcome", null=True, blank=True)
    recovered = models.DecimalField("sum awarded or agreed", max_digits=12, decimal_places=2, null=True, blank=True)
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        triggers = [
            *never_deleted(),
            fixed("railroad", "as_of", "counts", "charged", "per_crossing", "per_company", "document"),
        ]

    def __str__(self) -> str:
        return f"Referral {self.pk}: {self.railroad}"

    def get_absolute_url(self) -> str:
        return reverse("referral", args=[self.pk])

    @property
    def stage(self) -> str:
        lodged = "With the Attorney General" if self.lodged_on else "Prepared, not lodged"
        return worded(self.get_outcome_display() or lodged)

    def facts(self) -> dict[str, str]:
        return {
            "Lodged on": long_date(self.lodged_on),
            "Outcome": self.get_outcome_display(),
            "Date of the outcome": long_date(self.decided_on),
            "Sum awarded or agreed": dollars(self.recovered),
            "Note": self.note,
        }
