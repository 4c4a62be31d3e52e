"""Cells whose value is not known, and must never pass for blank or for text."""

import re
from collections.abc import Iterable

from interlocking.files.addresses import address

# As Excel, LibreOffice and Google Sheets save them into text, in English, German, French, Spanish, Italian,
# Portuguese and Dutch. A row of hashes is what they show, and may save, for a value that they cannot show.
ERROR_VALUE = re.compile(
    r"#(?:N/A|N/D|N/B|NV|GETTING_DATA|#{2,})"
    r"|#[¡¿]?(?:DIV/0|REF|VALUE|NAME|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|PYTHON|ERROR"
    r"|BEZUG|WERT|ZAHL|VALEUR|NOM|NOMBRE|NUL|VALOR|NULO|RIF|VALORE|NOME|NÚM|VERW|WAARDE|NAAM|GETAL|DEEL/0) ?[!?]"
    r"|(?:Err|Fehler) ?: ?5\d\d",
    re.IGNORECASE,
)


def is_error_value(text: str) -> bool:
    return ERROR_VALUE.fullmatch(text) is not None


class FlawedCell(str):
    """It stands in a row as text. Whoever would use its value reports `message` instead."""

    def message(self, row_number: int, column_index: int) -> str:
        return f"Cell {address(row_number, column_index)} {self.flaw()}"

    def flaw(self) -> str:
        raise NotImplementedError


class ErrorCell(FlawedCell):
    def flaw(self) -> str:
        return f"holds the error {self}. Correct it in the spreadsheet, or type its value."


class UncalculatedCell(FlawedCell):
    def flaw(self) -> str:
        return "holds a formula with no stored value. Open the workbook in a spreadsheet, recalculate it and save it."


class NulCell(FlawedCell):
    def flaw(self) -> str:
        return "holds a NUL character, so the file may be damaged. Check the row, and retype the cell."


def flaws_in(row_number: int, cells: Iterable[str]) -> list[str]:
    return [cell.message(row_number, index) for index, cell in enumerate(cells) if isinstance(cell, FlawedCell)]
