"""The retention policy for nightly backups. It goes by their names, so it still holds after a restore."""

import re
from collections.abc import Iterable
from datetime import datetime

NIGHTS_KEPT = 7
MONTHS_KEPT = 6
UNPROVED_KEPT = 2
NAME = re.compile(r"(?P<kind>nightly|unproved)-(?P<day>(?P<month>\d{6})\d\d)-\d{6}\.zip(\.age)?")


def name_of(made_at: datetime, *, is_proved: bool, is_encrypted: bool) -> str:
    kind = "nightly" if is_proved else "unproved"
    ending = "zip.age" if is_encrypted else "zip"
    return f"{kind}-{made_at:%Y%m%d-%H%M%S}.{ending}"


def expired(names: Iterable[str]) -> list[str]:
    """Those to delete. A file that is not named as ours is never among them."""
    ours = [match for name in sorted(names) if (match := NAME.fullmatch(name))]
    proved = [each for each in ours if each["kind"] == "nightly"]
    unproved = [each.string for each in ours if each["kind"] == "unproved"]
    last_of_day = {each["day"]: each.string for each in proved}
    last_of_month = {each["month"]: each.string for each in proved}
    kept = {
        *list(last_of_day.values())[-NIGHTS_KEPT:],
        *list(last_of_month.values())[-MONTHS_KEPT:],
        *unproved[-UNPROVED_KEPT:],
    }
    return [each.string for each in ours if each.string not in kept]
