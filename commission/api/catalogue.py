"""The lists of the API by name, its front door and its description."""

from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from commission.api import (
    accidents,
    casework,
    correspondence,
    enforcement,
    periodic,
    plant_changes,
    public,
    reports,
    upkeep,
)
from commission.api.access import ApiView
from commission.api.registers import Register
from downloads import limits
from office.access import PUBLIC
from office.current import is_on

REGISTERS: dict[str, type[Register]] = {
    "railroads": public.Railroads,
    "crossings": public.Crossings,
    "plants": public.Plants,
    "permits": public.Permits,
    "orders": public.Orders,
    "order-lines": public.OrderLines,
    "hearings": public.Hearings,
    "editions": public.Editions,
    "compliance": enforcement.Compliance,
    "referrals": enforcement.Referrals,
    "traffic-returns": enforcement.TrafficReturns,
    "unordered-crossings": enforcement.UnorderedCrossings,
    "conformity": enforcement.Conformity,
    "reports-owed": reports.ReportsOwed,
    "monthly-reports": reports.MonthlyReports,
    "accident-counts": accidents.AccidentCounts,
    "accidents": accidents.Accidents,
    "accident-reports": accidents.AccidentReports,
    "cases": casework.Cases,
    "messages": correspondence.Messages,
    "requests": correspondence.Requests,
    "letters": correspondence.Letters,
    "visits": casework.Visits,
    "defects": upkeep.Defects,
    "apparatus": periodic.Pieces,
    "tests-due": periodic.TestsDue,
    "test-records": periodic.TestRecords,
    "signal-failures": periodic.SignalFailures,
    "change-applications": plant_changes.Applications,
    "protection-cases": casework.ProtectionCases,
    "docket": casework.Docket,
    "people": casework.People,
}


def is_available(register: type[Register]) -> bool:
    return not register.policy or is_on(register.policy)


class Root(ApiView):
    readers = (PUBLIC,)

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        names = [name for name, register in REGISTERS.items() if is_available(register)]
        return Response({name: reverse(f"api-{name}", request=request) for name in (*names, "schema")})


class Schema(SpectacularAPIView):
    roles = (PUBLIC,)
    authentication_classes = [SessionAuthentication]

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        """Without the base class's `lang` and `version`, which this office has no use for."""
        limits.spend(request, limits.SHORT_FILE)
        schema = self.generator_class().get_schema(request=request, public=True)
        return Response(schema)


# The names of release 0.1.0.
kept_here = is_available
