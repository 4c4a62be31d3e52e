"""Rulebooks, each a TOML file in this folder."""

import tomllib
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent
DEFAULT_RULEBOOK = "tx-1902"


@dataclass(frozen=True)
class Rule:
    number: str
    topic: str
    title: str
    text: str

    @property
    def citation(self) -> str:
        """A section of the statute is numbered with its sign; anything else is a rule."""
        return self.number if self.number.startswith("§") else f"Rule {self.number}"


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
        return next(rule.citation for rule in self.rules if rule.topic == topic)


def rulebook_ids() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


@cache
def get_rulebook(rulebook_id: str) -> Rulebook:
    data = tomllib.loads((FOLDER / f"{rulebook_id}.toml").read_text(encoding="utf-8"))
    data["rules"] = tuple(Rule(**rule) for rule in data["rules"])
    data["papers"] = tuple(RequiredPaper(**paper) for paper in data["papers"])
    return Rulebook(id=rulebook_id, **data)
