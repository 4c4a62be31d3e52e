"""The inspector's checklist: the rules of construction, with what the plan states and what was measured."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from interlocking.findings import Finding, Result, judge, measure_plan
from interlocking.plans.plan import Plan
from interlocking.rulebooks import Rule, Rulebook, get_rule

ANSWERS = {"right": ("In order", "clear"), "wrong": ("Defect", "stop"), "none": ("Does not apply", "plain")}

NOT_AS_RECOMMENDED = ("Not as recommended", "caution")
Place = tuple[str, str, str]  # A rule's key, a check's key, and an approach's name.


@dataclass(frozen=True)
class Line:
    rule: Rule
    findings: list[Finding]
    answer: str = ""
    excuse: str = ""  # Relief in force, or time still allowed.
    outstanding: Sequence[str] = ()  # What an earlier visit found wrong.
    is_covered: bool = False  # The excuse reached all that was found wrong.

    @property
    def has_failing_reading(self) -> bool:
        return any(each.result == Result.FAIL for each in self.findings)

    @property
    def is_breached(self) -> bool:
        return self.answer == "wrong" or self.has_failing_reading

    @property
    def fails_the_visit(self) -> bool:
        return self.is_breached and not self.is_covered and self.rule.force != "recommends"

    @property
    def outcome(self) -> tuple[str, str]:
        """Of a line that was filled in. A reading outweighs the answer beside it."""
        if self.fails_the_visit:
            return ANSWERS["wrong"]
        if self.is_breached:
            return ("Departure allowed", "waiting") if self.is_covered else NOT_AS_RECOMMENDED
        if self.findings and not self.answer:
            return ("Measured only", "plain")
        return ANSWERS.get(self.answer, ("Not checked", "plain"))


def blank_checklist(
    rulebook: Rulebook, plan: Plan | None, machine: str, has: Collection[str] | None = None
) -> list[Line]:
    """With no tables, each figure is asked for once, for the whole plant. `has` is its equipment, if that is known."""
    plant = {**({"machine": machine} if machine else {}), **(plan.plant if plan else {})}
    findings = measure_plan(Plan(plant, {}, (), (), plan.approaches if plan else ()), rulebook, with_readings=True)
    applying = [each for each in findings if each.check in each.rule.checks and each.check.applies_to(None, has)]
    return [
        Line(rule, [each for each in applying if each.rule.key == rule.key])
        for rule in rulebook.construction
        if rule.applies_to(plant.get("machine"), has) and rule.topic != "application"
    ]


@dataclass(frozen=True)
class Checklist:
    """As an inspector filled it in. A rule that was on it and not answered has an empty answer."""

    answers: Mapping[str, str] = field(default_factory=dict)
    readings: Mapping[Place, Fraction] = field(default_factory=dict)
    excuses: Mapping[str, str] = field(default_factory=dict)  # As they stood on the day.
    covered: Sequence[str] = ()  # The rules whose excuse reached all that was found wrong.

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Checklist":
        readings = {(rule, key, subject): Fraction(value) for rule, key, subject, value in data.get("readings", ())}
        excuses = data.get("excuses", {})
        covered = data.get("covered", list(excuses))  # Under release 0.1.0, any excuse covered its whole rule.
        return cls(dict(data.get("answers", ())), readings, excuses, covered)

    def as_json(self) -> dict[str, Any]:
        if not self.is_begun:
            return {}
        return {
            "answers": list(self.answers.items()),
            "readings": [[*place, str(value)] for place, value in self.readings.items()],
            "excuses": self.excuses,
            "covered": list(self.covered),
        }

    @property
    def is_begun(self) -> bool:
        return any(self.answers.values()) or bool(self.readings)

    @cached_property
    def findings(self) -> list[Finding]:
        findings = []
        for (rule_key, key, subject), value in self.readings.items():
            rule = get_rule(rule_key)
            findings.append(judge(rule, rule.check_on(key), subject, {key: value}))
        return findings

    @property
    def lines(self) -> list[Line]:
        findings = self.findings
        return [
            Line(
                get_rule(key),
                [each for each in findings if each.rule.key == key],
                self.answers.get(key, ""),
                self.excuses.get(key, ""),
                is_covered=key in self.covered,
            )
            for key in dict.fromkeys([*self.answers, *(each.rule.key for each in findings)])
        ]

    @property
    def defective(self) -> list[Rule]:
        return [line.rule for line in self.lines if line.answer == "wrong"]
