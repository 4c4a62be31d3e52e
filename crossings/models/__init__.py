from crossings.models.costs import CostPart, CostTerms
from crossings.models.crossings import Crossing, Party
from crossings.models.hearings import Hearing, Sitting
from crossings.models.orders import Decree, DraftOrder, Order, OrderLine, Variation
from crossings.models.plants import Machine, Plant
from crossings.models.railroads import Railroad
from crossings.models.works import Gates, Separation

__all__ = [
    "CostPart",
    "CostTerms",
    "Crossing",
    "Decree",
    "DraftOrder",
    "Gates",
    "Hearing",
    "Machine",
    "Order",
    "OrderLine",
    "Party",
    "Plant",
    "Railroad",
    "Separation",
    "Sitting",
    "Variation",
]
