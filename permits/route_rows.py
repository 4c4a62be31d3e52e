"""A track's routes, as pages list them."""

from dataclasses import dataclass

from interlocking.plans.plan import Plan
from interlocking.plans.terms import show_terms
from interlocking.track.routes import Survey, TrackRoute

MOST_NAMED = 12


@dataclass(frozen=True)
class RouteRow:
    route: TrackRoute
    survey: Survey
    rivals: int  # A bit for each route that conflicts with it.

    @property
    def needs(self) -> str:
        return show_terms(self.route.needs) or "Nothing"

    @property
    def conflicts(self) -> str:
        """Whichever is shorter to say: those that conflict with it, or those that do not."""
        count = self.rivals.bit_count()
        others = len(self.survey.routes) - 1
        if count in (0, others):
            return "Every other route" if count else "No other route"
        if count <= others - count:
            return _some(self.survey.routes_in(self.rivals))
        rest = self.survey.routes_in(~self.rivals & (1 << others + 1) - 1)
        return f"All but {_some([each for each in rest if each is not self.route])}"


def _some(routes: list[TrackRoute]) -> str:
    more = f"; and {len(routes) - MOST_NAMED:,} more" if len(routes) > MOST_NAMED else ""
    return "; ".join(route.name for route in routes[:MOST_NAMED]) + more


def route_rows(plan: Plan) -> list[RouteRow]:
    if plan.track is None:
        return []
    survey = plan.track.survey
    return [RouteRow(route, survey, rivals) for route, rivals in zip(survey.routes, survey.conflicts, strict=True)]
