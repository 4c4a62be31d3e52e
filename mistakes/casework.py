"""Mistakes in a case. Its steps follow one another, so they are struck from the last one back."""

from collections.abc import Iterator

from django.db.models import QuerySet

from crossings.models import Crossing
from mistakes.obstacles import Obstacle
from office import docket
from office.dates import long_date
from office.models import DocketEntry
from office.prepared import first, prepared
from office.records import Record
from office.related import by_id, related
from permits import steps
from permits.models import Case, Event, Filing, Milestone, Version, Visit
from permits.stages import OPEN, Stage

STEP_ACTS = {step.act for step in vars(steps).values() if isinstance(step, steps.Step)}
STAGE_AFTER = {
    Event.APPROVED: Stage.APPROVED,
    Event.DENIED: Stage.DENIED,
    Event.WITHDRAWN: Stage.WITHDRAWN,
    Event.PASSED: Stage.PASSED,
    Event.FAILED: Stage.REPAIR,
    Event.REPAIRED: Stage.REPAIRED,
    Event.PERMITTED: Stage.PERMITTED,
    Event.CLOSED: Stage.CLOSED,
}


def name_step(step: Milestone) -> str:
    return f"{step.case}: that {step} on {long_date(step.on)}"


def stage_of(case: Case) -> Stage | None:
    """Where the rows that stand leave a case. With None, nothing is left of it."""
    version = first(_latest_version(case.pk))
    if version is None:
        return None
    kind = version.filing.kind
    taken = related(case, "milestones")
    last = taken[-1] if taken else None
    if last and last.event == Event.CLOSED:
        return Stage.CLOSED
    if last is None or last.version_id != version.pk:
        return Stage(f"{kind}-draft")
    if _awaited_visits(case.pk):
        return Stage.INSPECTION_SET
    if last.event in (Event.FILED, Event.REPORTED):
        return Stage(f"{kind}-filed")
    if last.event == Event.RETURNED:
        return Stage(f"{kind}-returned")
    if last.event in (Event.DENIED, Event.WITHDRAWN) and any(step.event == Event.APPROVED for step in taken):
        return Stage.APPROVED
    return STAGE_AFTER[Event(last.event)]


def restate(case_id: int) -> list[Record]:
    """Bring a case's stage into line with what is left of it. Gives the case itself if nothing is."""
    case = by_id(Case, [case_id]).get(case_id)
    if case is None:
        return []
    stage = stage_of(case)
    if stage is None:
        return [case]
    Case.objects.filter(pk=case_id).update(stage=stage)
    return []


def step_obstacles(step: Milestone) -> Iterator[Obstacle]:
    case = by_id(Case, [step.case_id]).get(step.case_id)
    if case is None:
        return  # It is being struck with its case.
    url = case.get_absolute_url()
    for later in reversed(related(case, "milestones")):
        if later.pk > step.pk:
            yield Obstacle(f"It is followed by {name_step(later)}. Strike that out first.", url)
    for visit in _awaited_visits(case.pk):
        yield Obstacle(
            f"An inspection is set for {long_date(visit.set_for)}. Strike that out first.", visit.get_absolute_url()
        )
    draft = first(_versions_after(case.pk, step.version_id))
    if draft and not draft.milestones.exists() and case.is_in_draft:
        advice = "Take back its entries in the case’s docket first, or withdraw it and strike out the whole case."
        yield Obstacle(f"The railroads have since begun a draft ({draft}). {advice}", url)
    if step.event == Event.PERMITTED and (permit := case.permits.first()):
        yield Obstacle(
            f"This step is the issue of {str(permit).lower()}. Strike that out instead.", permit.get_absolute_url()
        )


def unwind_step(step: Milestone) -> Iterator[Record]:
    """A filing that came on paper goes with its step. One made here goes back to being a draft."""
    if step.visit:
        yield step.visit
    if step.event == Event.FILED and step.version.on_paper:
        yield step.version
        yield from _filing_if_empty(step.version.filing_id)
    yield from restate(step.case_id)


def visit_obstacles(visit: Visit) -> Iterator[Obstacle]:
    for step in related(visit, "milestones"):
        yield from step_obstacles(step)


def unwind_visit(visit: Visit) -> Iterator[Record]:
    if visit.case_id:
        yield from related(visit, "milestones")
        yield from restate(visit.case_id)


def step_conflicts(step: Milestone) -> Iterator[Obstacle]:
    """Filings that were withdrawn or denied hold nothing up, so only its own filing and the approval count."""
    url = step.case.get_absolute_url()
    for other in step.case.milestones.exclude(pk=step.pk).select_related("version__filing"):
        first, second = (other, step) if other.pk < step.pk else (step, other)
        is_bound = first.event == Event.APPROVED or first.version.filing == second.version.filing
        if is_bound and second.on < first.on:
            yield Obstacle(f"{name_step(second)} would come before {long_date(first.on)}, when {first}.", url)


def case_conflicts(case: Case) -> Iterator[Obstacle]:
    if not case.is_open:
        return
    for rival in _other_open_cases(case.pk):
        yield Obstacle(f"{case} and {rival} would both be open at one crossing.", rival.get_absolute_url())


def later_steps(entries: list[DocketEntry]) -> Iterator[Obstacle]:
    """What has been done since in the cases that these entries moved. Signing changes no stage, but it counts."""
    moving = [entry for entry in entries if entry.act in (*STEP_ACTS, *docket.UNDOING_ACTS)]
    cases = {subject for entry in moving for subject in entry.subjects if subject.startswith("case:")}
    if not cases:
        return
    later = DocketEntry.objects.filter(subjects__overlap=list(cases), pk__gt=entries[-1].pk, act__in=STEP_ACTS)
    for entry in docket.not_taken_back(later.order_by("-pk")):
        yield entry_in_the_way(entry)


def entry_in_the_way(entry: DocketEntry) -> Obstacle:
    return Obstacle(f"Entry {entry.pk} came after it: “{entry.summary}”. Take that back first.", entry.take_back_url)


@prepared
def _latest_version(case: int) -> QuerySet[Version]:
    versions = Version.objects.filter(filing__case=case).select_related("filing")
    return versions.order_by("filing", "number", "revision").reverse()[:1]


@prepared
def _versions_after(case: int, version: int) -> QuerySet[Version]:
    return Version.objects.filter(filing__case=case, pk__gt=version).select_related("filing")


@prepared
def _awaited_visits(case: int) -> QuerySet[Visit]:
    return Visit.objects.awaited().filter(case=case)


@prepared
def _filing_if_empty(filing: int) -> QuerySet[Filing]:
    return Filing.objects.filter(pk=filing, versions=None)


@prepared
def _other_open_cases(case: int) -> QuerySet[Case]:
    """At any of its crossings."""
    crossings = Crossing.objects.filter(cases=case)
    return Case.objects.filter(crossings__in=crossings, stage__in=OPEN).exclude(pk=case).distinct()
