"""Works out how far a plant may depart from a rule, by a variance or by relief."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from interlocking.findings import Finding
from interlocking.plans.cells import read_cell
from interlocking.rulebooks import get_rule
from office.dates import long_date
from permits.models import Relief, Variance
from permits.models.conformity import MARKED_DEFECT, Spot


@dataclass(frozen=True)
class Allowance:
    rule_key: str
    words: str
    granted_on: date
    extent: Mapping[Spot, Any] | None  # The worst figure allowed at each spot. None if no extent was recorded.

    @classmethod
    def of_relief(cls, relief: Relief) -> "Allowance":
        assert relief.decided_on is not None
        return cls(relief.rule_key, relief.grant, relief.decided_on, relief.limits)

    @classmethod
    def of_variance(cls, variance: Variance) -> "Allowance":
        column = get_rule(variance.rule).check_on(variance.key).column
        allowed, _ = read_cell(column, variance.value)
        words = f"A variance was allowed on {long_date(variance.milestone.on)}. {variance.finding}"
        return cls(variance.rule, words, variance.milestone.on, {(variance.key, variance.subject): allowed})

    @property
    def covers_a_marked_defect(self) -> bool:
        return self.extent is None or MARKED_DEFECT in self.extent

    def covers(self, finding: Finding) -> bool:
        """A figure that names no approach holds for them all."""
        extent = self.extent or {}
        spots = [(finding.check.key, finding.subject), (finding.check.key, "")]
        return finding.rule.key == self.rule_key and any(
            finding.is_no_worse_than(extent[spot]) for spot in spots if spot in extent
        )
