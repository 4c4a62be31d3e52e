"""The models of `crossings`."""

from crossings.models.accounts import AccountEntry, Bill
from crossings.models.costs import CostPart, CostTerms
from crossings.models.crossings import Crossing, Party
from crossings.models.hearings import Hearing, Sitting
from crossings.models.instructions import Edition, Instruction
from crossings.models.letters import Letter
from crossings.models.officer_requests import OfficerRequest
from crossings.models.orders import Decree, DraftOrder, Order, OrderLine, Variation
from crossings.models.plants import Machine, Plant
from crossings.models.railroads import Railroad
from crossings.models.works import Gates, Separation

__all__ = [
    "AccountEntry",
    "Bill",
    "CostPart",
    "CostTerms",
    "Crossing",
    "Decree",
    "DraftOrder",
    "Edition",
    "Gates",
    "Hearing",
    "Instruction",
    "Letter",
    "Machine",
    "OfficerRequest",
    "Order",
    "OrderLine",
    "Party",
    "Plant",
    "Railroad",
    "Separation",
    "Sitting",
    "Variation",
]
