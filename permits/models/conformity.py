"""Models for a plant's equipment, and for relief from rules."""

from datetime import timedelta
from fractions import Fraction

from django.db import models

from crossings.models import Crossing, Railroad
from interlocking.rulebooks import Rule, get_rule, get_rulebook
from office.dates import long_date
from office.records import Record
from office.triggers import append_only, fixed, never_deleted

Spot = tuple[str, str]  # Under one rule: a check's key, and an approach's name if it has one.
MARKED_DEFECT: Spot = ("", "")  # A defect that the inspector marked, with no figure to it.
Extent = dict[Spot, Fraction | None]  # The worst figure allowed at each spot.


class Equipment(Record):
    """What the plant at a crossing has, which decides the rules that apply to it. The latest recorded governs."""

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="+")
    on = models.DateField()
    has = models.JSONField(help_text="Yes or no, for each kind of equipment that an adopted rulebook asked about.")

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Equipment at {self.crossing}"


class Relief(Record):
    """A release from one rule at one place. It is kept by the place, so it outlasts any permit.

    From an adopted rule it is relief, which a carrier asks for. From one of the office's own it is a variance.
    """

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="reliefs")
    railroad = models.ForeignKey(Railroad, models.PROTECT, null=True, blank=True, related_name="+")
    rule_key = models.CharField(max_length=50)
    showing = models.TextField()
    applied_on = models.DateField(null=True, blank=True, help_text="Not known of relief granted under earlier rules.")
    signer = models.CharField(max_length=150, blank=True)

    decided_on = models.DateField(null=True, blank=True)
    is_granted = models.BooleanField(null=True, blank=True)
    reasons = models.TextField(blank=True)
    ends_on = models.DateField(null=True, blank=True, help_text="The first day on which it no longer holds.")
    extent = models.JSONField(null=True, blank=True, help_text="Each check, approach and worst figure allowed.")

    class Meta:
        ordering = ["pk"]
        triggers = [*never_deleted(), fixed("crossing", "railroad", "rule_key", "showing")]

    def __str__(self) -> str:
        return f"{'Variance' if self.is_variance else 'Relief'} from {self.rule.citation} at {self.crossing}"

    @property
    def rule(self) -> Rule:
        return get_rule(self.rule_key)

    @property
    def is_variance(self) -> bool:
        return get_rulebook(self.rule.book).procedure is not None

    @property
    def limits(self) -> Extent | None:
        """None if it was granted with no extent on record."""
        if self.extent is None:
            return None
        return {(key, subject): Fraction(value) if value else None for key, subject, value in self.extent}

    @property
    def grant(self) -> str:
        given = f"Relief was granted to the {self.railroad.abbreviation}" if self.railroad else "A variance was allowed"
        carried = "" if self.applied_on or self.is_variance else " under the earlier rules"
        return f"{given} on {long_date(self.decided_on)}{carried}{self._term}. {self._reach}".strip()

    @property
    def _term(self) -> str:
        if self.ends_on is None:
            return ""
        if self.ends_on == self.decided_on:
            return ", and ended the same day"
        return f", up to and including {long_date(self.ends_on - timedelta(1))}"

    @property
    def _reach(self) -> str:
        if not self.rule.checks:
            return ""
        if self.limits is None:
            return "No extent is on record, so it reaches no further than the reading that it first excused."
        parts = []
        for (key, subject), value in self.limits.items():
            if (key, subject) == MARKED_DEFECT:
                parts.append("a defect marked under the rule")
            else:
                column = self.rule.check_on(key).column
                place = f", {subject}," if subject else ""
                parts.append(f"{column.label.lower()}{place} as far as {column.words(value)}")
        return f"It covers {'; '.join(parts)}."
