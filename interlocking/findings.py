"""A plan's figures against a rulebook's limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from interlocking.locking.proof import Outcome, Verdict
from interlocking.plans.columns import APPROACHES, PLANT, PROTECTIONS
from interlocking.plans.plan import Plan, Values
from interlocking.rulebooks import Check, Rule, Rulebook
from interlocking.wording import counted

GRADE = Check("falling_grade")


class Result(StrEnum):
    FAIL = "fail"
    JUDGEMENT = "judgement"
    NOT_STATED = "not-stated"
    PASS = "pass"


@dataclass(frozen=True)
class Finding:
    rule: Rule
    check: Check
    subject: str  # The approach's name, where there is one.
    value: Any
    result: Result
    remark: str = ""

    @property
    def place(self) -> tuple[str, str, str]:
        """What was measured, whatever the value."""
        return self.rule.key, self.check.key, self.subject

    def is_no_worse_than(self, allowed: Any) -> bool:
        """Whether a failed value is this one, or lies between this one and the limit."""
        least = self.check.least or self.check.above
        most = self.check.most or self.check.below
        if least is not None and allowed <= self.value <= least:
            return True
        return self.value == allowed or (most is not None and most <= self.value <= allowed)

    @property
    def what(self) -> str:
        return f"{self.check.column.label}, {self.subject}" if self.subject else self.check.column.label

    @property
    def value_in_words(self) -> str:
        return "not stated" if self.value is None else self.check.column.words(self.value)

    @property
    def message(self) -> str:
        asked = self.check.limit
        verb = "recommends" if self.rule.force == "recommends" else "asks for"
        limit = f"{self.rule.citation} {verb} {'“yes”' if asked == 'yes' else asked}." if self.check.has_limit else ""
        return " ".join(filter(None, [f"{self.what}: {self.value_in_words}.", limit, self.remark]))

    def as_json(self) -> dict[str, Any]:
        return {
            **_json(self.rule, self.subject, self.result, self.message),
            "key": self.check.key,
            "value": None if self.value is None else self.value_in_words,
            "limit": self.check.limit if self.check.has_limit else None,
        }


def measure_plan(plan: Plan, rulebook: Rulebook, *, with_readings: bool = False) -> list[Finding]:
    """With no approaches listed, each rule about them is reported once, as not stated."""
    return [
        finding
        for rule in rulebook.construction
        if rule.applies_to(plan.plant.get("machine"))
        for check in rule.checks
        if check.applies_to(plan.plant.get("machine")) and (with_readings or not check.label)
        for finding in _findings(plan, rule, check)
    ]


def distances_failed(plan: Plan, rulebook: Rulebook) -> list[str]:
    """The citation of each rule whose limit on an approach the plan misses."""
    failed = (each for each in measure_plan(plan, rulebook) if each.result == Result.FAIL)
    return list(dict.fromkeys(each.rule.citation for each in failed if each.check.table == APPROACHES))


def _findings(plan: Plan, rule: Rule, check: Check) -> Iterator[Finding]:
    if check.table == PROTECTIONS:  # Only a track shows these.
        yield from (judge(rule, check, row["name"], row) for row in plan.values(PROTECTIONS) if check.key in row)
        return
    rows = [row for row in plan.values(check.table) or [{}] if _applies(check, {**plan.plant, **row})]
    for row in rows:
        yield judge(rule, check, "" if check.table == PLANT else row.get("name", ""), row)
    if check.judgement == "on-a-falling-grade" and any(GRADE.key not in row for row in rows):
        remark = "A derail must lie further off wherever the track falls toward the crossing."
        yield Finding(rule, GRADE, "", None, Result.NOT_STATED, remark)


def _applies(check: Check, values: Values) -> bool:
    stated_all_the_same = check.where.keys() == {"double_track"} and check.key in values
    return stated_all_the_same or all(values.get(key, wanted) == wanted for key, wanted in check.where.items())


def judge(rule: Rule, check: Check, subject: str, row: Values) -> Finding:
    value = row.get(check.key)
    grade = row.get(GRADE.key)
    if check.waived_by and row.get(check.waived_by) == "yes":
        result = Result.PASS
        remark = f"{check.table.column(check.waived_by).label} serve as well."
    elif value is None:
        result = Result.NOT_STATED
        remark = ""
    elif check.judgement == "always" or (check.judgement == "if-not-met" and not check.is_met(value)):
        result = Result.JUDGEMENT
        remark = f"{rule.citation} leaves this to judgement."
    elif not check.is_met(value):
        result = Result.FAIL
        remark = ""
    elif check.judgement == "on-a-falling-grade" and grade and grade > 0:
        falls = APPROACHES.column(GRADE.key).words(grade)
        result = Result.JUDGEMENT
        remark = f"The track falls {falls} toward the crossing, so judge how much more."
    else:
        result = Result.PASS
        remark = ""
    return Finding(rule, check, subject, value, result, remark)


def locking_findings(outcome: Outcome, rulebook: Rulebook) -> list[dict[str, Any]]:
    """The proof's verdict, as a finding under each rule that calls for it."""
    undecided = " ".join([*outcome.gaps, "The locking is neither proved nor shown faulty. Test it by hand."])
    of_what = "On the track as drawn" if outcome.basis == "track" else "For the routes as typed"
    result, message = {
        Verdict.PROVED: (Result.PASS, f"{of_what}, no order of lever moves leads to a fault."),
        Verdict.FAULTY: (Result.FAIL, f"The locking sheet has {counted(len(outcome.faults), 'known fault')}."),
        Verdict.UNDECIDED: (Result.JUDGEMENT, undecided),
    }[outcome.verdict]
    return [_json(rule, "", result, message) for rule in rulebook.construction if rule.checked == "proved"]


def _json(rule: Rule, subject: str, result: Result, message: str) -> dict[str, Any]:
    return {"rule": rule.number, "subject": subject, "result": result.value, "message": message}
