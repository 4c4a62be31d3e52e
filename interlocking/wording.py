"""Text helpers: lists, quotations and plurals."""

from collections.abc import Iterable


def listed(items: Iterable[object], joint: str = "and") -> str:
    """1, 2 and 3."""
    *most, last = [str(item) for item in items] or [""]
    return f"{', '.join(most)} {joint} {last}" if most else last


def quoted(text: str, longest: int = 40) -> str:
    return f"“{text if len(text) <= longest else text[: longest - 1] + '…'}”"


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
