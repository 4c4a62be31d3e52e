"""Writing text into a workbook, where a cell holds only so much and XlsxWriter cuts the rest without a word."""

from typing import Any

from interlocking.files.addresses import address

LONGEST_CELL = 32_767  # In UTF-16 units, as Excel counts.
PART = 16_000  # Characters, so that a part and its notice fit even if each takes two units.
SHEET_NAME = "Long cells"


class TextWriter:
    """What does not fit in its cell goes on, part by part, on a sheet of its own."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.continuations: list[tuple[str, str, str]] = []

    def write(self, sheet: Any, row: int, column: int, text: str, cell_format: Any = None) -> None:
        if len(text) > PART and len(text.encode("utf-16-le", "replace")) // 2 > LONGEST_CELL:
            for start in range(PART, len(text), PART):
                self.continuations.append((sheet.name, address(row + 1, column), text[start : start + PART]))
            text = f"{text[:PART]} [Cut here: too long for one cell. The rest is on the sheet “{SHEET_NAME}”.]"
        # XlsxWriter takes a string in these tags for rich text of its own making, and writes it unescaped.
        sheet.write_string(row, column, f" {text}" if text.startswith("<r>") else text, cell_format)

    def finish(self) -> None:
        """Call it after the last sheet is written."""
        if not self.continuations:
            return
        sheet = self.workbook.add_worksheet(SHEET_NAME)
        sheet.set_column(0, 1, 20)
        sheet.set_column(2, 2, 120)
        for row, cells in enumerate([("Sheet", "Cell", "Continues"), *self.continuations]):
            for column, text in enumerate(cells):
                self.write(sheet, row, column, text)
