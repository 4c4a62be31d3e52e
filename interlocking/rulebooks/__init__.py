"""Rulebooks, each a TOML file in this folder."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, Literal

from interlocking.measures import parse_measure
from interlocking.plans.columns import APPROACHES, PLANT, Column, Table
from interlocking.wording import listed

FOLDER = Path(__file__).parent
DEFAULT_RULEBOOK = "tx-1902"

FORCES = {"binds": "Binds", "recommends": "Recommends", "both": "Binds in part"}
WAYS = {"measured": "Measured", "proved": "Proved", "inspector": "Left to the inspector"}


@dataclass(frozen=True)
class Check:
    """A limit on one column of a plan's tables."""

    key: str
    least: Fraction | None = None
    most: Fraction | None = None
    one_of: Sequence[str] = ()
    where: Mapping[str, str] = field(default_factory=dict)  # It applies unless the plan states something else.
    waived_by: str = ""  # A "yes" under this key meets the rule as well.
    judgement: Literal["", "always", "on-a-falling-grade", "if-not-met"] = ""

    @property
    def table(self) -> Table:
        return PLANT if PLANT.find(self.key) else APPROACHES

    @property
    def column(self) -> Column:
        return self.table.column(self.key)

    @property
    def limit(self) -> str:
        words = self.column.words
        if self.one_of:
            return listed(map(words, self.one_of), "or")
        if self.least is not None and self.most is not None:
            return f"{self.column.text(self.least)} to {words(self.most)}"
        if self.least is not None:
            return f"at least {words(self.least)}"
        return f"at most {words(self.most)}" if self.most is not None else "a matter for judgement"

    @property
    def is_a_figure(self) -> bool:
        """One that an inspector can measure on the ground."""
        return self.column.holds == "measure"

    def is_met(self, value: Any) -> bool:
        if self.one_of:
            return value in self.one_of
        return (self.least is None or value >= self.least) and (self.most is None or value <= self.most)


@dataclass(frozen=True)
class Rule:
    """A rule of construction has a force. The rest are the statute and the procedure."""

    number: str
    topic: str  # The same in every rulebook for rules on the same subject.
    title: str
    text: str
    citation: str
    book: str
    force: str = ""
    checked: str = ""
    checks: tuple[Check, ...] = ()
    machines: Sequence[str] = ()  # If it is for some kinds of machine only.

    @property
    def key(self) -> str:
        """Names it among all rulebooks, in stored checklists and variances."""
        return f"{self.book}:{self.number}"

    def check_on(self, key: str) -> Check:
        return next(check for check in self.checks if check.key == key)

    @property
    def force_in_words(self) -> str:
        return FORCES[self.force]

    @property
    def way_in_words(self) -> str:
        return WAYS[self.checked]

    def applies_to(self, plant: Mapping[str, Any]) -> bool:
        return not self.machines or plant.get("machine", self.machines[0]) in self.machines


@dataclass(frozen=True)
class RequiredPaper:
    filing: str
    kind: str
    name: str
    hint: str
    per_railroad: bool = False


@dataclass(frozen=True)
class Rulebook:
    id: str
    name: str
    title: str
    commission: str
    seat: str
    statute: str
    source: str
    jurisdiction_from: date
    smallest_scale: int
    weekly_penalty: int
    report_due_day: int
    accident_hours: int
    rules: tuple[Rule, ...]
    papers: tuple[RequiredPaper, ...]

    def cite(self, topic: str) -> str:
        return self.rule_on(topic).citation

    def rule_on(self, topic: str) -> Rule:
        return next(rule for rule in self.rules if rule.topic == topic)

    @property
    def construction(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.force]

    @property
    def procedure(self) -> list[Rule]:
        return [rule for rule in self.rules if not rule.force]


def rulebook_ids() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def office_rulebook_ids() -> list[str]:
    """Those with a procedure, which an office can be opened under."""
    return [each for each in rulebook_ids() if get_rulebook(each).papers]


@cache
def get_rulebook(rulebook_id: str) -> Rulebook:
    data = tomllib.loads((FOLDER / f"{rulebook_id}.toml").read_text(encoding="utf-8"))
    cited_as = data.pop("cited_as")
    data["rules"] = tuple(_rule(rule, rulebook_id, cited_as) for rule in data["rules"])
    data["papers"] = tuple(RequiredPaper(**paper) for paper in data.get("papers", ()))
    return Rulebook(id=rulebook_id, **data)


def get_rule(key: str) -> Rule:
    book, _, number = key.partition(":")
    return next(rule for rule in get_rulebook(book).rules if rule.number == number)


def _rule(data: dict[str, Any], book: str, cited_as: str) -> Rule:
    checks = tuple(
        Check(**check | {end: parse_measure(str(check[end])) for end in ("least", "most") if end in check})
        for check in data.pop("checks", ())
    )
    # A section of the statute is numbered with its sign.
    citation = data["number"] if data["number"].startswith("§") else f"{cited_as} {data['number']}"
    return Rule(**data, citation=citation, book=book, checks=checks)
