"""A table's columns, and how each kind of cell is read."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property, wraps
from typing import Any

from django.db.models import TextChoices

from commission.importing.days import check_not_serial, day_and_moment
from crossings.models import Railroad
from crossings.roster import Roster
from interlocking.files.text import fold, plain_figure
from interlocking.wording import listed, quoted
from office.dates import parse_month
from office.filters import LARGEST_NUMBER

SEPARATORS = re.compile(r"\s*(?:[—–―/;×|+]|--|\s-\s|\s[xX]\s)\s*")
LOOSER = (",", "-", " and ", " ")  # These also occur inside names, so they count only if every part is a railroad.
YES = {"yes", "y", "true", "1", "x"}
NO = {"no", "n", "false", "0"}
UNKNOWN = {"", "notknown", "unknown", "na", "nk"}


@dataclass(frozen=True)
class Column:
    key: str  # As the API names it.
    label: str
    read: Callable[[str], Any] | None = str  # With None it is one that an export adds, and is passed over.
    also: str = ""  # Its other headings, with bars between.
    required: bool = False
    is_summed: bool = False
    may_be_blank: bool = False  # Of one that is required: its heading is, and its cells are not.
    is_a_measure: bool = False  # A figure with or without its unit. `read` gets it with a plain decimal point.
    is_bare: bool = False  # Its cells are taken as text without their formats, for the importer to read itself.

    @cached_property
    def holds_words(self) -> bool:
        """Whether its cells are names or other words, which are read just as they are shown."""
        reads_text = getattr(self.read, "__wrapped__", self.read) in (str, str.upper, names)
        return reads_text and not (self.is_a_measure or self.is_bare)

    @cached_property
    def headings(self) -> set[str]:
        return {fold(each) for each in (self.key, self.label, *self.also.split("|")) if each}


def derived(*keys: str) -> list[Column]:
    return [Column(key, key, None) for key in keys]


def whole(text: str) -> int:
    found = re.fullmatch(
        r"(?:(?:tower|no\.?|#) ?)?([1-9]\d{0,2}(?:[, ]\d{3})+|\d{1,10})(?:\.|,00?)?", plain_figure(text), re.A | re.I
    )
    if not found or (number := int(re.sub("[, ]", "", found[1]))) > LARGEST_NUMBER:
        raise ValueError(f"{quoted(text)} is not a whole number.")
    return number


def decimal(text: str) -> Decimal:
    """A comma is a decimal one wherever it cannot mark thousands: 2,5 and 0,143, but not 1,143."""
    plain = plain_figure(re.sub(r"[０-９．，－]", _narrow, text).replace("−", "-"))
    if re.fullmatch(r"-?[1-9]\d{0,2}( \d{3})+([.,]\d+)?", plain):
        plain = plain.replace(" ", "").replace(",", ".")
    if not re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", plain):
        plain = re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", plain)
    if not re.fullmatch(r"-?([1-9]\d{0,2}(,\d{3})+|\d{1,12})(\.\d{1,15})?", plain, re.ASCII):
        raise ValueError(f"{quoted(text)} is not a number.")
    return Decimal(f"{Decimal(plain.replace(',', '')).normalize():f}")


def plain_measure(text: str) -> str:
    """Without the exponent, or the endless decimals, that a program may have given its figure."""
    if re.match(r"[1-9]\d{0,2}(\.\d{3}){2,}(?![\d.,])", text, re.ASCII):  # Two points can only mark thousands.
        return text.replace(".", "")
    found = re.fullmatch(r"(\d{1,15}(?:[.,]\d{1,17})?[Ee][-+]?\d\d?|\d{1,15}\.\d{7,20})( ?[^\d.,]*)", text, re.ASCII)
    if not found:
        return text
    whole_part, point, decimals = f"{Decimal(found[1].replace(',', '.')).normalize():f}".partition(".")
    return f"{whole_part}{point}{decimals[:6]}{found[2]}"


def _narrow(wide: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", wide[0])


def degrees(text: str) -> float:
    """A latitude or a longitude never runs to thousands, so its comma is always a decimal one."""
    if negative := re.fullmatch(r"\((.+)\)|(.+)-", text):  # A spreadsheet's ways of writing one: (97.4) and 97.4-.
        text = f"-{negative[1] or negative[2]}"
    return float(decimal(re.sub(r"^([-−]?\d+),(\d+)$", r"\1.\2", text)))


def or_unknown(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """For a column that may be blank: a dash, a question mark or "not known" says the same."""

    @wraps(read, updated=())
    def read_if_known(text: str) -> Any:
        return None if fold(text) in UNKNOWN else read(text)

    return read_if_known


def yes_or_no(text: str) -> bool:
    if fold(text) not in YES | NO:
        raise ValueError(f"{quoted(text)} is not yes or no.")
    return fold(text) in YES


def one_of(choices: type[TextChoices], **also: str) -> Callable[[str], str]:
    values = {fold(str(spelling)): value for value, label in choices.choices for spelling in (value, label)} | also

    def read(text: str) -> str:
        if fold(text) not in values:
            raise ValueError(
                f"{quoted(text)} is not one of {listed((str(each).lower() for each in choices.labels), 'or')}."
            )
        return values[fold(text)]

    return read


def names(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, text.split(";")))))


class Readers:
    """The readers that need to know the office."""

    def __init__(self, roster: Roster) -> None:
        self.roster = roster

    def day(self, text: str) -> date:
        return self.day_and_moment(text)[0]

    def day_and_moment(self, text: str) -> tuple[date, datetime | None]:
        return day_and_moment(text, lambda: self.roster.on)

    def month(self, text: str) -> date:
        if not re.fullmatch(r"\d{4}[.,]\d\d?", text):  # Such as 1904.02.
            check_not_serial(text)
        return parse_month(text, lambda: self.roster.on)

    def railroad(self, text: str) -> Railroad:
        if railroad := self.roster.find(text):
            return railroad
        raise ValueError(f"No railroad in the register goes by {quoted(text)}. Add it, or give it this alias.")

    def railroads(self, text: str) -> Sequence[Railroad]:
        return tuple(
            dict.fromkeys(road for part in filter(fold, SEPARATORS.split(text)) for road in self._parted(part))
        )

    def _parted(self, text: str) -> list[Railroad]:
        for separator in () if self.roster.find(text) else LOOSER:
            parts = list(filter(fold, text.split(separator)))
            if len(parts) > 1 and all(map(self.roster.find, parts)):
                return list(map(self.railroad, parts))
        return [self.railroad(text)]
