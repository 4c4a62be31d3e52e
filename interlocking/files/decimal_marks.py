"""Whether a table's commas mark decimals or thousands. 0,143 and 2,5 speak for themselves, and 1,143 does not."""

import re
from collections.abc import Iterable

from interlocking.wording import quoted

FIGURE = re.compile(r"(?P<sign>[-+−]?)(?P<digits>\d[\d.,]*\d)(?P<unit>[^\d.,/]*\.?)", re.ASCII)
COULD_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
WITH_DECIMAL_COMMA = re.compile(r"(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+),\d+")
WITH_DECIMAL_POINT = re.compile(r"(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)\.\d+")


class DecimalMarks:
    def __init__(self, figures: Iterable[str], delimiter: str) -> None:
        """`figures` are all of a table's cells that may hold decimals. A workbook has no delimiter."""
        digits = {found["digits"] for found in map(FIGURE.fullmatch, set(figures)) if found}
        telling = [each for each in digits if not COULD_BE_THOUSANDS.fullmatch(each)]
        self.has_commas = any(map(WITH_DECIMAL_COMMA.fullmatch, telling))
        self.has_points = any(map(WITH_DECIMAL_POINT.fullmatch, telling))
        self.delimiter = delimiter

    def with_point(self, text: str, *, is_under_a_thousand: bool = False) -> str:
        """The cell with a point for its decimal comma. Raises ValueError if it could be read either way."""
        found = FIGURE.fullmatch(text)
        if not found:
            return text
        digits = found["digits"]
        if COULD_BE_THOUSANDS.fullmatch(digits) and not is_under_a_thousand:
            if self._is_in_doubt(digits):
                whole, part = re.split("[.,]", digits)
                raise ValueError(
                    f"{quoted(text)} could have decimals or thousands. Write {whole}.{part}0 or {whole}{part}."
                )
            if not self.has_commas:
                return text
        if not WITH_DECIMAL_COMMA.fullmatch(digits):
            return text
        return found["sign"] + digits.replace(".", "").replace(",", ".") + found["unit"]

    def _is_in_doubt(self, digits: str) -> bool:
        if "." in digits:
            return self.has_commas and bool(self.delimiter)  # A workbook's own numbers always come with a point.
        if self.has_commas or self.has_points:
            return self.has_commas and self.has_points
        return self.delimiter == ";"  # Spreadsheets choose semicolons where the comma marks decimals.
