from django.db import models

from crossings.models import Crossing, Railroad
from interlocking.rulebooks import Rule, get_rule
from office.dates import long_date
from office.triggers import append_only, fixed, never_deleted


class Equipment(models.Model):
    """What the plant at a crossing has, which decides the rules that apply to it. The latest recorded governs."""

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="+")
    on = models.DateField()
    has = models.JSONField(help_text="Yes or no, for each kind of equipment that an adopted rulebook asked about.")

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Equipment at {self.crossing}"


class Relief(models.Model):
    """A carrier's release from one rule at one place. It is kept by the place, so it outlasts any permit."""

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="reliefs")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    rule_key = models.CharField(max_length=50)
    showing = models.TextField()
    applied_on = models.DateField(null=True, blank=True, help_text="Not known of relief granted under earlier rules.")
    signer = models.CharField(max_length=150, blank=True)

    decided_on = models.DateField(null=True, blank=True)
    is_granted = models.BooleanField(null=True, blank=True)
    reasons = models.TextField(blank=True)
    ends_on = models.DateField(null=True, blank=True, help_text="The first day on which it no longer holds.")

    class Meta:
        ordering = ["pk"]
        triggers = [*never_deleted(), fixed("crossing", "railroad", "rule_key", "showing")]

    def __str__(self) -> str:
        return f"Relief from {self.rule.citation} at {self.crossing}"

    @property
    def rule(self) -> Rule:
        return get_rule(self.rule_key)

    @property
    def grant(self) -> str:
        until = f", until {long_date(self.ends_on)}" if self.ends_on else ""
        carried = "" if self.applied_on else " under the earlier rules"
        return (
            f"Relief was granted to the {self.railroad.abbreviation} on {long_date(self.decided_on)}{carried}{until}."
        )
