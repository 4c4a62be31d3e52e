"""Puts defects and the briefing on the pages of plants, cases, visits and accidents."""

from datetime import date
from typing import Any

from django import template

from correspondence.subjects import own_among, parties_to
from crossings.models import Plant
from crossings.roster import Roster
from office.access import CASEWORKERS
from office.calendar import today
from office.models import User
from oversight.models import Accident, MonthlyReport
from permits.models import Case, Visit
from upkeep.briefing import RECENT_MONTHS, Briefing, gravest_first
from upkeep.models import DueTest, SignalFailure
from upkeep.places import in_case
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
    defects = defects_for(context["user"], Roster(today())).named()
    if isinstance(record, Case):
        return {"heading": "Open defects", "defects": gravest_first(defects.open_on(today()).filter(in_case(record)))}
    found = defects.as_of(today())
    if isinstance(record, Visit):
        steps = record.defect_steps.filter(defect__in=defects).select_related("defect")
        return {"heading": "Defects found", "defects": found.filter(visit=record), "steps": steps}
    if isinstance(record, Accident):
        return {"heading": "Defects", "defects": found.filter(accident__in=[record, *_linked_to(record)])}
    return {"heading": "Defects", "defects": found.filter(report__in=MonthlyReport.objects.revisions_of(record))}


def _linked_to(accident: Accident) -> list[Accident]:
    return list(Accident.objects.filter(same_as=accident))
