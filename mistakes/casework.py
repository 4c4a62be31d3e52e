"""Mistakes in a case. Its steps follow one another, so they are struck from the last one back."""

from collections.abc import Iterator

from mistakes.obstacles import Obstacle
from office import docket
from office.dates import long_date
from office.models import DocketEntry
from office.records import Record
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
    versions = Version.objects.filter(filing__case=case).select_related("filing")
    version = versions.order_by("filing", "number", "revision").last()
    if version is None:
        return None
    kind = version.filing.kind
    last = case.milestones.select_related("version").last()
    if last and last.event == Event.CLOSED:
        return Stage.CLOSED
    if last is None or last.version != version:
        return Stage(f"{kind}-draft")
    if case.visits.awaited().exists():
        return Stage.INSPECTION_SET
    if last.event in (Event.FILED, Event.REPORTED):
        return Stage(f"{kind}-filed")
    if last.event == Event.RETURNED:
        return Stage(f"{kind}-returned")
    if last.event in (Event.DENIED, Event.WITHDRAWN) and case.milestones.filter(event=Event.APPROVED).exists():
        return Stage.APPROVED
    return STAGE_AFTER[Event(last.event)]


def restate(case_id: int) -> list[Record]:
    """Bring a case's stage into line with what is left of it. Gives the case itself if nothing is."""
    case = Case.objects.filter(pk=case_id).first()
    if case is None:
        return []
    stage = stage_of(case)
    if stage is None:
        return [case]
    Case.objects.filter(pk=case_id).update(stage=stage)
    return []


def step_obstacles(step: Milestone) -> Iterator[Obstacle]:
    case = Case.objects.filter(pk=step.case_id).first()
    if case is None:
        return  # It is being struck with its case.
    url = case.get_absolute_url()
    for later in case.milestones.filter(pk__gt=step.pk).reverse():
        yield Obstacle(f"It is followed by {name_step(later)}. Strike that out first.", url)
    for visit in case.visits.awaited():
        yield Obstacle(
            f"An inspection is set for {long_date(visit.set_for)}. Strike that out first.", visit.get_absolute_url()
        )
    draft = Version.objects.filter(filing__case=case, pk__gt=step.version_id).select_related("filing").first()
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
        yield from Filing.objects.filter(pk=step.version.filing_id, versions=None)
    yield from restate(step.case_id)


def visit_obstacles(visit: Visit) -> Iterator[Obstacle]:
    for step in visit.milestones.all():
        yield from step_obstacles(step)


def unwind_visit(visit: Visit) -> Iterator[Record]:
    if visit.case_id:
        yield from visit.milestones.all()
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
    for rival in Case.objects.filter(crossings__in=case.crossings.all(), stage__in=OPEN).exclude(pk=case.pk).distinct():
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
