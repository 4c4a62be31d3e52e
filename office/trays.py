"""What a desk is made of. Each app fills trays of its own, and `commission.desks` lays them out."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.text import slugify

MOST_SHOWN = 10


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
    more_url: str = ""
    more_label: str = ""
    is_grave: bool = False  # Danger, or a penalty that is running.

    @property
    def shown(self) -> list[Item]:
        return self.items[:MOST_SHOWN]

    @property
    def count(self) -> str:
        """One that leads to a list of its own is given only its first items."""
        return f"over {MOST_SHOWN}" if self.more_url and len(self.items) > MOST_SHOWN else f"{len(self.items):,}"

    @property
    def slug(self) -> str:
        return slugify(self.title)

    @property
    def rest_url(self) -> str:
        return self.more_url or (reverse("tray", args=[self.slug]) if len(self.items) > MOST_SHOWN else "")
