"""The stops of a round, each with how it now stands."""

from dataclasses import dataclass

from django.db.models import Q
from django.urls import reverse

from crossings.models import Plant
from office.calendar import today
from permits.models import Case, Permit, Visit
from upkeep.models import Round, Stop


@dataclass(frozen=True)
class Call:
    stop: Stop
    subject: Plant | Case
    made: Visit | None
    obstacle: str  # Why it can no longer be made.

    @property
    def is_to_be_made(self) -> bool:
        return not (self.made or self.obstacle)

    @property
    def form_url(self) -> str:
        if self.stop.inspection:
            return self.stop.inspection.logging_url
        assert isinstance(self.subject, Plant)
        return reverse("log-visit", args=[self.subject.address])


def itinerary(round: Round) -> list[Call]:
    stops = list(round.stops.select_related("plant", "inspection__case__crossing"))
    plants = [stop.plant_id for stop in stops if stop.plant_id]
    # One made ahead of the day counts, if it was logged after the round was planned.
    since = Q(visited_on__gte=round.day) | Q(visited_on__gte=round.planned_on, logged_at__gte=round.made_at)
    visits = Visit.objects.filter(since, permit__plant__in=plants, inspector=round.inspector).select_related("permit")
    made = {visit.permit.plant_id: visit for visit in visits.order_by("-visited_on") if visit.permit}
    in_service = set(Permit.objects.in_force(today()).filter(plant__in=plants).values_list("plant", flat=True))
    calls = []
    for stop in stops:
        if stop.plant:
            obstacle = "" if stop.plant_id in in_service else "Not in service"
            calls.append(Call(stop, stop.plant, made.get(stop.plant.pk), obstacle))
        elif (visit := stop.inspection) and visit.case:
            obstacle = _obstacle_to(visit, round)
            calls.append(Call(stop, visit.case, visit if visit.visited_on and not obstacle else None, obstacle))
    return calls


def _obstacle_to(inspection: Visit, round: Round) -> str:
    if inspection.struck_by_id or inspection.called_off:
        return "Called off"
    return "" if inspection.inspector_id == round.inspector_id else "Given to another"
