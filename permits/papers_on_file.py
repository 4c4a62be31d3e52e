"""Papers that the office holds already, and that a new filing can use without their being sent again."""

from django.db.models import Q, QuerySet

from crossings.models import Edition
from office.models import Document, User
from permits.casefile import Casefile
from permits.contents import Slot
from permits.models import Event, Paper
from permits.visibility import versions_for

MOST_FILINGS = 3
AS_BUILT_PLAN = "as-built-plan"
APPROVED_PLAN = ("plan", Paper.SCAN)


def papers_on_file(user: User, file: Casefile, slot: Slot) -> dict[Document, str]:
    """Each one that this person may read and that suits the slot, with where it is filed."""
    found: dict[Document, str] = {}
    for paper in _approved_plan(user, file) if slot.kind == AS_BUILT_PLAN else ():
        found[paper.document] = f"the approved plan, case {paper.version.filing.case.number}"
    for paper in _filed_before(user, file, slot):
        found.setdefault(paper.document, f"filed in {paper.version.filing.case}")
    for edition in editions_to_cite(file, slot).prefetch_related("booklet"):
        for document in edition.booklet.all():
            found.setdefault(document, str(edition))

    one_copy_each = {document.sha256: document for document in reversed(found)}
    return {document: words for document, words in found.items() if one_copy_each[document.sha256] == document}


def editions_to_cite(file: Casefile, slot: Slot) -> QuerySet[Edition]:
    """Special instructions for this place whose booklet is on file."""
    if not slot.cites_instructions:
        return Edition.objects.none()
    railroads = [slot.railroad] if slot.railroad else file.parties
    here = Q(crossing__in=file.crossings) | Q(plant=file.case.plant_id or 0)
    theirs = file.roster.with_predecessors(railroad.pk for railroad in railroads)
    return Edition.objects.filter(here, railroad__in=theirs).exclude(booklet=None)


def _readable(user: User, file: Casefile) -> QuerySet[Paper]:
    papers = Paper.objects.filter(version__in=versions_for(user, file.roster))
    return papers.select_related("document", "version__filing__case__crossing").order_by("-version", "pk").distinct()


def _approved_plan(user: User, file: Casefile) -> list[Paper]:
    approved = _readable(user, file).filter(
        kind__in=APPROVED_PLAN,
        version__milestones__event=Event.APPROVED,
        version__filing__case__crossings__in=file.crossings,
    )
    return _of_the_latest(approved, 1)


def _filed_before(user: User, file: Casefile, slot: Slot) -> list[Paper]:
    """A railroad's operating rules hold for its whole line. Any other paper is of its own crossing."""
    if slot.kind == Paper.OTHER:
        return []
    papers = _readable(user, file).filter(kind=slot.kind, version__milestones__event=Event.FILED)
    if slot.railroad:
        papers = papers.filter(railroad__in=file.roster.with_predecessors([slot.railroad.pk]))
    if not (slot.railroad and slot.cites_instructions):
        papers = papers.filter(version__filing__case__crossings__in=file.crossings)
    return _of_the_latest(papers, MOST_FILINGS)


def _of_the_latest(papers: QuerySet[Paper], filings: int) -> list[Paper]:
    latest = papers.order_by("-version_id").values_list("version_id", flat=True)[:filings]
    return list(papers.filter(version__in=list(latest)).order_by("-version_id", "pk"))
