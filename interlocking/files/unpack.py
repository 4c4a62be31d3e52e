"""Run as a process of its own: a workbook on standard input, its sheets as JSON on standard output.

The reader fills in every cell between a sheet's corners, so a tiny file can ask it for more memory than there is.
Here that ends one small process, and not the web server.
"""

import io
import json
import resource
import sys

from python_calamine import CalamineWorkbook, PasswordError

MEMORY = 1024**3


def unpack(content: bytes, most_rows: int) -> dict[str, object]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        return {"refused": "locked"}
    sheets, count = [], 0
    for index, about in enumerate(workbook.sheets_metadata):
        if not str(about.typ).endswith("WorkSheet"):
            continue
        rows = []
        for number, cells in enumerate(workbook.get_sheet_by_index(index).to_python(skip_empty_area=False), 1):
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                rows.append((number, cells))
                if (count := count + 1) > most_rows:
                    return {"refused": "long"}
        sheets.append((about.name, rows))
    return {"sheets": sheets}


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.stdout.write(json.dumps(unpack(sys.stdin.buffer.read(), int(sys.argv[1])), default=str))
