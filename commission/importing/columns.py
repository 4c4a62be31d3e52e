"""A table's columns, and how each kind of cell is read."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import TextChoices

from crossings.models import Railroad
from crossings.roster import Roster
from interlocking.files.text import fold, plain_figure
from interlocking.wording import listed, quoted
from office.dates import parse_date, parse_month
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


def _narrow(wide: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", wide[0])


def degrees(text: str) -> float:
    """A latitude or a longitude never runs to thousands, so its comma is always a decimal one."""
    if negative := re.fullmatch(r"\((.+)\)|(.+)-", text):  # A spreadsheet's ways of writing one: (97.4) and 97.4-.
        text = f"-{negative[1] or negative[2]}"
    return float(decimal(re.sub(r"^([-−]?\d+),(\d+)$", r"\1.\2", text)))


def or_unknown(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """For a column that may be blank: a dash, a question mark or "not known" says the same."""
    return lambda text: None if fold(text) in UNKNOWN else read(text)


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
        return parse_date(text, lambda: self.roster.on)

    def month(self, text: str) -> date:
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
