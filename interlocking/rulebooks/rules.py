"""Data classes for a rule, its limits and its periodic tests."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from interlocking.plans.columns import APPROACHES, PLANT, PROTECTIONS, Column, Table
from interlocking.wording import listed

FORCES = {"binds": "Binds", "recommends": "Recommends", "both": "Binds in part"}
WAYS = {"measured": "Measured", "proved": "Proved", "inspector": "Left to the inspector"}


@dataclass(frozen=True, kw_only=True)
class Applicable:
    """Something that is for some plants only. What is not known of a plant never rules it out."""

    machines: Sequence[str] = ()
    equipment: Sequence[str] = ()  # Any one of these is enough.

    def applies_to(self, machine: str | None, has: Collection[str] | None = None) -> bool:
        if machine and self.machines and machine not in self.machines:
            return False
        return has is None or not self.equipment or any(each in has for each in self.equipment)


@dataclass(frozen=True)
class Check(Applicable):
    """A limit on one column of a plan's tables; or, if it has its own label, on a reading that an inspector takes."""

    key: str
    label: str = ""
    unit: str = ""
    least: Fraction | None = None
    most: Fraction | None = None
    above: Fraction | None = None
    one_of: Sequence[str] = ()
    where: Mapping[str, str] = field(default_factory=dict)  # It applies unless the plan states something else.
    waived_by: str = ""  # A "yes" under this key meets the rule as well.
    judgement: Literal["", "always", "on-a-falling-grade", "if-not-met"] = ""
    called: str = ""  # This rule's name for the plan's column, where the usual one would misstate it.
    asks_for: str = ""  # The limit in words, where its figures or choices would misstate it.
    below: Fraction | None = None

    @cached_property
    def table(self) -> Table:
        if self.label or PLANT.find(self.key):
            return PLANT
        return PROTECTIONS if PROTECTIONS.find(self.key) else APPROACHES

    @property
    def column(self) -> Column:
        if self.label:
            return Column(self.key, self.label, "measure", unit=self.unit)
        column = self.table.column(self.key)
        return replace(column, label=self.called) if self.called else column

    @property
    def has_limit(self) -> bool:
        return bool(self.one_of) or any(end is not None for end in (self.least, self.most, self.above, self.below))

    @property
    def limit(self) -> str:
        if self.asks_for:
            return self.asks_for
        words = self.column.words
        if self.one_of:
            return listed(map(words, self.one_of), "or")
        if self.least is not None and self.most is not None:
            return f"{self.column.text(self.least)} to {words(self.most)}"
        ends = {"at least": self.least, "more than": self.above, "at most": self.most, "less than": self.below}
        return listed(f"{how} {words(end)}" for how, end in ends.items() if end is not None) or "a matter for judgement"

    @property
    def is_a_figure(self) -> bool:
        """One that an inspector can measure on the ground."""
        return self.column.holds == "measure"

    def is_met(self, value: Any) -> bool:
        if self.one_of:
            return value in self.one_of
        too_low = (self.least is not None and value < self.least) or (self.above is not None and value <= self.above)
        too_high = (self.most is not None and value > self.most) or (self.below is not None and value >= self.below)
        return not (too_low or too_high)


@dataclass(frozen=True)
class PeriodicTest:
    """A test that some kinds of apparatus need every so many months. With a `unit`, a reading decides it."""

    key: str
    name: str
    apparatus: Sequence[str]
    months: int
    also_when: Sequence[Literal["installed", "changed"]] = ()
    removes_on_failure: bool = False
    unit: Literal["", "ohms", "seconds"] = ""
    least: int = 0
    least_percent: int = 0  # Of the piece's own set time.
    months_once_low: int = 0  # After a reading below `least`, until the piece is replaced.
    least_in_service: int = 0


@dataclass(frozen=True)
class Rule(Applicable):
    """A rule of construction has a force. The rest are the statute and the procedure."""

    number: str
    title: str
    text: str
    citation: str
    book: str
    topic: str = ""  # The same in every rulebook for rules on the same subject.
    also: Sequence[str] = ()  # Further topics for which it is the rule to cite.
    note: str = ""
    force: Literal["", "binds", "recommends", "both"] = ""
    checked: Literal["measured", "proved", "inspector"] = "inspector"
    checks: Sequence[Check] = ()
    relief: Literal["", "on-a-showing", "earlier-only"] = ""
    years_of_grace: int = 0  # For plants that were in service when the rulebook was adopted.
    tests: Sequence[PeriodicTest] = ()

    @property
    def key(self) -> str:
        """Names it among all rulebooks, in stored checklists, variances and relief."""
        return f"{self.book}:{self.number}"

    def check_on(self, key: str) -> Check:
        return next(check for check in self.checks if check.key == key)

    @property
    def force_in_words(self) -> str:
        return FORCES[self.force]

    @property
    def way_in_words(self) -> str:
        return WAYS[self.checked]
