"""Lists the pages and pictures that a device caches for a round."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.urls import reverse

from crossings.models import Plant
from crossings.roster import Roster
from office.calendar import today
from office.models import Document, User
from permits.casefile import Casefile
from permits.models import Case, Version
from upkeep.briefing import Briefing
from upkeep.itinerary import itinerary
from upkeep.models import Defect, Round
from upkeep.places import in_case

VISITS_TAKEN = 3


def addresses_for(round: Round, reader: User) -> dict[str, Any]:
    """The device also keeps the pictures that these pages show."""
    roster = Roster(today())
    pages = [round.get_absolute_url()]
    for call in itinerary(round):
        if call.obstacle:
            continue
        pages.append(call.subject.get_absolute_url())
        if call.is_to_be_made or isinstance(call.subject, Plant):
            pages.append(call.form_url)
        if isinstance(call.subject, Plant):
            pages += _of_a_plant(Briefing(call.subject, reader, roster, roster.on))
        else:
            pages += _of_a_case(call.subject, roster)
    return {"title": str(round), "url": round.get_absolute_url(), "pages": list(dict.fromkeys(pages))}


def _of_a_plant(briefing: Briefing) -> Iterator[str]:
    yield from _of_defects(briefing.open_defects)
    for record in [*briefing.visits[:VISITS_TAKEN], *briefing.reports, *briefing.accidents]:
        yield record.get_absolute_url()
    if briefing.approval:
        yield briefing.approval.version.get_absolute_url()
    yield from _of_papers(briefing.plan_papers)
    yield from _of_tables(briefing.sheet)


def _of_a_case(case: Case, roster: Roster) -> Iterator[str]:
    file = Casefile.read(case, roster.on)
    yield from _of_defects(Defect.objects.open_on(roster.on).filter(in_case(case)))
    yield from (visit.get_absolute_url() for visit in file.case.visits.all() if visit.visited_on)
    approved = [file.approval.version] if file.approval else []
    for version in [file.contents.version, *approved]:
        yield version.get_absolute_url()
        yield from _of_papers(paper.document for paper in version.papers.all())
    yield from _of_tables(file.sheet)


def _of_defects(defects: Iterable[Defect]) -> Iterator[str]:
    for defect in defects:
        yield defect.get_absolute_url()
        yield from _of_papers(defect.photographs.all())
        yield from _of_papers(Document.objects.filter(defect_steps__in=defect.steps.all()))


def _of_papers(documents: Iterable[Document]) -> Iterator[str]:
    """Each one's first page. The device follows "Next" from there."""
    return (reverse("paper", args=[document.pk]) for document in documents)


def _of_tables(sheet: Version | None) -> Iterator[str]:
    if sheet is None:
        return
    for route in ("plan", "plan-tables", "plan-test-sheet"):
        yield reverse(route, args=[sheet.filing.case.number, sheet.pk])
