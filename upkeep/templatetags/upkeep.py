"""Puts defects and the briefing on the pages of plants, cases, visits and accidents."""

from datetime import date
from functools import partial
from typing import Any

from django import template
from django.db.models import Q, QuerySet

from correspondence.subjects import own_among, parties_to
from crossings.models import Plant
from crossings.roster import Roster
from office.access import CASEWORKERS, keep_visible
from office.calendar import today
from office.models import User
from office.prepared import prepared
from oversight.models import Accident, MonthlyReport
from permits.models import Case, Visit
from upkeep.briefing import RECENT_MONTHS, Briefing, gravest_first
from upkeep.models import Defect, DueTest, SignalFailure
from upkeep.places import at_crossings_or_plants, plant_ids_within
from upkeep.visibility import defects_for, failures_for

register = template.Library()


@register.inclusion_tag("upkeep/briefing.html", takes_context=True)
def briefing(context: template.Context, plant: Plant, on: date) -> dict[str, Any]:
    """For the Commission, and the plant's own railroads."""
    user = context["user"]
    roster = Roster(today())
    if not (isinstance(user, User) and user.holds(*CASEWORKERS) and plant.crossing_id):
        return {}
    if not (user.is_of_commission or own_among(user, parties_to(plant, roster))):
        return {}
    briefing = Briefing(plant, user, roster, on)
    return {"user": user, "office": context["office"], "plant": plant, "briefing": briefing, "months": RECENT_MONTHS}


@register.filter
def marks_on(due: DueTest, day: date) -> list[tuple[str, str]]:
    return due.marks_on(day)


@register.simple_tag(takes_context=True)
def failures_behind(context: template.Context, accident: Accident) -> list[SignalFailure]:
    failures = failures_for(context["user"], Roster(today())).select_related("plant")
    return list(failures.filter(accident__in=[accident, *_linked_to(accident)]))


@register.inclusion_tag("upkeep/defects_of.html", takes_context=True)
def defects_of(context: template.Context, record: Case | Visit | Accident | MonthlyReport) -> dict[str, Any]:
    """Those open in a case; or all that came from a visit, an accident or a monthly report."""
    user = context["user"]
    visible_to_user = partial(defects_for, user, Roster(today()))
    if isinstance(record, Case):
        return {"heading": "Open defects", "defects": keep_visible(_open_in_case(record), user, visible_to_user)}
    if isinstance(record, Accident):
        defects = _from_accident(record.pk, today())
        return {"heading": "Defects", "defects": keep_visible(defects, user, visible_to_user)}
    visible = visible_to_user().named()
    found = visible.as_of(today())
    if isinstance(record, Visit):
        steps = record.defect_steps.filter(defect__in=visible).select_related("defect")
        return {"heading": "Defects found", "defects": found.filter(visit=record), "steps": steps}
    return {"heading": "Defects", "defects": found.filter(report__in=MonthlyReport.objects.revisions_of(record))}


def _open_in_case(case: Case) -> list[Defect]:
    crossing_ids = [crossing.pk for crossing in case.crossings.all()]
    return gravest_first(_open_at(crossing_ids, plant_ids_within(case.plant) if case.plant else [], today()))


@prepared
def _open_at(crossing_ids: list[int], plant_ids: list[int], on: date) -> QuerySet[Defect]:
    return Defect.objects.named().open_on(on).filter(at_crossings_or_plants(crossing_ids, plant_ids))


@prepared
def _from_accident(accident: int, on: date) -> QuerySet[Defect]:
    return Defect.objects.named().as_of(on).filter(Q(accident=accident) | Q(accident__same_as=accident))


def _linked_to(accident: Accident) -> list[Accident]:
    return list(Accident.objects.filter(same_as=accident))
