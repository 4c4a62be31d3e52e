from dataclasses import dataclass

from django.urls import reverse

from crossings.roster import abbreviated
from permits.casefile import Casefile

MOST_SHOWN = 10  # Of a tray that has a page of its own.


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
        return self.items[:MOST_SHOWN] if self.more_url else self.items

    @property
    def count(self) -> str:
        return f"over {MOST_SHOWN}" if len(self.shown) < len(self.items) else str(len(self.items))


def case_item(file: Casefile, note: str, action: str = "", route: str = "case") -> Item:
    case = file.case
    detail = f"{abbreviated(file.parties)} · {note}"
    return Item(str(case), case.get_absolute_url(), detail, action, reverse(route, args=[case.number]))
