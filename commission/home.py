from datetime import date

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from crossings.models import Crossing
from office.access import PUBLIC, open_to
from office.lists import dated, dated_context
from permits.models import Permit
from permits.standing import Standing, with_standing, with_state

LATEST_PERMITS = 5


@open_to(PUBLIC)
@require_safe
@dated
def home(request: HttpRequest, on: date) -> HttpResponse:
    crossings = with_standing(Crossing.objects.all(), on)
    counts = dict(crossings.order_by().values_list("standing").annotate(Count("pk")))
    context = {
        "standings": [(standing.value, counts[standing]) for standing in Standing if standing in counts],
        "crossing_count": sum(counts.values()),
        "permitted_count": counts.get(Standing.PERMITTED, 0),
        "permits": with_state(Permit.objects.newest_first(), on).select_related("plant")[:LATEST_PERMITS],
    }
    return render(request, "home.html", {**context, **dated_context(request, on)})
