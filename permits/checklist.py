"""The inspector's checklist: the rules of construction, with what the plan states and what was measured."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from interlocking.findings import Finding, judge, measure_plan
from interlocking.plans.plan import Plan
from interlocking.rulebooks import Rule, Rulebook, get_rule

ANSWERS = {"right": ("In order", "clear"), "wrong": ("Defect", "stop"), "none": ("Does not apply", "plain")}

Place = tuple[str, str, str]  # A rule's key, a check's key, and an approach's name.


@dataclass(frozen=True)
class Line:
    rule: Rule
    findings: list[Finding]
    answer: str = ""
    excuse: str = ""  # Relief in force, or time still allowed.
    outstanding: Sequence[str] = ()  # What an earlier visit found wrong.

    @property
    def outcome(self) -> tuple[str, str]:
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

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Checklist":
        readings = {(rule, key, subject): Fraction(value) for rule, key, subject, value in data.get("readings", ())}
        return cls(dict(data.get("answers", ())), readings, data.get("excuses", {}))

    def as_json(self) -> dict[str, Any]:
        readings = [[*place, str(value)] for place, value in self.readings.items()]
        return (
            {"answers": list(self.answers.items()), "readings": readings, "excuses": self.excuses}
            if self.is_begun
            else {}
        )

    @property
    def is_begun(self) -> bool:
        return any(self.answers.values()) or bool(self.readings)

    @property
    def findings(self) -> list[Finding]:
        return [
            judge(rule := get_rule(rule_key), rule.check_on(key), subject, {key: value})
            for (rule_key, key, subject), value in self.readings.items()
        ]

    @property
    def lines(self) -> list[Line]:
        findings = self.findings
        return [
            Line(get_rule(key), [each for each in findings if each.rule.key == key], answer, self.excuses.get(key, ""))
            for key, answer in self.answers.items()
        ]

    @property
    def defective(self) -> list[Rule]:
        return [line.rule for line in self.lines if line.answer == "wrong"]
