"""The speeds that a booklet states once, for a whole division or town, and that each place has to repeat."""

from typing import Any

from office.refusals import Refusal

EVERYWHERE = "everywhere"


def general_speeds(file: dict[str, Any], place: dict[str, Any]) -> list[list[Any]]:
    """The rows of the file's [speeds] that hold everywhere, and of each group that the place names in `under`."""
    groups = file.get("speeds", {})
    rows = []
    for name in place.get("under", ()):
        if name not in groups:
            raise Refusal(f"[speeds] has no group called {name}.")
        rows += groups[name]
    return rows + groups.get(EVERYWHERE, [])
