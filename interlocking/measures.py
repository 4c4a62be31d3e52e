"""Figures as people write them, kept exact."""

import re
import unicodedata
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

MARKS = {
    "ft": r"ft\.?|feet|foot|['’′]",
    "in": r"in\.?|inch(?:es)?|[\"”″]|''",
    "°": r"[°º˚]|deg(?:rees?|\.)?",
    "%": r"%|per ?cent",
    "ft to the inch": r"(?:ft\.?|feet|['’′])(?: (?:to the|to one|per) inch)?",
}
FIGURE = re.compile(
    r"(?P<sign>[-+]?)(?P<whole>(?:[1-9]\d{0,2}(?:[, ]\d{3}){1,2}|\d{1,9})?(?:\.\d{0,20})?)"
    r"(?:(?:^|(?<=[-+])|[ -])(?P<top>\d{1,4})/(?P<bottom>[1-9]\d{0,3}))?",
    re.ASCII,
)
FEET_AND_INCHES = re.compile(
    rf"(?P<feet>[\d,]{{1,9}}) ?(?:{MARKS['ft']})[ ,-]{{0,3}}(?P<inches>.{{1,30}})", re.IGNORECASE
)


def parse_measure(text: str, unit: str = "") -> Fraction:
    """Reads 1,500, 0.3125, 0,143, 5/16, 1 1/4, ⅜ or 17' 6", with or without the mark of its own unit."""
    if unit == "ft" and (both := FEET_AND_INCHES.fullmatch(text.strip())):
        with suppress(ValueError):
            if 0 <= (inches := parse_measure(both["inches"], "in")) < 12:
                return parse_measure(both["feet"]) + inches / 12
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    bare = re.sub(rf"\s*(?:{MARKS.get(unit, re.escape(unit))})\s*$", "", spaced, flags=re.IGNORECASE)
    bare = " ".join(unicodedata.normalize("NFKC", bare).replace("⁄", "/").replace("−", "-").split())
    bare = re.sub(r"^([-+]?0),(?=\d)", r"\1.", bare)  # No number of thousands begins with 0.
    found = FIGURE.fullmatch(bare)
    if not found or not re.search(r"\d", bare) or (found["top"] and "." in bare):
        example = {"in": "5/16 or 0.3125", "%": "0.5", "°": "4.5", "ft": "450, 17.5 or 17' 6\""}.get(unit, "450")
        raise ValueError(f"“{text[:40]}” is not a figure{f' in {unit}' if unit else ''}. Write it like {example}.")
    value = Fraction(re.sub("[, ]", "", found["whole"]) or 0)
    value += Fraction(int(found["top"] or 0), int(found["bottom"] or 1))
    return -value if found["sign"] == "-" else value


def show_measure(value: Fraction, unit: str = "") -> str:
    """Inches go in halves down to sixty-fourths, as a fitter reads them. The rest are decimal where they can be."""
    in_fractions = 64 % value.denominator == 0 if unit == "in" else False
    if value.denominator > 1 and (in_fractions or 10**20 % value.denominator):
        whole, part = divmod(abs(value), 1)
        figure = f"{'-' if value < 0 else ''}{f'{whole} ' if whole else ''}{part}"
    else:
        figure = f"{Decimal(value.numerator) / value.denominator:,f}"
    return f"{figure}{'' if unit in ('', '%', '°') else ' '}{unit}"
