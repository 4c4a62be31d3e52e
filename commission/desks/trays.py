"""A case as an item on a desk."""

from crossings.models import Railroad
from crossings.roster import abbreviated
from office.routes import path_to
from office.trays import MOST_SHOWN, Item, Tray
from permits.casefile import Casefile
from permits.models import Case
from workload.waiting import Wait

__all__ = ["MOST_SHOWN", "Item", "Tray", "case_item", "item_for"]


def case_item(file: Casefile, note: str, action: str = "", route: str = "case") -> Item:
    """It says how long the case has waited, if it was read `with_waiting`."""
    return item_for(file.case, file.parties, note, action, route)


def item_for(case: Case, parties: list[Railroad], note: str, action: str, route: str) -> Item:
    detail = " · ".join(map(str, filter(None, [abbreviated(parties), note, Wait.of(case)])))
    return Item(str(case), case.get_absolute_url(), detail, action, path_to(route, case.number))
