"""Reading accidents. The public gets counts; the parties and the Commission get the reports."""

from collections import Counter
from datetime import date
from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from crossings.forms.fields import crossing_choices, crossing_label
from crossings.models import Crossing
from crossings.models.crossings import crossings_among
from office import docket
from office.access import CASEWORKERS, PUBLIC, RAILROAD, open_to, reader_of, signed_in_user
from office.as_of import dated, dated_context
from office.grouping import group_by
from office.list_tables import ROWS_PER_PAGE
from office.matching import containing
from office.models import Role
from office.prepared import prepared
from office.sorting import natural_key
from oversight.acts.accidents import plant_in_service
from oversight.models import Accident, AccidentReport
from oversight.models.accidents import Toll, toll
from oversight.visibility import accident_reports_for, accidents_for
from permits.lookups import roster_today
from permits.visibility import crossings_of


@open_to(PUBLIC)
@require_safe
@dated
def accidents_page(request: HttpRequest, on: date) -> HttpResponse:
    accidents = _accidents_by(on)
    context = {
        "total": toll(accidents),
        "by_crossing": _worst_crossings(accidents),
        "has_history": AccidentReport.objects.exclude(source="").exists(),
        "most_shown": ROWS_PER_PAGE,
        "by_year": sorted((year, toll(its)) for year, its in group_by(accidents, lambda each: each.day.year).items()),
        **dated_context(request, on),
    }
    user = reader_of(request)
    if user and user.holds(*CASEWORKERS):
        theirs = accidents_for(user, roster_today(request)).counted().filter(day__lte=on)
        theirs = theirs.select_related("crossing", "inspection").order_by("-day", "-pk")
        context["page"] = Paginator(theirs, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "accidents/list.html", context)


@open_to(*RAILROAD, Role.CLERK)
@require_safe
def where_page(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    crossings = crossing_choices()
    if user.is_of_railroad:
        crossings = crossings.filter(pk__in=crossings_of(user, roster_today(request)))
    words = request.GET.get("q", "").strip()
    found = crossings.filter(containing(words, "location"))
    page = Paginator(found, 2 * ROWS_PER_PAGE).get_page(request.GET.get("page"))
    names = Counter(map(str, page))
    labelled = [(each, crossing_label(each) if names[str(each)] > 1 else str(each)) for each in page]
    context = {"crossings": labelled, "page": page, "words": words}
    return render(request, "accidents/where.html", context)


@open_to(*CASEWORKERS)
@require_safe
def accident_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    roster = roster_today(request)
    asked = get_object_or_404(accidents_for(user, roster), pk=pk)
    if asked.same_as:
        return redirect(asked.same_as)
    accident = Accident.objects.counted().get(pk=pk)
    every_report = list(accident.reports.select_related("railroad"))
    reports = list(accident_reports_for(user, roster).filter(accident=accident).select_related("railroad"))
    reported = {roster.operator(report.railroad_id) for report in every_report}
    silent = [party for party in roster.operators(accident.crossing.railroad_ids) if party not in reported]
    # A permit cancelled on the day of the accident was in force when it happened.
    permit = (
        accident.crossing.permits.ever_in_force()
        .filter(issued_on__lte=accident.day)
        .exclude(ended_on__lt=accident.day)
        .last()
    )
    context = {
        "accident": accident,
        "reports": reports,
        "unseen": [report.railroad for report in every_report if report not in reports],
        "silent": silent,
        "may_report": user.is_clerk or any(party in silent for party in user.railroads.all()),
        "disagree": any(
            len({getattr(each, how) for each in every_report} - {None}) > 1 for how in ("killed", "injured")
        ),
        "permit": permit,
        "plant": plant_in_service(accident, roster.on),
        "has_neighbours": accident.crossing.accidents.filter(same_as=None).count() > 1,
        "entries": docket.entries_read_by(user, accident, *reports),
    }
    return render(request, "accidents/accident.html", context)


@prepared
def _accidents_by(on: date) -> QuerySet:
    accidents = Accident.objects.counted().filter(day__lte=on).order_by()
    return accidents.values_list("crossing_id", "crossing__location", "day", "killed", "injured", named=True)


def _worst_crossings(accidents: list[Any]) -> list[tuple[Crossing, Toll]]:
    """And one more than is shown."""
    by_crossing = group_by(accidents, lambda each: each.crossing_id)
    ranked = sorted((-len(its), natural_key(its[0].crossing__location), pk) for pk, its in by_crossing.items())
    worst = [pk for _, _, pk in ranked[: ROWS_PER_PAGE + 1]]
    crossings = {each.pk: each for each in crossings_among(worst)}
    return [(crossings[pk], toll(by_crossing[pk])) for pk in worst]
