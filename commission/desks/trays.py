from dataclasses import dataclass

from django.urls import reverse

from crossings.roster import abbreviated
from permits.casefile import Casefile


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


def case_item(file: Casefile, note: str, action: str = "", route: str = "case") -> Item:
    case = file.case
    detail = f"{abbreviated(file.parties)} · {note}"
    return Item(str(case), case.get_absolute_url(), detail, action, reverse(route, args=[case.number]))
