"""The Federal Railroad Administration's accident file (form F 6180.54): what a row means, and which are one event."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from functools import cached_property
from typing import Any

from commission.importing.columns import Column, decimal, degrees, whole
from commission.importing.table import Row
from interlocking.wording import quoted
from office.refusals import Refusal

AT_A_CROSSING = 8  # The type of an accident at a crossing of two railroads.
NARRATIVE = [f"NARR{number}" for number in range(1, 16)]
NARRATIVE_WIDTH = 100
# The reporting railroad, another that was involved, and the one that maintains the track. Each has its own number.
NUMBERED = (("RAILROAD", "INCDTNO"), ("RR2", "INCDTNO2"), ("RR3", "INCDTNO3"))
NEEDED = ("RAILROAD", "INCDTNO", "YEAR4", "MONTH", "DAY", "TIMEHR", "TIMEMIN", "AMPM", "TYPE")
OTHER_ROADS = ("RR2", "INCDTNO2", "RR3", "INCDTNO3")
PLACE = ("STATION", "STATE", "LATITUDE", "LONGITUD")
ALSO_READ = (*OTHER_ROADS, *PLACE, "CASKLD", "CASINJ", "CAUSE", "WEATHER", "EQPDMG", "TRKDMG", *NARRATIVE)
WEATHER = {"1": "Clear", "2": "Cloudy", "3": "Rain", "4": "Fog", "5": "Sleet", "6": "Snow"}
METRES_IN_A_DEGREE = 111_200

Position = tuple[float, float]  # Latitude and longitude.


def columns() -> list[Column]:
    """All are read as text. Most rows are of other places, and a flaw in one of those must not stop the import."""
    needed = [Column(name, name, required=True, may_be_blank=True) for name in NEEDED]
    return [*needed, *(Column(name, name) for name in ALSO_READ)]


def metres_between(one: Position, other: Position) -> float:
    """Good enough over a few miles."""
    across = (one[1] - other[1]) * math.cos(math.radians(one[0]))
    return math.hypot(one[0] - other[0], across) * METRES_IN_A_DEGREE


@dataclass
class Line:
    """One railroad's row."""

    row: Row

    def text(self, name: str) -> str:
        return str(self.row.values.get(name) or "")

    def number(self, name: str) -> int | None:
        try:
            return whole(self.text(name)) if self.text(name) else None
        except ValueError as error:
            raise Refusal(str(error), field=name) from None

    def is_number(self, name: str, number: int) -> bool:
        return self._digits(name) == str(number)

    def _digits(self, name: str) -> str:
        """A whole number however it is written, as 08, 8.0 or 2,015. Anything else is left as it is."""
        try:
            return str(whole(self.text(name)))
        except ValueError:
            return self.text(name)

    def _identity(self, railroad: str, number: str) -> tuple[str, str, str]:
        """A spreadsheet drops the zeros that begin a number."""
        return self._digits("YEAR4"), self.text(railroad).upper(), self.text(number).upper().lstrip("0")

    @property
    def identities(self) -> list[tuple[str, str, str]]:
        """Each railroad's own number for the accident. Their numbers start again each year."""
        return [self._identity(*pair) for pair in NUMBERED if self.text(pair[0]) and self.text(pair[1])]

    @property
    def source(self) -> str:
        year, railroad, number = self._identity(*NUMBERED[0])
        return f"Federal accident file, {year}: {railroad} {number}"

    @property
    def codes(self) -> list[str]:
        return [self.text(railroad) for railroad, _ in NUMBERED if self.text(railroad)]

    @cached_property
    def position(self) -> Position | None:
        """Older rows have none, or zeros."""
        try:
            latitude, longitude = degrees(self.text("LATITUDE")), degrees(self.text("LONGITUD"))
        except ValueError:
            return None
        return (latitude, -abs(longitude)) if 0 < latitude < 90 and 0 < abs(longitude) < 180 else None

    def facts(self) -> dict[str, Any]:
        """As an accident report holds them. Its dead and injured are those of all the railroads."""
        damage = [self._dollars(name) for name in ("EQPDMG", "TRKDMG") if self.text(name)]
        return {
            "occurred_on": self._day(),
            "occurred_at": self._time(),
            "account": self._narrative() or "The file gives no account.",
            "killed": self.number("CASKLD"),
            "injured": self.number("CASINJ"),
            "weather": WEATHER.get(self.text("WEATHER"), ""),
            "damage_dollars": sum(damage) if damage else None,
            "cause": f"Federal cause code {self.text('CAUSE')}" if self.text("CAUSE") else "",
        }

    def _dollars(self, name: str) -> Decimal:
        try:
            return decimal(self.text(name))
        except ValueError as error:
            raise Refusal(str(error), field=name) from None

    def _day(self) -> date:
        year, month, day = (self.number(name) or 0 for name in ("YEAR4", "MONTH", "DAY"))
        try:
            return date(year, month, day)
        except ValueError:
            raise Refusal(f"Year {year}, month {month}, day {day} is not a date.", field="DAY") from None

    def _time(self) -> time:
        hour = self.number("TIMEHR")
        minute = self.number("TIMEMIN") or 0
        half = self.text("AMPM").upper()
        if hour is None or hour > 12 or minute > 59 or half not in ("AM", "PM"):
            written = f"{self.text('TIMEHR')}:{self.text('TIMEMIN')} {half}"
            raise Refusal(f"{quoted(written)} is not a time of day.", field="TIMEHR")
        return time(hour % 12 + (12 if half == "PM" else 0), minute)

    def _narrative(self) -> str:
        """It is cut into pieces of one width, even within a word. A shorter piece has lost a space."""
        pieces = (self.text(name) for name in NARRATIVE)
        return " ".join("".join(each if len(each) == NARRATIVE_WIDTH else f"{each} " for each in pieces).split())


def events(lines: Iterable[Line]) -> list[list[Line]]:
    """Rows that share any railroad's number are one accident. Each accident's rows are in the file's order."""
    by_identity: dict[tuple[str, str, str], list[Line]] = {}
    found: dict[int, list[Line]] = {}
    for line in lines:
        linked = {id(event): event for each in line.identities if (event := by_identity.get(each))}
        event = sorted([line, *(each for other in linked.values() for each in other)], key=lambda each: each.row.number)
        for key in linked:
            del found[key]
        found[id(event)] = event
        by_identity.update((identity, event) for each in event for identity in each.identities)
    return sorted(found.values(), key=lambda event: event[0].row.number)
