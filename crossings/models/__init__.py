from crossings.models.crossings import Crossing, Party
from crossings.models.orders import Order, OrderLine
from crossings.models.plants import Machine, Plant
from crossings.models.railroads import Railroad

__all__ = ["Crossing", "Machine", "Order", "OrderLine", "Party", "Plant", "Railroad"]
