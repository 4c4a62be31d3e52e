"""The names that people use for railroads, such as Katy."""

import tomllib
from functools import cache

from django.conf import settings

from interlocking.files.text import fold


@cache
def _by_nickname() -> dict[str, str]:
    listed = tomllib.loads((settings.RECORD_FOLDER / "nicknames.toml").read_text(encoding="utf-8"))
    return {fold(nickname): name for name, nicknames in listed.items() for nickname in nicknames}


def formal_name(words: str) -> str:
    """The words of its name that a nickname stands for. Anything else comes back as it is."""
    return _by_nickname().get(fold(words.casefold().removeprefix("the ")), words)
