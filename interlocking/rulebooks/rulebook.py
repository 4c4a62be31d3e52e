"""A rulebook: its rules, and the policies and words in which one commission's procedure differs from another's."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

from interlocking.rulebooks.rules import Rule

FilingKind = Literal["application", "petition"]
PlaceKind = Literal["crossing", "junction", "drawbridge"]


@dataclass(frozen=True)
class RequiredPaper:
    filing: FilingKind
    kind: str
    name: str
    hint: str = ""
    per_railroad: bool = False
    only_if: str = ""  # The key of a question that must have been answered yes.
    cites_instructions: bool = False  # Special instructions already on file may be cited for it.


@dataclass(frozen=True)
class Question:
    """Something that a filing declares, by ticking it."""

    filing: FilingKind
    key: str
    text: str
    required_by: str = ""  # The topic of the rule that makes it a condition.
    in_place_of: str = ""  # A particular that need not then be stated.


@dataclass(frozen=True)
class Exemption:
    """A kind of change that needs no application."""

    kind: Literal["discontinue", "decrease", "modify"]
    text: str
    citation: str
    provided: str = ""


@dataclass(frozen=True, kw_only=True)
class Provisions:
    """Policies that any rulebook can turn on, even one that is only adopted."""

    failure_report_days: int = 0  # With this, railroads report signal failures.
    failure_accident_hours: int = 0
    change_applications: bool = False  # A plant is discontinued or changed on an application, with public notice.


@dataclass(frozen=True, kw_only=True)
class Procedure:
    """Each policy is read where it matters. A page that names one in its `policy` exists only while that is on."""

    commission: str
    seat: str
    statute: str
    jurisdiction_from: date
    weekly_penalty: int = 0  # With none, no exposure is counted and nobody is referred.
    report_due_day: int = 0  # With none, there are no monthly reports.
    state: str = ""  # Whose outline the front page draws, by its name in fixtures/geo.
    accident_hours: int = 0  # Within which an accident is to be reported, if the law says so.
    covers: Sequence[PlaceKind] = ("crossing",)
    never_ordered: Sequence[PlaceKind] = ()  # These may get a permit, but no order can require one.
    statutes: Mapping[PlaceKind, str] = field(default_factory=dict)  # Where only a part of `statute` reaches a kind.
    titles: Sequence[Literal["general-manager", "general-superintendent", "officer"]] = ("officer",)
    petitioner_alone_signs: bool = False

    general_orders: bool = False  # Drafted from traffic returns, and naming many crossings.
    decrees: bool = False
    separations: bool = False
    gates: bool = False
    usual_cost_terms: bool = False  # Building equally and upkeep by levers, where nothing else is recorded.

    days_to_comply: int = 0  # With this, an order is made on one crossing, after a petition or a citation.
    completion_meets_deadline: bool = False  # An order's deadline is for notice of completion, not for the permit.
    newcomer_pays_maintenance: bool = False  # Beside the building. The cost of operation is then divided apart.
    approvers: int = 0  # How many commissioners, by name, approve a plan or a permit.
    engineers_report: bool = False  # A plan is approved only on one.
    daily_fee: int = 0  # With this, the office keeps accounts of fees, deposits and bills.
    examines_disagreements: bool = False

    days_to_decide: int = 0  # From the filing of a plan. After that the companies may go to court.
    orders_on_complaint: bool = False  # Anyone may complain of one crossing, and the order sets the time allowed.
    forfeiture: bool = True  # A permit states its conditions, and an unapproved change forfeits it.

    @property
    def orders_one_crossing(self) -> bool:
        return bool(self.days_to_comply) or self.orders_on_complaint


@dataclass(frozen=True, kw_only=True)
class Rulebook:
    id: str
    name: str
    title: str
    source: str
    rules: Sequence[Rule]
    is_proposed: bool = False
    procedure: Procedure | None = None  # With none, it can only be adopted beside an office's own.
    papers: Sequence[RequiredPaper] = ()
    questions: Sequence[Question] = ()
    equipment: Mapping[str, str] = field(default_factory=dict)  # What a plant may have, by key.
    usual_equipment: Sequence[str] = ()  # Presumed of a plant until someone describes it.
    wording: Mapping[str, str] = field(default_factory=dict)  # This commission's words for the program's.
    caveat: str = ""
    listed_from: date = date.min  # An office whose calendar is earlier does not list it, unless it has adopted it.
    provisions: Provisions = field(default_factory=Provisions)
    apparatus: Mapping[str, str] = field(default_factory=dict)  # The kinds that its periodic tests are of, by key.
    guide: Sequence[Exemption] = ()

    def __str__(self) -> str:
        return f"{self.name} (proposed)" if self.is_proposed else self.name

    def provides(self, name: str) -> int:
        """One of its `Provisions`, or "periodic_tests"."""
        return bool(self.apparatus) if name == "periodic_tests" else int(getattr(self.provisions, name))

    def cite(self, topic: str, kind: str = "") -> str:
        """A `kind` of place may have a rule of its own on the topic, such as "drawbridge-permit"."""
        rule = self.rule_on(f"{kind}-{topic}") or self.rule_on(topic)
        return rule.citation if rule else self.name

    def statute_for(self, kind: str) -> str:
        statutes = self.policies.statutes
        return next((statute for place, statute in statutes.items() if place == kind), self.policies.statute)

    def rule_on(self, topic: str) -> Rule | None:
        return next((rule for rule in self.rules if topic in (rule.topic, *rule.also)), None)

    @property
    def policies(self) -> Procedure:
        """The procedure of a rulebook that an office or a case is under."""
        assert self.procedure is not None, f"{self.id} has no procedure of its own."
        return self.procedure

    @property
    def construction(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.force]

    @property
    def other_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if not rule.force]

    def worded(self, text: str) -> str:
        """One of the program's own phrases as this commission would put it. Never for what a user wrote."""
        return self._phrases.sub(self._reworded, text) if self.wording else text

    @cached_property
    def _phrases(self) -> re.Pattern[str]:
        longest_first = sorted(self.wording, key=len, reverse=True)
        return re.compile(rf"\b(?:{'|'.join(map(re.escape, longest_first))})\b", re.IGNORECASE)

    def _reworded(self, found: re.Match[str]) -> str:
        phrase, words = next(pair for pair in self.wording.items() if pair[0].lower() == found[0].lower())
        return words[:1].upper() + words[1:] if found[0][0].isupper() and phrase[0].islower() else words
