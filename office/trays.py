"""The lists on a desk, called trays. Each app fills its own, and `commission.desks` lays them out."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from django.utils.text import slugify

from office.routes import path_to

MOST_SHOWN = 10
MOST_ON_ITS_OWN_PAGE = 1_000

_most_wanted: ContextVar[int] = ContextVar("most wanted in a tray", default=MOST_SHOWN)


def items_to_read() -> int:
    """For a tray that could be very long. It is one more than is wanted, to tell whether there are more."""
    return _most_wanted.get() + 1


@contextmanager
def reading_as_far_as(count: int) -> Iterator[None]:
    """For a tray's own page."""
    token = _most_wanted.set(min(count, MOST_ON_ITS_OWN_PAGE))
    try:
        yield
    finally:
        _most_wanted.reset(token)


@dataclass(frozen=True)
class Item:
    title: str
    url: str
    detail: str
    action: str = ""
    action_url: str = ""


@dataclass(frozen=True)
class Tray:
    title: str
    items: list[Item]
    needs_me: bool = True
    more_url: str = ""  # A list that can be filtered and exported. A tray that has one reads only `items_to_read()`.
    more_label: str = ""
    is_grave: bool = False  # Danger, or a penalty that is running.

    @property
    def shown(self) -> list[Item]:
        return self.items[:MOST_SHOWN]

    @property
    def has_more(self) -> bool:
        """Than were read."""
        return bool(self.more_url) and len(self.items) >= items_to_read()

    @property
    def count(self) -> str:
        if self.has_more:
            return f"(more than {items_to_read() - 1:,})"
        return f"{len(self.items):,}"

    @property
    def slug(self) -> str:
        return slugify(self.title)

    @property
    def rest_url(self) -> str:
        """The tray's own page, which has the same items in the same order, and the rest of them."""
        return path_to("tray", self.slug) if len(self.items) > MOST_SHOWN else ""
