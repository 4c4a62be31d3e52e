"""Run as a process of its own: a workbook on standard input, its sheets as JSON on standard output.

The reader fills in every cell between a sheet's corners, so a tiny file can ask it for more memory than there is.
Here that ends one small process, and not the web server.
"""

import io
import json
import resource
import sys
from datetime import date
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from interlocking.files import ZIP_SIGNATURE, ods, xls
from interlocking.files.grid import Grid
from interlocking.files.survey import Survey
from interlocking.files.xlsx import survey_xlsx

MEMORY = 1024**3
ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")  # The name of its stream, in a compound file.


def unpack(content: bytes, most_rows: int) -> dict[str, object]:
    archive = ZipFile(io.BytesIO(content)) if content.startswith(ZIP_SIGNATURE) else None
    if _has_password(content, archive):
        return {"refused": "locked"}
    if archive and "xl/workbook.bin" in archive.namelist():
        return {"refused": "binary"}
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        return {"refused": "locked"}
    grids: dict[str, Grid] = {}
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            grids[about.name] = Grid(workbook.get_sheet_by_index(index).to_python(skip_empty_area=False))
            if _count_rows(grids) > most_rows:
                return {"refused": "long"}
    surveys = _surveys(content, archive)
    for name, grid in grids.items():
        grid.apply(surveys[name])
    if _count_rows(grids) > most_rows:
        return {"refused": "long"}
    hidden = {about.name for about in workbook.sheets_metadata if about.visible != SheetVisibleEnum.Visible}
    return {
        "sheets": [(name, grid.numbered_rows()) for name, grid in grids.items()],
        "layouts": [{"is_hidden": name in hidden, **grid.layout(surveys[name])} for name, grid in grids.items()],
    }


def _has_password(content: bytes, archive: ZipFile | None) -> bool:
    """Calamine, given bytes without a name, says of these only that it cannot tell their format."""
    if archive:
        return ods.is_ods(archive) and ods.has_password(archive)
    return ENCRYPTED_XLSX in content or xls.has_password(content)


def _surveys(content: bytes, archive: ZipFile | None) -> dict[str, Survey]:
    if archive:
        return ods.survey_ods(archive) if ods.is_ods(archive) else survey_xlsx(archive)
    return xls.survey_xls(content)


def _count_rows(grids: dict[str, Grid]) -> int:
    return sum(len(grid.rows) for grid in grids.values())


def _as_json(value: object) -> object:
    """A date goes as a list of one, and a `Shown`, being a tuple, as a list of three."""
    return [str(value)] if isinstance(value, date) else str(value)


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.stdout.write(json.dumps(unpack(sys.stdin.buffer.read(), int(sys.argv[1])), default=_as_json))
