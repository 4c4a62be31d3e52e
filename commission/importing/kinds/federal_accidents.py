"""Accident history from the federal file, which covers the whole country. Only rows at a crossing here are taken."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from commission.front.geography import get_state
from commission.importing import federal_file
from commission.importing.columns import Column
from commission.importing.federal_file import AT_A_CROSSING, FIRST_YEAR, Line, metres_between
from commission.importing.kinds.kind import PASSED_OVER, Kind
from commission.importing.table import Row
from crossings.models import Crossing, Railroad
from interlocking.files.text import fold
from interlocking.wording import counted, listed
from office.calendar import today
from office.current import policies
from office.dates import long_date
from office.grouping import group_by
from office.refusals import Refusal
from oversight.acts.accident_history import PastAccident, enter_past_accidents, reported_near
from oversight.acts.accidents import complete_accident_report
from oversight.models import AccidentReport

AT_THE_PLACE = 500  # Metres.
NEARBY = 5_000
NONE_OF_THESE = 0  # In place of an id, among the clerk's choices.
DATED = ", of "  # In a source, before the day.
CORRECTED = ("killed", "injured", "cause", "damage_dollars")  # The agency revises these.


@dataclass(frozen=True)
class Candidate:
    crossing: Crossing
    metres: float | None  # None if only the town agrees.
    has_the_railroad: bool


class FederalAccidents(Kind):
    title = "The federal accident file (form F 6180.54)"
    renamed = {"occurred_on": "DAY", "killed": "CASKLD", "injured": "CASINJ", "damage_dollars": "EQPDMG"}
    names_unused_columns = False

    @classmethod
    def is_offered(cls) -> bool:
        return today().year >= FIRST_YEAR

    def columns(self) -> list[Column]:
        return federal_file.columns()

    def prepare(self, rows: Sequence[Row]) -> None:
        self.state = get_state(policies().state)
        placed = [each for each in self.places.by_id.values() if None not in (each.latitude, each.longitude)]
        self.by_square = group_by(placed, lambda each: _square(each.latitude or 0, each.longitude or 0))
        self.on_file = {
            each.source: each for each in AccidentReport.objects.exclude(source="").select_related("accident")
        }
        self.by_number = group_by(self.on_file.values(), lambda each: each.source.partition(DATED)[0])
        self.events = {line.row.number: event for event in federal_file.events(map(Line, rows)) for line in event}
        self.past: dict[int, PastAccident | None] = {}  # By the number of the accident's first row.

    def understand(self, row: Row) -> None:
        event = self.events[row.number]
        first = event[0].row
        line = Line(row)
        shown = ("RAILROAD", "INCDTNO", "YEAR4", "MONTH", "DAY", "STATION")
        row.understood = {key: row.values.get(key) for key in shown} | {"YEAR4": row.values.get("YEAR4") or line.year}
        if row is first:
            self.past[first.number] = None
            self.past[first.number] = self._place(event)
        past = self.past[first.number]
        if past is None:
            row.status = "unchanged" if first.choices else PASSED_OVER
            row.changes = (
                [f"It is the same accident as row {first.number}."] if row is not first and first.choices else []
            )
        else:
            self._take(line, event, past)

    def notes(self, rows: Sequence[Row]) -> list[str]:
        accidents = sum(past is not None for past in self.past.values())
        passed_over = sum(row.status == PASSED_OVER for row in rows)
        return [
            f"The file has {counted(accidents, 'accident')} at this register’s crossings. "
            f"Rows of other places, which are passed over: {passed_over:,}."
        ]

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        enter_past_accidents(self.actor, new, dry_run=dry_run)

    def _place(self, event: list[Line]) -> PastAccident | None:
        """It is taken unasked only if its type, its position and a railroad all point to one crossing."""
        if known := next(filter(None, map(self._on_file, event)), None):
            return PastAccident(known.accident.crossing, known_as=known.accident)
        candidates = self._candidates(event)
        if not candidates:
            return None
        sure = [each for each in candidates if each.has_the_railroad and _is_within(each, AT_THE_PLACE)]
        if len(sure) == 1 and _is_of_a_crossing(event):
            crossing = sure[0].crossing
        elif (chosen := self._ask(event, candidates)) is None:
            return None
        else:
            crossing = chosen
        if not self._railroads(event, reporting_only=True):
            codes = listed(dict.fromkeys(line.text("RAILROAD") for line in event))
            raise Refusal(f"No railroad in the register goes by {codes}. Give one that alias.", field="RAILROAD")
        return PastAccident(crossing)

    def _on_file(self, line: Line) -> AccidentReport | None:
        """A number is sometimes used again. The later report then has its day in its source."""
        same_number = self.by_number.get(line.source, ())
        return next((each for each in same_number if line.may_be_of_the_day(each.occurred_on)), None)

    def _railroads(self, event: list[Line], *, reporting_only: bool = False) -> list[Railroad]:
        codes = (code for line in event for code in ([line.text("RAILROAD")] if reporting_only else line.codes))
        return [railroad for code in codes if code and (railroad := self.roster.find(code))]

    def _candidates(self, event: list[Line]) -> list[Candidate]:
        """An accident of another type is offered only if it was at the very place, on one of its railroads."""
        roads = self.places.roads(self._railroads(event))
        is_of_a_crossing = _is_of_a_crossing(event)
        found = []
        for crossing, metres in self._near(event).items():
            has_the_railroad = bool(roads & set(self.roster.operators(map(int, crossing.railroad_ids))))
            candidate = Candidate(crossing, metres, has_the_railroad)
            is_there = _is_within(candidate, AT_THE_PLACE)
            if (has_the_railroad or is_there) if is_of_a_crossing else (has_the_railroad and is_there):
                found.append(candidate)
        return sorted(found, key=lambda each: (math.inf if each.metres is None else each.metres, each.crossing.pk))

    def _near(self, event: list[Line]) -> dict[Crossing, float | None]:
        near: dict[Crossing, float | None] = {}
        positions = [line.position for line in event if line.position]
        for line in event:
            if self.state is None or line.is_number("STATE", self.state.fips):
                for pk in self.places.by_spelling.get(fold(line.text("STATION")), ()):
                    crossing = self.places.by_id[pk]
                    if not positions or crossing.latitude is None:
                        near[crossing] = None
        squares = {
            _square(latitude + up, longitude + across) for latitude, longitude in positions for up, across in _AROUND
        }
        for crossing in (each for square in squares for each in self.by_square.get(square, [])):
            metres = min(metres_between(each, (crossing.latitude or 0, crossing.longitude or 0)) for each in positions)
            if metres <= NEARBY:
                near[crossing] = metres
        return near

    def _ask(self, event: list[Line], candidates: list[Candidate]) -> Crossing | None:
        row = event[0].row
        row.choices = [(each.crossing.pk, self._described(each)) for each in candidates]
        row.choices.append((NONE_OF_THESE, "None of these: leave it out"))
        chosen = self.chosen.get(str(row.number))
        if chosen not in dict(row.choices):
            kind = (
                "" if _is_of_a_crossing(event) else f" It is of type {event[0].text('TYPE')}, not a crossing accident."
            )
            raise Refusal(f"This may have been at a crossing in the register.{kind} Say which in the preview, or none.")
        return self.places.by_id.get(chosen or NONE_OF_THESE)

    def _described(self, candidate: Candidate) -> str:
        crossing = candidate.crossing
        where = "in the same town" if candidate.metres is None else f"{candidate.metres:,.0f} m away"
        doubt = "" if candidate.has_the_railroad else ", and none of its railroads is named"
        return f"{crossing}: {where}{doubt}"

    def _take(self, line: Line, event: list[Line], past: PastAccident) -> None:
        row = line.row
        railroad = self.roster.find(line.text("RAILROAD"))
        row.status = "unchanged"
        if railroad is None:
            row.changes = ["Its railroad is not in the register. The accident is entered from its other rows."]
            return
        if not self.first_to_ask((line.source, event[0].row.number)):
            line.damage()  # So that a flaw in it is named at this row.
            row.changes = ["It is a further row of a report that is above, and its damage is added there."]
            return
        is_number_free = self.first_to_ask(line.source) and line.source not in self.on_file
        source = line.source if is_number_free else _dated_source(line)
        report = AccidentReport(railroad=railroad, source=source, **line.facts())
        report.damage_dollars = _total_damage([each for each in event if each.source == line.source])
        if known := self._on_file(line):
            row.values |= {name: getattr(report, name) for name in CORRECTED} | {"cause": report.cause or None}
            stood = {name: getattr(known, name) for name in CORRECTED}
            self.compare(row, stood, lambda changed: complete_accident_report(self.actor, known, **changed))
            return
        made_here = [each for each in reported_near(past.crossing, report) if not each.source]
        past.known_as = past.known_as or next((each.accident for each in made_here), None)
        if any(self.roster.operator(each.railroad_id) == self.roster.operator(railroad.pk) for each in made_here):
            row.changes = [f"The railroad reported it to this office, as accident {made_here[0].accident_id}."]
            return
        if not past.reports:
            self.new.append((row, past))
        past.reports.append(report)
        row.status = "new"
        row.changes = [
            f"Accident {other.accident_id}, of {long_date(other.occurred_on)}, has the same number. This is taken for "
            "another. If it is the same one, link the two afterwards."
            for other in self.by_number.get(line.source, ())
        ]


_STEP = 0.2  # Degrees. It is more than `NEARBY`, as far north as any railroad runs.
_AROUND = [(up * _STEP, across * _STEP) for up in (-1, 0, 1) for across in (-1, 0, 1)]


def _dated_source(line: Line) -> str:
    return f"{line.source}{DATED}{long_date(line.day)}"


def _total_damage(lines: list[Line]) -> Decimal | None:
    """A railroad files a row for each of its trains. A row that cannot be read stops the import by itself."""
    try:
        sums = [dollars for line in lines for dollars in line.damage()]
    except Refusal:
        return None
    return sum(sums, Decimal(0)) if sums else None


def _square(latitude: float, longitude: float) -> tuple[int, int]:
    return math.floor(latitude / _STEP), math.floor(longitude / _STEP)


def _is_within(candidate: Candidate, metres: int) -> bool:
    return candidate.metres is not None and candidate.metres <= metres


def _is_of_a_crossing(event: list[Line]) -> bool:
    return any(line.is_number("TYPE", AT_A_CROSSING) for line in event)
