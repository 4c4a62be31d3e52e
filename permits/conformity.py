"""Works out a plant's conformity with the office's rulebook and those adopted. Nothing of it is stored.

A visit is judged in one way under them all: a breach of a binding rule fails it, unless a variance, relief or the
years of grace cover that breach.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from crossings.models import Crossing
from interlocking.findings import Finding, Result
from interlocking.rulebooks import Rule, Rulebook
from office.current import adoptions, the_office
from office.dates import long_date, years_after
from permits import ledger_queries
from permits.allowances import Allowance
from permits.checklist import NOT_AS_RECOMMENDED, Checklist, Line, blank_checklist
from permits.models import Equipment, Relief
from permits.models.conformity import MARKED_DEFECT, Spot

STATES = {
    "failing": ("Does not conform", "stop"),
    "in-grace": ("Must conform in time", "caution"),
    "relieved": ("Relieved", "waiting"),
    "unexamined": ("Not examined", "plain"),
    "conforming": ("Conforms", "clear"),
}
BY_EYE = MARKED_DEFECT[0]  # In place of a reading's key: a defect that the inspector marked.


@dataclass
class Section:
    """One rule at one plant."""

    line: Line
    on: date
    relief: Relief | None
    grace_ends: date | None
    faults: dict[Spot, str] = field(default_factory=dict)  # All that stands, whether or not it is covered.
    examined_on: date | None = None
    allowances: Sequence[Allowance] = ()
    readings: dict[Spot, Finding] = field(default_factory=dict)  # The failing ones behind `faults`.
    first_excused: dict[Spot, Finding] = field(default_factory=dict)  # Stands for an extent that was never recorded.

    @property
    def rule(self) -> Rule:
        return self.line.rule

    @property
    def is_in_grace(self) -> bool:
        return self.grace_ends is not None and self.on <= self.grace_ends

    @property
    def excuse(self) -> str:
        said = [each.words for each in self.allowances]
        if self.is_in_grace:
            said.append(f"An existing plant has up to and including {long_date(self.grace_ends)} to conform.")
        return " ".join(dict.fromkeys(said))

    def is_allowed(self, spot: Spot) -> bool:
        if spot == MARKED_DEFECT:
            return any(each.covers_a_marked_defect for each in self.allowances)
        reading = self.readings[spot]
        if spot in self.first_excused and reading.is_no_worse_than(self.first_excused[spot].value):
            return True
        return any(each.covers(reading) for each in self.allowances)

    @property
    def unallowed(self) -> list[str]:
        return [words for spot, words in self.faults.items() if not self.is_allowed(spot)]

    @property
    def breaches(self) -> list[str]:
        """What fails a visit and bars a permit. A rule that only recommends does neither."""
        return [] if self.is_in_grace or self.rule.force == "recommends" else self.unallowed

    @property
    def state(self) -> str:
        if self.breaches:
            return "failing"
        if self.unallowed and self.is_in_grace:
            return "in-grace"
        if self.allowances:
            return "relieved"
        return "conforming" if self.examined_on else "unexamined"

    @property
    def mark(self) -> tuple[str, str]:
        if self.unallowed and self.rule.force == "recommends":
            return NOT_AS_RECOMMENDED
        if self.state == "relieved" and self.rule.book == the_office().rulebook_id:
            return ("Variance allowed", "waiting")
        return STATES[self.state]

    def after(self, checklist: Checklist, on: date) -> "Section":
        """A fault stands until the same thing is looked at again and found right. "Does not apply" is no look."""
        checks = {each.check.key for each in self.line.findings}
        taken = [each for each in checklist.findings if each.rule.key == self.rule.key and each.check.key in checks]
        answer = checklist.answers.get(self.rule.key)
        if not taken and answer not in ("right", "wrong"):
            return self

        readings = self.readings | {each.place[1:]: each for each in taken}
        readings = {spot: each for spot, each in readings.items() if each.result == Result.FAIL}
        faults = {spot: each.message for spot, each in readings.items()}
        if answer == "wrong" or (answer != "right" and MARKED_DEFECT in self.faults):
            faults[MARKED_DEFECT] = f"A defect was found under {self.rule.citation}."

        first_excused = self.first_excused
        if unbounded := next((each for each in self.allowances if each.extent is None), None):
            first_excused = readings if on < unbounded.granted_on else readings | first_excused
        return replace(self, faults=faults, readings=readings, first_excused=first_excused, examined_on=on)

    def annotate(self, line: Line) -> Line:
        """A blank line of the checklist, with what stands, and a box to measure each failing reading again."""
        offered = {each.place for each in line.findings}
        again = [
            replace(each, value=None, result=Result.NOT_STATED)
            for each in self.readings.values()
            if each.place not in offered
        ]
        return replace(line, findings=[*line.findings, *again], excuse=self.excuse, outstanding=self.unallowed)


class Ledger:
    """Everything that conformity is derived from, read once for any number of plants."""

    def __init__(self, on: date, crossings: Iterable[int] | None = None, *, adopted_by: date | None = None) -> None:
        self.on = on
        self.adoptions = [each for each in adoptions() if each.effective_on <= (adopted_by or on)]
        ids = None if crossings is None else list(crossings)
        self.equipment = {each.crossing_id: each for each in ledger_queries.equipment_described(ids, on)}
        self.reliefs: dict[tuple[int, str], Relief] = {}  # The latest.
        self.allowances: dict[tuple[int, str], list[Allowance]] = {}
        for relief in ledger_queries.relief_in_force(ids, on):
            self.reliefs[relief.crossing_id, relief.rule_key] = relief
            self.allowances.setdefault((relief.crossing_id, relief.rule_key), []).append(Allowance.of_relief(relief))
        for variance in ledger_queries.variances_standing(ids, on):
            allowance = Allowance.of_variance(variance)
            self.allowances.setdefault((variance.crossing_id, variance.rule), []).append(allowance)
        self.first_permits = dict(ledger_queries.first_permits(ids))
        self.visits: dict[int, list[tuple]] = {}
        for through in ("case", "permit"):
            for crossing, *visit in ledger_queries.checklists(ids, on, through=through):
                self.visits.setdefault(crossing, []).append(tuple(visit))


class Conformity:
    def __init__(self, ledger: Ledger, crossings: Sequence[Crossing], machine: str) -> None:
        self.ledger = ledger
        self.crossings = crossings
        self.machine = machine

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
    def own_sections(self) -> list[Section]:
        """Under the office's own rulebook."""
        lines = blank_checklist(the_office().rulebook, None, self.machine)
        return [self._section(line, grace_ends=None) for line in lines]

    @cached_property
    def sections(self) -> list[Section]:
        """Under the adopted rulebooks."""
        permitted = [self.ledger.first_permits.get(crossing.pk) for crossing in self.crossings]
        first_permit = min(filter(None, permitted), default=date.max)
        sections = []
        for adoption in self.ledger.adoptions:
            for line in blank_checklist(adoption.rulebook, None, self.machine, self.equipment(adoption.rulebook)):
                has_grace = line.rule.years_of_grace and first_permit < adoption.effective_on
                grace_ends = years_after(adoption.effective_on, line.rule.years_of_grace) if has_grace else None
                sections.append(self._section(line, grace_ends=grace_ends))
        return sections

    @property
    def all_sections(self) -> list[Section]:
        return [*self.own_sections, *self.sections]

    def section_on(self, rule: Rule) -> Section:
        """A rule that does not apply here has nothing standing under it."""
        found = (each for each in self.all_sections if each.rule.key == rule.key)
        return next(found, None) or Section(Line(rule, []), self.ledger.on, None, None)

    def _section(self, line: Line, *, grace_ends: date | None) -> Section:
        ledger = self.ledger
        keys = [(crossing.pk, line.rule.key) for crossing in self.crossings]
        relief = next((ledger.reliefs[key] for key in keys if key in ledger.reliefs), None)
        allowances = [each for key in keys for each in ledger.allowances.get(key, ())]
        section = Section(line, ledger.on, relief, grace_ends, allowances=allowances)
        for on, checklist in self._checklists:
            section = section.after(checklist, on)
        return section

    @cached_property
    def _checklists(self) -> list[tuple[date, Checklist]]:
        visits = [visit for crossing in self.crossings for visit in self.ledger.visits.get(crossing.pk, ())]
        return [(on, Checklist.from_json(stored)) for on, _, stored in sorted(visits, key=lambda each: each[:2])]

    @property
    def state(self) -> str:
        """Under the adopted rulebooks. It is its worst section's, but a plant is not unexamined for one skipped."""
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
        """What the adopted rulebooks add to a checklist."""
        return [section.annotate(section.line) for section in self.sections]

    def annotate(self, lines: list[Line]) -> list[Line]:
        return [self.section_on(line.rule).annotate(line) for line in lines]

    def after(self, checklist: Checklist) -> list[Section]:
        """Every rule, as it would stand once this checklist is logged."""
        return [section.after(checklist, self.ledger.on) for section in self.all_sections]

    def left_standing(self, checklist: Checklist) -> dict[str, Finding | None]:
        """The failures that come from an earlier visit alone, each with its reading if it has one."""
        standing = {}
        for section in self.after(checklist):
            for spot, words in section.faults.items():
                reading = section.readings.get(spot)
                is_found_again = reading.place in checklist.readings if reading else section.rule in checklist.defective
                if words in section.breaches and not is_found_again:
                    standing[words] = reading
        return standing

    def failures(self, checklist: Checklist) -> list[str]:
        """What would stand against the plant once this is logged."""
        return [words for section in self.after(checklist) for words in section.breaches]
