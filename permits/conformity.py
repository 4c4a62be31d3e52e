"""How a plant stands under the rulebooks that the office has adopted beside its own. All of it is derived."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from django.db.models import Min, Q

from crossings.models import Crossing
from interlocking.findings import Result
from interlocking.rulebooks import Rule, Rulebook
from office.dates import long_date, years_after
from office.models import Adoption
from permits.checklist import Checklist, Line, blank_checklist
from permits.models import Equipment, Permit, Relief, Visit

STATES = {
    "failing": ("Does not conform", "stop"),
    "in-grace": ("Must conform in time", "caution"),
    "relieved": ("Relieved", "waiting"),
    "unexamined": ("Not examined", "plain"),
    "conforming": ("Conforms", "clear"),
}
BY_EYE = ""  # In place of a reading's key: a defect that the inspector marked.


@dataclass
class Section:
    """One rule at one plant."""

    line: Line
    on: date
    relief: Relief | None
    grace_ends: date | None
    faults: dict[tuple[str, str], str] = field(default_factory=dict)  # By what was measured, and where.
    examined_on: date | None = None

    @property
    def rule(self) -> Rule:
        return self.line.rule

    @property
    def excuse(self) -> str:
        if self.relief:
            return self.relief.grant
        in_grace = self.grace_ends and self.on <= self.grace_ends
        return f"An existing plant has until {long_date(self.grace_ends)} to conform." if in_grace else ""

    @property
    def state(self) -> str:
        if self.relief:
            return "relieved"
        if self.faults:
            return "in-grace" if self.excuse else "failing"
        return "conforming" if self.examined_on else "unexamined"

    @property
    def mark(self) -> tuple[str, str]:
        return STATES[self.state]

    def after(self, checklist: Checklist, on: date) -> "Section":
        """A fault stands until the same thing is looked at again and found right. "Does not apply" is no look."""
        answer, applying = checklist.answers.get(self.rule.key), {each.place for each in self.line.findings}
        findings = [each for each in checklist.findings if each.place in applying]
        seen = {each.place[1:]: each.message if each.result == Result.FAIL else "" for each in findings}
        if answer in ("right", "wrong"):
            seen[BY_EYE, ""] = f"A defect was found under {self.rule.citation}." if answer == "wrong" else ""
        faults = {place: words for place, words in (self.faults | seen).items() if words}
        return replace(self, faults=faults, examined_on=on if seen else self.examined_on)


class Ledger:
    """Everything that conformity is derived from, read once for any number of plants."""

    def __init__(self, on: date, crossings: Iterable[int] | None = None, *, adopted_by: date | None = None) -> None:
        self.on = on
        self.adoptions = list(Adoption.objects.filter(effective_on__lte=adopted_by or on))
        ids = [] if not self.adoptions else None if crossings is None else list(crossings)

        def here(*paths: str) -> Q:
            return Q() if ids is None else Q(*((f"{path}__in", ids) for path in paths), _connector=Q.OR)

        self.equipment = {each.crossing_id: each for each in Equipment.objects.filter(here("crossing"), on__lte=on)}
        self.reliefs: dict[tuple[int, str], Relief] = {
            (each.crossing_id, each.rule_key): each
            for each in Relief.objects.filter(here("crossing"), is_granted=True, decided_on__lte=on)
            .exclude(ends_on__lte=on)
            .select_related("railroad")
        }
        firsts = Permit.objects.filter(here("crossings")).order_by().values_list("crossings").annotate(Min("issued_on"))
        self.first_permits = dict(firsts)
        self.visits: dict[int, list[tuple]] = {}
        visits = Visit.objects.filter(here("case__crossings", "permit__crossings"), visited_on__lte=on)
        for in_case, under_permit, *visit in visits.exclude(checklist={}).values_list(
            "case__crossings", "permit__crossings", "visited_on", "logged_at", "checklist"
        ):
            self.visits.setdefault(in_case or under_permit, []).append(tuple(visit))


class Conformity:
    def __init__(self, ledger: Ledger, crossings: Sequence[Crossing], machine: str) -> None:
        self.ledger, self.crossings, self.machine = ledger, crossings, machine

    @classmethod
    def at(
        cls, crossings: Sequence[Crossing], machine: str, on: date, *, adopted_by: date | None = None
    ) -> "Conformity":
        return cls(Ledger(on, [each.pk for each in crossings], adopted_by=adopted_by), crossings, machine)

    @cached_property
    def described(self) -> Equipment | None:
        found = (self.ledger.equipment.get(crossing.pk) for crossing in self.crossings)
        return max(filter(None, found), key=lambda each: each.pk, default=None)

    def equipment(self, rulebook: Rulebook) -> list[str]:
        """Until someone says, a plant has what most have, and a drawbridge has its bridge."""
        stated = self.described.has if self.described else {}
        presumed = {*rulebook.usual_equipment, *(crossing.kind for crossing in self.crossings)}
        return [key for key in rulebook.equipment if stated.get(key, key in presumed)]

    @cached_property
    def sections(self) -> list[Section]:
        ledger, ids = self.ledger, [crossing.pk for crossing in self.crossings]
        first = min((ledger.first_permits[pk] for pk in ids if pk in ledger.first_permits), default=date.max)
        sections = [
            Section(
                line,
                ledger.on,
                next(filter(None, (ledger.reliefs.get((pk, line.rule.key)) for pk in ids)), None),
                years_after(adoption.effective_on, line.rule.years_of_grace)
                if line.rule.years_of_grace and first < adoption.effective_on
                else None,
            )
            for adoption in ledger.adoptions
            for line in blank_checklist(adoption.rulebook, None, self.machine, self.equipment(adoption.rulebook))
        ]
        for on, _, stored in sorted(
            (visit for pk in ids for visit in ledger.visits.get(pk, ())), key=lambda each: each[:2]
        ):
            checklist = Checklist.from_json(stored)
            sections = [section.after(checklist, on) for section in sections]
        return sections

    @property
    def state(self) -> str:
        """Its worst section's; but a plant is not called unexamined for a section that was skipped."""
        states = {section.state for section in self.sections}
        return next(
            (state for state in ("failing", "in-grace", "relieved", "conforming") if state in states), "unexamined"
        )

    @property
    def mark(self) -> tuple[str, str]:
        partly = self.state == "conforming" and any(section.state == "unexamined" for section in self.sections)
        return ("Conforms so far as examined", "clear") if partly else STATES[self.state]

    @property
    def lines(self) -> list[Line]:
        return [
            replace(each.line, excuse=each.excuse, outstanding=list(each.faults.values())) for each in self.sections
        ]

    def failures(self, checklist: Checklist) -> list[str]:
        """What would stand against the plant once this is logged. A rule that only recommends bars nothing."""
        after = (section.after(checklist, self.ledger.on) for section in self.sections)
        failing = (each for each in after if each.state == "failing" and each.rule.force != "recommends")
        return [words for section in failing for words in section.faults.values()]
