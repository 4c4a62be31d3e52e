"""The kinds of table that can be imported, by the names that the command and the API use."""

from commission.importing.kinds.apparatus import Pieces, TestRecords
from commission.importing.kinds.crossings import Crossings
from commission.importing.kinds.federal_accidents import FederalAccidents
from commission.importing.kinds.kind import Kind
from commission.importing.kinds.order_lines import OrderLines
from commission.importing.kinds.plants import Plants
from commission.importing.kinds.railroads import Railroads
from commission.importing.kinds.reports import MonthlyReports
from commission.importing.kinds.traffic import TrafficReturns

KINDS: dict[str, type[Kind]] = {
    "railroads": Railroads,
    "crossings": Crossings,
    "plants": Plants,
    "order-lines": OrderLines,
    "traffic-returns": TrafficReturns,
    "monthly-reports": MonthlyReports,
    "apparatus": Pieces,
    "test-records": TestRecords,
    "federal-accidents": FederalAccidents,
}
