"""Readings as a maintainer writes them, and how they are judged."""

import re
import unicodedata
from decimal import Decimal

from interlocking.rulebooks import PeriodicTest
from interlocking.wording import quoted

NUMBER = r"(?:[1-9]\d{0,2}(?:[, ]\d{3}){1,4}|\d{1,13})(?:\.\d{1,6})?|\.\d{1,6}"
# A meter that runs off its scale shows "more than", which is judged by its figure.
OHMS = re.compile(rf"(?:> ?)?(?P<number>{NUMBER}) ?(?P<prefix>[a-z]*?) ?(?P<unit>ohms?|ω)?", re.IGNORECASE | re.ASCII)
PREFIXES = {"": 0, "k": 3, "kil": 3, "kilo": 3, "m": 6, "meg": 6, "megs": 6, "mega": 6, "g": 9, "gig": 9, "giga": 9}
SMALLEST_BARE_OHMS = 10_000  # Below it, a figure alone is as likely to be megohms.
WITH_HOURS = re.compile(r"(?P<hours>\d*[1-9]\d*):(?P<minutes>[0-5]\d):[0-5]\d(?:\.\d+)?", re.ASCII)
CLOCK = re.compile(r"(?:00?:)?(?P<minutes>\d{1,3}):(?P<seconds>[0-5]\d(?:\.\d{1,3})?)", re.ASCII)
SPELT_TIME = re.compile(
    rf"(?:(?P<minutes>{NUMBER}) ?(?:m|mins?\.?|minutes?) ?)?(?:(?P<seconds>{NUMBER}) ?(?:s|secs?\.?|seconds?)?)?",
    re.IGNORECASE | re.ASCII,
)
LARGEST = Decimal(10) ** 14
PLACES = Decimal("0.001")


def parse_reading(text: str, unit: str) -> Decimal:
    """Raises ValueError, with the reason."""
    plain = " ".join(unicodedata.normalize("NFKC", text).replace("Ω", "ω").split())
    value = _ohms(plain) if unit == "ohms" else _seconds(plain)
    if value is None or value >= LARGEST:
        example = "400,000 ohms, 400 k or 2.5 megohms" if unit == "ohms" else "270, 4:30 or 4 min 30 s"
        raise ValueError(f"{quoted(text)} is not a reading in {unit}. Write it like {example}.")
    return value.quantize(PLACES, rounding="ROUND_DOWN")


def _number(text: str | None) -> Decimal:
    return Decimal(re.sub("[, ]", "", text or "0"))


def _ohms(text: str) -> Decimal | None:
    found = OHMS.fullmatch(text)
    if not found or found["prefix"].lower() not in PREFIXES:
        return None
    if found["prefix"] == "m":
        raise ValueError(f"{quoted(text)} reads as milliohms. For megohms, write a capital M, or megohms.")
    value = _number(found["number"])
    if not (found["prefix"] or found["unit"]) and 0 < value < SMALLEST_BARE_OHMS:
        raise ValueError(f"Give the unit of {quoted(text)}: {value} ohms, or {value} megohms.")
    return value.scaleb(PREFIXES[found["prefix"].lower()])


def _seconds(text: str) -> Decimal | None:
    if hours := WITH_HOURS.fullmatch(text):
        meant = f"{int(hours['hours'])}:{hours['minutes']}"
        raise ValueError(
            f"{quoted(text)} reads as hours. For minutes and seconds, write {meant} or 0:{meant.zfill(5)}."
        )
    found = CLOCK.fullmatch(text) or SPELT_TIME.fullmatch(text)
    return 60 * _number(found["minutes"]) + _number(found["seconds"]) if found and text else None


def show_reading(value: Decimal | int, unit: str) -> str:
    return f"{Decimal(value).normalize():,f} {unit}"


def least_for(test: PeriodicTest, set_seconds: Decimal | None) -> Decimal | None:
    """The lowest reading that passes. None if that depends on a set time that is not known."""
    if not test.least_percent:
        return Decimal(test.least)
    return None if set_seconds is None else set_seconds * test.least_percent / 100
