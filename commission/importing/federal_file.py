"""The Federal Railroad Administration's accident file (form F 6180.54): what a row means, and which are one event."""

import math
import re
from collections import defaultdict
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
IN_BOTH_LAYOUTS = ("RAILROAD", "INCDTNO", "MONTH", "DAY", "TYPE")
OTHER_ROADS = ("RR2", "INCDTNO2", "RR3", "INCDTNO3")
PLACE = ("STATION", "STATE", "LATITUDE", "LONGITUD")
ALSO_READ = (*OTHER_ROADS, *PLACE, "CASKLD", "CASINJ", "CAUSE", "WEATHER", "EQPDMG", "TRKDMG", *NARRATIVE)
# The agency's data portal gives the same file under these headings.
PORTAL_HEADINGS = {
    "RAILROAD": "Reporting Railroad Code",
    "INCDTNO": "Accident Number",
    "RR2": "Other Railroad Code",
    "INCDTNO2": "Other Accident Number",
    "RR3": "Maintenance Railroad Code",
    "INCDTNO3": "Maintenance Accident Number",
    "MONTH": "Accident Month",
    "TYPE": "Accident Type Code",
    "STATE": "State Code",
    "LONGITUD": "Longitude",
    "CASKLD": "Total Persons Killed",
    "CASINJ": "Total Persons Injured",
    "CAUSE": "Primary Accident Cause Code",
    "WEATHER": "Weather Condition Code",
    "EQPDMG": "Equipment Damage Cost",
    "TRKDMG": "Track Damage Cost",
}
# It has these in place of YEAR4, of the three columns for the time, and of the narrative's fifteen.
PORTAL_COLUMNS = {"YEAR": "Report Year", "TIME": "", "NARRATIVE": ""}
CLOCK = re.compile(r"(?P<hour>\d{1,2}):(?P<minute>\d{1,2})(?::\d\d)? ?(?P<half>[AP]M)?")
FIRST_YEAR = 1975  # Of the file.
WEATHER = {"1": "Clear", "2": "Cloudy", "3": "Rain", "4": "Fog", "5": "Sleet", "6": "Snow"}
METRES_IN_A_DEGREE = 111_200

Position = tuple[float, float]  # Latitude and longitude.


def columns() -> list[Column]:
    """All are read as text. Most rows are of other places, and a flaw in one of those must not stop the import."""
    headings = {name: PORTAL_HEADINGS.get(name, "") for name in (*NEEDED, *ALSO_READ)} | PORTAL_COLUMNS
    return [
        Column(name, name, also=also, required=name in IN_BOTH_LAYOUTS, may_be_blank=True, is_bare=True)
        for name, also in headings.items()
    ]


def is_placeholder(number: str) -> bool:
    """A railroad that does not know another's number writes something like INDUSTRY, ZZZZZZZZZZ or 999999."""
    return not any(map(str.isdigit, number)) or (len(number) > 3 and len(set(number)) == 1) or not number.strip("0")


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

    @property
    def year(self) -> str:
        """In four figures. The column YEAR has four in the portal's layout, and two in the other."""
        year = self._digits("YEAR4") or self._digits("YEAR")
        if self.text("YEAR4") or not (year.isdecimal() and len(year) <= 2):
            return year
        return str(FIRST_YEAR + (int(year) - FIRST_YEAR) % 100)

    def _identity(self, railroad: str, number: str) -> tuple[str, str, str]:
        """A spreadsheet drops the zeros that begin a number."""
        return self.year, self.text(railroad).upper(), self.text(number).upper().lstrip("0")

    @property
    def identities(self) -> list[tuple[str, str, str]]:
        """Each railroad's own number for the accident. Their numbers start again each year."""
        own, *others = NUMBERED
        known = [own, *(pair for pair in others if not is_placeholder(self.text(pair[1])))]
        return [self._identity(*pair) for pair in known if self.text(pair[0]) and self.text(pair[1])]

    @cached_property
    def day(self) -> date | None:
        """None if it cannot be read. `facts` says why."""
        try:
            return self._day()
        except Refusal:
            return None

    def may_be_of_the_day(self, day: date | None) -> bool:
        """Numbers get used again. Two roads' clocks may differ, even across midnight, but not by more than a day."""
        return self.day is None or day is None or abs(self.day - day).days <= 1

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

    def damage(self) -> list[Decimal]:
        """To the equipment and to the track, where the row gives them."""
        return [self._dollars(name) for name in ("EQPDMG", "TRKDMG") if self.text(name)]

    def facts(self) -> dict[str, Any]:
        """As an accident report holds them. Its dead and injured are those of all the railroads."""
        damage = self.damage()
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
        if re.search(r"\d\.\d{3}$", self.text(name)):
            raise Refusal(f"{quoted(self.text(name))} has a point where no sum of dollars has one.", field=name)
        try:
            return decimal(self.text(name).removeprefix("$"))
        except ValueError as error:
            raise Refusal(str(error), field=name) from None

    def _day(self) -> date:
        month, day = (self.number(name) or 0 for name in ("MONTH", "DAY"))
        try:
            return date(int(self.year), month, day)
        except (ValueError, OverflowError):
            raise Refusal(
                f"Year {self.year or 'blank'}, month {month}, day {day} is not a date.", field="DAY"
            ) from None

    def _clock_time(self) -> time:
        """From the portal's one column, which a spreadsheet may have saved on a clock of 24 hours."""
        if found := CLOCK.fullmatch(self.text("TIME").upper()):
            hour = int(found["hour"])
            minute = int(found["minute"])
            if minute < 60 and hour <= (12 if found["half"] else 23):
                return time(hour % 12 + (12 if found["half"] == "PM" else 0) if found["half"] else hour, minute)
        raise Refusal(f"{quoted(self.text('TIME'))} is not a time of day.", field="TIME")

    def _time(self) -> time:
        if self.text("TIME"):
            return self._clock_time()
        hour = self.number("TIMEHR")
        minute = self.number("TIMEMIN") or 0
        half = self.text("AMPM").upper()
        if hour is None or hour > 12 or minute > 59 or half not in ("AM", "PM"):
            written = f"{self.text('TIMEHR')}:{self.text('TIMEMIN')} {half}"
            raise Refusal(f"{quoted(written)} is not a time of day.", field="TIMEHR")
        return time(hour % 12 + (12 if half == "PM" else 0), minute)

    def _narrative(self) -> str:
        """It is cut into pieces of one width, even within a word. A shorter piece has lost a space."""
        pieces = (self.text(name) for name in ("NARRATIVE", *NARRATIVE))
        return " ".join("".join(each if len(each) == NARRATIVE_WIDTH else f"{each} " for each in pieces).split())


def events(lines: Iterable[Line]) -> list[list[Line]]:
    """Rows of one day that share a railroad's number are one accident. Its rows are in the file's order."""
    by_identity: dict[tuple[str, str, str], list[Line]] = defaultdict(list)
    event_of: dict[int, list[Line]] = {}  # By the number of each row.
    for line in lines:
        sharing = (other for identity in line.identities for other in by_identity[identity])
        linked = (event_of[other.row.number] for other in sharing if line.may_be_of_the_day(other.day))
        by_row = {each.row.number: each for event in (*linked, [line]) for each in event}
        event = [by_row[number] for number in sorted(by_row)]
        event_of.update(dict.fromkeys(by_row, event))
        for identity in set(line.identities):
            by_identity[identity].append(line)
    found = {event[0].row.number: event for event in event_of.values()}
    return sorted(found.values(), key=lambda event: event[0].row.number)
