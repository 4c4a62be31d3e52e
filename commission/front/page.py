"""The public's front page: three pictures of the register on a day, each with its table."""

from collections import Counter
from datetime import date
from itertools import accumulate
from typing import Any

from django.db.models import Count, Min, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from commission.front import charts
from commission.front.crossing_map import MOST_ON_THE_MAP, MOST_UNPLACED, map_context
from crossings.models import Order
from crossings.roster import Roster
from office.access import PUBLIC, open_to
from office.as_of import dated, dated_context
from office.calendar import today
from office.dates import add_months, month_end
from office.list_tables import ROWS_PER_PAGE
from office.prepared import prepared
from oversight import compliance
from oversight.obligations import Obligations
from permits.models import Permit
from permits.standing import Standing, count_standings, with_state

__all__ = ["LATEST_PERMITS", "MOST_MONTHS", "MOST_ON_THE_MAP", "MOST_UNPLACED", "RAILROADS_CHARTED", "home"]

LATEST_PERMITS = 5
RAILROADS_CHARTED = 12
MOST_MONTHS = 60


@open_to(PUBLIC)
@require_safe
@dated
def home(request: HttpRequest, on: date) -> HttpResponse:
    stops = _stops()
    counts = count_standings(on)
    context = {
        "standings": [(standing.value, counts[standing]) for standing in Standing if standing in counts],
        "crossing_count": sum(counts.values()),
        "permitted_count": counts.get(Standing.PERMITTED, 0),
        "permits": _latest_permits(on),
        "stops": stops,
        "stop": sum(stop < on for stop in stops[:-1]),
        "earlier": max((stop for stop in stops if stop < on), default=None),
        "later": min((stop for stop in stops if stop > on), default=None),
        **map_context(request, on),
        **_service(on, stops),
        **_compliance(on),
    }
    return render(request, "front/page.html", {**context, **dated_context(request, on)})


@prepared
def _latest_permits(on: date) -> QuerySet[Permit]:
    return with_state(Permit.objects.newest_first(), on).select_related("plant")[:LATEST_PERMITS]


def _stops() -> list[date]:
    """Where the date control can rest: the end of each month since the record began, or of each year, and today."""
    firsts = (
        Order.objects.exclude(deadline=None).aggregate(day=Min("dated"))["day"],
        Permit.objects.aggregate(day=Min("issued_on"))["day"],
    )
    last = today()
    first = min([last, *filter(None, firsts)]).replace(month=1, day=1)
    months = (last.year - first.year) * 12 + last.month - 1
    ends = (month_end(add_months(first, at)) for at in range(months))
    return [*(day for day in ends if months <= MOST_MONTHS or day.month == 12), last]


@prepared
def _permits_by_day(*, field: str) -> QuerySet:
    return Permit.objects.filter(**{f"{field}__isnull": False}).order_by().values_list(field).annotate(count=Count("*"))


def _service(on: date, stops: list[date]) -> dict[str, Any]:
    changes = Counter(dict(_permits_by_day(field="issued_on")))
    changes.subtract(dict(_permits_by_day(field="ended_on")))
    days = sorted(changes)
    counts = list(zip(days, accumulate(changes[day] for day in days), strict=True))
    words = "Chart of the plants in service over time. Its table follows."
    picture = charts.draw_service(counts, stops[0].replace(month=1, day=1), stops[-1], on, words)
    rows = [(stop, next((number for day, number in reversed(counts) if day <= stop), 0)) for stop in stops]
    return {"service": mark_safe(picture) if counts else "", "service_rows": rows}


def _compliance(on: date) -> dict[str, Any]:
    tallies = Obligations(Roster(on)).ranked(weeks=False)
    counted = [(road, {state: number for state, (number, _) in tally.counts.items()}) for road, tally in tallies]
    counted.sort(key=lambda row: (-sum(row[1].values()), row[0].name))
    states = [state for state in reversed(compliance.State) if any(state in its for _, its in counted)]
    rows = [
        (road, [(compliance.TONES[state], its.get(state, 0)) for state in states])
        for road, its in counted[:ROWS_PER_PAGE]
    ]
    charted = [(road.abbreviation, its) for road, its in rows[:RAILROADS_CHARTED]]
    words = "Chart of each railroad’s ordered crossings, by compliance. Its table follows."
    return {
        "compliance": mark_safe(charts.draw_compliance(charted, words)) if rows else "",
        "compliance_states": [(state.label, compliance.TONES[state]) for state in states],
        "compliance_rows": rows,
        "charted": len(charted),
        "railroads_left_out": len(counted) - len(rows),
        "per_shape": charts.per_shape(charted),
    }
